//! Removes the nets that cannot affect a pad.

use crate::hdl::flat::{Driver, Expr, Flat, Standing};

pub(in crate::hdl::flat) fn run(flat: &mut Flat) -> bool {
    let mut is_live = vec![false; flat.nets.len()];
    let mut pending: Vec<Expr> = flat.roots().cloned().collect();
    while let Some(value) = pending.pop() {
        value.for_each_read(&mut |net, _| {
            if !std::mem::replace(&mut is_live[net], true) {
                let standing = flat.nets[net].standing;
                pending.extend(flat.nets[net].driver.operands());
                if let Standing::Shared(_) = standing {
                    let twins = flat
                        .nets
                        .iter()
                        .enumerate()
                        .filter(|it| it.1.standing == standing);
                    pending.extend(twins.map(|(id, twin)| Expr::read(id, twin.width)));
                }
            }
        });
    }
    let mut changed = false;
    for (net, is_live) in flat.nets.iter_mut().zip(is_live) {
        if !is_live && !matches!(net.driver, Driver::Outside | Driver::Removed) {
            (net.driver, changed) = (Driver::Removed, true);
        }
    }
    changed
}
