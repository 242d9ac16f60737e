//! All that lcdgen knows of a board.

use std::collections::BTreeMap;
use std::fmt;

use super::{Connector, Family, Fpga, Pin, Wiring};
use crate::config::{ConfigError, Frequency, LcdConfig, quoted};
use crate::hdl::{Port, PortDirection, Role};

/// What a [`Board`](super::Board)'s file says.
#[derive(Clone, Debug)]
pub struct Description {
    /// As `--board` takes it, or the file's own without `.toml`.
    pub(crate) name: String,
    pub(crate) title: String,
    pub(crate) fpga: Fpga,
    pub(crate) clock: Frequency,
    /// Its name for openFPGALoader's `-b`.
    pub(crate) loader: Option<String>,
    pub(crate) connectors: Vec<Connector>,
    /// The default first. There is at least one.
    pub(crate) wirings: Vec<Wiring>,
    /// What to know before wiring or programming it.
    pub(crate) notes: Vec<String>,
    /// Whether a user's design finds the switches up.
    pub(super) switches_rest_up: bool,
    /// The clock and the controls. A clock inside the FPGA has no pin.
    pub(super) controls: BTreeMap<Role, Vec<Pin>>,
    /// The seven-segment digits, from the right.
    pub(crate) digits: Vec<Digit>,
    /// Where the ports with no role go, by name.
    pub(crate) ports: BTreeMap<String, Vec<Pin>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Digit {
    /// a to g, and then any point.
    pub segments: Vec<Pin>,
    /// What switches it on, if it shares its segments with others.
    pub common: Option<Pin>,
}

impl Description {
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The rate of its oscillator.
    pub fn clock(&self) -> Frequency {
        self.clock
    }

    /// The two Artys differ only in their chip.
    pub(crate) fn is_arty(&self) -> bool {
        ["arty-a7-100", "arty-a7-35"].contains(&self.name())
    }

    /// The first of its ways to connect a display, which `lcdgen wiring` shows.
    pub fn default_wiring(&self) -> &Wiring {
        &self.wirings[0]
    }

    /// The way to connect a display that `--wiring` knows by this name.
    pub fn wiring(&self, name: &str) -> Result<&Wiring, ConfigError> {
        self.wirings
            .iter()
            .find(|it| it.name == name)
            .ok_or_else(|| {
                let names = Vec::from_iter(self.wirings.iter().map(|it| &*it.name)).join(", ");
                let cause = format!("the {self} has no such wiring; choose from {names}");
                ConfigError::new(format!("--wiring {}", quoted(name)), cause)
            })
    }

    /// A 16x2 display on the default wiring, at this board's clock.
    pub fn lcd_config(&self) -> LcdConfig {
        self.lcd_config_on(self.default_wiring())
    }

    pub(crate) fn lcd_config_on(&self, wiring: &Wiring) -> LcdConfig {
        LcdConfig {
            clock: self.clock,
            bus: wiring.bus(),
            rw_is_wired: wiring.has(Role::Rw),
            block_ram: matches!(self.fpga.family, Family::Ice40 | Family::Intel),
            ..LcdConfig::default()
        }
    }

    /// From bit 0. Empty for what the board lacks, and for the display, whose pins a wiring has.
    pub(crate) fn pins(&self, role: Role) -> &[Pin] {
        self.controls.get(&role).map_or(&[], Vec::as_slice)
    }

    /// The port that all the pins of `role` make, if the board has any.
    pub(crate) fn port(&self, role: Role) -> Option<Port> {
        let pins = self.controls.get(&role)?;
        let mut port = Port::of(role, pins.len(), "");
        port.rests_high &= role != Role::Switches || self.switches_rest_up;
        port.direction = match role {
            Role::Clock => PortDirection::Clock,
            Role::Leds | Role::SerialOut => PortDirection::Output,
            _ => PortDirection::Input,
        };
        Some(self.put_on(port, pins))
    }

    /// The pin with this label, or else with this name on the package, in any letter case.
    pub(crate) fn pin(&self, name: &str) -> Result<Pin, String> {
        let name = name.trim();
        if let Some(pin) = self.labelled(name)? {
            return Ok(pin.clone());
        }
        let package_pin = name.to_ascii_uppercase();
        let package_pin = package_pin.trim_start_matches("PIN_");
        let found = self.every_pin().find(|pin| pin.package_pin == package_pin);
        found.cloned().ok_or_else(|| {
            let example = self.spare_pins().next().map_or(String::new(), |pin| {
                format!(", as in {pin} or {}", pin.package_pin)
            });
            format!(
                "the {self} has no pin {}; name it as the board or the FPGA does{example}",
                quoted(name)
            )
        })
    }

    pub(crate) fn has_package_pin(&self, name: &str) -> bool {
        self.every_pin().any(|pin| pin.package_pin == name)
    }

    /// Refuses the label of a contact that is no signal.
    pub(super) fn labelled(&self, label: &str) -> Result<Option<&Pin>, String> {
        let found = (self.every_pin()).find(|pin| pin.label.eq_ignore_ascii_case(label));
        let other = self.connectors.iter().find_map(|each| each.other(label));
        match (found, other) {
            (None, Some(what)) => Err(format!("{} is {what}", label.to_ascii_uppercase())),
            _ => Ok(found),
        }
    }

    /// The connectors' pins that no control has.
    pub(super) fn spare_pins(&self) -> impl Iterator<Item = &Pin> {
        let pins = self.connectors.iter().flat_map(Connector::pins);
        pins.filter(|pin| !self.controls.values().any(|taken| taken.contains(pin)))
    }

    pub(super) fn every_pin(&self) -> impl Iterator<Item = &Pin> {
        let wired = self.wirings.iter().flat_map(|wiring| wiring.pins.values());
        let named = (self.controls.values().chain(self.ports.values())).chain(wired);
        let held = self.wirings.iter().flat_map(|wiring| &wiring.held);
        let on_connectors = self.connectors.iter().flat_map(Connector::pins);
        let digits = self
            .digits
            .iter()
            .flat_map(|it| it.segments.iter().chain(&it.common));
        (on_connectors.chain(named.flatten()))
            .chain(held.map(|(pin, _)| pin))
            .chain(digits)
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.name)
    }
}
