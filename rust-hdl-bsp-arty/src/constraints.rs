//! From a top's ports to its XDC.
//!
//! The text keeps to the one form that Vivado, nextpnr and openXC7 all read alike: no spaces inside
//! braces, no braces around a scalar's name, no `;`, and no comment after a command.

use std::collections::{HashMap, HashSet};

use crate::board::CLOCK_HZ;
use crate::pin::{CLOCK, Pin};

/// One port of a top, and where its bits go.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PortPins {
    /// The port's name in the Verilog.
    pub name: String,
    /// Its width in the Verilog. A width of 1 is a scalar.
    pub width: usize,
    /// One pin for each bit, from bit 0.
    pub pins: Vec<Pin>,
    /// Whether the FPGA's weak pull-up holds the pins high while nothing drives them.
    pub pull_up: bool,
}

impl PortPins {
    /// A port as wide as `pins`, with no pull-up.
    pub fn new(name: &str, pins: &[Pin]) -> PortPins {
        PortPins {
            name: name.to_owned(),
            width: pins.len(),
            pins: pins.to_vec(),
            pull_up: false,
        }
    }

    /// One of its bits as Verilog names it: `lcd_e`, or `led[0]`.
    pub fn bit_name(&self, bit: usize) -> String {
        match self.width {
            1 => self.name.clone(),
            _ => format!("{}[{bit}]", self.name),
        }
    }
}

/// Why a set of ports cannot be placed on the board.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PinError {
    #[error("{0:?} cannot name a port: use letters, digits and `_`, and no digit first")]
    BadName(String),
    #[error("two ports are named {0}")]
    RepeatedName(String),
    #[error("{bit} has no pin")]
    NoPin { bit: String },
    #[error("{port} has {width} bits but {pins} pins")]
    SparePins {
        port: String,
        width: usize,
        pins: usize,
    },
    #[error("{first} and {second} are both on {pin} (package pin {})", pin.package_pin())]
    SharedPin {
        first: String,
        second: String,
        pin: Pin,
    },
}

/// Checks that port bits and pins match one to one.
pub fn check(ports: &[PortPins]) -> Result<(), PinError> {
    let mut names = HashSet::new();
    let mut bit_on_pin = HashMap::new();
    for port in ports {
        if !is_identifier(&port.name) {
            return Err(PinError::BadName(port.name.clone()));
        }
        if !names.insert(&port.name) {
            return Err(PinError::RepeatedName(port.name.clone()));
        }
        let (width, pins) = (port.width, port.pins.len());
        if pins < width {
            return Err(PinError::NoPin {
                bit: port.bit_name(pins),
            });
        }
        if pins > width {
            return Err(PinError::SparePins {
                port: port.name.clone(),
                width,
                pins,
            });
        }
        for (bit, &pin) in port.pins.iter().enumerate() {
            if let Some(first) = bit_on_pin.insert(pin, port.bit_name(bit)) {
                return Err(PinError::SharedPin {
                    first,
                    second: port.bit_name(bit),
                    pin,
                });
            }
        }
    }
    Ok(())
}

/// The constraints for `ports`, after a [`check`]: a line for each bit, and the period of the port
/// on [`CLOCK`].
pub fn xdc(ports: &[PortPins]) -> Result<String, PinError> {
    check(ports)?;
    let paragraphs: Vec<String> = ports.iter().map(port_xdc).collect();
    Ok(paragraphs.join("\n"))
}

fn port_xdc(port: &PortPins) -> String {
    let labels: Vec<&str> = port.pins.iter().map(|pin| pin.label()).collect();
    let mut text = format!("# {}: {}\n", port.name, labels.join(", "));
    let pull = if port.pull_up { " PULLTYPE PULLUP" } else { "" };
    for (bit, &pin) in port.pins.iter().enumerate() {
        let target = match port.width {
            1 => format!("[get_ports {}]", port.name),
            _ => format!("[get_ports {{{}}}]", port.bit_name(bit)),
        };
        let place = pin.package_pin();
        text += &format!(
            "set_property -dict {{PACKAGE_PIN {place} IOSTANDARD LVCMOS33{pull}}} {target}\n"
        );
        if pin == CLOCK {
            text += &format!("create_clock -period {CLOCK_PERIOD_NS:.3} {target}\n");
        }
    }
    text
}

pub(crate) const CLOCK_PERIOD_NS: f64 = 1e9 / CLOCK_HZ as f64;

/// Whether `name` is letters, digits and `_`, with no digit first. XDC is Tcl, so any other
/// character in a name could run as a command.
pub fn is_identifier(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{JA, JD, LEDS};

    fn refusal(ports: &[PortPins]) -> String {
        xdc(ports).unwrap_err().to_string()
    }

    #[test]
    fn every_bit_gets_one_line_and_the_clock_its_period() {
        let we_n = PortPins {
            pull_up: true,
            ..PortPins::new("we_n", &JD[..1])
        };
        let ports = [
            PortPins::new("clk", &[CLOCK]),
            PortPins::new("led", &LEDS[..2]),
            we_n,
        ];
        let expected = "\
# clk: CLK100MHZ
set_property -dict {PACKAGE_PIN E3 IOSTANDARD LVCMOS33} [get_ports clk]
create_clock -period 10.000 [get_ports clk]

# led: LD4, LD5
set_property -dict {PACKAGE_PIN H5 IOSTANDARD LVCMOS33} [get_ports {led[0]}]
set_property -dict {PACKAGE_PIN J5 IOSTANDARD LVCMOS33} [get_ports {led[1]}]

# we_n: JD1
set_property -dict {PACKAGE_PIN D4 IOSTANDARD LVCMOS33 PULLTYPE PULLUP} [get_ports we_n]
";
        assert_eq!(xdc(&ports).unwrap(), expected);
    }

    #[test]
    fn bits_and_pins_must_be_equally_many() {
        let four_pins = |width| {
            [PortPins {
                width,
                ..PortPins::new("lcd_d", &JA[..4])
            }]
        };
        assert_eq!(refusal(&four_pins(8)), "lcd_d[4] has no pin");
        assert_eq!(refusal(&four_pins(3)), "lcd_d has 3 bits but 4 pins");
    }

    #[test]
    fn a_shared_pin_names_both_bits() {
        let ports = [
            PortPins::new("lcd_e", &JA[1..2]),
            PortPins::new("lcd_d", &JA[..4]),
        ];
        assert_eq!(
            refusal(&ports),
            "lcd_e and lcd_d[1] are both on JA2 (package pin B11)"
        );
    }

    #[test]
    fn a_name_is_a_unique_identifier() {
        for name in ["", "1st", "a b", "x]; exec z"] {
            assert!(refusal(&[PortPins::new(name, &[CLOCK])]).contains("cannot name a port"));
        }
        let twice = [PortPins::new("a", &JA), PortPins::new("a", &JD)];
        assert_eq!(refusal(&twice), "two ports are named a");
    }
}
