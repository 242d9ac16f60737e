//! A design as look-up tables and one-bit registers, so that two forms of it can be compared.
//!
//! The source, the synthesised netlist and the bitstream each become a [`Circuit`]. Placing and
//! routing move logic without changing it, so [`difference`] can match the last two part for part.
//! Synthesis rewrites it, so the first two go into a [`Miter`], to be simulated or proved.

mod blif;
mod circuit;
mod lanes;
mod logic;
mod matching;
mod miter;
mod words;

pub(crate) use circuit::{Block, Circuit, Drive, HardBlock, Memory, Pad, Reset, Write};
pub(crate) use logic::{Logic, Net, Node, Table};
pub(crate) use matching::{difference, other_setting};
pub(crate) use miter::Miter;
pub(crate) use words::Word;
