//! Remembers where each state of the blocks leads, so that they work a cycle out only once.
//!
//! A state is the registers, the inputs, and each counter's `done`. That decides the outputs, the
//! next registers and what each counter is told to do, so a cycle from a known state can be
//! looked up. It matters because a refresher goes round the same lap all day.

use std::collections::HashMap;

use num_bigint::BigUint;

use super::BenchError;
use crate::hdl::Top;
use crate::hdl::leaves::state::{CircuitState, Controls, Shared};

/// With about this many words stored, 100 MB or so, everything is forgotten.
const MOST_WORDS: u64 = 3_000_000;

/// One value of all the registers and inputs.
struct Node {
    registers: Vec<u64>,
    cases: Vec<Case>,
}

/// A node with one value of each counter's `done`.
struct Case {
    counters: Vec<(Controls, bool)>,
    outputs: Vec<Option<u64>>,
    next: Option<usize>,
}

pub(super) struct Memo {
    state: CircuitState,
    nodes: Vec<Node>,
    /// Nodes by their registers, followed by the number of their inputs.
    index: HashMap<Vec<u64>, usize>,
    input_numbers: HashMap<Vec<BigUint>, u64>,
    inputs: Vec<BigUint>,
    input_number: u64,
    /// The present node and case.
    at: (usize, usize),
    /// Cycles have been looked up since the blocks' signals last settled.
    blocks_lag: bool,
}

impl Memo {
    pub fn new(state: CircuitState, top: &mut Top) -> Result<Self, BenchError> {
        let mut memo = Self {
            state,
            nodes: Vec::new(),
            index: HashMap::new(),
            input_numbers: HashMap::new(),
            inputs: vec![BigUint::ZERO; top.ports().len()],
            input_number: 0,
            at: (0, 0),
            blocks_lag: true,
        };
        memo.start_era(top)?;
        Ok(memo)
    }

    pub fn outputs(&self) -> &[Option<u64>] {
        &self.case().outputs
    }

    /// Notes an input that `top` has just been given.
    pub fn input_changed(
        &mut self,
        top: &mut Top,
        port: usize,
        value: &BigUint,
    ) -> Result<(), BenchError> {
        self.inputs[port] = value.clone();
        self.blocks_lag = true;
        self.enter_by_search(top)
    }

    /// Gives one clock edge. Returns whether the blocks had to work it out.
    pub fn step(&mut self, top: &mut Top) -> Result<bool, BenchError> {
        if let Some(next) = self.case().next {
            for (counter, (controls, _)) in self.state.counters.iter().zip(&self.case().counters) {
                counter.clock(*controls);
            }
            for (register, &value) in self.state.registers.iter().zip(&self.nodes[next].registers) {
                register.set(value);
            }
            self.blocks_lag = true;
            self.enter(top, next)?;
            return Ok(false);
        }
        self.catch_up(top)?;
        top.clock_edge().ok_or(BenchError::LogicLoop)?;
        let ((node, case), next) = (self.at, self.present_node());
        self.nodes[node].cases[case].next = Some(next);
        self.enter(top, next)?;
        if self.state.bulk.get() > MOST_WORDS {
            self.start_era(top)?;
        }
        Ok(true)
    }

    fn case(&self) -> &Case {
        &self.nodes[self.at.0].cases[self.at.1]
    }

    /// Forgets everything, and has the leaves do the same.
    fn start_era(&mut self, top: &mut Top) -> Result<(), BenchError> {
        self.catch_up(top)?;
        self.state.era.add(1);
        self.state.bulk.set(0);
        self.nodes.clear();
        self.index.clear();
        self.input_numbers.clear();
        self.enter_by_search(top)
    }

    fn catch_up(&mut self, top: &mut Top) -> Result<(), BenchError> {
        if std::mem::take(&mut self.blocks_lag) {
            top.settle().ok_or(BenchError::LogicLoop)?;
        }
        Ok(())
    }

    fn enter_by_search(&mut self, top: &mut Top) -> Result<(), BenchError> {
        let fresh = self.input_numbers.len() as u64;
        self.input_number = *self
            .input_numbers
            .entry(self.inputs.clone())
            .or_insert(fresh);
        let node = self.present_node();
        self.enter(top, node)
    }

    fn present_node(&mut self) -> usize {
        let registers = self.state.registers.iter().map(Shared::get);
        let key: Vec<_> = registers.chain([self.input_number]).collect();
        *self.index.entry(key).or_insert_with_key(|key| {
            self.state.bulk.add(key.len() as u64);
            self.nodes.push(Node {
                registers: key.clone(),
                cases: Vec::new(),
            });
            self.nodes.len() - 1
        })
    }

    /// Finds the case of `node` that agrees with the counts, or has the blocks work it out.
    fn enter(&mut self, top: &mut Top, node: usize) -> Result<(), BenchError> {
        let agrees = |case: &Case| {
            let mut counters = self.state.counters.iter().zip(&case.counters);
            counters.all(|(counter, (controls, done))| counter.has_reached(controls.limit) == *done)
        };
        if let Some(case) = self.nodes[node].cases.iter().position(agrees) {
            self.at = (node, case);
            return Ok(());
        }
        self.catch_up(top)?;
        let counters = self.state.counters.iter();
        let counters = counters.map(|counter| {
            (
                counter.controls(),
                counter.has_reached(counter.controls().limit),
            )
        });
        self.at = (node, self.nodes[node].cases.len());
        self.nodes[node].cases.push(Case {
            counters: counters.collect(),
            outputs: top.outputs(),
            next: None,
        });
        Ok(())
    }
}
