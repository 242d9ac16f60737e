//! Where a design's ports are on an FPGA, and which board that shows.

use crate::board::{Board, Family, Pin};
use crate::hdl::Role;
use crate::netlist::{Bit, UserPort};
use crate::source::Project;

/// All that is known of it. The default is nothing.
#[derive(Clone, Default)]
pub struct Placing {
    /// Each bit that has one, and its pin on the package.
    pub pins: Vec<(Bit, String)>,
    pub pulled_up: Vec<Bit>,
    /// The clocks whose rates are stated, in hertz.
    pub rates: Vec<(Bit, u64)>,
    /// The rate that the source mentions, which counts only on a board that is not known.
    pub noted_rate: Option<u64>,
    pub family: Option<Family>,
    pub part: Option<String>,
    /// Of the project's files, and of the board that they state.
    pub names: Vec<String>,
    /// Whether the user stands by these pins, so that what does not fit is a fault.
    pub is_binding: bool,
    /// What a note calls their source, such as `XDC`.
    pub origin: String,
}

impl Placing {
    pub fn new(ports: &[UserPort], project: &Project) -> Self {
        let mut placing = Self {
            part: project.part.clone(),
            names: project.names.clone(),
            noted_rate: project.noted_rate,
            is_binding: project.constraints_are_given,
            ..Self::default()
        };
        let Some(constraints) = &project.constraints else {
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
    pub(super) fn clock_on(&self, board: &Board, ports: &[UserPort]) -> Option<Bit> {
        let bit = self.bit_on(board.pins(Role::Clock).first()?)?;
        (!ports[bit.port].is_driven()).then_some(bit)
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
