//! What each port is on the board: which keys work it, and how it looks.

use firmware_sim::Time;
use num_bigint::BigUint;

use super::hand::Move;
use crate::bench::{Bench, BenchError};
use crate::hdl::{Port, Role};

/// One switch or button. It is worked when it is down.
pub(super) struct Contact {
    port: String,
    bit: usize,
    /// Its level while it is not worked.
    idle: bool,
}

impl Contact {
    pub fn is_worked(&self, bench: &Bench) -> bool {
        let value = bench.input(&self.port);
        value.is_some_and(|value| value.bit(self.bit as u64) != self.idle)
    }

    pub fn set_at(&self, bench: &mut Bench, time: Time, worked: bool) -> Result<(), BenchError> {
        let input = format!("{}[{}]", self.port, self.bit);
        bench.set_at(time, &input, u8::from(worked != self.idle))
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Leds,
    Switches,
    Buttons,
    Reset,
    /// Any other input, which is set by typing.
    Input,
    Output,
}

impl Kind {
    pub fn name(self) -> &'static str {
        ["LEDs", "Switches", "Buttons", "Reset", "Input", "Output"][self as usize]
    }

    /// From bit 0, which for buttons is the rightmost on the board as on the keyboard.
    fn keys(self) -> &'static [u8] {
        match self {
            Self::Switches => b"0123456789zxcvbnmlkjh",
            Self::Buttons => b"fdsagwet",
            Self::Reset => b"r",
            _ => b"",
        }
    }
}

/// A port that is neither the clock nor the display's.
pub struct Control {
    pub kind: Kind,
    pub port: Port,
}

/// One LED, switch or button, as it is now.
pub struct Part {
    pub label: String,
    pub key: Option<char>,
    /// Lit, down or pressed.
    pub is_on: bool,
}

impl Control {
    /// In the order in which they are shown.
    pub fn all_of(ports: &[Port]) -> Vec<Self> {
        let mut controls: Vec<_> = ports.iter().filter_map(Self::of).collect();
        controls.sort_by_key(|control| control.kind);
        controls
    }

    fn of(port: &Port) -> Option<Self> {
        let kind = match (port.role, port.is_input()) {
            (Some(Role::Switches), true) => Kind::Switches,
            (Some(Role::Buttons), true) => Kind::Buttons,
            (Some(Role::Reset), true) => Kind::Reset,
            (_, true) => Kind::Input,
            (Some(role), _) if role == Role::Clock || role.is_display() => return None,
            (Some(Role::Leds), _) if port.width <= 64 => Kind::Leds,
            _ => Kind::Output,
        };
        // One with more bits than there are keys is typed.
        let has_keys = kind.keys().len() >= port.width;
        let kind = if port.is_input() && !has_keys {
            Kind::Input
        } else {
            kind
        };
        let port = port.clone();
        Some(Self { kind, port })
    }

    pub fn is_button(&self) -> bool {
        matches!(self.kind, Kind::Buttons | Kind::Reset)
    }

    /// What `key` does to this control. A button's capital holds it down, and lets it go again.
    pub(super) fn move_for(&self, key: char) -> Option<Move> {
        let small = key.to_ascii_lowercase();
        let contact = self.contact_for(small)?;
        Some(match self.is_button() && key == small {
            true => Move::Tap(contact),
            false => Move::Flip(contact),
        })
    }

    pub(super) fn contact_for(&self, key: char) -> Option<Contact> {
        Some(self.contact(self.keys().position(|own| own == key)?))
    }

    fn keys(&self) -> impl Iterator<Item = char> {
        let keys = self.kind.keys().iter().take(self.port.width);
        keys.copied().map(char::from)
    }

    fn contact(&self, bit: usize) -> Contact {
        let idle = match self.kind {
            Kind::Switches => !self.port.is_active_low(bit),
            _ => self.port.rest().bit(bit as u64),
        };
        let port = self.port.name.clone();
        Contact { port, bit, idle }
    }

    pub fn part(&self, bit: usize, bench: &Bench) -> Part {
        let is_lit = |leds: u64| (leds >> bit & 1 == 1) != self.port.is_active_low(bit);
        let is_on = match self.kind {
            Kind::Leds => bench.output(&self.port.name).is_some_and(is_lit),
            _ => self.contact(bit).is_worked(bench),
        };
        let usual = match self.kind {
            Kind::Switches => format!("SW{bit}"),
            Kind::Buttons => format!("BTN{bit}"),
            Kind::Reset => "RESET".to_owned(),
            _ => format!("LED{bit}"),
        };
        let label = self.port.labels.get(bit);
        Part {
            label: label.cloned().unwrap_or(usual),
            key: self.keys().nth(bit),
            is_on,
        }
    }

    /// Its value as it could be typed: as text if that is what it looks like.
    pub fn reading(&self, bench: &Bench) -> String {
        let value = match self.kind {
            Kind::Input => bench.input(&self.port.name).cloned(),
            _ => bench.output(&self.port.name).map(Into::into),
        };
        let shown = |value: BigUint| {
            let bytes = value.to_bytes_be();
            match bytes.len() > 1 && bytes.iter().all(|byte| (b' '..=b'~').contains(byte)) {
                true => format!("\"{}\"", String::from_utf8_lossy(&bytes)),
                false => format!("{value:#x}"),
            }
        };
        value.map_or("not driven".to_owned(), shown)
    }
}
