//! Outside programs: from a design's folder to a bitstream, and from there to the board.
//!
//! A program is started directly, never through a shell, so a path is only ever a path. What it
//! prints goes to a log, and a failure quotes the line that matters. Long steps announce themselves
//! through a [`Progress`]; nothing here prints.

mod bitstream;
mod build;
mod error;
mod fasm;
mod install;
mod log;
mod nextpnr;
mod programmer;
mod tool;
pub(crate) mod user_build;
pub(crate) mod verilator;
mod vivado;
mod work;
mod xray;
mod yosys;

pub use bitstream::{Bitstream, BitstreamError};
pub use build::{Area, Report, Toolchain, build};
pub use error::FlowError;
pub use fasm::FasmError;
pub use install::{InstallError, install};
pub use nextpnr::{Routed, place_and_route};
pub use programmer::{Memory, program};
pub use tool::{Program, Tool, cache_folder};
pub use xray::{assemble, xray_database};
pub use yosys::{Netlist, synthesize};

/// Told what is about to happen, such as `Synthesising with yosys`.
pub type Progress<'a> = &'a mut dyn FnMut(&str);
