//! Tokens as a file for a tool, with the way back from its lines to the user's.

use std::time::Duration;

use super::token::{Kind, Place, Token, bytes, run_of};
use crate::config::ConfigError;
use crate::job::Limits;

/// For each run of a tool that reads a user's source, where a loop may never end.
pub(crate) const LIMITS: Limits = Limits {
    time: Some(Duration::from_secs(20)),
    memory_bytes: Some(2 << 30),
};

#[derive(Clone)]
pub(crate) struct Listing {
    pub name: &'static str,
    pub bytes: Vec<u8>,
    places: Vec<Place>,
    /// Each token's line and column, from 1.
    pub positions: Vec<(u32, u32)>,
}

impl Listing {
    pub fn new(name: &'static str, tokens: &[Token]) -> Result<Self, ConfigError> {
        let (mut text, mut places) = (String::new(), Vec::<Place>::new());
        let (mut positions, mut column) = (Vec::new(), 1);
        for token in tokens {
            if token.kind == Kind::Fault {
                return Err(token.place.error(&token.text));
            }
            if places.last() != Some(&token.place) {
                text += if places.is_empty() { "" } else { "\n" };
                places.push(token.place.clone());
                column = 1;
            }
            column += token.attributes.chars().count() as u32;
            positions.push((places.len() as u32, column));
            // With a space after each, no two tokens can turn into a third.
            text.extend([&token.attributes, &token.text, " "]);
            column += token.text.chars().count() as u32 + 1;
        }
        Ok(Self {
            name,
            bytes: bytes(&(text + "\n")),
            places,
            positions,
        })
    }

    /// Where the user wrote the line of this number.
    pub fn place(&self, line: &str) -> Option<&Place> {
        self.places.get(line.parse::<usize>().ok()?.checked_sub(1)?)
    }

    /// The line, in lower case, that a tool's `FILE:LINE:` message is about.
    pub fn line(&self, message: &str) -> Option<String> {
        let number: usize = message.split(':').nth(1)?.parse().ok()?;
        let line = self
            .bytes
            .split(|&it| it == b'\n')
            .nth(number.checked_sub(1)?)?;
        Some(String::from_utf8_lossy(line).to_ascii_lowercase())
    }

    /// Where a line is that is known to be near one of the user's.
    pub fn nearest_place(&self, line: u32) -> &Place {
        &self.places[(line as usize).clamp(1, self.places.len()) - 1]
    }

    /// A tool's words with the user's places, and with nothing that a terminal would obey.
    pub fn restore(&self, words: &str) -> String {
        let mut parts = words.split(self.name);
        let mut text = parts.next().unwrap_or_default().to_owned();
        for part in parts {
            let after_colon = part.strip_prefix(':').unwrap_or_default();
            let (line, rest) = after_colon.split_at(run_of(after_colon, |c| c.is_ascii_digit()));
            // Columns are not the user's.
            let columns = run_of(rest, |c| c.is_ascii_digit() || ".-:".contains(c));
            let columns = rest[..columns].trim_end_matches(['.', '-', ':']).len();
            match self.place(line) {
                Some(place) => text += &format!("{place}{}", &rest[columns..]),
                None if line.is_empty() => text += &format!("the design{part}"),
                None => text += &format!("the design{}", &rest[columns..]),
            }
        }
        text.replace('\r', "")
            .replace(|c: char| c.is_control() && c != '\n', " ")
    }
}
