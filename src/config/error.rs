//! What is wrong with a request or a source, and where.

use std::fmt;
use std::path::Path;

use super::disk::{Disk, Entry};
use super::file::line_of;

/// A request that cannot be met: where it was made, and why not.
#[derive(Clone, Debug)]
pub struct ConfigError {
    /// An option, a value or a file.
    pub(crate) place: String,
    /// In that file, from 1.
    pub(crate) line: Option<usize>,
    pub(crate) cause: String,
    /// The text of that line, once it has been looked up.
    pub(crate) quotation: Option<Box<str>>,
}

impl ConfigError {
    pub(crate) fn new(place: impl ToString, cause: impl ToString) -> Self {
        Self {
            place: place.to_string(),
            line: None,
            cause: cause.to_string(),
            quotation: None,
        }
    }

    pub(crate) fn in_line(file: &str, line: usize, cause: impl ToString) -> Self {
        Self {
            line: Some(line),
            ..Self::new(file, cause)
        }
    }

    /// For a place as a netlist has it, `FILE:LINE`.
    pub(crate) fn in_source(place: &str, cause: impl ToString) -> Self {
        match place
            .rsplit_once(':')
            .map(|(file, line)| (file, line.parse()))
        {
            Some((file, Ok(line))) => Self::in_line(file, line, cause),
            _ => Self::new(place, cause),
        }
    }

    /// With `advice` on a line of its own, if there is any.
    pub(crate) fn advising(mut self, advice: Option<&str>) -> Self {
        self.cause.extend(advice.map(|it| format!("\n{it}")));
        self
    }

    /// With the text of its line, if it has one on `disk`.
    pub(crate) fn quoting(mut self, disk: &dyn Disk) -> Self {
        let look_up = || line_of(disk, Path::new(&self.place), self.line?);
        self.quotation = self.quotation.clone().or_else(look_up);
        self
    }

    /// Whether the fault is in what a file holds, and not in how the command was typed.
    #[doc(hidden)]
    pub fn is_in_a_file(&self, disk: &dyn Disk) -> bool {
        disk.is(Entry::File, Path::new(&self.place))
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.line.map_or(String::new(), |it| format!(":{it}"));
        write!(f, "{}{line}: {}", self.place, self.cause)
    }
}

impl std::error::Error for ConfigError {}

/// A user's text in backquotes, shortened, and with nothing in it that a terminal would obey.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 48;
    let mut shown = String::new();
    for character in text.chars().take(LONGEST) {
        match character {
            '\\' | '\'' | '"' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    let more = text.chars().nth(LONGEST).map_or("", |_| "...");
    format!("`{shown}{more}`")
}
