//! Inner signals, and their changes.

use std::collections::BTreeMap;

use firmware_sim::Time;
use num_bigint::BigUint;

use super::Lead;
use crate::bench::{BenchError, Device};

pub struct Watch {
    pub name: String,
    pub width: usize,
    /// What the source calls its values.
    pub states: BTreeMap<u64, String>,
    pub lead: Lead,
}

#[derive(Default)]
pub struct Watches {
    pub all: Vec<Watch>,
    /// Each with its signal's place in `all`.
    pub changes: Vec<(Time, usize, BigUint)>,
    /// For each signal that is followed, its last value and how often it has changed.
    followed: Vec<(Option<BigUint>, usize)>,
    /// Whether a waveform needs the changes that are no longer listed.
    is_traced: bool,
}

impl Watches {
    /// Of one signal. A counter has a hundred million in a second, and each is a step of the run.
    pub const MOST_CHANGES: usize = 1000;

    pub fn new(all: Vec<Watch>, are_timed: bool, is_traced: bool) -> Self {
        let followed = vec![(None, 0); if are_timed { all.len() } else { 0 }];
        Self {
            all,
            changes: Vec::new(),
            followed,
            is_traced,
        }
    }

    /// The names of those that changed more often than is listed.
    pub fn cut_short(&self) -> impl Iterator<Item = &str> {
        let counted = self.all.iter().zip(&self.followed);
        counted
            .filter(|it| it.1.1 > Self::MOST_CHANGES)
            .map(|it| &*it.0.name)
    }

    pub(super) fn look(&mut self, device: &mut dyn Device, now: Time) -> Result<(), BenchError> {
        let signals = self.all.iter().zip(&mut self.followed).enumerate();
        for (index, (watch, (last, count))) in signals.filter(|it| it.1.1.1 <= Self::MOST_CHANGES) {
            let value = watch.value(device);
            if last.as_ref() != Some(&value) {
                *count += 1;
                match *count > Self::MOST_CHANGES {
                    true => watch.lead.mute(device, !self.is_traced)?,
                    false => self.changes.push((now, index, last.insert(value).clone())),
                }
            }
        }
        Ok(())
    }
}

impl Watch {
    pub fn value(&self, device: &dyn Device) -> BigUint {
        self.lead.read(device)
    }

    pub fn state(&self, value: &BigUint) -> Option<&str> {
        self.states.get(&value.try_into().ok()?).map(String::as_str)
    }

    /// As its author would think of it.
    pub fn words(&self, value: &BigUint) -> String {
        let bytes = value.to_bytes_be();
        let is_text = self.width > 32
            && bytes.len() * 8 == self.width
            && bytes.iter().all(|it| (b' '..=b'~').contains(it));
        match self.state(value) {
            Some(state) => state.to_owned(),
            None if is_text => format!("\"{}\"", String::from_utf8_lossy(&bytes)),
            None if self.width > 64 => format!("{value:#x}"),
            None if self.width > 4 && value.bits() > 3 => format!("{value} ({value:#x})"),
            None => value.to_string(),
        }
    }
}
