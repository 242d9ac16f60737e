//! Finds why a run went wrong, by replaying it under each plausible repair.
//!
//! The display keeps a `tape` of its pins. A `trial` plays that into a chip, with one thing corrected,
//! and a `reader` adds up how odd the result is. The `search` tries every entry of `repairs`, and
//! keeps the simplest that leaves little oddity. If none does, it tries two together, and then
//! `text` looks at what is shown.

mod backpack;
mod blank;
mod crossing;
mod oddity;
mod reader;
mod repairs;
mod search;
pub(crate) mod tape;
mod text;
mod trial;

pub(crate) use self::search::explain;
use crate::pins::{NAMES, PinSet};
use crate::{Rule, SourceLine};

/// A fault that explains what went wrong, and its repair.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cause {
    /// The kind of fault, such as `crossed-wires`.
    pub id: &'static str,
    /// What is wrong, in a sentence.
    pub message: String,
    /// What to do about it.
    pub fix: String,
    /// The pins at fault, of `E`, `E2`, `RS`, `RW` and `DB0` to `DB7`.
    pub pins: Vec<&'static str>,
    /// The screen once it is corrected, unless that cannot be known.
    pub rows: Option<Vec<String>>,
    /// Whether it leaves the display blank or garbled. A mistake in the text does not.
    pub is_fatal: bool,
    /// The findings that only follow from it.
    pub explains: Vec<Rule>,
    /// Whether it holds as well as the cause before it, and not in its place.
    pub is_further: bool,
    /// The line at fault, or the one that drives the pin.
    pub line: Option<SourceLine>,
}

impl Cause {
    /// A fatal cause, with no pins, rows or findings.
    pub fn new(id: &'static str, message: impl Into<String>, fix: impl Into<String>) -> Self {
        Self {
            id,
            message: message.into(),
            fix: fix.into(),
            pins: Vec::new(),
            rows: None,
            is_fatal: true,
            explains: Vec::new(),
            is_further: false,
            line: None,
        }
    }

    fn at(self, pins: PinSet) -> Self {
        let bits = (0..NAMES.len()).filter(|bit| pins >> bit & 1 == 1);
        let names = bits.map(|bit| {
            if NAMES[bit] == "R/W" {
                "RW"
            } else {
                NAMES[bit]
            }
        });
        Self {
            pins: names.collect(),
            ..self
        }
    }
}

/// `a`, `a and b`, or `a, b and c`.
fn listed(items: impl IntoIterator<Item = String>) -> String {
    let mut items: Vec<String> = items.into_iter().collect();
    let last = items.pop().unwrap_or_default();
    match items.is_empty() {
        true => last,
        false => format!("{} and {last}", items.join(", ")),
    }
}
