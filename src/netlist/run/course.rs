//! Running one circuit: each step is looked up or worked out, and loops are leapt over.

use std::collections::HashMap;
use std::rc::Rc;

use super::NeverSettles;
use super::atlas::{Atlas, RouteId};
use super::history::{History, Position};
use super::step::{Cause, Stepper};
use super::unrest::{Sample, Unrest};
use crate::netlist::circuit::{Circuit, NodeId, ones};
use crate::netlist::orbit::{self, Orbit};

/// A run comes back after this many steps, so that its caller stays in charge.
const MOST_STEPS_AT_ONCE: u64 = 4096;

pub(super) struct Course {
    pub circuit: Rc<Circuit>,
    at: Position,
    stepper: Stepper,
    atlas: Atlas,
    history: History,
    unrest: Unrest,
    steps: u64,
    pub steps_worked_out: u64,
    spare: Vec<u64>,
    pub skips: bool,
}

impl Course {
    pub fn new(circuit: Rc<Circuit>) -> Self {
        let (mut atlas, stepper) = (Atlas::default(), Stepper::new(Rc::clone(&circuit)));
        let widths = circuit
            .counters
            .iter()
            .map(|counter| circuit.node(counter.node).width);
        Self {
            at: Position {
                state: atlas.state(&stepper.control),
                counts: circuit.counters.iter().map(|it| it.first).collect(),
                tick: 0,
            },
            stepper,
            atlas,
            history: History::new(widths.collect()),
            unrest: Unrest::new(&circuit),
            steps: 0,
            steps_worked_out: 0,
            spare: Vec::new(),
            skips: true,
            circuit,
        }
    }

    pub fn power_on(&mut self) -> Result<(), NeverSettles> {
        self.step(Cause::PowerOn).map(drop)
    }

    pub fn tick(&self) -> u64 {
        self.at.tick
    }

    /// Goes on from where `other` is, which has the same circuit but for its orbits.
    pub fn take_over(&mut self, other: &mut Self) {
        let values = other.registers();
        let value = |it: NodeId| values.get(&it).copied().unwrap_or(0);
        let mut control = vec![0; self.stepper.packing.words()];
        for register in &self.circuit.controls {
            let field = self.stepper.packing.field(register.node);
            field.inspect(|it| it.put(&mut control, value(register.node)));
        }
        self.at = Position {
            state: self.atlas.jump_to(&control),
            counts: self
                .circuit
                .counters
                .iter()
                .map(|it| value(it.node))
                .collect(),
            tick: other.at.tick,
        };
        std::mem::swap(
            &mut self.stepper.logic.cells,
            &mut other.stepper.logic.cells,
        );
        self.history.clear();
        self.unrest.samples.clear();
    }

    pub fn find_orbits(&mut self) -> Vec<Orbit> {
        let Some((busy, sample)) = self.unrest.restless() else {
            return Vec::new();
        };
        self.stepper.load(&sample.control, &sample.counts);
        orbit::plan(&self.circuit, &busy, &mut |node| {
            self.stepper.logic.word(node)
        })
    }

    /// Without those that are read so often that they save nothing.
    pub fn seldom_read_orbits(&self) -> Vec<Orbit> {
        let orbits = self.circuit.orbits.iter().zip(&self.stepper.logic.trackers);
        let unread = orbits.filter(|it| it.1.looks < self.steps / 8);
        unread.map(|it| it.0.without_nodes()).collect()
    }

    pub fn set(
        &mut self,
        port: usize,
        mut words: impl Iterator<Item = u64>,
    ) -> Result<(), NeverSettles> {
        for index in 0..self.circuit.pads[port].inputs.len() {
            let register = self.circuit.pads[port].inputs[index];
            let word = words.next().unwrap_or(0) & ones(self.circuit.node(register).width);
            self.step(Cause::Input(register, word))?;
        }
        Ok(())
    }

    #[inline]
    pub fn get(&mut self, port: usize) -> Option<u64> {
        let control = self.atlas.control(self.at.state);
        let pad = &self.circuit.pads[port];
        let [level, driven] = match (pad.output?, pad.is_watched) {
            (probes, true) => probes.map(|probe| self.stepper.packing.value(probe, control)),
            (output, false) => {
                self.stepper.load(control, &self.at.counts);
                output.map(|node| self.stepper.logic.word(node))
            }
        };
        (driven == 1).then_some(level)
    }

    pub fn run(&mut self, cycles: u64) -> Result<u64, NeverSettles> {
        let (start, ticks) = (self.at.tick, self.circuit.ticks_per_cycle);
        let mut end = start.saturating_add(cycles.saturating_mul(ticks));
        let last_step = self.steps + MOST_STEPS_AT_ONCE;
        while self.at.tick < end {
            let (changes_pins, may_repeat) = self.step(Cause::Tick)?;
            if changes_pins || self.steps == last_step {
                end = self.at.tick.next_multiple_of(ticks);
            }
            if may_repeat {
                self.history.leap(&mut self.at, end);
            }
        }
        Ok((self.at.tick - start) / ticks)
    }

    #[inline]
    pub fn effort(&self) -> u64 {
        (35 + 25 * self.circuit.counters.len() as u64) * self.steps
            + (300 + 4 * self.circuit.controls.len() as u64) * self.steps_worked_out
            + 15 * (self.history.stretches_tried + self.stepper.logic.nodes_worked_out)
    }

    pub fn busiest(&self) -> Vec<&str> {
        self.unrest.busiest(&self.circuit)
    }

    /// The real value of each.
    pub fn registers(&mut self) -> HashMap<NodeId, u64> {
        self.stepper
            .load(self.atlas.control(self.at.state), &self.at.counts);
        let registers = self.circuit.controls.iter().chain(&self.circuit.counters);
        let plain = registers.map(|it| (it.node, it.node));
        let orbiting = self
            .circuit
            .orbits
            .iter()
            .flat_map(|it| it.members.iter().copied().zip(it.values.iter().copied()));
        let mut values: HashMap<_, _> = plain
            .chain(orbiting)
            .map(|(register, node)| (register, self.stepper.logic.word(node)))
            .collect();
        self.circuit
            .orbits
            .iter()
            .for_each(|it| _ = values.remove(&it.age));
        values
    }

    pub fn cells(&self) -> &[u64] {
        &self.stepper.logic.cells
    }

    /// Returns whether a watched output changed, and whether the step is in the history.
    #[inline]
    fn step(&mut self, cause: Cause) -> Result<(bool, bool), NeverSettles> {
        let cells = &self.stepper.logic.cells;
        let known = self.skips.then(|| {
            self.atlas
                .follow(self.at.state, cause, &self.at.counts, cells)
        });
        let id = match known.flatten() {
            Some(id) => id,
            None => self.explore(cause)?,
        };
        let ((step, to), logic) = (self.atlas.route(id), &mut self.stepper.logic);
        self.steps += 1;
        if self.steps.is_multiple_of(Unrest::PERIOD) {
            let [before, after] = [self.at.state, to].map(|state| self.atlas.control(state));
            let (registers, packing) = (self.circuit.controls.iter(), &self.stepper.packing);
            let changes =
                registers.map(|it| packing.value(it.node, before) != packing.value(it.node, after));
            let changes = Vec::from_iter(changes);
            self.unrest.note(step, &changes);
            let changed = self
                .circuit
                .controls
                .iter()
                .zip(changes)
                .filter(|it| it.1)
                .map(|it| it.0.node);
            self.unrest.keep(Sample {
                control: before.to_vec(),
                counts: self.at.counts.clone(),
                changed: changed.collect(),
            });
        }

        let mut may_repeat = self.skips && cause == Cause::Tick && !step.changes_pins;
        for store in step.stores {
            let word = store.onto(logic.cells[store.cell]);
            may_repeat &= std::mem::replace(&mut logic.cells[store.cell], word) == word;
        }
        match may_repeat {
            true => self.history.record(&self.at, id, step),
            false => self.history.clear(),
        }

        self.spare.clone_from(&self.at.counts);
        for next in step.moves {
            let counter = usize::from(next.counter);
            let base = next
                .source
                .map_or(0, |source| self.spare[usize::from(source)]);
            let count = base.wrapping_add(next.offset) & ones(self.history.widths[counter]);
            if std::mem::replace(&mut self.at.counts[counter], count) != count {
                logic.last_moved[counter] = self.steps;
            }
        }
        self.at.state = to;
        self.at.tick += u64::from(cause == Cause::Tick);
        Ok((step.changes_pins, may_repeat))
    }

    /// Works out a step that the atlas lacks, and puts it there.
    fn explore(&mut self, cause: Cause) -> Result<RouteId, NeverSettles> {
        if self.atlas.is_full() {
            self.at.state = self.atlas.keep_only(self.at.state);
            self.history.clear();
        }
        self.stepper
            .load(self.atlas.control(self.at.state), &self.at.counts);
        if !self.skips {
            self.stepper.logic.memo.forget(!0);
        }
        let (step, to) = self.stepper.step(cause, &self.at.counts)?;
        self.steps_worked_out += 1;
        Ok(self.atlas.add(self.at.state, step, to))
    }
}
