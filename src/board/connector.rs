//! A header or a socket, contact by contact.

use super::Pin;

#[derive(Clone, Debug)]
pub struct Connector {
    pub name: String,
    pub layout: Layout,
    /// From number 1.
    pub contacts: Vec<Contact>,
}

/// How a connector's contacts are numbered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    #[default]
    OneRow,
    /// Odd numbers down one side, and even down the other.
    TwoRows,
    /// 1 to 6 along the upper row, and 7 to 12 along the lower.
    Pmod,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Contact {
    Signal(Pin),
    /// Power, or something that is not the FPGA's: its word in a board's file, and what it is.
    Other(&'static str, &'static str),
}

impl Contact {
    /// Each kind of [`Contact::Other`].
    pub(super) const OTHERS: [(&str, &str); 4] = [
        ("GND", "ground"),
        ("3V3", "the 3.3 V supply"),
        ("5V", "the 5 V supply"),
        ("-", "not a pin for a design"),
    ];
}

impl Connector {
    /// The name of the contact at `index`: `JA1`, or `J2.1` after a name that ends in a digit.
    pub fn label(&self, index: usize) -> String {
        let ends_in_digit = self.name.ends_with(|c: char| c.is_ascii_digit());
        let dot = if ends_in_digit { "." } else { "" };
        format!("{}{dot}{}", self.name, index + 1)
    }

    pub fn pins(&self) -> impl Iterator<Item = &Pin> {
        self.contacts.iter().filter_map(|contact| match contact {
            Contact::Signal(pin) => Some(pin),
            Contact::Other(..) => None,
        })
    }

    /// What the contact named `label` is, if it is one of this connector's and no signal.
    pub(super) fn other(&self, label: &str) -> Option<&'static str> {
        let mut contacts = self.contacts.iter().enumerate();
        contacts.find_map(|(index, contact)| match contact {
            Contact::Other(_, what) if self.label(index).eq_ignore_ascii_case(label) => Some(*what),
            _ => None,
        })
    }
}
