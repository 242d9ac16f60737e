//! Codes on the screen that are not the characters that were meant.

use super::{Mistake, Page};
use crate::cause::{Cause, listed};
use crate::instruction::Instruction;
use crate::rom::FIRST_ROM_CODE;

pub(super) fn undefined_glyph(page: &Page) -> Option<Mistake> {
    let is_undefined = |code: &u8| *code < FIRST_ROM_CODE && page.glyphs >> (code % 8) & 1 == 0;
    let is_break = |code: &u8| b"\r\n".contains(code) && is_undefined(code);
    let mut shown: Vec<u8> = page
        .codes
        .concat()
        .into_iter()
        .filter(is_undefined)
        .collect();
    let count = shown.len();
    shown.sort_unstable();
    shown.dedup();
    let names = listed(shown.iter().map(|code| format!("0x{code:02X}")));
    let with = |meant: fn(u8) -> u8| {
        let correction = |code: &u8| {
            if is_undefined(code) {
                meant(*code)
            } else {
                *code
            }
        };
        page.codes
            .iter()
            .map(|row| row.iter().map(correction).collect())
            .collect()
    };
    // Digits fill their places, and the zeros that end or pad a string run to the end of it.
    let ends_text = |row: &Vec<u8>| {
        row.windows(2)
            .all(|pair| pair[0] != 0 || matches!(pair[1], 0 | b' '))
    };
    let follows_letter = |row: &Vec<u8>| {
        row.windows(2)
            .any(|pair| pair[0].is_ascii_alphabetic() && pair[1] == 0)
    };
    // Verilog pads a string on its left.
    let leads_text = |row: &Vec<u8>| {
        let rest = &row[row.iter().take_while(|&&code| code == 0).count()..];
        !rest.contains(&0) && (rest.len() + 2 <= row.len() || rest.len() == row.len())
    };
    let are_digits = page.glyphs == 0 && (shown.len() > 2 || count <= 8);
    let never_defined = match shown.len() {
        1 => format!("{names} would be a glyph, and was never defined"),
        _ => format!("{names} would be glyphs, and were never defined"),
    };
    Some(match shown[..] {
        [] => return None,
        _ if overlapping_glyphs(page, &shown) => {
            let message = format!(
                "{never_defined}: the glyphs' addresses go in steps of 1, so each overwrites the last."
            );
            let fix = "Glyph addresses go in steps of 8: 0x40 for glyph 0, 0x48 for glyph 1, 0x50 for glyph 2.";
            (Cause::new("glyph-address", message, fix), None)
        }
        _ if shown.iter().all(is_break) => {
            let message = format!(
                "{names} is no line feed here: the display takes it as a glyph that was never defined."
            );
            let fix = "Send the instruction 0xC0 to go to the second row.";
            let lines = page
                .codes
                .iter()
                .flat_map(|row| row.split(|code| *code == shown[0]));
            let mut lines: Vec<Vec<u8>> = lines
                .map(|line| {
                    line.iter()
                        .copied()
                        .filter(|code| !is_break(code))
                        .collect()
                })
                .collect();
            lines.resize(page.codes.len(), Vec::new());
            (Cause::new("line-feed", message, fix), Some(lines))
        }
        [0] if count > 4
            || page.codes.iter().all(leads_text)
            || page.codes.iter().all(ends_text) && page.codes.iter().any(follows_letter) =>
        {
            let message =
                "0x00 is shown as a glyph that was never defined: it may end or pad a string.";
            let fix = "Send a space, 0x20, for an empty cell. For the digit 0, send 0x30; for a glyph, define it first.";
            (
                Cause::new("undefined-glyph", message, fix),
                Some(with(|_| b' ')),
            )
        }
        _ if !are_digits => {
            let fix =
                "Define each glyph before it is shown, or look for what else sends such a code.";
            (
                Cause::new("undefined-glyph", never_defined + ".", fix),
                None,
            )
        }
        _ => {
            let message = format!("{never_defined}: a number seems to be sent without 0x30.");
            let fix =
                "Add 0x30 to each digit to make it a character. For a glyph, define it first.";
            (
                Cause::new("undefined-glyph", message, fix),
                Some(with(|digit| b"0123456789ABCDEF"[usize::from(digit)])),
            )
        }
    })
}

/// Whether every one of `missing` would be defined, had each address been 8 times as far up.
fn overlapping_glyphs(page: &Page, missing: &[u8]) -> bool {
    let is_set = |glyph: u8| {
        (page.steps.iter()).any(|it| it.instruction == Instruction::CgramAddress(glyph))
    };
    missing.iter().all(|code| code % 8 != 0 && is_set(code % 8))
}

pub(super) fn utf8(page: &Page) -> Option<Mistake> {
    // The display may cut a row's last character short.
    let decode = |row: &Vec<u8>| match str::from_utf8(row) {
        Err(error) if error.error_len().is_some() => None,
        _ => Some(row.utf8_chunks().next()?.valid().to_owned()),
    };
    let rows: Vec<String> = page.codes.iter().map(decode).collect::<Option<_>>()?;
    let text: Vec<char> = rows.join(" ").chars().collect();
    // Some pairs of katakana are valid UTF-8 too.
    let is_meant = |n: usize| {
        let beside_ascii = text[n.saturating_sub(1)..text.len().min(n + 2)]
            .iter()
            .any(char::is_ascii_alphanumeric);
        let has_blank = text[n].to_string().bytes().any(|byte| byte <= 0xa0);
        beside_ascii || has_blank || page.rom.code(text[n]).is_some()
    };
    let mut foreign: Vec<char> = Vec::new();
    for n in
        (0..text.len()).filter(|&n| !text[n].is_ascii() && !text[n].is_control() && is_meant(n))
    {
        foreign.extend((!foreign.contains(&text[n])).then_some(text[n]));
    }
    let first = foreign.first()?;
    let bytes = first
        .to_string()
        .bytes()
        .map(|byte| format!("0x{byte:02X}"))
        .collect::<Vec<_>>()
        .join(" ");
    let message = format!(
        "The text is sent as UTF-8, which the display does not know: {bytes} is '{first}'."
    );
    let (known, unknown): (Vec<char>, Vec<char>) = foreign
        .iter()
        .take(6)
        .partition(|&&c| page.rom.code(c).is_some());
    let codes = known
        .iter()
        .filter_map(|&c| Some(format!("0x{:02X} for '{c}'", page.rom.code(c)?)));
    let fixes = [
        (!known.is_empty()).then(|| format!("Send the ROM's own code: {}.", listed(codes))),
        (!unknown.is_empty()).then(|| {
            format!(
                "This ROM lacks {}: define a glyph for each.",
                listed(unknown.iter().map(|c| format!("'{c}'")))
            )
        }),
    ];
    let fix = fixes.into_iter().flatten().collect::<Vec<_>>().join(" ");
    let encode = |row: &String| {
        let code = |c: char| {
            if c.is_ascii() {
                Some(c as u8)
            } else {
                page.rom.code(c)
            }
        };
        row.chars().map(code).collect::<Option<Vec<u8>>>()
    };
    Some((
        Cause::new("utf8", message, fix),
        rows.iter().map(encode).collect(),
    ))
}
