//! A strict virtual HD44780 character LCD, for the tests of anything that drives one.
//!
//! ```
//! use firmware_sim::{DataWires, Lcd, Pins, Setup, Time};
//! let mut setup = Setup::default();
//! setup.data_wires = DataWires::Eight;
//! let mut lcd = Lcd::new(setup);
//! for (ms, rs, byte) in [(40, false, 0x38), (41, false, 0x0c), (42, true, b'H'), (43, true, b'i')] {
//!     let pins = |e| Pins { rs, rw: false, e, data: Some(byte) };
//!     for (us, e) in [(0, false), (1, true), (2, false)] { lcd.set_pins(Time::from_us(ms * 1000 + us), pins(e)) }
//! }
//! assert_eq!(lcd.screen(Time::from_ms(44)).rows()[0].trim_end(), "Hi");
//! assert_eq!(lcd.violations(), []);
//! ```
//!
//! Timed pin changes go into an [`Lcd`]; the [`Screen`], its pixels and each broken [`Rule`] come
//! out. It has the whole instruction set, both bus widths, reads and the busy flag. As on a real
//! chip, a write while it is busy is lost.
//!
//! - [`Setup`] describes the module, and its [`Chip`] sets the timing to judge by.
//! - The module may be a 40x4, which has two enables, or have an I²C [`Backpack`].
//! - [`Lcd::diagnose`] ends a run, names the mistakes that break no timing rule, and finds the
//!   [`Cause`] of a blank or garbled screen by trying repairs.
//! - With the `trace` feature, `trace::check` does all that for a VCD, FST, sigrok or CSV file.
//!
//! It leaves out voltages and rise times. Page numbers are those of
//! Hitachi's HD44780U datasheet, ADE-207-272(Z).

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod backpack;
mod cause;
mod chip;
mod finding;
mod glass;
mod instruction;
mod lcd;
mod line;
mod log;
mod pins;
mod report;
mod rom;
mod rule;
mod screen;
mod setup;
mod time;
#[cfg(feature = "trace")]
pub mod trace;
pub mod units;

pub use backpack::{Backpack, PinMap, UnknownPinMap};
pub use cause::Cause;
pub use chip::Chip;
pub use finding::Finding;
pub use glass::{Glass, UnknownGlass};
pub use lcd::Lcd;
pub use line::SourceLine;
pub use log::LogEntry;
pub use pins::Pins;
pub use report::Report;
pub use rom::Rom;
pub use rule::Rule;
pub use screen::{Cursor, Screen};
pub use setup::{DataWires, Setup};
pub use time::Time;
