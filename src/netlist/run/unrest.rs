//! Which registers keep time from being skipped, from a sample of the steps.

use super::step::Step;
use crate::netlist::circuit::Circuit;

/// A counter that has no more room than this in a step is as good as control.
const CRAMPED: u64 = 16;

const MOST_NAMED: usize = 4;

/// How often each control register, and then each counter, was to blame.
pub(super) struct Unrest(Vec<u64>);

impl Unrest {
    /// How many steps go by between samples. It is prime, to keep out of step with the design.
    pub const PERIOD: u64 = 251;

    pub fn new(circuit: &Circuit) -> Self {
        Self(vec![0; circuit.controls.len() + circuit.counters.len()])
    }

    /// `changes` says of each control register whether the step changed it.
    pub fn note(&mut self, step: Step, changes: impl ExactSizeIterator<Item = bool>) {
        let (controls, counters) = self.0.split_at_mut(changes.len());
        for (blame, has_changed) in controls.iter_mut().zip(changes) {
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
            .zip(&self.0);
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
