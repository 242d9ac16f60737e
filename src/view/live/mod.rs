//! The live board: any [`Bench`], kept in step with the wall clock and worked by hand.

mod controls;
mod hand;
mod pace;

use std::time::Duration;

pub use self::controls::{Control, Kind, Part};
use self::hand::Hand;
use self::pace::Pace;
use crate::bench::{Bench, BenchError};
use crate::config::stimulus::parse_value;
use crate::config::{ConfigError, quoted};

pub struct LiveBoard {
    pub bench: Bench,
    pub controls: Vec<Control>,
    hand: Hand,
    pace: Pace,
}

impl LiveBoard {
    /// The board gets its power when the wall clock reads zero.
    pub fn new(bench: Bench) -> Self {
        Self {
            controls: Control::all_of(bench.ports()),
            hand: Hand::default(),
            pace: Pace::new(),
            bench,
        }
    }

    /// Simulates up to the `wall` clock, or as far towards it as one frame can wait for.
    pub fn catch_up(&mut self, wall: &dyn Fn() -> Duration) -> Result<(), BenchError> {
        let (began, from) = (wall(), self.bench.now());
        let stop = self.pace.next_stop(began, from);
        self.hand.act(&mut self.bench)?;
        self.bench.run_until(stop)?;
        self.pace.took(stop - from, wall() - began);
        Ok(())
    }

    /// Its speed as a fraction of the wall clock's, if it is not keeping up.
    pub fn lag(&self) -> Option<f64> {
        self.pace.lag
    }

    /// Works the switch or the button that has this key.
    pub fn press(&mut self, key: char) {
        let moves = self.controls.iter().filter_map(|each| each.move_for(key));
        moves.for_each(|next| self.hand.queue(next));
    }

    /// Obeys `INPUT=VALUE`.
    pub fn set(&mut self, line: &str) -> Result<(), Box<dyn std::error::Error>> {
        if line.is_empty() {
            return Ok(());
        }
        let form = || ConfigError::new(quoted(line), "write INPUT=VALUE, as in sw0=0");
        let (input, value) = line.split_once('=').ok_or_else(form)?;
        let now = self.bench.now();
        Ok(self.bench.set_at(now, input.trim(), parse_value(value)?)?)
    }
}
