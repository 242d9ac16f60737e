//! The live board: any [`Bench`], kept in step with the wall clock and worked from the keyboard.
//!
//! Keys go in and frames come out. The terminal itself belongs to `cli`.

mod controls;
mod glass;
mod hand;
mod layout;
mod pace;
mod theme;

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use self::controls::Control;
use self::hand::Hand;
use self::pace::Pace;
use self::theme::Theme;
use crate::bench::{Bench, BenchError};
use crate::config::stimulus::parse_value;
use crate::config::{ConfigError, quoted};

/// The time from one frame to the next.
pub const FRAME: Duration = Duration::from_millis(33);

/// The most characters in a typed line.
const LONGEST_LINE: usize = 1024;

pub struct LiveBoard {
    bench: Bench,
    title: String,
    theme: Theme,
    controls: Vec<Control>,
    hand: Hand,
    pace: Pace,
    /// The line being typed, while the prompt is open.
    typing: Option<String>,
    /// Why the last line was refused.
    complaint: Option<String>,
}

impl LiveBoard {
    /// The board gets its power now.
    pub fn new(title: &str, bench: Bench, in_colour: bool) -> Self {
        Self {
            title: title.replace(char::is_control, "?"),
            theme: Theme::new(in_colour),
            controls: Control::all_of(bench.ports()),
            hand: Hand::default(),
            pace: Pace::new(Instant::now()),
            typing: None,
            complaint: None,
            bench,
        }
    }

    pub fn bench(&self) -> &Bench {
        &self.bench
    }

    pub fn bench_mut(&mut self) -> &mut Bench {
        &mut self.bench
    }

    /// Simulates up to the wall clock, or as far towards it as one frame can wait for.
    pub fn catch_up(&mut self) -> Result<(), BenchError> {
        let (began, from) = (Instant::now(), self.bench.now());
        let stop = self.pace.next_stop(began, from);
        self.hand.act(&mut self.bench)?;
        self.bench.run_until(stop)?;
        self.pace.took(stop - from, began.elapsed());
        Ok(())
    }

    /// Obeys a key, and breaks if it means quit.
    pub fn press(&mut self, key: KeyEvent) -> ControlFlow<()> {
        // With Alt too it is AltGr, which many keyboards need for plain characters.
        if key.modifiers == KeyModifiers::CONTROL {
            return match key.code {
                KeyCode::Char('c') => ControlFlow::Break(()),
                _ => ControlFlow::Continue(()),
            };
        }
        self.complaint = None;
        match (&mut self.typing, key.code) {
            (None, KeyCode::Char('q' | 'Q')) => return ControlFlow::Break(()),
            (None, KeyCode::Char(':')) => self.typing = Some(String::new()),
            (None, KeyCode::Char(key)) => {
                let moves = self.controls.iter().filter_map(|each| each.move_for(key));
                moves.for_each(|next| self.hand.queue(next));
            }
            (Some(line), KeyCode::Char(key)) if !key.is_control() && line.len() < LONGEST_LINE => {
                line.push(key);
            }
            (Some(line), KeyCode::Backspace) => drop(line.pop()),
            (Some(_), KeyCode::Esc) => self.typing = None,
            (Some(_), KeyCode::Enter) => {
                let line = self.typing.take().unwrap_or_default();
                self.complaint = self.set(line.trim()).err().map(|error| error.to_string());
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }

    /// Obeys `INPUT=VALUE`.
    fn set(&mut self, line: &str) -> Result<(), Box<dyn std::error::Error>> {
        if line.is_empty() {
            return Ok(());
        }
        let form = || ConfigError::new(quoted(line), "write INPUT=VALUE, as in sw0=0");
        let (input, value) = line.split_once('=').ok_or_else(form)?;
        let now = self.bench.now();
        Ok(self.bench.set_at(now, input.trim(), parse_value(value)?)?)
    }
}
