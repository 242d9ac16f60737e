//! Which input takes the board's clock, and how fast that is.

use std::cmp::Reverse;

use super::{Placing, names};
use crate::board::{Board, Family};
use crate::config::Frequency;
use crate::netlist::{Bit, ClockUse, Ratio, UserPort};
use crate::source::project::keep_best;

/// The input with a stated rate, or else with the name that is most like a clock's.
pub(super) fn by_name(ports: &[UserPort], placing: &Placing) -> Result<Bit, String> {
    let is_stated = |bit: &Bit| placing.rates.iter().any(|(it, _)| it == bit);
    let likeness = |bit: &Bit| names::clock_likeness(&ports[bit.port].name);
    let mut found: Vec<_> = first_bits(ports)
        .filter(|bit| ports[bit.port].width == 1)
        .collect();
    found.retain(|bit| is_stated(bit) || likeness(bit) > 0);
    keep_best(&mut found, |bit| {
        (likeness(bit) > 1, is_stated(bit), likeness(bit))
    });
    found.sort_by_key(|&it| Reverse(hertz(it, ports, placing)));
    match found[..] {
        [] => Err("no input has a clock's name, such as clk".to_owned()),
        // Each of these will tick at its own rate.
        [fastest, .., slowest] if hertz(slowest, ports, placing).is_some() => Ok(fastest),
        [only] => Ok(only),
        [one, other, ..] => Err(format!(
            "both {} and {} could be the clock",
            one.name(ports),
            other.name(ports)
        )),
    }
}

fn first_bits(ports: &[UserPort]) -> impl Iterator<Item = Bit> {
    let inputs = (0..ports.len()).filter(|&port| !ports[port].is_driven());
    inputs.map(|port| Bit { port, rank: 0 })
}

/// The rate that the constraints state, or else the port's name.
fn hertz(bit: Bit, ports: &[UserPort], placing: &Placing) -> Option<u64> {
    let stated = placing.rates.iter().find(|(it, _)| *it == bit);
    let name = &ports[bit.port].name;
    let named = || names::hertz(name).filter(|_| names::clock_likeness(name) > 1);
    let hertz = stated.map(|(_, hertz)| *hertz).or_else(named)?;
    frequency(hertz).map(|_| hertz)
}

fn frequency(hertz: u64) -> Option<Frequency> {
    Frequency::of_any_design(hertz).ok()
}

/// The rate of the clock on `bit`, and whether that is only a guess.
pub(super) fn rate(
    bit: Bit,
    ports: &[UserPort],
    placing: &Placing,
    board: Option<&Board>,
    most_use: ClockUse,
) -> (Frequency, bool) {
    let is_on_oscillator = |board: &&Board| placing.clock_on(board, ports) == Some(bit);
    let known = (board.filter(is_on_oscillator).map(|board| board.clock))
        .or_else(|| frequency(hertz(bit, ports, placing)?))
        .or(board.map(|board| board.clock))
        .or_else(|| frequency(placing.noted_rate?));
    let usual_khz = match placing.family() {
        // No display could follow a crystal. Such designs are for trainers with a slow clock.
        _ if most_use >= ClockUse::Gated => 1,
        Some(Family::Intel | Family::Spartan) => 50_000,
        Some(Family::Ice40) => 12_000,
        Some(Family::Gowin) => 27_000,
        Some(Family::Xc7) | None => 100_000,
    };
    let usual = frequency(usual_khz * 1_000).unwrap_or_default();
    (known.unwrap_or(usual), known.is_none())
}

/// Whether a pin of the display's swings without end, faster than any chip can follow.
pub(super) fn is_a_blur(rate: Frequency, most_use: ClockUse) -> bool {
    const FASTEST_E: u64 = 2_000_000;
    most_use == ClockUse::Itself && rate.hz() > FASTEST_E
}

/// How many cycles the bench needs in a period of the clock, to see the display's pins change and
/// to time the inputs well.
pub(super) fn cycles_per_period(rate: Frequency, most_use: ClockUse) -> u64 {
    match Frequency::SLOWEST.hz().div_ceil(rate.hz()) {
        1 if most_use == ClockUse::RisingEdge || is_a_blur(rate, most_use) => 1,
        cycles => cycles.next_multiple_of(2),
    }
}

/// The other inputs that have rates, as `CLOCK_27` has beside `CLOCK_50`.
pub(super) fn others(
    main: Bit,
    rate: Frequency,
    ports: &[UserPort],
    placing: &Placing,
) -> Vec<(Bit, Ratio)> {
    let ratio = |bit| {
        let (multiply, divide) = (hertz(bit, ports, placing)?, rate.hz());
        Some((bit, Ratio { multiply, divide }))
    };
    first_bits(ports)
        .filter(|&bit| bit != main)
        .filter_map(ratio)
        .collect()
}
