//! What is wrong or doubtful in a source that can still be run.

use std::cmp::Reverse;
use std::fmt;

use firmware_sim::SourceLine;

use super::token::Place;

/// The kinds that can make a screen wrong, the likeliest first. They are left out where they can
/// change no pin.
const MISTAKES: [&str; 6] = [
    "one-bit-net",
    "undriven",
    "fixed-comparison",
    "does-not-fit",
    "logic-loop",
    "latch",
];
/// Kinds in which the hardware does other than its author may have seen in a simulator.
const SURPRISES: [&str; 5] = [
    "real-never-equal",
    "missing-file",
    "delay",
    "initial-signal",
    "out-of-range",
];

/// Its message says what is so in its first sentence, and why in the rest.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub struct Finding {
    pub file: String,
    pub line: usize,
    pub id: &'static str,
    pub message: String,
    #[serde(skip)]
    pub gravity: Gravity,
    /// The top's ports that it has any effect on.
    #[serde(skip)]
    pub reaches: Vec<usize>,
}

/// How likely a finding is to be why a screen is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gravity {
    Aside,
    /// Working designs are full of these, so one is told only as the cause of a fault.
    Hint,
    Doubtful,
    Grave,
}

impl Place {
    pub fn finding(&self, id: &'static str, message: impl ToString) -> Finding {
        Finding {
            file: self.file.name.clone(),
            line: self.line,
            id,
            message: message.to_string(),
            gravity: if SURPRISES.contains(&id) {
                Gravity::Doubtful
            } else {
                Gravity::Aside
            },
            reaches: Vec::new(),
        }
    }

    pub fn pointing_at(&self, name: &str) -> SourceLine {
        SourceLine {
            file: self.file.name.clone(),
            line: self.line,
            text: None,
            name: name.to_owned(),
            label: String::new(),
        }
    }
}

impl Finding {
    pub fn weighing(self, gravity: Gravity) -> Self {
        Self { gravity, ..self }
    }

    pub fn is_told(&self) -> bool {
        self.gravity != Gravity::Hint
    }

    pub fn matters_only_at_pins(&self) -> bool {
        MISTAKES.contains(&self.id)
    }

    /// Less for a likelier cause.
    pub fn rank(&self) -> impl Ord + use<> {
        (
            Reverse(self.gravity),
            MISTAKES
                .iter()
                .position(|it| *it == self.id)
                .unwrap_or(MISTAKES.len()),
        )
    }

    /// The first name in its message.
    pub fn subject(&self) -> &str {
        self.message.split('`').nth(1).unwrap_or_default()
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "finding: {}:{}: {}", self.file, self.line, self.message)
    }
}
