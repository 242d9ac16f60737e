//! The serial line's options.

use std::fmt;
use std::str::FromStr;

use super::{ConfigError, quoted};

/// Bits a second on a serial line, from 50 to 12,000,000. The default is 115200.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Baud(u32);

impl Baud {
    pub fn bits_per_second(self) -> u32 {
        self.0
    }
}

impl Default for Baud {
    fn default() -> Self {
        Self(115_200)
    }
}

impl FromStr for Baud {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        match text.trim().parse() {
            Ok(rate @ 50..=12_000_000) => Ok(Self(rate)),
            _ => Err(ConfigError::new(
                quoted(text),
                "a baud rate is a whole number from 50 to 12000000, as in 9600",
            )),
        }
    }
}

impl fmt::Display for Baud {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} baud", self.0)
    }
}

/// What the bytes on the line mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Protocol {
    /// UTF-8 text with ANSI escape sequences
    #[default]
    Ansi,
    /// The commands of Matrix Orbital's displays, which LCDproc speaks
    MatrixOrbital,
}
