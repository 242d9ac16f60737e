//! Whether a pin can change between two rising edges of the clock.

use std::collections::{HashMap, HashSet};

use super::{Netlist, Pin, outputs};
use crate::netlist::Bit;
use crate::netlist::json::{Cell, Net};

/// The most that a pin makes of the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ClockUse {
    RisingEdge,
    FallingEdge,
    /// The clock reaches it through gates alone.
    Gated,
    /// As in `assign lcd_e = clk`.
    Itself,
}

impl Netlist {
    /// The one of `pins` that makes the most of `clock`, and what it makes of it.
    pub fn most_clock_use(
        &self,
        clock: Bit,
        pins: impl Iterator<Item = Bit>,
    ) -> Option<(ClockUse, Bit)> {
        let drivers =
            (self.cells.iter()).flat_map(|cell| outputs(cell).map(move |net| (net, cell)));
        let (drivers, clock) = (drivers.collect(), self.pin(clock).level);
        let uses = pins.map(|pin| (clock_use(&drivers, clock, self.pin(pin)), pin));
        uses.max_by_key(|it| it.0)
    }
}

/// Looks back from `pin` as far as the nearest registers.
fn clock_use(drivers: &HashMap<Net, &Cell>, clock: Net, pin: Pin) -> ClockUse {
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
