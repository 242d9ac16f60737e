//! Users' sources, or a bitstream, become a [`Device`](crate::bench::Device).

pub(crate) mod archive;
pub(crate) mod bitstream;
mod cells;
pub(crate) mod engine;
mod finding;
pub(crate) mod hookup;
mod listing;
mod loaded;
mod project;
mod retrial;
mod token;
mod unit;
mod verilator;
mod verilog;
mod vhdl;

use std::time::Duration;

pub(crate) use self::finding::Finding;
pub(crate) use self::loaded::{Loaded, Plugged, Staging};
pub(crate) use self::project::Project;
pub(crate) use self::retrial::Retrial;
pub(crate) use self::verilog::{Purpose, Verilog};
use crate::tools::child::Limits;

/// For each run of a tool that reads a user's source, where a loop may never end.
const LIMITS: Limits = Limits {
    time: Some(Duration::from_secs(20)),
    memory_bytes: Some(2 << 30),
};

#[cfg(test)]
mod exactness;
