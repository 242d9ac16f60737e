use std::time::Duration;

use super::{ConfigError, Frequency, Glyph};
use crate::hd44780::{Backpack, BusWidth, Charset, Cursor, GLYPH_ROWS, Size, Timing};

/// How the display is woken after configuration. A reset always uses the full way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Init {
    /// Three wake-up writes, which work from any state
    #[default]
    Full,
    /// None of them, for a chip that has just reset itself properly
    Short,
}

/// A PCF8574 backpack on the display, and the way to reach it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct I2c {
    /// Its seven bits. With `None`, the controller tries all that a backpack can have.
    pub address: Option<u8>,
    pub backpack: Backpack,
}

/// The display, and how the controller treats it. The default is a 16x2 on four wires at 100 MHz.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LcdConfig {
    pub clock: Frequency,
    pub timing: Timing,
    pub size: Size,
    pub bus: BusWidth,
    /// Two wires and a backpack in place of the parallel wires. The backpack's own bus has four.
    pub i2c: Option<I2c>,
    pub charset: Charset,
    pub cursor: Cursor,
    pub init: Init,
    /// Poll the busy flag instead of waiting. **A 5 V display then puts 5 V on the FPGA's pins.**
    pub busy_flag: bool,
    /// Whether R/W goes to the FPGA, which must then drive it even if it never reads.
    pub(crate) rw_is_wired: bool,
    pub(crate) glyphs: Vec<Glyph>,
    /// A panel's screen goes on past the display, with the rows of the eight glyphs.
    pub(crate) live_glyphs: bool,
    /// The time within which a disturbed display is to be right again.
    pub(crate) heal: Option<Duration>,
    /// The FPGA has no LUT RAM, so a memory must be read on the clock or become flip-flops.
    pub(crate) block_ram: bool,
    /// Its Verilog has the parameter `CLK_HZ`, so its waits must hold at other rates too.
    pub(crate) is_core: bool,
}

impl LcdConfig {
    /// How many of the glyphs' rows a panel keeps up to date.
    pub(crate) fn live_glyph_rows(&self) -> usize {
        if self.live_glyphs { GLYPH_ROWS } else { 0 }
    }

    /// Refuses what no link can do. The controller needs this to hold.
    pub fn check_link(&self) -> Result<(), ConfigError> {
        let (i2c, two_chips) = (self.i2c.is_some(), self.size.has_two_chips());
        let refusals = [
            (
                i2c && self.bus != BusWidth::Four,
                "--bus 8",
                "a backpack has four data wires",
            ),
            (
                i2c && two_chips,
                "--size 40x4",
                "a backpack has no pin for its second enable",
            ),
            (
                i2c && self.busy_flag,
                "--busy-flag",
                "over I²C, a read is slower than the wait",
            ),
            (
                two_chips && self.busy_flag,
                "--busy-flag",
                "a 40x4's two chips are never read",
            ),
        ];
        let refusal = refusals.into_iter().find(|&(applies, ..)| applies);
        refusal.map_or(Ok(()), |(_, place, cause)| {
            Err(ConfigError::new(place, cause))
        })
    }

    /// For the designs whose screens are laid out for a 16x2.
    pub(crate) fn check_at_least_16x2(&self) -> Result<(), ConfigError> {
        if self.size.columns() < 16 || self.size.rows() < 2 {
            let cause = "this design needs at least 16 columns and 2 rows";
            return Err(ConfigError::new(format!("--size {}", self.size), cause));
        }
        Ok(())
    }
}
