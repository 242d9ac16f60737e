//! Skips time exactly, by one rule for every design.
//!
//! If a stretch of cycles ends with the registers that it began with, no pin or input changed,
//! and counters only advanced, then the stretch repeats. The skipper jumps as many repeats as fit
//! before a counter ends or an input is due.
//!
//! It looks for such a stretch after every clock, which finds the clocks between two ticks, and
//! at each counter's restart, which finds the ticks of a long wait, the waits of a longer one,
//! and so on.

use crate::hdl::leaves::state::CircuitState;

/// How many moments each watch remembers. Losing one loses only a chance to skip.
const MOMENTS: usize = 256;

/// The whole state at one cycle.
#[derive(Clone, Default)]
struct Moment {
    epoch: u64,
    cycle: u64,
    registers: Vec<u64>,
    counts: Vec<u64>,
    upsets: Vec<u64>,
}

pub(super) struct Skipper {
    state: CircuitState,
    /// For every clock, then for each counter's restart: past moments, by a hash of the registers.
    watches: Vec<Vec<Moment>>,
    now: Moment,
    restarted: Vec<bool>,
}

impl Skipper {
    pub fn new(state: CircuitState) -> Self {
        let counters = state.counters.len();
        Self {
            watches: vec![vec![Moment::default(); MOMENTS]; 1 + counters],
            now: Moment {
                epoch: 1,
                cycle: 0,
                registers: vec![0; state.registers.len()],
                counts: vec![0; counters],
                upsets: vec![0; counters],
            },
            restarted: vec![false; counters],
            state,
        }
    }

    /// A pin or an input has changed, so no stretch reaches back past this point.
    pub fn forget(&mut self) {
        self.now.epoch += 1;
    }

    /// Notes one more cycle, jumps at most `most` further ones, and returns how many.
    pub fn after_cycle(&mut self, most: u64) -> u64 {
        let slot = self.observe();
        let mut jumped = 0;
        // Slow counters go first: their stretches are the longest.
        for watch in (0..self.watches.len()).rev() {
            if watch > 0 && !self.restarted[watch - 1] {
                continue;
            }
            let then = std::mem::take(&mut self.watches[watch][slot]);
            let repeats = self.repeats_since(&then, most - jumped);
            jumped += self.jump(&then, repeats);
            self.watches[watch][slot] = self.copy_of_now(then);
        }
        jumped
    }

    /// Reads the leaves, and returns the slot for these registers.
    fn observe(&mut self) -> usize {
        self.now.cycle += 1;
        let mut hash = 0_u64;
        for (value, register) in self.now.registers.iter_mut().zip(&self.state.registers) {
            *value = register.get();
            hash = (hash.rotate_left(5) ^ *value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        }
        for (index, counter) in self.state.counters.iter().enumerate() {
            let count = counter.count.get();
            self.restarted[index] = count < self.now.counts[index];
            self.now.counts[index] = count;
            self.now.upsets[index] = counter.upsets.get();
        }
        (hash >> 32) as usize % MOMENTS
    }

    /// How many more times the stretch from `then` to now is sure to repeat within `most` cycles.
    fn repeats_since(&self, then: &Moment, most: u64) -> u64 {
        let now = &self.now;
        if then.epoch != now.epoch || then.registers != now.registers {
            return 0;
        }
        let mut repeats = most / (now.cycle - then.cycle);
        for (index, counter) in self.state.counters.iter().enumerate() {
            let (from, to) = (then.counts[index], now.counts[index]);
            if from == to {
                continue;
            }
            if then.upsets[index] != now.upsets[index] {
                return 0;
            }
            // Stop short of the limit, so that `done` stays low throughout.
            repeats = repeats.min(counter.limit.get().saturating_sub(to + 1) / (to - from));
        }
        repeats
    }

    fn jump(&mut self, then: &Moment, repeats: u64) -> u64 {
        if repeats == 0 {
            return 0;
        }
        let now = &mut self.now;
        for (index, counter) in self.state.counters.iter().enumerate() {
            now.counts[index] += repeats * (now.counts[index] - then.counts[index]);
            now.upsets[index] += repeats * (now.upsets[index] - then.upsets[index]);
            counter.count.set(now.counts[index]);
            counter.upsets.set(now.upsets[index]);
        }
        let cycles = repeats * (now.cycle - then.cycle);
        now.cycle += cycles;
        cycles
    }

    /// Reuses `spare`'s allocations, since this runs in every cycle.
    fn copy_of_now(&self, mut spare: Moment) -> Moment {
        spare.registers.clone_from(&self.now.registers);
        spare.counts.clone_from(&self.now.counts);
        spare.upsets.clone_from(&self.now.upsets);
        Moment {
            epoch: self.now.epoch,
            cycle: self.now.cycle,
            ..spare
        }
    }
}
