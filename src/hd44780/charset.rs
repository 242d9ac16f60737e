use std::fmt;

use unicode_normalization::UnicodeNormalization;

/// The character ROM, which is the suffix of the chip's part number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Charset {
    /// Japanese; by far the most common
    #[default]
    A00,
    /// European
    A02,
}

/// Runs of characters, by the code of the first. A space is a code with no Unicode character.
type Runs = &'static [(u8, &'static str)];

const A00: Runs = &[
    (0x5c, "¥"),
    (0x7e, "→←"),
    (0xe0, "αäβεµσρ √   ¢ ñö  θ∞ΩüΣπ  千万円÷ █"),
    // Stand-ins that look right on the screen.
    (0xa5, "·"),
    (0xdf, "°"),
    (0xe2, "ß"),
];

const A02: Runs = &[
    (0x10, "▶◀“”⏫⏬●↵↑↓→←≤≥▲▼"),
    (0x5c, "\\"),
    (0x7e, "~⌂БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩‖"),
    (0xa8, "ƒ   ЮЯ ‘    ₧   ω"),
    (0xd8, "Φ"),
    (0xf8, "φ"),
    // The ROM leaves out the Cyrillic capitals that look like other letters.
    (b'A', "АВС Е  Н  К М ОР   Т   Х"),
    (0x92, "Г"),
    (0xd8, "Ф"),
];

/// The codes at which A02 departs from Latin-1.
const A02_NOT_LATIN_1: [u8; 9] = [0xa0, 0xa8, 0xac, 0xad, 0xaf, 0xb4, 0xb8, 0xd8, 0xf8];

impl Charset {
    /// Every character that [`Charset::code`] may know, and some more.
    pub(crate) fn candidates() -> impl Iterator<Item = char> {
        let runs = A00.iter().chain(A02).flat_map(|(_, run)| run.chars());
        let katakana = '\u{ff61}'..='\u{ff9f}';
        (' '..='\u{ff}')
            .chain(['\u{3bc}'])
            .chain(runs)
            .chain(katakana.clone())
            .chain(katakana.flat_map(|half| std::iter::once(half).nfkc()))
    }

    /// The code that shows `character`, which must be in composed form.
    pub(crate) fn code(self, character: char) -> Option<u8> {
        // Keyboards give either of these for "micro".
        let character = if character == '\u{3bc}' {
            '\u{b5}'
        } else {
            character
        };
        match (self, u8::try_from(character)) {
            (_, Ok(code @ b' '..=b'}')) if code != b'\\' => Some(code),
            (Self::A02, Ok(code @ 0xa0..)) if !A02_NOT_LATIN_1.contains(&code) => Some(code),
            (Self::A02, _) => find(A02, character),
            (Self::A00, _) => find(A00, character).or_else(|| katakana(character)),
        }
    }
}

fn find(runs: Runs, character: char) -> Option<u8> {
    runs.iter().find_map(|(first, run)| {
        Some(first + run.chars().position(|known| known == character)? as u8)
    })
}

/// A00 holds Unicode's half-width katakana in their order; the full-width forms are taken too.
fn katakana(character: char) -> Option<u8> {
    let mut codes = (0xa1..=0xdf).zip('\u{ff61}'..);
    let matches = |half: char| half == character || std::iter::once(half).nfkc().eq([character]);
    codes.find(|&(_, half)| matches(half)).map(|(code, _)| code)
}

impl fmt::Display for Charset {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{self:?}")
    }
}
