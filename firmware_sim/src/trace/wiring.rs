//! Works out which signals of a trace could be which pins.

use std::collections::BTreeMap;

use super::choice::named_sources;
use super::error::Error;
use super::names::{Pin, recognise};
use super::signal::Signal;
use crate::pins::{E, PinSet, RS, RW};

/// One bit of one signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tap {
    pub signal: usize,
    /// Counted from the right of the signal's value.
    pub place: u32,
}

/// One way to read E, RS, R/W or the data bus from the trace.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub pin: Pin,
    pub label: String,
    /// From the least significant bit up.
    pub taps: Vec<Tap>,
}

impl Source {
    /// Each tap with the pin that it feeds.
    pub fn wires(&self) -> impl Iterator<Item = (Tap, PinSet)> {
        let lowest: PinSet = match self.pin {
            Pin::E => E,
            Pin::Rs => RS,
            Pin::Rw => RW,
            _ => 1 << (8 - self.taps.len()),
        };
        self.taps
            .iter()
            .enumerate()
            .map(move |(n, &tap)| (tap, lowest << n))
    }
}

/// The sources of every pin, grouped by pin. Where a pin has several, only the trace's values can
/// tell whether the choice matters.
pub(crate) fn sources(signals: &[Signal], chosen: &[(Pin, String)]) -> Result<Vec<Source>, Error> {
    let named = named_sources(signals, chosen)?;
    let usual = usual_sources(signals, &named);
    let mut sources: Vec<Source> = Vec::new();
    for pin in [Pin::E, Pin::Rs, Pin::Rw, Pin::Data] {
        if let Some(source) = named.iter().find(|source| source.pin == pin) {
            sources.push(source.clone());
        } else if !chosen.iter().any(|&(other, _)| other == pin) {
            let best = best_sources(signals, &usual, pin, &named, &sources);
            if best.is_empty() && pin != Pin::Rw {
                let signals = fitting_signals(signals, pin);
                return Err(Error::PinNotFound { pin, signals });
            }
            sources.extend(best);
        }
    }
    Ok(sources)
}

/// A source that was found by its name, and whether that mentions the LCD.
type Usual = (Source, bool);

fn best_sources(
    signals: &[Signal],
    usual: &[Usual],
    pin: Pin,
    named: &[Source],
    found: &[Source],
) -> Vec<Source> {
    let scope = |source: &Source| &signals[source.taps[0].signal].scope;
    let is_beside = |source: &Source, others: &[Source]| {
        others.iter().any(|other| scope(other) == scope(source))
    };
    let rank = |(source, mentions_lcd): &Usual| (*mentions_lcd, is_beside(source, named));
    // R/W may be absent, so a bare `rw` elsewhere in the design is not it.
    let is_eligible = |(source, mentions_lcd): &&Usual| {
        source.pin == pin && (pin != Pin::Rw || *mentions_lcd || is_beside(source, found))
    };
    // A byte inside the module that has the four data pins is on its way to them.
    let nibbles = usual
        .iter()
        .filter(|(source, mentions_lcd)| *mentions_lcd && source.taps.len() == 4);
    let outer_scopes: Vec<&str> = nibbles.map(|(source, _)| &**scope(source)).collect();
    let is_inner_byte = |source: &Source| {
        let encloses =
            |outer: &&str| scope(source).len() > outer.len() && scope(source).starts_with(outer);
        source.taps.len() == 8 && outer_scopes.iter().any(encloses)
    };
    let eligible = || {
        usual
            .iter()
            .filter(is_eligible)
            .filter(|(source, _)| !is_inner_byte(source))
    };
    let best = eligible().map(rank).max();
    eligible()
        .filter(|usual| Some(rank(usual)) == best)
        .map(|(source, _)| source.clone())
        .collect()
}

fn usual_sources(signals: &[Signal], named: &[Source]) -> Vec<Usual> {
    let mut usual = Vec::new();
    let mut loose_bits: BTreeMap<_, Vec<(i32, usize)>> = BTreeMap::new();
    let is_taken = |index| {
        named
            .iter()
            .flat_map(|source| &source.taps)
            .any(|tap| tap.signal == index)
    };
    for (index, signal) in signals
        .iter()
        .enumerate()
        .filter(|&(index, _)| !is_taken(index))
    {
        let Some(name) = recognise(&signal.name) else {
            continue;
        };
        let bit = match (name.pin, signal.width) {
            (Pin::E | Pin::Rs | Pin::Rw, 1) | (Pin::Data, 4 | 8) => {
                usual.push((whole(signals, index, name.pin), name.mentions_lcd));
                None
            }
            (Pin::Db(n), 1) => Some(n.into()),
            (Pin::Data, 1) => signal.bit_index(),
            _ => None,
        };
        if let Some(bit) = bit {
            let bus = (
                &signal.scope,
                signal.stem().0.to_lowercase(),
                name.mentions_lcd,
            );
            loose_bits.entry(bus).or_default().push((bit, index));
        }
    }
    for ((.., mentions_lcd), bits) in loose_bits {
        usual.extend(gather(signals, bits).map(|source| (source, mentions_lcd)));
    }
    usual
}

fn whole(signals: &[Signal], signal: usize, pin: Pin) -> Source {
    let taps = signals[signal]
        .bits()
        .map(|(_, place)| Tap { signal, place });
    Source {
        pin,
        label: signals[signal].path(),
        taps: taps.collect(),
    }
}

/// Makes a data bus of one-bit signals, each given with its bit number.
fn gather(signals: &[Signal], mut bits: Vec<(i32, usize)>) -> Option<Source> {
    bits.sort_unstable();
    let numbers: Vec<i32> = bits.iter().map(|&(number, _)| number).collect();
    let is_a_run = numbers
        .windows(2)
        .all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    let bits = match numbers.as_slice() {
        [_, _, _, _] | [_, _, _, _, _, _, _, _] if is_a_run => &bits[..],
        // The rest of an analyser's D0 to D7 are on other pins.
        [..4, .., 4, 5, 6, 7] => &bits[bits.len() - 4..],
        _ => return None,
    };
    let [(low, first), (high, _)] = [bits[0], bits[bits.len() - 1]];
    let label = format!(
        "{}{}[{high}:{low}]",
        signals[first].scope,
        signals[first].stem().0
    );
    let taps = bits
        .iter()
        .map(|&(_, signal)| Tap { signal, place: 0 })
        .collect();
    Some(Source {
        pin: Pin::Data,
        label,
        taps,
    })
}

/// The signals that are as wide as `pin`, the outermost first. Failing those, all of them.
pub(super) fn fitting_signals(signals: &[Signal], pin: Pin) -> Vec<String> {
    let fits = |signal: &Signal| match pin {
        Pin::Data => matches!(signal.width, 4 | 8),
        _ => signal.width == 1,
    };
    let any_fits = signals.iter().any(fits);
    let mut fitting: Vec<&Signal> = signals
        .iter()
        .filter(|signal| !any_fits || fits(signal))
        .collect();
    fitting.sort_by_key(|signal| signal.scope.matches('.').count());
    fitting.into_iter().map(Signal::path).collect()
}
