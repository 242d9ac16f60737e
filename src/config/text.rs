//! Unicode text as the display's character codes.

use std::collections::BTreeMap;
use std::str::FromStr;

use unicode_normalization::UnicodeNormalization;

use super::{ConfigError, LcdConfig, quoted};
use crate::hd44780::Charset;

/// CGRAM holds this many characters.
const MOST_GLYPHS: usize = 8;

/// A character of the user's own, read from `♥=00,0a,1f,1f,0e,04,00,00`: eight rows of five dots.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Glyph {
    pub(crate) character: char,
    pub(crate) rows: [u8; 8],
}

impl FromStr for Glyph {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let refuse = |cause: &str| ConfigError::new(quoted(text), cause);
        let form = "a glyph is one character, `=`, and eight hexadecimal rows, \
                    as in ♥=00,0a,1f,1f,0e,04,00,00";
        let (name, rows) = text.rsplit_once('=').ok_or_else(|| refuse(form))?;
        let [character] = composed(name).collect::<Vec<_>>()[..] else {
            return Err(refuse(form));
        };
        let row = |row: &str| {
            let digits = row.trim().to_ascii_lowercase();
            match u8::from_str_radix(digits.strip_prefix("0x").unwrap_or(&digits), 16) {
                Ok(dots @ ..=0x1f) => Ok(dots),
                _ => Err(refuse(&format!(
                    "{} is not a row of five dots, 00 to 1f",
                    quoted(row)
                ))),
            }
        };
        let rows = rows.split(',').map(row).collect::<Result<Vec<_>, _>>()?;
        Ok(Self {
            character,
            rows: rows.try_into().map_err(|_| refuse(form))?,
        })
    }
}

/// One `char` for each cell, however an accent was typed, and whether or not as an emoji.
pub(crate) fn composed(text: &str) -> impl Iterator<Item = char> {
    text.nfc()
        .filter(|character| !matches!(character, '\u{fe0e}' | '\u{fe0f}'))
}

impl LcdConfig {
    /// Adds a glyph, which text then uses in place of the ROM's character. There is room for eight.
    pub fn define(&mut self, glyph: Glyph) -> Result<(), ConfigError> {
        let place = format!("glyph {}", named(glyph.character));
        if self
            .glyphs
            .iter()
            .any(|known| known.character == glyph.character)
        {
            return Err(ConfigError::new(place, "it is defined twice"));
        }
        if self.glyphs.len() == MOST_GLYPHS {
            return Err(ConfigError::new(
                place,
                "the display holds only eight glyphs",
            ));
        }
        self.glyphs.push(glyph);
        Ok(())
    }

    /// The code that shows `character`, or why there is none.
    pub(crate) fn code(&self, character: char) -> Result<u8, String> {
        let glyph = self
            .glyphs
            .iter()
            .position(|glyph| glyph.character == character);
        let code = glyph
            .map(|slot| slot as u8)
            .or_else(|| self.charset.code(character));
        code.ok_or_else(|| {
            let (character, rom) = (named(character), self.charset);
            format!(
                "{character} is not in the display's character ROM, {rom}; define it with --glyph"
            )
        })
    }

    /// Each character that the display can show, with its code.
    pub(crate) fn repertoire(&self) -> BTreeMap<char, u8> {
        // The ohm sign has a code only through its composed form, the Greek letter.
        let characters = Charset::candidates()
            .chain(['\u{2126}'])
            .chain(self.glyphs.iter().map(|glyph| glyph.character));
        let code = |character| self.code(std::iter::once(character).nfc().next()?).ok();
        characters
            .filter_map(|character| Some((character, code(character)?)))
            .collect()
    }

    /// The codes of `text`, which stands at `place`.
    pub(crate) fn encode(&self, text: &str, place: &str) -> Result<Vec<u8>, ConfigError> {
        let code = |(character, column)| {
            self.code(character)
                .map_err(|cause| ConfigError::new(format!("{place}, column {column}"), cause))
        };
        composed(text).zip(1..).map(code).collect()
    }

    /// Refuses more rows than the display has.
    pub(crate) fn check_row_count(&self, rows: usize) -> Result<(), ConfigError> {
        if rows > self.size.rows() {
            let (size, most) = (self.size, self.size.rows());
            let cause = format!("{rows} rows were given, but a {size} display has {most}");
            return Err(ConfigError::new("text", cause));
        }
        Ok(())
    }

    /// The codes of each row, none being longer than `longest`.
    pub(crate) fn encode_rows(
        &self,
        rows: &[impl AsRef<str>],
        longest: usize,
    ) -> Result<Vec<Vec<u8>>, ConfigError> {
        self.check_row_count(rows.len())?;
        let encode = |(row, number): (&str, usize)| {
            let place = format!("text row {number}");
            match composed(row).count() {
                length if length > longest => {
                    let cause = format!(
                        "{} has {length} characters, but only {longest} fit",
                        quoted(row)
                    );
                    Err(ConfigError::new(place, cause))
                }
                _ => self.encode(row, &place),
            }
        };
        rows.iter()
            .map(AsRef::as_ref)
            .zip(1..)
            .map(encode)
            .collect()
    }
}

fn named(character: char) -> String {
    format!(
        "{} (U+{:04X})",
        quoted(&character.to_string()),
        u32::from(character)
    )
}
