//! Turns keys into moves that last as long as a person's.
//!
//! A terminal tells of no key's release, and may deliver several keys at once. So moves wait their
//! turn, and are timed on the board's clock, where a debouncer sees each of them even under lag.

use std::collections::VecDeque;

use firmware_sim::Time;

use super::controls::Contact;
use crate::bench::{Bench, BenchError};

const PRESS: Time = Time::from_ms(100);
const BETWEEN_MOVES: Time = Time::from_ms(40);

/// Keys beyond these are dropped, so that one left to repeat does not go on acting for long.
const MOST_WAITING: usize = 16;

pub(super) enum Move {
    /// Over to its other position, and left there.
    Flip(Contact),
    /// Down, or up.
    Put(Contact, bool),
    /// Pressed, and let go.
    Tap(Contact),
}

#[derive(Default)]
pub(super) struct Hand {
    waiting: VecDeque<Move>,
    free_at: Time,
}

impl Hand {
    pub fn queue(&mut self, next: Move) {
        // A button is always let go.
        if self.waiting.len() < MOST_WAITING || matches!(next, Move::Put(_, false)) {
            self.waiting.push_back(next);
        }
    }

    /// Makes the next move, if the last one is over.
    pub fn act(&mut self, bench: &mut Bench) -> Result<(), BenchError> {
        let now = bench.now();
        if now < self.free_at {
            return Ok(());
        }
        match self.waiting.pop_front() {
            Some(Move::Flip(contact)) => {
                self.free_at = now + BETWEEN_MOVES;
                contact.set_at(bench, now, !contact.is_worked(bench))
            }
            Some(Move::Put(contact, is_down)) => {
                self.free_at = now + if is_down { PRESS } else { BETWEEN_MOVES };
                contact.set_at(bench, now, is_down)
            }
            Some(Move::Tap(contact)) => {
                self.free_at = now + PRESS + BETWEEN_MOVES;
                contact.set_at(bench, now, true)?;
                contact.set_at(bench, now + PRESS, false)
            }
            None => Ok(()),
        }
    }
}
