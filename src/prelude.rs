//! What a top of your own needs, from its blocks to its bitstream, with rust-hdl's own prelude.

pub use firmware_sim::Time;
pub use rust_hdl::prelude::*;

pub use crate::bench::Bench;
pub use crate::blocks::{Debouncer, Metronome, Synchronizer, Tick};
pub use crate::board::Board;
pub use crate::board::arty::Wiring;
pub use crate::config::LcdConfig;
pub use crate::designs::Screen;
pub use crate::emit::Project;
#[cfg(feature = "cli")]
pub use crate::flow::{self, Toolchain};
pub use crate::hdl::{Port, Register, Shell, Top};
pub use crate::lcd::LcdPort;
