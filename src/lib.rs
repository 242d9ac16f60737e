//! Puts text on an HD44780 character LCD from an FPGA.

pub mod emit;
pub mod flow;
mod view;
