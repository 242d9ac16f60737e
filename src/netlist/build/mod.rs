//! Putting a [`Circuit`](super::Circuit) together from buses of any width.
//!
//! A bus is a list of wires, lowest first, so slicing and joining cost nothing. Wires are gathered
//! into a word only when something is worked out from them.

mod arithmetic;
mod clocks;
mod compare;
mod logic;
mod nodes;
mod operators;
mod state;

use std::collections::HashMap;

use num_bigint::BigUint;
pub(crate) use operators::constant_result;
pub(crate) use state::{Banks, Edge, Terminal};

use super::circuit::{Domain, Memory, Node, NodeId, Register, Trigger, Update};
use super::plug::Ratio;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Wire {
    Level(bool),
    /// A bit of a node.
    Of(NodeId, u8),
}

pub(crate) const LOW: Wire = Wire::Level(false);
pub(crate) const HIGH: Wire = Wire::Level(true);

pub(crate) type Bus = Vec<Wire>;

#[derive(Default)]
pub(crate) struct Builder {
    nodes: Vec<Node>,
    /// For each node, the longest chain of operands below it.
    depths: Vec<usize>,
    known: HashMap<Node, NodeId>,
    registers: Vec<Register>,
    clocks: Vec<(Wire, Ratio)>,
    triggers: Vec<Trigger>,
    domains: Vec<Domain>,
    latches: Vec<Update>,
    memories: Vec<Memory>,
    cells: Vec<u64>,
}

pub(crate) fn constant(value: u64, width: usize) -> Bus {
    let level = |bit| Wire::Level(value.unbounded_shr(bit as u32) & 1 == 1);
    (0..width).map(level).collect()
}

pub(crate) fn big_constant(value: &BigUint, width: usize) -> Bus {
    (0..width as u64)
        .map(|bit| Wire::Level(value.bit(bit)))
        .collect()
}

/// `bus`, cut or extended to `width`.
pub(crate) fn resized(bus: &[Wire], width: usize, signed: bool) -> Bus {
    let fill = bus.last().filter(|_| signed).unwrap_or(&LOW);
    let mut bus = bus.to_vec();
    bus.resize(width, *fill);
    bus
}

fn is_constant(bus: &[Wire]) -> bool {
    bus.iter().all(|wire| matches!(wire, Wire::Level(_)))
}
