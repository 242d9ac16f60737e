//! From a design's name and options to its checked hardware.

use std::time::Duration;

use clap::{Args, Command, FromArgMatches};
use rust_hdl_bsp_arty::{Board, PortPins};

use super::{Built, CATALOGUE, Entry, Request};
use crate::config::options::GivenOptions;
use crate::config::wiring::MovedPin;
use crate::config::{Baud, ConfigError, LcdConfig, quoted};
use crate::hdl::{Port, Top, find_port_bit};
use crate::lcd::Controller;

const COMMON_OPTIONS: [&str; 8] = [
    "clock",
    "size",
    "bus",
    "timing",
    "charset",
    "init",
    "busy-flag",
    "lcd-volts",
];
const PIN_OPTIONS: [&str; 3] = ["board", "wiring", "pin"];

/// One of the ready-made designs, built with the options of a command line.
#[non_exhaustive]
pub struct Design {
    pub top: Top,
    pub lcd: LcdConfig,
    pub(crate) entry: &'static Entry,
    pub(crate) board: Board,
    /// Each port's pins, already checked. `None` for a core.
    pub(crate) pins: Option<Vec<PortPins>>,
    pub(crate) script_time: Duration,
    /// The rate of its serial port, if it has one.
    pub(crate) baud: Option<Baud>,
    /// The options that made it, as they were typed.
    pub(crate) typed: Vec<(String, Option<String>)>,
}

impl Design {
    /// Builds the design `name`, as in `Design::new("hello", ["--clock", "12MHz"])`.
    pub fn new(
        name: &str,
        options: impl IntoIterator<Item = impl Into<std::ffi::OsString> + Clone>,
    ) -> Result<Self, ConfigError> {
        let command = GivenOptions::augment_args(Command::new("lcdgen").no_binary_name(true));
        let options = command
            .try_get_matches_from(options)
            .and_then(|matches| GivenOptions::from_arg_matches(&matches))
            .map_err(|error| ConfigError::new(name, error))?;
        Self::with_options(name, &options)
    }

    pub(crate) fn with_options(name: &str, given: &GivenOptions) -> Result<Self, ConfigError> {
        let entry = Entry::find(name)?;
        given
            .typed
            .iter()
            .try_for_each(|(option, _)| entry.check_option(option))?;

        let options = &given.values;
        let request = Request {
            options,
            lcd: options.lcd()?,
            pins: options.lcd_pins()?,
        };
        if !entry.has_pins && options.wiring.is_some() && request.pins.rw.is_none() {
            let cause =
                format!("{name} is a core, and has no pins; a wiring can only add R/W to it");
            return Err(ConfigError::new("--wiring", cause));
        }
        // A core simply grows an R/W port.
        options.check_busy_flag(request.pins.rw.is_some() || !entry.has_pins)?;
        Controller::check_heal(&request.lcd)?;

        let Built { top, script_time } = (entry.build)(&request)?;
        let pins = entry
            .has_pins
            .then(|| place(top.ports(), &options.pin))
            .transpose()?;
        let board = options.board.unwrap_or_default();
        Ok(Self {
            top,
            lcd: request.lcd,
            entry,
            board,
            pins,
            script_time,
            baud: entry
                .takes("baud")
                .then(|| options.baud.unwrap_or_default()),
            typed: given.typed.clone(),
        })
    }
}

impl Entry {
    pub fn find(name: &str) -> Result<&'static Self, ConfigError> {
        CATALOGUE
            .iter()
            .find(|entry| entry.name == name)
            .ok_or_else(|| {
                let names: Vec<_> = CATALOGUE.iter().map(|entry| entry.name).collect();
                let cause = format!("there is no such design; choose from {}", names.join(", "));
                ConfigError::new(quoted(name), cause)
            })
    }

    fn takes(&self, option: &str) -> bool {
        COMMON_OPTIONS.contains(&option)
            || self.options.contains(&option)
            || (self.has_pins && PIN_OPTIONS.contains(&option))
    }

    fn check_option(&self, option: &str) -> Result<(), ConfigError> {
        if self.takes(option) {
            return Ok(());
        }
        let cause = if PIN_OPTIONS.contains(&option) {
            format!("{} is a core, and has no pins", self.name)
        } else {
            let takers = CATALOGUE.iter().filter(|entry| entry.takes(option));
            let takers: Vec<_> = takers.map(|entry| entry.name).collect();
            format!(
                "{} cannot honour it; it is for {}",
                self.name,
                takers.join(", ")
            )
        };
        Err(ConfigError::new(format!("--{option}"), cause))
    }
}

/// The ports' pins after the user's moves, with one pin for each bit and one bit on each pin.
fn place(ports: &[Port], moves: &[MovedPin]) -> Result<Vec<PortPins>, ConfigError> {
    let mut placed: Vec<_> = ports.iter().map(PortPins::from).collect();
    let mut moved_already = Vec::new();
    for MovedPin { port_bit, pin } in moves {
        let refuse = |cause| ConfigError::new(format!("--pin {}", quoted(port_bit)), cause);
        let (port, bit) = match find_port_bit(ports, port_bit) {
            Some((0, _)) => return Err(refuse("the clock cannot move".to_owned())),
            Some((port, Some(bit))) => (port, bit),
            Some((port, None)) if ports[port].width == 1 => (port, 0),
            _ => {
                let movable: Vec<_> = ports[1..].iter().map(Port::bit_names).collect();
                return Err(refuse(format!(
                    "name one of these bits: {}",
                    movable.join(", ")
                )));
            }
        };
        if moved_already.contains(&(port, bit)) {
            return Err(refuse("it is given twice".to_owned()));
        }
        moved_already.push((port, bit));
        placed[port].pins[bit] = *pin;
    }
    rust_hdl_bsp_arty::check(&placed).map_err(|error| ConfigError::new("pins", error))?;
    Ok(placed)
}
