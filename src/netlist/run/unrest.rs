//! Which registers keep time from being skipped, from a sample of the steps.

use std::collections::VecDeque;

use super::step::Step;
use crate::netlist::circuit::{Circuit, NodeId};

/// A counter that has no more room than this in a step is as good as control.
const CRAMPED: u64 = 16;

const MOST_NAMED: usize = 4;

/// So many of the last samples are kept.
const MOST_SAMPLES: usize = 16;

pub(super) struct Unrest {
    /// How often each control register, and then each counter, was to blame.
    blame: Vec<u64>,
    pub samples: VecDeque<Sample>,
}

/// The state before a step, and the control registers that the step changed.
pub(super) struct Sample {
    pub control: Vec<u64>,
    pub counts: Vec<u64>,
    pub changed: Vec<NodeId>,
}

impl Unrest {
    /// How many steps go by between samples. It is prime, to keep out of step with the design.
    pub const PERIOD: u64 = 127;

    pub fn new(circuit: &Circuit) -> Self {
        Self {
            blame: vec![0; circuit.controls.len() + circuit.counters.len()],
            samples: VecDeque::new(),
        }
    }

    pub fn keep(&mut self, sample: Sample) {
        self.samples.truncate(MOST_SAMPLES - 1);
        self.samples.push_front(sample);
    }

    /// The registers that have lately changed again and again, and the sample with most of them in it.
    pub fn restless(&self) -> Option<(Vec<NodeId>, &Sample)> {
        let mut changes = Vec::from_iter(self.samples.iter().flat_map(|it| &it.changed).copied());
        changes.sort();
        let busy = Vec::from_iter(
            changes
                .chunk_by(PartialEq::eq)
                .filter(|it| it.len() > 1)
                .map(|it| it[0]),
        );
        let sample = self
            .samples
            .iter()
            .rev()
            .max_by_key(|it| it.changed.iter().filter(|it| busy.contains(it)).count())?;
        (!busy.is_empty()).then_some((busy, sample))
    }

    /// `changes` says of each control register whether the step changed it.
    pub fn note(&mut self, step: Step, changes: &[bool]) {
        let (controls, counters) = self.blame.split_at_mut(changes.len());
        for (blame, &has_changed) in controls.iter_mut().zip(changes) {
            *blame += u64::from(has_changed);
        }
        for next in step.moves.iter().filter(|next| next.source.is_some()) {
            let mut ranges = step
                .ranges
                .iter()
                .filter(|range| range.on.counter() == next.counter);
            counters[usize::from(next.counter)] +=
                u64::from(ranges.any(|range| range.span < CRAMPED));
        }
    }

    pub fn busiest<'a>(&self, circuit: &'a Circuit) -> Vec<&'a str> {
        let registers = circuit.controls.iter().chain(&circuit.counters);
        let named = registers
            .map(|register| register.name.as_str())
            .zip(&self.blame);
        let mut blamed: Vec<_> = named
            .filter(|(name, blame)| !name.is_empty() && **blame > 0)
            .collect();
        blamed.sort_by_key(|&(name, blame)| (std::cmp::Reverse(blame), name));
        let worst = blamed.first().map_or(0, |(_, blame)| **blame);
        let mut names = Vec::new();
        for (name, &blame) in blamed {
            if blame * 4 >= worst && names.len() < MOST_NAMED && !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}
