//! How words reach the display. [`Bus`] makes the chip's own waveform, and the other two links stand
//! between it and the pins. [`Link`] has whichever the display needs.

mod chosen;
mod i2c;
mod parallel;
mod two_enables;

pub(super) use chosen::Link;
pub(super) use i2c::I2cLink;
pub(super) use parallel::Bus;
