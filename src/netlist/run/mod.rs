//! Running a circuit.

mod atlas;
mod evaluate;
mod guard;
mod history;
mod memo;
mod packing;
mod step;
mod unrest;

use std::rc::Rc;

use self::atlas::{Atlas, RouteId};
use self::history::{History, Position};
pub(super) use self::step::MOST_ROUNDS;
use self::step::{Cause, Stepper};
use self::unrest::Unrest;
use super::circuit::{Circuit, NodeId, ones};

/// A run comes back after this many steps, so that its caller stays in charge.
const MOST_STEPS_AT_ONCE: u64 = 4096;

/// The logic oscillates with no clock. This has where, if that is in a user's source.
#[derive(Debug)]
pub struct NeverSettles(pub Option<String>);

/// A circuit with its power on.
pub struct Machine {
    circuit: Rc<Circuit>,
    at: Position,
    stepper: Stepper,
    atlas: Atlas,
    history: History,
    unrest: Unrest,
    steps: u64,
    steps_worked_out: u64,
    spare: Vec<u64>,
    skips: bool,
}

impl Machine {
    pub fn new(circuit: Rc<Circuit>) -> Result<Self, NeverSettles> {
        let (mut atlas, stepper) = (Atlas::default(), Stepper::new(Rc::clone(&circuit)));
        let widths = circuit
            .counters
            .iter()
            .map(|counter| circuit.node(counter.node).width);
        let mut machine = Self {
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
        };
        machine.step(Cause::PowerOn)?;
        Ok(machine)
    }

    /// From now on, works out every tick afresh. The result is the same.
    #[cfg(test)]
    pub fn stop_skipping(&mut self) {
        self.skips = false;
    }

    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// Drives a port with `words`, the lowest first. Any that are missing are 0.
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

    /// What the circuit drives on a port, if anything.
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

    /// Runs from one to `cycles` cycles of the board's clock, and returns how many. It stops after
    /// any that changes a watched output.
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

    /// How many ticks and changes of an input were new to it.
    pub fn steps_worked_out(&self) -> u64 {
        self.steps_worked_out
    }

    /// Roughly how many nanoseconds of a processor the run has taken. It is counted and not timed,
    /// so what is decided by it is the same in every run.
    pub fn effort(&self) -> u64 {
        (35 + 25 * self.circuit.counters.len() as u64) * self.steps
            + (300 + 4 * self.circuit.controls.len() as u64) * self.steps_worked_out
            + 15 * (self.history.stretches_tried + self.stepper.logic.nodes_worked_out)
    }

    /// The registers that have done most to keep time from being skipped, the worst first.
    pub fn busiest(&self) -> Vec<&str> {
        self.unrest.busiest(&self.circuit)
    }

    /// Each register's value, and the words of the memories.
    pub(super) fn contents(&self) -> (impl Iterator<Item = (NodeId, u64)>, &[u64]) {
        let (control, packing) = (self.atlas.control(self.at.state), &self.stepper.packing);
        let [controls, counters] = [&self.circuit.controls, &self.circuit.counters]
            .map(|registers| registers.iter().map(|register| register.node));
        let controls = controls.map(|register| (register, packing.value(register, control)));
        let counters = counters.zip(self.at.counts.iter().copied());
        (controls.chain(counters), &self.stepper.logic.cells)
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
            self.unrest.note(step, changes);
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

#[inline]
fn mix(hash: u64, word: u64) -> u64 {
    (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
