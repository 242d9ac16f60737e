//! The display on one of a board's wirings: which wiring the pins show, and what does not fit it.

use super::display::{Display, E, RW};
use super::{Matching, Placing, Wire};
use crate::board::{Desk, Pin, Wiring};
use crate::hdl::Role;
use crate::netlist::{Bit, UserPort};
use crate::source::project::keep_best;

impl Matching<'_> {
    /// By the wiring that was named, or else by one that the pins show. `None` is the user's own.
    pub(super) fn display_by_pin(&mut self, desk: &Desk, named: &Display) -> Option<Display> {
        let Self {
            ports,
            placing,
            options,
            ..
        } = *self;
        let on = |wiring| Display::by_pin(wiring, placing, ports, named);
        let mut wirings: Vec<_> = desk.board.wirings.iter().map(|it| (it, on(it))).collect();
        wirings.retain(|(wiring, display)| {
            display.wire_count() > 0 && options.bus.is_none_or(|bus| bus.suits(wiring))
        });
        keep_best(&mut wirings, |(_, display)| {
            let (loose, crossed) = display.misfits(named);
            (std::cmp::Reverse(loose + crossed), display.wire_count())
        });
        let best = wirings.into_iter().next();
        let (wiring, display) = match best {
            _ if options.wiring.is_some() || !desk.moves.is_empty() => {
                let display = on(&desk.wiring);
                let is_better = |(_, it): &(_, Display)| {
                    it.misfits(named) == (0, 0)
                        && (display.misfits(named) != (0, 0)
                            || it.wire_count() > display.wire_count())
                };
                self.notes.extend(best.filter(is_better).map(|(wiring, _)| {
                    format!("The {} fits --wiring {}.", placing.origin, wiring.name)
                }));
                (&desk.wiring, display)
            }
            Some((wiring, display)) => {
                // One loose wire is a slip, and so are crossed ones if the user stands by the pins.
                match display.misfits(named) {
                    // Where names say nothing, any header full of outputs would seem to fit.
                    _ if named.lack().is_some()
                        && wiring.ready_made.is_none()
                        && (!placing.is_binding || display.splits_a_bus(ports)) =>
                    {
                        return None;
                    }
                    (0, 0) => {}
                    (1, 0)
                        if named.lack().is_none()
                            && !named.is_i2c()
                            && !display.lacks_only_rw(named) => {}
                    (0, _) if placing.is_binding => {}
                    _ => return None,
                }
                self.choices.push(format!("wiring {}", wiring.name));
                (wiring, display)
            }
            None => return None,
        };
        self.notes
            .splice(..0, display.notes(wiring, &placing.origin, ports, named));
        Some(display)
    }
}

impl Display {
    /// What is on the pins of `wiring`, right or wrong. `named` says which of its wires are in use.
    fn by_pin(wiring: &Wiring, placing: &Placing, ports: &[UserPort], named: &Self) -> Self {
        let driver = |pin| {
            placing
                .bit_on(pin)
                .filter(|bit| ports[bit.port].is_driven())
        };
        Self {
            wires: wires(wiring, named)
                .map(|(wire, pin)| (wire, driver(pin)))
                .collect(),
            doubt: None,
        }
    }

    /// How many wires are loose, and how many have a bit that is named for another.
    fn misfits(&self, named: &Self) -> (usize, usize) {
        let loose = self.wires.iter().filter(|(_, bit)| bit.is_none()).count();
        let is_lost = |(wire, _): &&(Wire, _)| self.wires.iter().all(|it| it.0 != *wire);
        let lost = named
            .wires
            .iter()
            .filter(is_lost)
            .filter(|it| it.0 != RW)
            .count();
        let is_crossed = |&&(wire, bit): &&(Wire, Option<Bit>)| {
            bit.is_some_and(|bit| {
                named
                    .wire_of(bit)
                    .map_or(named.bit(wire).is_some(), |it| it != wire)
            })
        };
        (loose + lost, self.wires.iter().filter(is_crossed).count())
    }

    /// A sentence on the wires that nothing drives, and one on each control wire that is crossed.
    fn notes(
        &self,
        wiring: &Wiring,
        origin: &str,
        ports: &[UserPort],
        named: &Self,
    ) -> Vec<String> {
        let (mut loose, mut notes) = (Vec::new(), Vec::new());
        for (wire, pin) in wires(wiring, named) {
            match self.bit(wire).map(|bit| (bit, named.wire_of(bit), wire)) {
                None => loose.push(format!("{wire} ({pin})")),
                Some((_, None, _) | (_, Some(Wire::Db(_)), Wire::Db(_))) => {}
                Some((_, Some(meant), _)) if meant == wire => {}
                Some((bit, ..)) => notes.push(format!(
                    "The display's {wire} is on {pin}, where the {origin} puts {}.",
                    bit.name(ports)
                )),
            }
        }
        if !loose.is_empty() {
            let loose = loose.join(", ");
            notes.insert(
                0,
                format!("The {origin} puts no output on the display's {loose}."),
            );
        }
        notes
    }

    /// Whether R/W is loose and the design has none, so that its author grounded it.
    fn lacks_only_rw(&self, named: &Self) -> bool {
        self.wires.contains(&(RW, None)) && named.bit(RW).is_none()
    }

    /// Whether E is a bit of what has a data bus's width.
    fn splits_a_bus(&self, ports: &[UserPort]) -> bool {
        self.bit(E)
            .is_some_and(|bit| [4, 8].contains(&ports[bit.port].width))
    }

    fn wire_count(&self) -> usize {
        self.wires.len()
    }
}

/// The wires of `wiring` for a display of the kind of `named`, each with its pin.
fn wires<'a>(
    wiring: &'a Wiring,
    named: &Display,
) -> impl Iterator<Item = (Wire, &'a Pin)> + use<'a> {
    let roles: &[_] = match named.has(Role::E2) {
        _ if named.is_i2c() || !wiring.has(Role::E) => &[Role::Scl, Role::Sda],
        true => &[Role::E, Role::E2, Role::Rs, Role::Rw, Role::Data],
        false => &[Role::E, Role::Rs, Role::Rw, Role::Data],
    };
    roles.iter().flat_map(move |&role| {
        let pins = wiring.pins(role);
        (8 - pins.len() as u8..)
            .zip(pins)
            .map(move |(bit, pin)| match role {
                Role::Data => (Wire::Db(bit), pin),
                _ => (Wire::Whole(role), pin),
            })
    })
}
