//! One way to connect a display to a board.

use std::collections::BTreeMap;

use super::Pin;
use crate::hd44780::BusWidth;
use crate::hdl::Role;

/// The display's supply, or what a level shifter makes of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Volts {
    #[default]
    #[value(name = "5", alias = "5.0")]
    Five,
    #[value(name = "3.3")]
    ThreePointThree,
}

/// Where a display's wires are on a board.
#[derive(Clone, Debug, Default)]
pub struct Wiring {
    pub(crate) name: String,
    /// What the display is, if it plugs in or is on the board, so that there is nothing to wire.
    pub(crate) ready_made: Option<String>,
    /// The supply of a display that is part of the board.
    pub(crate) volts: Option<Volts>,
    /// Pins that must stay at one level for the display to work, such as its power switch.
    pub(crate) held: Vec<(Pin, bool)>,
    pub(super) pins: BTreeMap<Role, Vec<Pin>>,
}

impl Wiring {
    /// Empty for a wire that it lacks, such as an R/W that is tied to ground.
    pub(crate) fn pins(&self, role: Role) -> &[Pin] {
        self.pins.get(&role).map_or(&[], Vec::as_slice)
    }

    pub(crate) fn has(&self, role: Role) -> bool {
        !self.pins(role).is_empty()
    }

    pub(crate) fn bus(&self) -> BusWidth {
        match self.pins(Role::Data).len() {
            8 => BusWidth::Eight,
            _ => BusWidth::Four,
        }
    }

    /// The wires of a parallel display with one enable, each as its role, its bit and its pin.
    pub(crate) fn wires(&self) -> impl Iterator<Item = (Role, usize, &Pin)> {
        let roles = [Role::E, Role::Rs, Role::Rw, Role::Data].into_iter();
        roles.flat_map(|role| {
            (0..)
                .zip(self.pins(role))
                .map(move |(bit, pin)| (role, bit, pin))
        })
    }
}
