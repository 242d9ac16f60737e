//! Loads a board from its TOML file, and names each mistake with its line.

mod form;
mod outline;
mod wirings;
mod words;

use self::form::Text;
use self::outline::outline;
use self::words::{mistake, name};
use super::description::Digit;
use super::{Connector, Description, Family, Layout, Pin, Pull};
use crate::config::ConfigError;
use crate::config::file::TextFile;
use crate::hdl::Role;

/// More connectors or wirings than this are refused, since each is checked against the others.
const MOST_SECTIONS: usize = 32;

struct Loader<'a> {
    file: &'a TextFile,
    arty_labels: bool,
    /// As much as has been read.
    board: Description,
}

/// Pins that are in use together, each after what has it.
type Claims = Vec<(String, Pin)>;

/// Finds the board that a file is `like`.
type Lookup = fn(&str) -> Result<Description, String>;

pub(super) fn load(
    board_name: &str,
    file: &TextFile,
    lookup: Lookup,
) -> Result<Description, ConfigError> {
    let form: form::Board = toml::from_str(&file.text).map_err(|error| {
        let cause = error.message().replace(char::is_control, " ");
        file.error_at(error.span().unwrap_or_default().start, cause)
    })?;
    if (form
        .connector
        .len()
        .max(form.wiring.len())
        .max(form.ports.len()))
        > MOST_SECTIONS
    {
        let cause = format!("it has more than {MOST_SECTIONS} connectors, wirings or ports");
        return Err(file.error(cause));
    }
    let mut loader = Loader {
        file,
        arty_labels: form.arty_labels,
        board: outline(board_name, file, &form, lookup)?,
    };
    form.connector
        .iter()
        .try_for_each(|each| loader.add_connector(each))?;
    let claims = loader.add_controls(&form)?;
    if let Some(digits) = &form.digits {
        loader.set_digits(digits, claims.clone())?;
    }
    for (name, list) in &form.ports {
        let pins = loader.pins(list, &None, &[])?;
        // A design that has such a port can take it from the switches.
        let others = claims.iter().filter(|it| it.0 != Role::Switches.name());
        loader.claim(&mut others.cloned().collect(), name, list, &pins)?;
        loader.board.ports.insert(name.clone(), pins);
    }
    for (index, wiring) in form.wiring.iter().enumerate() {
        loader.add_wiring(index, wiring, &claims)?;
    }
    match loader.board.wirings[..] {
        [] => Err(file.error("it needs a [[wiring]], to say where the display is")),
        _ => Ok(loader.board),
    }
}

impl Loader<'_> {
    fn add_connector(&mut self, form: &form::Connector) -> Result<(), ConfigError> {
        let mut connector = Connector {
            name: name(self.file, &form.name, "_")?,
            layout: form.layout,
            contacts: Vec::new(),
        };
        self.board
            .connectors
            .retain(|old| old.name != connector.name);
        connector.contacts = self.contacts(&connector, &form.pins, &form.standard)?;
        if form.layout == Layout::Pmod && connector.contacts.len() != 12 {
            let cause = "a Pmod has 12 contacts, with `GND 3V3` after each four pins";
            return Err(mistake(self.file, &form.pins, cause));
        }
        let earlier = self.board.connectors.iter().flat_map(Connector::pins);
        let mut claims = earlier
            .map(|pin| (pin.label.clone(), pin.clone()))
            .collect();
        for pin in connector.pins() {
            self.claim(
                &mut claims,
                &pin.label,
                &form.pins,
                std::slice::from_ref(pin),
            )?;
        }
        self.board.connectors.push(connector);
        Ok(())
    }

    /// Returns the pins that the clock and the controls take.
    fn add_controls(&mut self, form: &form::Board) -> Result<Claims, ConfigError> {
        let mut banks = Vec::new();
        if let Some(form::Clock {
            rate,
            pin,
            standard,
        }) = &form.clock
        {
            self.board.controls.remove(&Role::Clock);
            match pin {
                Some(pin) => banks.push((Role::Clock, pin, standard, None)),
                None if self.board.fpga.is_max_ii() => {}
                None => return Err(mistake(self.file, rate, "the clock needs its `pin` too")),
            }
        }
        for (role, bank) in [
            (Role::Reset, &form.reset),
            (Role::Switches, &form.switches),
            (Role::Buttons, &form.buttons),
            (Role::Leds, &form.leds),
            (Role::SerialIn, &form.uart_rx),
            (Role::SerialOut, &form.uart_tx),
        ] {
            banks.extend(
                bank.iter()
                    .map(|bank| (role, &bank.pins, &bank.standard, bank.pull)),
            );
        }
        banks
            .iter()
            .for_each(|(role, ..)| drop(self.board.controls.remove(role)));

        let mut claims = Claims::new();
        for (role, pins) in &self.board.controls {
            claims.extend(pins.iter().map(|pin| (role.name().to_owned(), pin.clone())));
        }
        for (role, list, standard, pull) in banks {
            let is_many = matches!(role, Role::Switches | Role::Buttons | Role::Leds);
            let mut pins = self.pins(list, standard, if is_many { &[] } else { &[1] })?;
            let family = self.board.fpga.family;
            if pull == Some(Pull::Down) && matches!(family, Family::Ice40 | Family::Intel) {
                return Err(mistake(self.file, list, "this FPGA can only pull a pin up"));
            }
            if !is_many && role != Role::Reset {
                self.check_not_inverted(list, &pins)?;
            }
            pins.iter_mut().for_each(|pin| pin.pull = pull);
            self.claim(&mut claims, role.name(), list, &pins)?;
            self.board.controls.insert(role, pins);
        }
        Ok(claims)
    }

    fn set_digits(
        &mut self,
        forms: &[form::Digits],
        mut claims: Claims,
    ) -> Result<(), ConfigError> {
        self.board.digits.clear();
        for form in forms {
            let segments = self.pins(&form.segments, &None, &[7, 8])?;
            self.claim(&mut claims, "a digit", &form.segments, &segments)?;
            let mut commons = vec![None];
            if let Some(list) = &form.commons {
                let pins = self.pins(list, &None, &[])?;
                self.claim(&mut claims, "a digit", list, &pins)?;
                commons = pins.into_iter().map(Some).collect();
            }
            (self.board.digits).extend(commons.into_iter().map(|common| Digit {
                segments: segments.clone(),
                common,
            }));
            if self.board.digits.len() > MOST_SECTIONS {
                return Err(mistake(
                    self.file,
                    &form.segments,
                    format!("there are more than {MOST_SECTIONS} digits"),
                ));
            }
        }
        Ok(())
    }

    fn check_not_inverted(&self, list: &Text, pins: &[Pin]) -> Result<(), ConfigError> {
        match pins.iter().any(|pin| pin.active_low) {
            true => Err(mistake(
                self.file,
                list,
                "only a button, a switch or an LED takes `!`",
            )),
            false => Ok(()),
        }
    }

    /// Refuses two roles on one pin.
    fn claim(
        &self,
        claims: &mut Claims,
        by: &str,
        at: &Text,
        pins: &[Pin],
    ) -> Result<(), ConfigError> {
        for pin in pins {
            if let Some((first, _)) = claims.iter().find(|(_, taken)| taken == pin) {
                let (by, place) = (by.escape_debug(), &pin.package_pin);
                let cause = format!("{first} and {by} are both on package pin {place}");
                // In a list of several lines, the pin's last mention is the one at fault.
                let offset = self.file.text[at.span()].rfind(place).unwrap_or(0);
                return Err(self.file.error_at(at.span().start + offset, cause));
            }
            if claims
                .iter()
                .any(|(_, taken)| taken.label.eq_ignore_ascii_case(&pin.label))
            {
                return Err(mistake(self.file, at, format!("two pins are called {pin}")));
            }
            claims.push((by.to_owned(), pin.clone()));
        }
        Ok(())
    }
}
