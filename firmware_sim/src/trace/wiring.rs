//! Works out which signals of a trace could be which pins.

use std::collections::BTreeMap;

use super::Options;
use super::choice::named_sources;
use super::error::Error;
use super::names::{Guess, Pin, recognise};
use super::signal::Signal;
use crate::pins::{E, E2, PinSet, RS, RW, SCL, SDA};

/// One bit of one signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tap {
    pub signal: usize,
    /// Counted from the right of the signal's value.
    pub place: u32,
}

/// One way to read a pin or the data bus from the trace.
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
            Pin::E2 => E2,
            Pin::Scl => SCL,
            Pin::Sda => SDA,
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
pub(crate) fn sources(signals: &[Signal], options: &Options) -> Result<Vec<Source>, Error> {
    const I2C: &[Pin] = &[Pin::Scl, Pin::Sda];
    let chosen = &options.signals;
    let parallel: &[Pin] = match options.setup.glass.chips() {
        1 => &[Pin::E, Pin::Rs, Pin::Rw, Pin::Data],
        _ => &[Pin::E, Pin::E2, Pin::Rs, Pin::Rw, Pin::Data],
    };
    let asks_for_i2c =
        options.setup.backpack.is_some() || chosen.iter().any(|(pin, _)| I2C.contains(pin));
    let pins = if asks_for_i2c { I2C } else { parallel };
    let is_unused =
        |pin: &&Pin| !(pins.contains(pin) || matches!(pin, Pin::Db(_)) && !asks_for_i2c);
    if let Some(pin) = chosen.iter().map(|(pin, _)| pin).find(is_unused) {
        let display = if asks_for_i2c {
            "a backpack".into()
        } else {
            format!("a {}", options.setup.glass)
        };
        return Err(Error::BadSignal(format!(
            "{} is named, and {display} has no such pin",
            pin.key()
        )));
    }
    if asks_for_i2c && options.setup.glass.chips() > 1 {
        return Err(Error::BadSignal(
            "a backpack has one enable, and a 40x4 needs two".into(),
        ));
    }
    match sources_of(pins, signals, chosen) {
        Err(missing @ Error::PinNotFound { .. })
            if chosen.is_empty() && options.setup.glass.chips() == 1 =>
        {
            sources_of(I2C, signals, chosen).map_err(|error| match error {
                Error::PinNotFound { .. } => missing,
                error => error,
            })
        }
        sources => sources,
    }
}

/// Whether the trace seems to be of a 40x4.
pub(super) fn has_e2(signals: &[Signal]) -> bool {
    let mut names = signals.iter().filter_map(|signal| recognise(&signal.name));
    names.any(|name| name.pin == Pin::E2 && name.mentions_lcd)
}

fn sources_of(
    pins: &[Pin],
    signals: &[Signal],
    chosen: &[(Pin, String)],
) -> Result<Vec<Source>, Error> {
    let named = named_sources(signals, chosen)?;
    let usual = usual_sources(signals, &named);
    let mut sources: Vec<Source> = Vec::new();
    for &pin in pins {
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

/// A source that was found by its name.
type Usual = (Source, Guess);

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
    let rank = |(source, name): &Usual| {
        (
            name.mentions_lcd,
            !name.is_first_of_two,
            is_beside(source, named),
        )
    };
    // R/W may be absent, so a bare `rw` elsewhere in the design is not it.
    let is_eligible = |(source, name): &&Usual| {
        source.pin == pin && (pin != Pin::Rw || name.mentions_lcd || is_beside(source, found))
    };
    // A byte inside the module that has the four data pins is on its way to them.
    let nibbles = usual
        .iter()
        .filter(|(source, name)| name.mentions_lcd && source.taps.len() == 4);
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
    let mut loose_bits: BTreeMap<_, (Guess, Vec<(i32, usize)>)> = BTreeMap::new();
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
            (Pin::Db(n), 1) => Some(n.into()),
            (Pin::Data, 1) => signal.bit_index(),
            (pin, width) if pin.fits(width) => {
                usual.push((whole(signals, index, pin), name));
                None
            }
            _ => None,
        };
        if let Some(bit) = bit {
            let bus = (&signal.scope, signal.stem().0.to_lowercase());
            loose_bits
                .entry(bus)
                .or_insert((name, Vec::new()))
                .1
                .push((bit, index));
        }
    }
    for (name, bits) in loose_bits.into_values() {
        usual.extend(gather(signals, bits).map(|source| (source, name)));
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
    let fits = |signal: &Signal| pin.fits(signal.width);
    let any_fits = signals.iter().any(fits);
    let mut fitting: Vec<&Signal> = signals
        .iter()
        .filter(|signal| !any_fits || fits(signal))
        .collect();
    fitting.sort_by_key(|signal| signal.scope.matches('.').count());
    fitting.into_iter().map(Signal::path).collect()
}
