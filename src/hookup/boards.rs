//! Which board a design is for. `sim`, `play`, `mark`, `build` and `program` all ask here.

use super::{Placing, names};
use crate::board::{Board, Pin, Wiring};
use crate::hdl::{PortDirection, Role};
use crate::netlist::{Bit, UserPort};
use crate::source::project::keep_best;

const INPUTS: [Role; 3] = [Role::Switches, Role::Buttons, Role::Reset];

/// What the pins, the part and the names of the files show.
pub enum BoardChoice {
    None,
    Shown(Board),
    /// Only the two Artys fit, and nothing tells them apart. This is the default one.
    EitherArty(Board),
    /// Boards with different connectors fit. The likeliest is first.
    Several(Vec<Board>),
}

impl BoardChoice {
    pub fn likeliest(&self) -> Option<&Board> {
        match self {
            Self::None => None,
            Self::Shown(board) | Self::EitherArty(board) => Some(board),
            Self::Several(boards) => boards.first(),
        }
    }

    /// For the line that says what was chosen.
    pub fn words(&self) -> Option<String> {
        let doubt = match self {
            Self::EitherArty(_) => " (the default Arty: see --board)",
            Self::Several(_) => " (a guess: see --board)",
            _ => "",
        };
        Some(format!("board {}{doubt}", self.likeliest()?))
    }
}

impl Placing {
    pub fn board(&self, ports: &[UserPort]) -> BoardChoice {
        let mut boards = Board::built_in();
        boards.retain(|board| match &self.part {
            Some(part) if !is_same_chip(part, &board.fpga.part) => false,
            Some(_) if self.pins.is_empty() => true,
            _ => self.fit(board, ports).is_some(),
        });
        keep_best(&mut boards, |board| self.mention_of(board));
        // One board's header can pass for another's switches, so the display decides.
        let drives = |pin: &Pin| {
            self.bit_on(pin)
                .is_some_and(|it| ports[it.port].is_driven())
        };
        let is_whole = |it: &Wiring| it.has(Role::E) && it.wires().all(|(.., pin)| drives(pin));
        keep_best(&mut boards, |board| board.wirings.iter().any(is_whole));
        keep_best(&mut boards, |board| self.is_all_on(board));
        boards.sort_by_key(|board| std::cmp::Reverse(self.fit(board, ports)));
        match boards.len() {
            0 => BoardChoice::None,
            1 => BoardChoice::Shown(boards.remove(0)),
            _ if boards.iter().all(|it| it.is_arty()) => BoardChoice::EitherArty(boards.remove(0)),
            _ => BoardChoice::Several(boards),
        }
    }

    /// How many words of the board's name, from its first, stand together in one of the project's names.
    fn mention_of(&self, board: &Board) -> usize {
        let words = Vec::from_iter(board.name.split('-'));
        let is_mentioned = |count: &usize| {
            let squeezed = |name: &String| names::words(name).concat();
            self.names
                .iter()
                .any(|it| squeezed(it).contains(&words[..*count].concat()))
        };
        (1..=words.len()).rfind(is_mentioned).unwrap_or(0)
    }

    fn is_all_on(&self, board: &Board) -> bool {
        self.pins.iter().all(|(_, pin)| board.has_package_pin(pin))
    }

    /// How well the pins suit `board`, unless they contradict it.
    pub(super) fn fit(&self, board: &Board, ports: &[UserPort]) -> Option<usize> {
        let on = |roles: &[Role]| -> Vec<_> {
            let pins = roles.iter().flat_map(|&role| board.pins(role));
            pins.filter_map(|pin| self.bit_on(pin)).collect()
        };
        let mut inputs = on(&INPUTS);
        inputs.retain(|bit| ports[bit.port].is_read());
        // A control that shares its pin with a connector may have been taken off.
        let is_fixed = |pin: &&Pin| {
            !board
                .connectors
                .iter()
                .any(|it| it.pins().any(|it| it.package_pin == pin.package_pin))
        };
        let fixed = INPUTS
            .iter()
            .flat_map(|&role| board.pins(role))
            .filter(is_fixed);
        let mut on_fixed = fixed.filter_map(|pin| self.bit_on(pin));
        let drives_an_input = on_fixed.any(|it| ports[it.port].direction == PortDirection::Output);
        let count = inputs.len() + on(&[Role::Leds, Role::SerialIn, Role::SerialOut]).len();
        let wires = board.wirings.iter().map(|wiring| {
            let driven = wiring.wires().filter_map(|(.., pin)| self.bit_on(pin));
            driven.filter(|bit| ports[bit.port].is_driven()).count()
        });
        let wires = wires.max().unwrap_or_default();

        // Boards that share a chip and a clock's pin differ in where their controls are.
        let role_of = |bit: &Bit| Some(names::control(ports[bit.port].hint())?.0);
        let named = Vec::from_iter(
            self.pins
                .iter()
                .filter_map(|(bit, pin)| Some((role_of(bit)?, bit, pin))),
        );
        let at_home = named
            .iter()
            .filter(|(role, bit, _)| on(&[*role]).contains(bit))
            .count();
        let is_elsewhere = |role: Role| {
            let pins = Vec::from_iter(named.iter().filter(|it| it.0 == role).map(|it| it.2));
            pins.len() > 1 && !pins.iter().any(|it| board.has_package_pin(it))
        };
        let is_chip = self
            .part
            .iter()
            .any(|it| is_same_chip(it, &board.fpga.part));
        let has_no_clock_but_fits =
            (is_chip && count + wires >= 6) || (count > 1 && self.is_all_on(board));
        let is_possible = self.family.is_none_or(|family| family == board.fpga.family)
            && !drives_an_input
            && (is_chip || ![Role::Switches, Role::Leds].into_iter().any(is_elsewhere))
            && (self.clock_on(board, ports).is_some() || has_no_clock_but_fits)
            && (3 * at_home >= named.len() || count >= named.len().max(4));
        is_possible.then_some(count + wires)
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
