//! Scripts: hexadecimal words as `$readmemh` reads them, with quoted text and waits.

use std::time::Duration;

use super::file::TextFile;
use super::units::{LONGEST_TIME, parse_time};
use super::{ConfigError, LcdConfig, Script, quoted};
use crate::hd44780::Word;

pub(crate) const MOST_WORDS: usize = 4096;

impl Script {
    pub(crate) fn from_file(file: &TextFile, config: &LcdConfig) -> Result<Self, ConfigError> {
        let mut reader = Reader {
            config,
            rest: &file.text,
            script: Self::from_iter([]),
        };
        while let Some(item) = reader.next_item() {
            let offset = file.text.len() - item.len();
            reader
                .read_item()
                .map_err(|cause| file.error_at(offset, cause))?;
        }
        if reader.script.words.is_empty() {
            return Err(file.error("it holds no words"));
        }
        Ok(reader.script)
    }
}

struct Reader<'a> {
    config: &'a LcdConfig,
    rest: &'a str,
    script: Script,
}

impl<'a> Reader<'a> {
    /// The text from the next item on, if there is one.
    fn next_item(&mut self) -> Option<&'a str> {
        self.rest = self.rest.trim_start();
        (!self.rest.is_empty()).then_some(self.rest)
    }

    fn read_item(&mut self) -> Result<(), String> {
        if self.rest.starts_with("//") {
            self.take_until(|c| c == '\n');
        } else if let Some(comment) = self.rest.strip_prefix("/*") {
            self.rest = comment
                .split_once("*/")
                .ok_or("this comment has no closing */")?
                .1;
        } else if let Some(text) = self.rest.strip_prefix('"') {
            self.read_text(text, '"')?;
        } else if let Some(text) = self.rest.strip_prefix('“') {
            self.read_text(text, '”')?;
        } else {
            // A lone `/` ends no token, or the reader would stand still on it.
            let skipped = usize::from(self.rest.starts_with('/'));
            let length = self.rest[skipped..].find(|c: char| c.is_whitespace() || c == '/');
            let token;
            (token, self.rest) = self
                .rest
                .split_at(length.map_or(self.rest.len(), |at| at + skipped));
            self.read_token(token)?;
        }
        Ok(())
    }

    fn take_until(&mut self, ends: impl Fn(char) -> bool) -> &'a str {
        let taken;
        (taken, self.rest) = self
            .rest
            .split_at(self.rest.find(ends).unwrap_or(self.rest.len()));
        taken
    }

    fn read_token(&mut self, token: &str) -> Result<(), String> {
        if token.eq_ignore_ascii_case("wait") {
            let time = self.take_until(|c| c == '\n' || c == '/').trim();
            return self.wait(parse_time(time).map_err(|error| error.to_string())?);
        }
        if let Some(address) = token.strip_prefix('@') {
            let next = self.script.words.len();
            return match hexadecimal(address) {
                Some(address) if address == next => Ok(()),
                _ => Err(format!(
                    "{} would leave a gap; the next word is @{next:x}",
                    quoted(token)
                )),
            };
        }
        match hexadecimal(token) {
            Some(word @ ..=0x1ff) => self.push(Word {
                rs: word > 0xff,
                byte: word as u8,
            }),
            Some(_) => Err(format!(
                "{} is more than 1FF: a word is RS in bit 8, and a byte",
                quoted(token)
            )),
            None => Err(format!(
                "{} is not a hexadecimal word such as 0148, \"quoted text\" or `wait 500ms`",
                quoted(token)
            )),
        }
    }

    fn read_text(&mut self, after_quote: &'a str, closing: char) -> Result<(), String> {
        let mut characters = after_quote.chars();
        let mut text = String::new();
        loop {
            match characters.next() {
                None | Some('\n') => return Err("this text has no closing quote".to_owned()),
                Some(character) if character == closing => break,
                Some('\\') if characters.as_str().starts_with(['"', '\\']) => {
                    text.extend(characters.next())
                }
                Some(character) => text.push(character),
            }
        }
        self.rest = characters.as_str();
        let codes = self
            .config
            .encode(&text, "in the text")
            .map_err(|error| error.to_string())?;
        codes
            .into_iter()
            .try_for_each(|code| self.push(Word::data(code)))
    }

    fn push(&mut self, word: Word) -> Result<(), String> {
        if let Some(bus) = word.selects_bus().filter(|&bus| bus != self.config.bus) {
            let (byte, asked, wired) = (word.byte, bus.bits(), self.config.bus.bits());
            return Err(format!(
                "{byte:04X} would switch the display to {asked} bits, but the bus has {wired}"
            ));
        }
        if self.script.words.len() == MOST_WORDS {
            return Err(format!("a script has at most {MOST_WORDS} words"));
        }
        self.script.words.push(word);
        self.script.pauses.push(Duration::ZERO);
        Ok(())
    }

    fn wait(&mut self, time: Duration) -> Result<(), String> {
        let pause = &mut self.script.pauses[self.script.words.len()];
        *pause += time;
        if *pause > LONGEST_TIME {
            return Err(format!(
                "the waits between two words may add up to {LONGEST_TIME:?}"
            ));
        }
        Ok(())
    }
}

fn hexadecimal(token: &str) -> Option<usize> {
    let digits = token.replace('_', "");
    let is_hexadecimal =
        !digits.is_empty() && digits.chars().all(|digit| digit.is_ascii_hexdigit());
    is_hexadecimal.then(|| usize::from_str_radix(&digits, 16).unwrap_or(usize::MAX))
}
