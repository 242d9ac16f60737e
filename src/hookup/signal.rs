//! `--signal ROLE=PORT`.

use std::fmt;
use std::str::FromStr;

use firmware_sim::trace::Pin;
use firmware_sim::trace::names::guess;

use crate::config::{ConfigError, quoted};
use crate::hdl::Role;
use crate::netlist::{Bit, UserPort};

/// One of the display's wires, or the clock or the reset.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Wire {
    Whole(Role),
    /// One wire of the data bus, from 0 to 7.
    Db(u8),
}

impl Wire {
    /// The display's wire that a port's name suggests, and whether the name speaks of a display.
    pub(super) fn named(name: &str) -> Option<(Wire, bool)> {
        let guess = guess(name)?;
        let wire = match guess.pin {
            Pin::Db(bit) => Self::Db(bit),
            pin => Self::Whole(Role::all().find(|it| it.name() == pin.key())?),
        };
        Some((wire, guess.mentions_lcd))
    }
}

impl fmt::Display for Wire {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Whole(Role::Rw) => f.write_str("R/W"),
            Self::Whole(Role::Data) => f.write_str("the data bus"),
            Self::Whole(role) => f.write_str(&role.name().to_ascii_uppercase()),
            Self::Db(bit) => write!(f, "DB{bit}"),
        }
    }
}

/// The user's word on which port has a role.
#[derive(Clone, Debug)]
pub struct Signal {
    pub wire: Wire,
    /// Such as `strobe`, `gpio[3]` or `gpio[11:8]`.
    pub port: String,
    /// For a reset, written as `reset=~clear`.
    pub is_active_low: bool,
}

impl FromStr for Signal {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (role, port) = (text.split_once('=')).ok_or("the form is ROLE=PORT, as in e=strobe")?;
        let is_settable = |it: &Role| it.is_display() || matches!(it, Role::Clock | Role::Reset);
        let role = role.trim().to_ascii_lowercase().replace("clk", "clock");
        let whole = Role::all().filter(is_settable).find(|it| it.name() == role);
        let wire = (whole.map(Wire::Whole)).or_else(|| Some(Wire::named(&role)?.0));
        let wire =
            wire.ok_or("the roles are e, rs, rw, data, db0 to db7, e2, scl, sda, clock and reset")?;
        let port = port.trim();
        let plain = port
            .strip_prefix(['~', '!'])
            .filter(|_| wire == Wire::Whole(Role::Reset));
        Ok(Self {
            wire,
            port: plain.unwrap_or(port).to_owned(),
            is_active_low: plain.is_some(),
        })
    }
}

impl Signal {
    /// The bits that it names, the least significant first.
    pub(super) fn bits(&self, ports: &[UserPort]) -> Result<Vec<Bit>, ConfigError> {
        let refuse = |cause: &str| {
            let cause = format!("{cause}. {}", super::listed(ports));
            ConfigError::new(format!("--signal {}", quoted(&self.port)), cause)
        };
        let (name, range) = self.port.split_once('[').unwrap_or((&self.port, ""));
        let port = (ports.iter().position(|port| port.name == name))
            .or_else(|| {
                ports
                    .iter()
                    .position(|it| it.name.eq_ignore_ascii_case(name))
            })
            .ok_or_else(|| refuse("the top has no such port"))?;
        let rank = |index: &str| {
            let rank = index
                .trim()
                .parse::<i32>()
                .ok()?
                .checked_sub(ports[port].low)?;
            usize::try_from(rank)
                .ok()
                .filter(|&it| it < ports[port].width)
        };
        let mut bits = super::display::in_order(ports, port);
        if let Some(range) = range.strip_suffix(']') {
            let (left, right) = range.split_once(':').unwrap_or((range, range));
            let (left, right) =
                (rank(left).zip(rank(right))).ok_or_else(|| refuse("the port has no such bit"))?;
            bits = (left.min(right)..=left.max(right))
                .map(|rank| Bit { port, rank })
                .collect();
            bits.sort_by_key(|bit| bit.rank.abs_diff(right));
        }
        let is_input = matches!(self.wire, Wire::Whole(Role::Clock | Role::Reset));
        match (self.wire == Wire::Whole(Role::Data), bits.len()) {
            _ if is_input && !ports[port].is_read() => Err(refuse("it must be an input")),
            _ if !is_input && !ports[port].is_driven() => Err(refuse("it must be an output")),
            (true, 4 | 8) | (false, 1) => Ok(bits),
            (true, _) => Err(refuse(
                "the data bus has 4 or 8 bits; choose them as in data=gpio[11:8]",
            )),
            (false, _) => Err(refuse("it must be one bit, as in e=gpio[3]")),
        }
    }
}
