//! What takes the place of things that a test machine lacks.

mod flash;
mod jtag;

pub use jtag::{IDCODE_35T, IDCODE_100T, JtagPort};
