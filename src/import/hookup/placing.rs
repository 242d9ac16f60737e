//! Where a design's ports are on an FPGA, and which board that shows.

use super::names;
use crate::board::constraints::Constraints;
use crate::board::{Family, Pin, Platform, Wiring};
use crate::hdl::Role;
use crate::import::project::keep_best;
use crate::netlist::{Bit, UserPort};

/// All that is known of it. The default is nothing.
#[derive(Clone, Default)]
pub(crate) struct Placing {
    /// Each bit that has one, and its pin on the package.
    pub pins: Vec<(Bit, String)>,
    pub pulled_up: Vec<Bit>,
    /// The clocks whose rates are stated, in hertz.
    pub rates: Vec<(Bit, u64)>,
    /// The rate that the source mentions, which counts only on a board that is not known.
    pub noted_rate: Option<u64>,
    pub family: Option<Family>,
    pub part: Option<String>,
    /// Whether the user stands by these pins, so that what does not fit is a fault.
    pub is_binding: bool,
    /// What a note calls their source, such as `XDC`.
    pub origin: String,
}

impl Placing {
    pub fn new(
        ports: &[UserPort],
        constraints: Option<&Constraints>,
        part: Option<String>,
    ) -> Self {
        let mut placing = Self {
            part,
            ..Self::default()
        };
        let Some(constraints) = constraints else {
            return placing;
        };
        placing.family = Some(constraints.family);
        placing.origin = constraints.family.constraints().to_ascii_uppercase();
        for bit in (0..ports.len()).flat_map(|port| Bit::all_of(ports, port)) {
            let name = bit.name(ports);
            placing
                .pins
                .extend(constraints.pin_of(&name).map(|pin| (bit, pin.to_owned())));
            placing
                .pulled_up
                .extend(constraints.pulls_up(&name).then_some(bit));
            placing
                .rates
                .extend(constraints.hertz_of(&name).map(|hertz| (bit, hertz)));
        }
        placing
    }

    pub(super) fn bit_on(&self, pin: &Pin) -> Option<Bit> {
        let found = self.pins.iter().find(|(_, it)| *it == pin.package_pin);
        found.map(|(bit, _)| *bit)
    }

    /// The input that is on the board's oscillator.
    pub(super) fn clock_on(&self, board: &Platform, ports: &[UserPort]) -> Option<Bit> {
        let bit = self.bit_on(board.pins(Role::Clock).first()?)?;
        (!ports[bit.port].is_driven()).then_some(bit)
    }

    /// How well the pins suit `board`, if they can be its pins at all.
    pub(super) fn fit(&self, board: &Platform, ports: &[UserPort]) -> Option<usize> {
        let on = |roles: &[Role]| -> Vec<_> {
            let pins = roles.iter().flat_map(|&role| board.pins(role));
            pins.filter_map(|pin| self.bit_on(pin)).collect()
        };
        let mut inputs = on(&[Role::Switches, Role::Buttons, Role::Reset]);
        inputs.retain(|bit| ports[bit.port].is_read());
        let count = inputs.len() + on(&[Role::Leds, Role::SerialIn, Role::SerialOut]).len();
        let wires = board.wirings.iter().map(|wiring| {
            let driven = wiring.wires().filter_map(|(.., pin)| self.bit_on(pin));
            driven.filter(|bit| ports[bit.port].is_driven()).count()
        });
        let wires = wires.max().unwrap_or_default();
        // Boards that share a chip and a clock's pin differ in where their controls are.
        let (mut named, mut at_home) = (0, 0);
        for (bit, _) in &self.pins {
            if let Some((role, _)) = names::control(ports[bit.port].hint()) {
                named += 1;
                at_home += usize::from(on(&[role]).contains(bit));
            }
        }
        let is_chip = self
            .part
            .iter()
            .any(|part| is_same_chip(part, &board.fpga.part));
        let is_possible = self.family.is_none_or(|family| family == board.fpga.family)
            && (self.clock_on(board, ports).is_some() || (is_chip && count + wires >= 6))
            && (3 * at_home >= named || count >= named.max(4));
        is_possible.then_some(count + wires)
    }

    /// The built-in board that it is for.
    pub fn board(&self, ports: &[UserPort]) -> Option<Platform> {
        if self.part.is_none() && self.pins.is_empty() {
            return None;
        }
        let mut boards = Platform::built_in();
        boards.retain(|board| {
            self.part
                .iter()
                .all(|part| is_same_chip(part, &board.fpga.part))
                && (self.pins.is_empty() || self.fit(board, ports).is_some())
        });
        // One board's header can pass for another's switches, so the display decides.
        let drives = |pin: &Pin| {
            self.bit_on(pin)
                .is_some_and(|it| ports[it.port].is_driven())
        };
        let is_whole = |it: &Wiring| it.has(Role::E) && it.wires().all(|(.., pin)| drives(pin));
        keep_best(&mut boards, |board| {
            (board.wirings.iter().any(is_whole), self.fit(board, ports))
        });
        boards.into_iter().next()
    }

    /// The family of its constraints, or else of its part.
    pub(super) fn family(&self) -> Option<Family> {
        const STARTS: [(&str, Family); 7] = [
            ("xc7", Family::Xc7),
            ("xc", Family::Spartan),
            ("ice", Family::Ice40),
            ("gw", Family::Gowin),
            ("ep", Family::Intel),
            ("10", Family::Intel),
            ("5", Family::Intel),
        ];
        let part = self
            .part
            .as_deref()
            .unwrap_or_default()
            .to_ascii_lowercase();
        self.family.or(STARTS
            .iter()
            .find(|it| part.starts_with(it.0))
            .map(|it| it.1))
    }
}

/// Whether two parts differ only in their grades, or in a package that one leaves out.
fn is_same_chip(one: &str, other: &str) -> bool {
    const GRADE: usize = 2;
    let [one, other] = [one, other].map(|part| {
        let part = part.to_ascii_lowercase();
        match part.starts_with("xc") {
            true => {
                part.split('-')
                    .next()
                    .unwrap_or_default()
                    .replace("tic", "tc")
                    + ".."
            }
            false => part,
        }
    });
    let length = one.len().min(other.len()).saturating_sub(GRADE);
    length > GRADE && one.as_bytes()[..length] == other.as_bytes()[..length]
}
