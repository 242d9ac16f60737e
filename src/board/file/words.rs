//! The values in a board's file: names, sentences and lists of pins.

use super::Loader;
use super::form::Text;
use crate::board::pin::is_package_pin;
use crate::board::{Connector, Contact, Pin};
use crate::config::file::TextFile;
use crate::config::{ConfigError, quoted};

/// The most pins in a list, which is the width of a port's polarity mask.
pub(super) const MOST_PINS: usize = 64;

pub(super) fn mistake(file: &TextFile, at: &Text, cause: impl ToString) -> ConfigError {
    file.error_at(at.span().start, cause)
}

/// A name that may go into a script or a command: letters and digits, and any of `marks` after one.
pub(super) fn name(file: &TextFile, text: &Text, marks: &str) -> Result<String, ConfigError> {
    let name = text.get_ref();
    if is_name(name, marks) {
        return Ok(name.clone());
    }
    let cause = format!(
        "{} may hold only letters, digits and `{marks}`",
        quoted(name)
    );
    Err(mistake(file, text, cause))
}

fn is_name(name: &str, marks: &str) -> bool {
    name.starts_with(|c: char| c.is_ascii_alphanumeric())
        && (name.chars()).all(|c| c.is_ascii_alphanumeric() || marks.contains(c))
}

/// Words to show, with nothing in them that a terminal would obey.
pub(super) fn sentence(text: &Text) -> String {
    let printable = |c: char| if c.is_control() && c != '\n' { ' ' } else { c };
    text.get_ref().trim().chars().map(printable).collect()
}

impl Loader<'_> {
    /// The pins of a list such as `!KEY0=B8 JA3 78`, of which `counts` says how many there may be.
    pub(super) fn pins(
        &self,
        list: &Text,
        standard: &Option<Text>,
        counts: &[usize],
    ) -> Result<Vec<Pin>, ConfigError> {
        let pins = self.each_word(list, standard, |_, word, standard| self.pin(word, standard))?;
        if pins.is_empty() || !(counts.is_empty() || counts.contains(&pins.len())) {
            let counts: Vec<_> = counts.iter().map(usize::to_string).collect();
            let wanted = if counts.is_empty() {
                "at least 1".to_owned()
            } else {
                counts.join(" or ")
            };
            let cause = format!("there are {} pins here, and must be {wanted}", pins.len());
            return Err(mistake(self.file, list, cause));
        }
        Ok(pins)
    }

    /// Fills `connector` from a list such as `78 79 GND 3V3`.
    pub(super) fn contacts(
        &self,
        connector: &Connector,
        list: &Text,
        standard: &Option<Text>,
    ) -> Result<Vec<Contact>, ConfigError> {
        self.each_word(list, standard, |index, word, standard| {
            let mut others = Contact::OTHERS.iter();
            if let Some((word, what)) = others.find(|(other, _)| other.eq_ignore_ascii_case(word)) {
                return Ok(Contact::Other(word, what));
            }
            let mut pin = self.pin(word, standard)?;
            if pin.label == pin.package_pin {
                pin.label = connector.label(index);
            }
            Ok(Contact::Signal(pin))
        })
    }

    /// Reads each word of a list, and names a mistake with the line of that word.
    fn each_word<T>(
        &self,
        list: &Text,
        standard: &Option<Text>,
        read: impl Fn(usize, &str, Option<&str>) -> Result<T, String>,
    ) -> Result<Vec<T>, ConfigError> {
        let standard = standard.as_ref().map(|text| name(self.file, text, " ._-"));
        let standard = standard.transpose()?;
        let (mut place, end) = (list.span().start, list.span().end);
        let words = list.get_ref().split([' ', '\t', '\n', ',']);
        let words = words.filter(|word| !word.is_empty()).enumerate();
        let items = words.map(|(index, word)| {
            place += self.file.text[place..end].find(word).unwrap_or(0);
            let item = match index {
                MOST_PINS => Err(format!("a list holds at most {MOST_PINS} pins")),
                _ => read(index, word, standard.as_deref()),
            };
            item.map_err(|cause| self.file.error_at(place, cause))
        });
        items.collect()
    }

    /// Reads `[!][LABEL=]PIN[:STANDARD]`, where PIN is a label from earlier in the file or a package pin.
    fn pin(&self, word: &str, standard: Option<&str>) -> Result<Pin, String> {
        let (word, standard) = match word.split_once(':') {
            Some((word, own)) if is_name(own, "_") => (word, Some(own)),
            _ => (word, standard),
        };
        let plain = word.trim_start_matches('!');
        let (label, place) = (plain.split_once('=')).map_or((None, plain), |(l, p)| (Some(l), p));
        let package_pin = place.to_ascii_uppercase().replace("PIN_", "");
        // A label such as an LED's `D1` must not hide the package pin of that name.
        let standard_pin =
            |label, package_pin| Pin::new(label, package_pin, self.board.fpga.family);
        let mut pin = if is_package_pin(&package_pin) {
            standard_pin(&package_pin, &package_pin)
        } else {
            let from_crate = || {
                place
                    .parse::<rust_hdl_bsp_arty::Pin>()
                    .ok()
                    .filter(|_| self.arty_labels)
            };
            let known = self.board.labelled(place)?.cloned();
            known
                .or_else(|| from_crate().map(|it| standard_pin(it.label(), it.package_pin())))
                .ok_or_else(|| {
                    format!(
                        "{} is neither a package pin, such as 78 or G13, nor on a connector",
                        quoted(place)
                    )
                })?
        };
        pin.active_low = plain != word;
        pin.standard = standard.map_or(pin.standard, str::to_owned);
        match label {
            Some(label) if is_name(label, "_.") => pin.label = label.to_owned(),
            Some(label) => return Err(format!("{} cannot label a pin", quoted(label))),
            None => {}
        }
        Ok(pin)
    }
}
