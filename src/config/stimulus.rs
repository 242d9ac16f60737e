//! Timed inputs for a simulation, as in `0.2s sw0=0`.

use std::str::FromStr;
use std::time::Duration;

use num_bigint::BigInt;

use super::units::parse_time;
use super::{ConfigError, quoted};

#[derive(Clone, Debug)]
pub(crate) struct Stimulus {
    pub time: Duration,
    /// A port, or one bit of it.
    pub input: String,
    pub value: BigInt,
}

impl FromStr for Stimulus {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let form = || ConfigError::new(quoted(text), "write TIME INPUT=VALUE, as in '0.2s sw0=0'");
        let (head, value) = text.split_once('=').ok_or_else(form)?;
        let (time, input) = head
            .trim()
            .rsplit_once(char::is_whitespace)
            .ok_or_else(form)?;
        let value = parse_value(value)?;
        Ok(Self {
            time: parse_time(time)?,
            input: input.to_owned(),
            value,
        })
    }
}

/// Reads what follows `INPUT=`.
pub(crate) fn parse_value(text: &str) -> Result<BigInt, ConfigError> {
    let forms = "a value is a number (12, -5, 0xF, 0b1010) or ASCII \"text\" in double quotes";
    number_or_string(text.trim()).ok_or_else(|| ConfigError::new(quoted(text), forms))
}

fn number_or_string(text: &str) -> Option<BigInt> {
    if let Some(string) = text.strip_prefix('"') {
        // As in Verilog, the first character is the top byte.
        let string = string
            .strip_suffix('"')
            .filter(|string| string.is_ascii())?;
        return Some(BigInt::from_bytes_be(
            num_bigint::Sign::Plus,
            string.as_bytes(),
        ));
    }
    let (radix, digits) = match text.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => (10, text),
    };
    BigInt::parse_bytes(digits.as_bytes(), radix)
}
