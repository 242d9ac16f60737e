//! Drops the rows of a ROM that cannot be addressed, and makes wires of one that is only wires.

use std::rc::Rc;

use super::fold::value;
use crate::hdl::flat::{Driver, Expr, Flat, Table};

pub(super) fn run(flat: &mut Flat) -> bool {
    let mut changed = false;
    for id in 0..flat.nets.len() {
        let Driver::Rom { address, table } = &flat.nets[id].driver else {
            continue;
        };
        let bits = (0..address.width).map(|bit| address.slice(bit, 1));
        let Some(bits) = bits.collect::<Option<Vec<_>>>() else {
            continue;
        };
        let fixed = (0..bits.len()).find_map(|bit| Some((bit, value(flat, &bits[bit])?.bit(0))));
        let simpler = match fixed {
            Some((bit, level)) if bits.len() > 1 => {
                let others = (0..bits.len()).rev().filter(|&other| other != bit);
                Some(Driver::Rom {
                    address: Expr::concat(others.map(|other| bits[other].clone())),
                    table: Rc::new(half(table, bit, level)),
                })
            }
            _ => as_wires(table, &bits, flat.nets[id].width).map(Driver::Logic),
        };
        if let Some(driver) = simpler {
            (flat.nets[id].driver, changed) = (driver, true);
        }
    }
    changed
}

/// The rows whose address has `bit` at `level`.
fn half(table: &Table, bit: usize, level: bool) -> Table {
    let is_kept = |address: usize| (address >> bit & 1 == 1) == level;
    let moved = |address: usize| address >> (bit + 1) << bit | address & ((1 << bit) - 1);
    let words = table.words.iter().enumerate();
    let listing = table
        .listing
        .iter()
        .filter(|(address, _)| is_kept(*address));
    Table {
        words: (words.filter_map(|(address, word)| is_kept(address).then_some(*word))).collect(),
        listing: listing
            .map(|&(address, word)| (moved(address), word))
            .collect(),
        ..table.clone()
    }
}

/// The word, if each of its bits is constant or is one of the address's.
fn as_wires(table: &Table, address: &[Expr], width: usize) -> Option<Expr> {
    let bits = (0..width).rev().map(|bit| {
        let column = || table.words.iter().map(|word| word >> bit & 1);
        let first = column().next()?;
        if column().all(|level| level == first) {
            return Some(Expr::number(first, 1));
        }
        let copies = |source: &usize| {
            column()
                .zip(0..)
                .all(|(level, at)| level == at >> source & 1)
        };
        Some(address[(0..address.len()).find(copies)?].clone())
    });
    bits.collect::<Option<Vec<_>>>().map(Expr::concat)
}
