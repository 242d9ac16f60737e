//! Finds the registers that can never leave their initial value, and makes them numbers.
//!
//! All are taken to be stuck, and those that would then move are dropped, until none would.

use std::collections::{BTreeMap, HashMap};

use super::fold::{fold, value};
use crate::hdl::flat::{Driver, Expr, Flat, NetId, Node};

pub(super) fn run(flat: &mut Flat) -> bool {
    let mut stuck = BTreeMap::new();
    for (id, net) in flat.nets.iter().enumerate() {
        if let Driver::Register { first, next, .. } = &net.driver {
            stuck.insert(id, (Expr::number(first.clone(), net.width), next.clone()));
        }
    }
    loop {
        let firsts = stuck
            .iter()
            .map(|(&id, (first, _))| (id, Some(first.clone())));
        let (mut known, before) = (firsts.collect(), stuck.len());
        stuck.retain(|_, (first, next)| {
            value(flat, &settle(flat, next, &mut known)) == value(flat, first)
        });
        if stuck.len() == before {
            break;
        }
    }
    for (&id, (first, _)) in &stuck {
        flat.nets[id].driver = Driver::Logic(first.clone());
    }
    !stuck.is_empty()
}

/// `expr`, folded with each net that is known, or that follows from those, as its number.
fn settle(flat: &Flat, expr: &Expr, known: &mut HashMap<NetId, Option<Expr>>) -> Expr {
    fn with_numbers(flat: &Flat, expr: &Expr, known: &mut HashMap<NetId, Option<Expr>>) -> Expr {
        let Node::Read { net, low } = *expr.node else {
            return expr.map(&mut |operand| with_numbers(flat, operand, known));
        };
        if let (None, Driver::Logic(logic)) = (known.get(&net), &flat.nets[net].driver) {
            known.insert(net, None);
            let number = value(flat, &settle(flat, logic, known));
            known.insert(net, number.map(|it| Expr::number(it, logic.width)));
        }
        let number = known.get(&net).and_then(Option::as_ref);
        (number.and_then(|it| it.slice(low, expr.width))).unwrap_or(expr.clone())
    }
    fold(flat, &with_numbers(flat, expr, known))
}
