//! Every repair that is tried.

mod instructions;
mod pulses;
mod waits;
mod wires;

use std::rc::Rc;

use super::Cause;
use super::oddity;
use super::tape::Strobe;
use super::trial::{Mend, Outcome, Trial};

/// Each gives its candidates for a run. Of two that fit equally, the earlier is told first.
pub(super) const REPAIRS: &[fn(&Case) -> Vec<Candidate>] = &[
    wires::other_backpack,
    wires::crossed,
    wires::rw_high,
    pulses::poll_with_rw_grounded,
    instructions::low_nibble_first,
    instructions::bus_width,
    instructions::modes,
    pulses::half_polls,
    pulses::write_with_rw_high,
    pulses::late_rs,
    pulses::restart,
    pulses::extra_nibble,
    pulses::missing_nibble,
    wires::stuck,
    wires::dead_enable,
    waits::too_short,
];

/// A run that is to be explained.
pub(super) struct Case<'a> {
    pub trial: Trial<'a>,
    pub as_it_was: Outcome,
}

/// One way to make one repair.
pub(super) struct Candidate {
    pub correction: Mend,
    pub cause: Cause,
    /// How unlikely the fault is, as an oddity.
    pub cost: i32,
    pub reach: Reach,
    pub shows_rows: bool,
}

/// How far a replay can test a repair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Replayed,
    /// The fault has lost a wire's levels, and the replay takes the likeliest.
    Guessed,
    /// There is nothing to replay, so it stands if no other repair fits.
    Untried,
}

impl<'a> Case<'a> {
    pub fn new(trial: Trial<'a>) -> Self {
        Self {
            as_it_was: trial
                .outcome(u32::MAX)
                .expect("no oddity passes that limit"),
            trial,
        }
    }

    /// The oddity that no repair can remove, from a sender that never gets as far as its text.
    pub fn unavoidable(&self) -> u32 {
        u32::from(!self.as_it_was.reader.has_text) * oddity::NO_TEXT
    }

    /// The pulses at which a single fault may lie: those just before the run turns odd.
    fn suspects(&self) -> Vec<usize> {
        const ONSETS: usize = 4;
        const REACH: usize = 24;
        let story = self.trial.story(&self.as_it_was);
        let (mut suspects, mut before, mut onsets) = (Vec::new(), 0, 0);
        for (n, (oddity, _)) in story.iter().enumerate() {
            let next = suspects.last().map_or(0, |last| last + 1);
            let is_onset = oddity.total() > std::mem::replace(&mut before, oddity.total()) + 1;
            if n >= next && (is_onset || n + 1 == story.len()) && onsets < ONSETS {
                suspects.extend(n.saturating_sub(REACH).max(next)..story.len().min(n + REACH / 2));
                onsets += 1;
            }
        }
        suspects
    }
}

impl Candidate {
    fn new(cause: Cause, cost: i32, correction: Mend) -> Self {
        Self {
            correction,
            cause,
            cost,
            reach: Reach::Replayed,
            shows_rows: true,
        }
    }

    fn editing(cause: Cause, cost: i32, edit: impl Fn(&mut Vec<Strobe>) + 'static) -> Self {
        let correction = Mend {
            edit: Some(Rc::new(edit)),
            ..Mend::default()
        };
        Self::new(cause, cost, correction)
    }
}
