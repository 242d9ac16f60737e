//! Printing that does not panic when the reader has gone, as `println!` does.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use anyhow::Context;

/// Writes a result to standard output. A closed pipe is not an error: the reader has had enough.
pub fn show(text: impl Display) -> anyhow::Result<()> {
    let mut out = io::stdout().lock();
    match write!(out, "{text}").and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Writes a line of progress, advice or error to standard error. It may quote a user's file, so
/// whatever a terminal would obey is escaped.
pub fn note(line: impl Display) {
    let escape = |character: char| match character.is_control() && !"\n\t".contains(character) {
        true => character.escape_default().to_string(),
        false => character.to_string(),
    };
    let line: String = line.to_string().chars().map(escape).collect();
    // With standard error gone, there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "{line}");
}

pub fn note_choices(choices: &[String]) {
    if !choices.is_empty() {
        note(format_args!("Chose {}.", choices.join(", ")));
    }
}

/// `path`, with nothing in it that a terminal would obey.
pub fn printable(path: &Path) -> String {
    path.to_string_lossy().replace(char::is_control, "?")
}
