//! The simulator that skips time, exactly, in any netlist.
//!
//! ```text
//!  Yosys's cells ─> Netlist + Plug ──> yosys ──┐
//!                                              ├──> build ──> Circuit ──> run ──> verilog
//!  our own Top ───> Flat ────────────> blocks ─┘
//! ```
//!
//! A design that drives a display spends nearly every cycle counting. So a circuit's registers are
//! split into *counters* and *control*. Working out one cycle also tells for which other counts it
//! would have gone the same way. When some cycles bring the control back to where it was, that says
//! how often they will repeat, and the machine adds up the repeats without running them.

mod blocks;
mod build;
mod circuit;
mod counters;
pub(crate) mod json;
mod orbit;
mod plug;
mod run;
mod tap;
mod verilog;
mod yosys;

use crate::config::ConfigError;
pub(crate) use build::constant_result;
pub(crate) use circuit::Circuit;
pub(crate) use plug::{Bit, POWER_PORT, Plug, Ratio, Socket, UserPort};
pub(crate) use run::{Machine, NeverSettles};
pub(crate) use tap::{Piece, Print, Tap};
pub use verilog::{Place, Snapshot};
pub(crate) use yosys::{ClockUse, FAULT, Feedback, Netlist, PULL_UP, Parts, PowerUp, two_drivers};

fn too_large(most: usize, what: &str) -> ConfigError {
    ConfigError::new(
        "the design is too large to simulate",
        format!("it has more than {most} {what}"),
    )
}
