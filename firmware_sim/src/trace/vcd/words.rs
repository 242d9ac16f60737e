//! Splits a VCD file into words, in constant memory.

use std::io::BufRead;

use crate::trace::Error;

/// Room for the value of a very wide vector.
const LONGEST_WORD: usize = 1 << 24;

pub(super) struct Words<R> {
    input: R,
    word: Vec<u8>,
    pub line: u64,
    /// Whether the end of the file, rather than white space, ended the last word.
    pub was_cut: bool,
}

impl<R: BufRead> Words<R> {
    pub fn new(input: R) -> Self {
        Self {
            input,
            word: Vec::new(),
            line: 1,
            was_cut: false,
        }
    }

    /// The last word that was read.
    pub fn word(&self) -> &[u8] {
        &self.word
    }

    /// Reads a word, and returns whether there was one.
    pub fn advance(&mut self) -> Result<bool, Error> {
        self.word.clear();
        loop {
            let buffer = self.input.fill_buf()?;
            if buffer.is_empty() {
                self.was_cut |= !self.word.is_empty();
                return Ok(!self.word.is_empty());
            }
            let mut start = 0;
            while self.word.is_empty() && buffer.get(start).is_some_and(u8::is_ascii_whitespace) {
                self.line += u64::from(buffer[start] == b'\n');
                start += 1;
            }
            let rest = &buffer[start..];
            let end = rest.iter().position(u8::is_ascii_whitespace);
            let length = end.unwrap_or(rest.len());
            self.word.extend_from_slice(&rest[..length]);
            self.input.consume(start + length);
            if end.is_some() {
                return Ok(true);
            }
            if self.word.len() > LONGEST_WORD {
                return Err(self.error("a word runs on for megabytes"));
            }
        }
    }

    /// The words up to the next `$end`, or `None` if the file ends first.
    pub fn until_end(&mut self) -> Result<Option<Vec<String>>, Error> {
        /// Only a comment is longer, and only its start matters.
        const KEPT_BYTES: usize = 1 << 16;
        let (mut words, mut bytes) = (Vec::new(), 0);
        while self.advance()? {
            if self.word == b"$end" {
                return Ok(Some(words));
            }
            bytes += self.word.len();
            if bytes <= KEPT_BYTES {
                words.push(String::from_utf8_lossy(&self.word).into_owned());
            }
        }
        Ok(None)
    }

    pub fn error(&self, problem: impl std::fmt::Display) -> Error {
        Error::at_line(self.line, problem)
    }
}
