//! Which of a design's bits drive seven-segment digits.

use super::{Placing, names};
use crate::board::{Board, Pin};
use crate::netlist::{Bit, UserPort};

/// The segments a to g, the point, and the common. A wire that the design lacks is dark.
pub(super) struct Digit {
    /// Each with whether it is active low.
    pub segments: [Option<(Bit, bool)>; 8],
    /// `None` for a digit that is always on.
    pub common: Option<(Bit, bool)>,
}

/// From the left.
pub(super) fn by_pin(board: &Board, placing: &Placing, ports: &[UserPort]) -> Vec<Digit> {
    let wire = |pin: &Pin| {
        Some((
            placing
                .bit_on(pin)
                .filter(|it| ports[it.port].is_driven())?,
            pin.active_low,
        ))
    };
    let digits = board.digits.iter().rev().filter_map(|digit| {
        let segments = std::array::from_fn(|segment| wire(digit.segments.get(segment)?));
        let common = digit.common.as_ref().map(wire);
        (segments[..7].iter().all(Option::is_some) && common != Some(None)).then_some(Digit {
            segments,
            common: common.flatten(),
        })
    });
    digits.collect()
}

/// Only Terasic's and Digilent's own names say which bit is which segment. All are active low.
pub(super) fn by_name(ports: &[UserPort]) -> Vec<Digit> {
    let bits = |name: &str| {
        let is_it = |it: &UserPort| it.is_driven() && names::bare_words(it.hint()).concat() == name;
        let bits = ports
            .iter()
            .position(is_it)
            .map(|port| Bit::all_of(ports, port));
        Vec::from_iter(bits.into_iter().flatten().map(|it| (it, true)))
    };
    let digit = |wires: &[(Bit, bool)], common| {
        let segments = std::array::from_fn(|it| wires.get(it).copied());
        [7, 8]
            .contains(&wires.len())
            .then_some(Digit { segments, common })
    };
    let shared = ["seg", "ca", "cb", "cc", "cd", "ce", "cf", "cg", "dp"]
        .map(bits)
        .concat();
    let scanned = bits("an")
        .into_iter()
        .rev()
        .filter_map(|common| digit(&shared, Some(common)));
    let direct = (0..8)
        .rev()
        .filter_map(|place| digit(&bits(&format!("hex{place}")), None));
    direct.chain(scanned).take(16).collect()
}
