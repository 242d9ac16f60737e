//! One pin of an FPGA, as a board brings it out.

use std::fmt;

use super::Family;

/// It displays as its label, and equals any other on the same pin of the package.
#[derive(Clone, Debug)]
pub struct Pin {
    /// What the board calls it, such as `JA1` or `KEY0`.
    pub label: String,
    /// What the FPGA's maker calls it, such as `G13` or `78`.
    pub package_pin: String,
    /// The I/O standard, as the family's tools spell it.
    pub standard: String,
    pub pull: Option<Pull>,
    /// Whether pressed, up or lit is 0.
    pub active_low: bool,
    /// Any other properties from a user's XDC, as in ` DRIVE 8`.
    pub more: String,
}

/// The FPGA's own weak resistor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Pull {
    Up,
    Down,
}

impl Pin {
    /// At 3.3 V, with nothing else set.
    pub(super) fn new(label: &str, package_pin: &str, family: Family) -> Self {
        Self {
            label: label.to_owned(),
            package_pin: package_pin.to_owned(),
            standard: family.usual_standard().to_owned(),
            pull: None,
            active_low: false,
            more: String::new(),
        }
    }
}

impl PartialEq for Pin {
    fn eq(&self, other: &Self) -> bool {
        self.package_pin == other.package_pin
    }
}

impl fmt::Display for Pin {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.label)
    }
}

/// Whether `name`, in capitals, has the form of a lead (`78`, `P54`) or a ball (`G13`, `AB2`).
pub(super) fn is_package_pin(name: &str) -> bool {
    let number = name.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let row = &name.as_bytes()[..name.len() - number.len()];
    matches!(row, [] | [_] | [b'A' | b'B', _])
        && number.starts_with(|digit| matches!(digit, '1'..='9'))
        && number.parse().is_ok_and(|number: u16| number < 1000)
}
