//! Whether a pin can change between two rising edges of the clock.

use std::collections::{HashMap, HashSet};

use super::{Netlist, outputs};
use crate::netlist::Bit;

/// The most that a pin makes of the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ClockUse {
    RisingEdge,
    FallingEdge,
    /// The clock reaches it through gates alone.
    Gated,
    /// As in `assign lcd_e = clk`.
    Itself,
}

impl Netlist {
    /// Looks back from `pin` as far as the nearest registers.
    pub fn clock_use(&self, clock: Bit, pin: Bit) -> ClockUse {
        let drivers =
            (self.cells.iter()).flat_map(|cell| outputs(cell).map(move |net| (net, cell)));
        let drivers: HashMap<_, _> = drivers.collect();
        let (clock, pin) = (self.pin(clock).level, self.pin(pin));
        let (mut open, mut seen) = (vec![pin.driven, pin.level], HashSet::new());
        let (mut most, mut is_gated) = (ClockUse::RisingEdge, false);
        while let Some(net) = open.pop() {
            if net == clock {
                return if is_gated {
                    ClockUse::Gated
                } else {
                    ClockUse::Itself
                };
            }
            let Some(cell) = drivers.get(&net).filter(|_| seen.insert(net)) else {
                continue;
            };
            if cell.port("CLK") == [clock] && cell.number("CLK_POLARITY") == 0 {
                most = ClockUse::FallingEdge;
            }
            is_gated |= !cell.port("B").is_empty();
            open.extend(
                ["A", "B", "S", "RD_ADDR"]
                    .iter()
                    .flat_map(|it| cell.port(it)),
            );
        }
        most
    }
}
