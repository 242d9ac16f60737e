//! Puts text on an HD44780 character LCD from an FPGA, right the first time.
//!
//! ```
//! use lcdgen::bench::Bench;
//! use lcdgen::designs::Design;
//! use lcdgen::firmware_sim::Time;
//!
//! let design = Design::new("hello", ["--text", "21°C"])?;
//! let verilog = design.top.verilog("hello")?;
//! assert!(verilog.contains("module hello"));
//!
//! let mut bench = Bench::new(design.top, &design.lcd)?;
//! bench.run_until(Time::from_ms(55))?;
//! assert_eq!(bench.screen().rows()[0], "21°C            ");
//! assert!(bench.lcd().violations().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Data goes one way: a checked [`config`] makes a design out of [`lcd`] and [`blocks`], and the
//! design goes to the [`bench`](mod@bench), or through [`emit`] to the tools in [`flow`].
//! That last step and the command need the default feature, `cli`.

// Only `host` and `cli` reach the machine. clippy.toml says by which calls.
#![cfg_attr(
    not(test),
    deny(
        clippy::disallowed_methods,
        clippy::disallowed_types,
        clippy::print_stdout,
        clippy::print_stderr
    )
)]

#[macro_use]
extern crate lcdgen_macros;

// Each module uses only those above it.
pub mod hd44780;

pub mod config;

pub mod hdl;

pub mod board;

pub mod blocks;

pub mod lcd;

mod format;

pub mod designs;

mod netlist;

pub mod bench;

pub mod emit;

mod job;

mod source;

mod hookup;

mod xc7;

/// From a design's folder to a bitstream: each family's jobs, in order.
pub mod flow {
    pub(crate) mod family;
    pub(crate) mod gowin;
    mod ice40;
    mod nextpnr;
    mod quartus;
    mod report;
    pub(crate) mod site;
    mod vivado;
    pub(crate) mod xilinx;
    pub(crate) mod yosys;

    pub use self::report::{Area, Report, Verified};
    #[cfg(feature = "cli")]
    pub use crate::host::build::{Toolchain, build};
    pub use crate::job::FlowError;
    pub use crate::xc7::prove::Evidence;
}

mod view;

mod task;

#[cfg(all(feature = "page", target_family = "wasm"))]
mod page;

#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
mod host;

#[allow(clippy::disallowed_methods, clippy::disallowed_types)]
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

#[doc(hidden)]
pub mod internal;
pub mod prelude;

#[doc(inline)]
pub use board::arty;
pub use {firmware_sim, rust_hdl};
