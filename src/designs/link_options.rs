//! The values of `--bus` and `--i2c-address`.

use std::fmt;
use std::str::FromStr;

use clap::ValueEnum;

use crate::board::Wiring;
use crate::config::{ConfigError, quoted};
use crate::hd44780::{Backpack, BusWidth};
use crate::hdl::Role;

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum BusChoice {
    #[value(name = "4")]
    Four,
    #[value(name = "8")]
    Eight,
    I2c,
}

impl BusChoice {
    /// At the chip, which a backpack drives with four wires.
    pub fn width(self) -> BusWidth {
        match self {
            Self::Four | Self::I2c => BusWidth::Four,
            Self::Eight => BusWidth::Eight,
        }
    }

    pub fn suits(self, wiring: &Wiring) -> bool {
        match self {
            Self::I2c => wiring.has(Role::Scl) && wiring.has(Role::Sda),
            _ => wiring.bus() == self.width(),
        }
    }
}

/// The wires that it needs.
impl fmt::Display for BusChoice {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::I2c => f.write_str("SCL and SDA"),
            _ => write!(f, "{} data pins", self.width().bits()),
        }
    }
}

/// `None` is `auto`.
#[derive(Clone, Copy, Debug)]
pub struct I2cAddress(pub Option<u8>);

impl FromStr for I2cAddress {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let number = match text.to_ascii_lowercase().as_str() {
            "auto" => return Ok(Self(None)),
            digits => (digits.strip_prefix("0x"))
                .map_or_else(|| digits.parse(), |hex| u8::from_str_radix(hex, 16))
                .ok(),
        };
        let among = |address| Backpack::addresses().find(|&known| Some(known) == address);
        if let Some(address) = among(number) {
            return Ok(Self(Some(address)));
        }
        let mut cause = "a backpack is at 0x20 to 0x27 or 0x38 to 0x3f; or write auto".to_owned();
        // Its digits without the 0x, or the eight bits that go on the wire.
        let meant = among(u8::from_str_radix(text, 16).ok()).or(among(number.map(|it| it / 2)));
        cause.extend(meant.map(|address| format!(". Did you mean {address:#04x}?")));
        Err(ConfigError::new(quoted(text), cause))
    }
}
