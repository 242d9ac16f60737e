//! The board's clock, other oscillators and the outputs of PLLs.
//!
//! With one rate, the machine's tick is the clock. With several, it ticks at least twice in a period
//! of the fastest, and each clock is divided from that by a phase accumulator. So every rate is
//! exact, edges that coincide do so here, and no edge is as much as a tick late.

use super::{Builder, Edge, HIGH, LOW, Wire, constant};
use crate::config::ConfigError;
use crate::netlist::circuit::NodeId;
use crate::netlist::plug::Ratio;

/// How many times as fast as the board's a clock may be.
const FASTEST: usize = 256;

/// Enough for the ticks of a cycle times the largest divisor.
const PHASE_BITS: usize = 48;

impl Builder {
    /// A clock at `ratio` times the rate of the board's.
    pub fn clock(&mut self, ratio: Ratio) -> Wire {
        if let Some(&(wire, _)) = self.clocks.iter().find(|(_, known)| *known == ratio) {
            return wire;
        }
        let wire = self.register("", &[LOW])[0];
        self.clocks.push((wire, ratio));
        wire
    }

    /// A clock at `ratio` times the rate of `source`, if that is a clock.
    pub fn clock_from(&mut self, source: Wire, ratio: Ratio) -> Option<Wire> {
        let (_, rate) = self.clocks.iter().find(|(wire, _)| *wire == source)?;
        Some(self.clock(rate.times(ratio)?))
    }

    /// Returns the register to tick, and how often in a cycle of the board's clock.
    pub(super) fn drive_clocks(&mut self) -> Result<(NodeId, u64), ConfigError> {
        let board = self.clock(Ratio::ONE);
        if self.clocks.len() == 1 {
            return Ok((self.word(&[board]), 1));
        }
        let clocks = std::mem::take(&mut self.clocks);
        let rates = clocks
            .iter()
            .map(|(_, rate)| rate.multiply.div_ceil(rate.divide));
        let fastest = rates.fold(1, u64::max);
        if fastest > FASTEST as u64 {
            return Err(crate::netlist::too_large(
                FASTEST,
                "cycles of a PLL in one of the board's clock",
            ));
        }
        let tick = self.register("", &[LOW])[0];
        for (clock, rate) in clocks {
            let [stride, turn] =
                [rate.multiply, fastest * rate.divide].map(|term| constant(term, PHASE_BITS));
            let phase = self.register("", &constant(0, PHASE_BITS));
            let advanced = self.add(&phase, &stride);
            let holds = self.less(&advanced, &turn, false);
            let wrapped = self.subtract(&advanced, &turn);
            let next_phase = self.mux(holds, &wrapped, &advanced);
            self.connect(&phase, &next_phase, &[Edge::Clock(tick)]);

            // It starts high, so that it rises at the end of each period.
            self.start_at(clock, HIGH);
            let flipped = self.not(clock);
            let next_level = self.mux(holds, &[flipped], &[clock]);
            self.connect(&[clock], &next_level, &[Edge::Clock(tick)]);
        }
        Ok((self.word(&[tick]), 2 * fastest))
    }
}
