//! How words reach the display. [`Bus`] makes the chip's own waveform, and the other two links stand
//! between it and the pins.

mod i2c;
mod parallel;
mod two_enables;

pub(super) use i2c::I2cLink;
pub use parallel::Bus;
pub(super) use two_enables::TwoEnables;
