//! Cuts each wire, constant and table down to the bits that are read. Blocks declare 16 or 32 bits
//! for what their leaves size at run time.

use std::rc::Rc;

use crate::hdl::flat::{Driver, Flat, Standing, ones};

pub(super) fn run(flat: &mut Flat) -> bool {
    let mut needed = vec![0; flat.nets.len()];
    for (_, expr) in flat.expressions() {
        expr.for_each_read(&mut |net, bits| needed[net] = needed[net].max(bits.end));
    }
    let first_twin = |id: usize| match flat.nets[id].standing {
        Standing::Shared(first) => first,
        _ => id,
    };
    (0..needed.len())
        .for_each(|id| needed[first_twin(id)] = needed[first_twin(id)].max(needed[id]));
    let needed = Vec::from_iter((0..needed.len()).map(|id| needed[first_twin(id)]));
    let mut changed = false;
    for (net, width) in flat.nets.iter_mut().zip(needed) {
        if !(1..net.width).contains(&width) || net.standing == Standing::Kept {
            continue;
        }
        match &mut net.driver {
            Driver::Constant(value) => *value &= ones(width),
            Driver::Rom { table, .. } => Rc::make_mut(table).truncate(width),
            Driver::Logic(value) => match value.slice(0, width) {
                Some(narrower) => *value = narrower,
                None => continue,
            },
            _ => continue,
        }
        (net.width, changed) = (width, true);
    }
    changed
}
