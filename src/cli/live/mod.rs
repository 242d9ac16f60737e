//! The live board in a terminal. Keys go in and frames come out.

mod console;
mod controls;
mod display;
mod layout;
mod theme;

use std::ops::ControlFlow;

use ratatui::crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

pub use self::console::Console;
use self::theme::Theme;
use crate::bench::{Bench, BenchError};
use crate::view::live::LiveBoard;

/// The most characters in a typed line.
const LONGEST_LINE: usize = 1024;

pub struct Window {
    pub board: LiveBoard,
    title: String,
    theme: Theme,
    /// The line being typed, while the prompt is open.
    typing: Option<String>,
    /// Why the last line was refused.
    complaint: Option<String>,
    /// Why the sources cannot be run as they are now.
    pub refusal: Option<String>,
    /// Those in the sources, a line each.
    pub findings: String,
}

impl Window {
    pub fn new(title: &str, bench: Bench, in_colour: bool) -> Self {
        Self {
            board: LiveBoard::new(bench),
            title: title.replace(char::is_control, "?"),
            theme: Theme::new(in_colour),
            typing: None,
            complaint: None,
            refusal: None,
            findings: String::new(),
        }
    }

    pub fn halt(&mut self, error: &BenchError) {
        (self.refusal, self.board.is_paused) = (Some(error.to_string()), true);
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
            (None, KeyCode::Char(' ' | 'p')) => self.board.is_paused ^= true,
            (None, KeyCode::Char(key @ ('-' | '+' | '='))) => self.board.change_speed(key != '-'),
            (None, KeyCode::Char(key)) => self.board.press(key),
            (Some(line), KeyCode::Char(key)) if !key.is_control() && line.len() < LONGEST_LINE => {
                line.push(key);
            }
            (Some(line), KeyCode::Backspace) => drop(line.pop()),
            (Some(_), KeyCode::Esc) => self.typing = None,
            (Some(_), KeyCode::Enter) => {
                let line = self.typing.take().unwrap_or_default();
                self.complaint = self
                    .board
                    .set(line.trim())
                    .err()
                    .map(|error| error.to_string());
            }
            _ => {}
        }
        ControlFlow::Continue(())
    }
}
