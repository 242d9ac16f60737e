//! From a design's folder to a bitstream, and from there to the board.
//!
//! A failure quotes the line of a program's log that matters. Long steps announce themselves
//! through a [`Progress`]; nothing here prints.

mod build;
mod family;
mod gowin;
mod ice40;
mod nextpnr;
pub(crate) mod programmer;
mod quartus;
mod report;
pub(crate) mod user_build;
mod vivado;
mod work;
mod xilinx;
mod yosys;

pub use build::{Toolchain, build};
pub use nextpnr::Routed;
pub use programmer::{Memory, program};
pub use report::{Area, Evidence, Report, Verified};
pub use xilinx::{Netlist, assemble, place_and_route, synthesize};

pub use crate::import::bitstream::Bitstream;
pub use crate::tools::xray::xray_database;
pub use crate::tools::{
    BitstreamError, FasmError, FlowError, InstallError, Program, Progress, Tool, cache_folder,
    install,
};
