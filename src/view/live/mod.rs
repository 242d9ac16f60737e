//! The live board: any [`Bench`], kept in step with the wall clock and worked by hand.

mod controls;
mod hand;
mod pace;

use std::time::Duration;

use firmware_sim::Time;

pub use self::controls::{Control, Kind, Part};
use self::hand::{Hand, Move};
use self::pace::Pace;
use crate::bench::{Bench, BenchError};
use crate::config::stimulus::parse_value;
use crate::config::{ConfigError, quoted};

/// Of the board's time to the wall's.
const SPEEDS: [f64; 9] = [0.001, 0.01, 0.1, 0.25, 0.5, 1.0, 2.0, 10.0, 100.0];

pub struct LiveBoard {
    pub bench: Bench,
    pub controls: Vec<Control>,
    hand: Hand,
    pace: Pace,
    pub speed: f64,
    pub is_paused: bool,
}

impl LiveBoard {
    /// The board gets its power when the wall clock reads zero.
    pub fn new(bench: Bench) -> Self {
        Self {
            controls: controls_of(&bench),
            speed: 1.0,
            is_paused: false,
            hand: Hand::default(),
            pace: Pace::new(),
            bench,
        }
    }

    /// Powers up another design, with the switches where they are.
    pub fn replace(&mut self, mut bench: Bench) {
        for Control { port, .. } in self.controls.iter().filter(|it| it.kind == Kind::Switches) {
            // The new design may have other switches, or none.
            let _ = self
                .bench
                .input(&port.name)
                .map(|it| bench.set_at(Time::ZERO, &port.name, it.clone()));
        }
        (self.controls, self.hand, self.is_paused) = (controls_of(&bench), Hand::default(), false);
        self.bench = bench;
        self.start_over();
    }

    /// Goes on in step from where the bench is now.
    pub fn start_over(&mut self) {
        self.pace.start_over(self.bench.now());
    }

    /// Goes to the next speed up, or down.
    pub fn change_speed(&mut self, is_faster: bool) {
        let next = match is_faster {
            true => SPEEDS.iter().find(|it| **it > self.speed),
            false => SPEEDS.iter().rfind(|it| **it < self.speed),
        };
        self.speed = next.copied().unwrap_or(self.speed);
    }

    /// Simulates up to the `wall` clock, or as far towards it as one frame can wait for.
    pub fn catch_up(&mut self, wall: &dyn Fn() -> Duration) -> Result<(), BenchError> {
        let (began, from) = (wall(), self.bench.now());
        self.pace.speed = if self.is_paused { 0.0 } else { self.speed };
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

    /// The same for a hand that can hold a button down.
    pub fn put(&mut self, key: char, is_down: bool) {
        let contacts = self
            .controls
            .iter()
            .filter_map(|each| each.contact_for(key));
        contacts.for_each(|it| self.hand.queue(Move::Put(it, is_down)));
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

/// The digits are shown as digits.
fn controls_of(bench: &Bench) -> Vec<Control> {
    let mut controls = Control::all_of(bench.ports());
    controls.retain(|it| !bench.instruments().digits.ports.contains(&it.port.name));
    controls
}
