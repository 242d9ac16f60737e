//! A strict virtual HD44780 character LCD: timed pin changes go in; the screen, its pixels and
//! the broken rules come out.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod chip;
mod finding;
mod glass;
mod instruction;
mod lcd;
mod log;
mod pins;
mod report;
mod rom;
mod rule;
mod screen;
mod setup;
mod time;

pub use chip::Chip;
pub use finding::Finding;
pub use glass::{Glass, UnknownGlass};
pub use lcd::Lcd;
pub use log::LogEntry;
pub use pins::Pins;
pub use report::Report;
pub use rom::Rom;
pub use rule::Rule;
pub use screen::{Cursor, Screen};
pub use setup::{DataWires, Setup};
pub use time::Time;
