//! Lexers and outlines of both languages, which know nothing of projects or tools.

mod finding;
pub(crate) mod listing;
pub(crate) mod names;
pub(crate) mod token;
pub(crate) mod unit;
pub(crate) mod verilog;
pub(crate) mod vhdl;

pub use self::finding::{Finding, Gravity};
