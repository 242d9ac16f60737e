//! Free-running registers, such as a game's LFSR, as a function of a count.
//!
//! While some nodes around them hold still, they depend on nothing but themselves. So the circuit
//! is rewritten to keep their *base* value and an *age*, which is an ordinary counter, and their
//! real value is worked out only when something reads it.

mod law;
mod plan;
mod rewrite;

use std::collections::HashMap;

use self::law::Law;
pub(super) use self::plan::plan;
use super::circuit::{Node, NodeId, Op, ones};

#[derive(Clone, Debug)]
pub(super) struct Orbit {
    /// The registers. The first `core` of them feed each other, and the rest only follow.
    pub members: Vec<NodeId>,
    core: usize,
    /// After so many steps, the followers' old values are gone.
    depth: u64,
    /// What must hold for a step to be this one, in the order in which to look.
    mode: Vec<(NodeId, u64)>,
    /// One step. It starts with the members, and its nodes name each other by their places here.
    program: Vec<Node>,
    results: Vec<NodeId>,
    law: Law,
    /// The counter, and each member's real value, once it is in a circuit.
    pub age: NodeId,
    pub values: Vec<NodeId>,
}

/// What is kept from one look at an orbit to the next.
#[derive(Clone, Default)]
pub(super) struct Tracker {
    /// The values that the core goes through, and where the last leads back to.
    path: Vec<u128>,
    places: HashMap<u128, usize>,
    cycle_start: usize,
    /// The base and the age that were last asked for, and the answer.
    last: (Vec<u64>, u64, Vec<u64>),
    /// How often it was worked out, and how many nodes that took.
    pub looks: u64,
    pub work: u64,
}

impl Orbit {
    /// A member's value, `age` steps after `base`.
    pub fn value(&self, member: usize, base: Vec<u64>, age: u64, tracker: &mut Tracker) -> u64 {
        if (&tracker.last.0, tracker.last.1) != (&base, age) {
            let (mut state, stepped) = (base.clone(), age.min(self.depth));
            if age > stepped {
                let core = self.leap(self.pack(&state), age - stepped, tracker);
                self.unpack(core, &mut state);
            }
            (0..stepped).for_each(|_| state = self.step(&state));
            tracker.looks += 1;
            tracker.work += 20 + stepped * self.program.len() as u64 / 4;
            tracker.last = (base, age, state);
        }
        tracker.last.2[member]
    }

    /// As it was before it was in a circuit.
    pub fn without_nodes(&self) -> Self {
        Self {
            values: Vec::new(),
            ..self.clone()
        }
    }

    fn step(&self, state: &[u64]) -> Vec<u64> {
        let mut words = state.to_vec();
        for Node { op, width } in &self.program[state.len()..] {
            let word = |it: NodeId| words[it.index()];
            let value = match *op {
                Op::Constant(value) => value,
                Op::Slice { of, from } => word(of) >> from,
                Op::Join { low, high, at } => word(low) | word(high) << at,
                Op::Mux { select, low, high } => word(if word(select) == 0 { low } else { high }),
                Op::Matches {
                    word: whole,
                    mask,
                    pattern,
                } => u64::from(word(whole) & word(mask) == word(pattern)),
                Op::Binary(op, a, b) => op.apply(word(a), word(b)),
                Op::Register | Op::Read { .. } | Op::Orbit { .. } => {
                    unreachable!("a program has none")
                }
            };
            words.push(value & ones(*width));
        }
        self.results.iter().map(|it| words[it.index()]).collect()
    }

    fn core_step(&self, core: u128) -> u128 {
        let mut state = vec![0; self.members.len()];
        self.unpack(core, &mut state);
        self.pack(&self.step(&state))
    }

    fn core_bits(&self) -> usize {
        self.program[..self.core]
            .iter()
            .map(|it| usize::from(it.width))
            .sum()
    }

    /// The core's bits in a row, the first member's lowest.
    fn pack(&self, state: &[u64]) -> u128 {
        let members = self.program[..self.core].iter().zip(state).rev();
        members.fold(0, |bits, (node, &word)| {
            bits << node.width | u128::from(word)
        })
    }

    fn unpack(&self, mut core: u128, state: &mut [u64]) {
        for (node, word) in self.program[..self.core].iter().zip(state) {
            *word = core as u64 & ones(node.width);
            core >>= node.width;
        }
    }
}
