//! From a design's name and options to its checked hardware.

use std::time::Duration;

use super::given::declared_by;
use super::{Built, CATALOGUE, Entry, GivenOptions, Request};
use crate::board::{Desk, Fitting, Pinout};
use crate::config::disk::Disk;
use crate::config::{Baud, ConfigError, Frequency, LcdConfig, quoted};
use crate::hdl::Top;
use crate::lcd::Controller;

const COMMON_OPTIONS: [&str; 11] = [
    "board",
    "clock",
    "size",
    "bus",
    "i2c-address",
    "backpack",
    "timing",
    "charset",
    "init",
    "busy-flag",
    "lcd-volts",
];
const PIN_OPTIONS: [&str; 2] = ["wiring", "pin"];

/// One of the ready-made designs, built with the options of a command line.
#[non_exhaustive]
pub struct Design {
    pub top: Top,
    pub lcd: LcdConfig,
    pub(crate) entry: &'static Entry,
    pub(crate) desk: Desk,
    /// Each port's pins, already checked. `None` for a core.
    pub(crate) pins: Option<Pinout>,
    pub(crate) script_time: Duration,
    pub(crate) has_register: bool,
    /// The rate of its serial port, if it has one.
    pub(crate) baud: Option<Baud>,
    /// The options that made it, as they were typed.
    pub(crate) typed: Vec<(String, Option<String>)>,
}

impl Design {
    pub(crate) fn with_options(
        disk: &dyn Disk,
        name: &str,
        given: &GivenOptions,
    ) -> Result<Self, ConfigError> {
        let entry = Entry::find(name)?;
        given
            .typed
            .iter()
            .try_for_each(|(option, _)| entry.check_option(option))?;

        let options = &given.values;
        if let Some(Err(error)) = options.clock.map(|it| Frequency::from_hz(it.hz())) {
            return Err(ConfigError::new("--clock", error));
        }
        let desk = options.desk()?;
        let request = Request {
            options,
            lcd: LcdConfig {
                is_core: !entry.has_pins,
                ..options.lcd(&desk)?
            },
            matches: &given.matches,
            disk,
        };
        if !entry.has_pins && options.wiring.is_some() && !request.lcd.rw_is_wired {
            let cause =
                format!("{name} is a core, and has no pins; a wiring can only add R/W to it");
            return Err(ConfigError::new("--wiring", cause));
        }
        if options.busy_flag {
            // A core simply grows an R/W port.
            desk.check_reading(
                request.lcd.rw_is_wired || !entry.has_pins,
                options.lcd_volts,
            )?;
        }
        Controller::check_heal(&request.lcd)?;

        let Built {
            mut top,
            script_time,
            has_register,
        } = (entry.build)(&request)?;
        let fitting = entry
            .has_pins
            .then(|| desk.fit(name, top.ports()))
            .transpose()?;
        let pins = fitting.map(
            |Fitting {
                 ports,
                 held,
                 pinout,
             }| {
                top.refit(top.table.refitted(ports, held));
                pinout
            },
        );
        Ok(Self {
            top,
            lcd: request.lcd,
            entry,
            desk,
            pins,
            script_time,
            has_register,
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

    /// The names of the options that it takes beyond those of every design.
    pub fn options(&self) -> Vec<String> {
        let own = declared_by(self.own);
        let own = own.iter().filter_map(|option| option.get_long());
        let names = own.chain(self.shared.iter().copied());
        names.map(str::to_owned).collect()
    }

    pub fn takes(&self, option: &str) -> bool {
        COMMON_OPTIONS.contains(&option)
            || self.options().iter().any(|name| name == option)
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
