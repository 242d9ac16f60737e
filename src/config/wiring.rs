//! Which pins the display is on, and whether it is safe to read it.

use std::str::FromStr;

use rust_hdl_bsp_arty::{LcdPins, Pin, Wiring};

use super::options::Options;
use super::{ConfigError, quoted};
use crate::hd44780::BusWidth;

/// The display's supply, or what a level shifter makes of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Volts {
    #[default]
    #[value(name = "5", alias = "5.0")]
    Five,
    #[value(name = "3.3")]
    ThreePointThree,
}

/// A port bit that the user has moved, as in `lcd_e=JB3`.
#[derive(Clone, Debug)]
pub(crate) struct MovedPin {
    pub port_bit: String,
    pub pin: Pin,
}

impl FromStr for MovedPin {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let refuse = |cause: &dyn ToString| ConfigError::new(quoted(text), cause.to_string());
        let form = "write PORT=PIN, as in lcd_e=JB3 or lcd_d0=JB1";
        let (port_bit, pin) = text.split_once('=').ok_or_else(|| refuse(&form))?;
        let pin = pin.trim().parse().map_err(|error| refuse(&error))?;
        Ok(Self {
            port_bit: port_bit.trim().to_owned(),
            pin,
        })
    }
}

impl Options {
    /// The wiring that was named, or else the usual one for the bus.
    pub fn wiring(&self) -> Result<Wiring, ConfigError> {
        match (self.wiring, self.bus) {
            (None, Some(BusWidth::Eight)) => Ok(Wiring::PmodJaJb),
            (None, _) => Ok(Wiring::default()),
            (Some(wiring), Some(bus)) if bus != bus_of(wiring) => {
                let (asked, wired) = (bus.bits(), bus_of(wiring).bits());
                let cause = format!("it has {wired} data pins, but --bus is {asked}");
                Err(ConfigError::new(format!("--wiring {wiring}"), cause))
            }
            (Some(wiring), _) => Ok(wiring),
        }
    }

    /// The wiring's pins. `--pin lcd_rw=...` adds R/W to a wiring that lacks it.
    pub fn lcd_pins(&self) -> Result<LcdPins, ConfigError> {
        let mut pins = self.wiring()?.pins();
        let added = self.pin.iter().find(|moved| moved.port_bit == "lcd_rw");
        pins.rw = added.map(|moved| moved.pin).or(pins.rw);
        Ok(pins)
    }

    /// Refuses `--busy-flag` unless the display can be read, and read without harm.
    pub fn check_busy_flag(&self, has_rw: bool) -> Result<(), ConfigError> {
        let mut needs = Vec::new();
        if !has_rw {
            needs.push("a wiring with R/W (pmod-ja-rw, arty-io, pmod-clp, or --pin lcd_rw=PIN)");
        }
        if self.lcd_volts != Some(Volts::ThreePointThree) {
            needs.push(
                "--lcd-volts 3.3, to state that the module is a 3.3 V one or has a level shifter",
            );
        }
        if !self.busy_flag || needs.is_empty() {
            return Ok(());
        }
        let cause = format!(
            "a 5 V module that is read puts 5 V on the FPGA's pins, which do not tolerate it. \
             Reading needs {}",
            needs.join(", and ")
        );
        Err(ConfigError::new("--busy-flag", cause))
    }
}

pub(super) fn bus_of(wiring: Wiring) -> BusWidth {
    if wiring.pins().data.len() == 8 {
        BusWidth::Eight
    } else {
        BusWidth::Four
    }
}
