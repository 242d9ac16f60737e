//! Rows with wildcards: `?` is one cell, `*` any run of cells, and `\` makes the next plain.

use std::fmt;

use unicode_normalization::UnicodeNormalization;

use super::timeline::{Cell, Picture};
use crate::config::{LcdConfig, composed};

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Plain(Cell),
    One,
    /// The same, but not one of the cells that are followed.
    Spare,
    Run,
}

pub(super) struct Pattern {
    rows: Vec<Vec<Part>>,
    /// As the scenario has it.
    text: String,
    pub subject: Subject,
    /// If there are any, every other character is dropped from the screen first.
    only: Vec<Cell>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    Glass,
    Leds,
    Digits,
}

impl Pattern {
    /// The cells and the rows that it leaves out must be blank.
    pub fn of_glass(rows: &[String], only: &str, lcd: &LcdConfig) -> Result<Self, String> {
        if rows.len() > lcd.size.rows() {
            return Err(format!(
                "there are {} rows here, and the display has {}",
                rows.len(),
                lcd.size.rows()
            ));
        }
        let parsed = rows.iter().map(|row| {
            let mut parts = parts(row.trim_end_matches(' '), |character| lcd.code(character))?;
            let spare = parts.iter_mut().filter(|it| {
                matches!(it, Part::Plain((_, '_'))) && !only.is_empty() && !only.contains('_')
            });
            spare.for_each(|it| *it = Part::Spare);
            match parts.iter().filter(|&&part| part != Part::Run).count() {
                cells if cells > lcd.size.columns() => Err(format!(
                    "a row here needs {cells} cells, and the display has {}",
                    lcd.size.columns()
                )),
                _ => Ok(parts),
            }
        });
        let quoted: Vec<_> = rows.iter().map(|row| format!("\"{row}\"")).collect();
        Ok(Self {
            rows: parsed.collect::<Result<_, _>>()?,
            text: match only {
                "" => format!("[{}]", quoted.join(", ")),
                _ => format!("[{}] (of only {only})", quoted.join(", ")),
            },
            only: composed(only)
                .map(|it| Ok((lcd.code(it)?, it)))
                .collect::<Result<_, String>>()?,
            subject: Subject::Glass,
        })
    }

    /// It ends with LED 0. The higher LEDs that it leaves out may be anything.
    pub fn of_leds(digits: &str) -> Result<Self, String> {
        let code = |digit| match digit {
            '0' | '1' => Ok(digit as u8),
            _ => {
                Err("write 1 for an LED that is lit, 0 for one that is dark, or ? or *".to_owned())
            }
        };
        Ok(Self {
            rows: vec![parts(&format!("*{digits}"), code)?],
            text: format!("the LEDs at {digits}"),
            subject: Subject::Leds,
            only: Vec::new(),
        })
    }

    /// Dark digits at either end do not count, and nor does a letter's case.
    pub fn of_digits(text: &str) -> Result<Self, String> {
        let code = |it: char| {
            u8::try_from(it.to_ascii_uppercase()).map_err(|_| format!("no digit can show {it:?}"))
        };
        Ok(Self {
            rows: vec![parts(text.trim(), code)?],
            text: format!("the digits at \"{text}\""),
            subject: Subject::Digits,
            only: Vec::new(),
        })
    }

    /// As it was written, for a picture of it.
    pub fn codes(&self) -> Option<Vec<Vec<u8>>> {
        let code = |part: &Part| match part {
            Part::Plain((code, _)) => *code,
            Part::One | Part::Spare => b'?',
            Part::Run => b'*',
        };
        (self.subject == Subject::Glass).then(|| {
            self.rows
                .iter()
                .map(|row| row.iter().map(code).collect())
                .collect()
        })
    }

    /// If `picture` matches, the cells under each `?`, or all its cells if there is no `?`.
    pub fn find(&self, picture: &Picture) -> Option<Vec<Cell>> {
        let mut marked = Vec::new();
        for (index, cells) in picture.rows().iter().enumerate() {
            let counts = |cell: &Cell| {
                self.only.is_empty() || self.only.iter().any(|&it| is_alike(it, *cell))
            };
            let cells = &Vec::from_iter(cells.iter().copied().filter(counts));
            marked.extend(find_in_row(
                self.rows.get(index).map_or(&[], Vec::as_slice),
                cells,
            )?);
        }
        Some(if marked.is_empty() {
            picture.rows().concat()
        } else {
            marked
        })
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

fn parts(text: &str, code: impl Fn(char) -> Result<u8, String>) -> Result<Vec<Part>, String> {
    let (mut characters, mut parts) = (composed(text), Vec::new());
    while let Some(character) = characters.next() {
        let plain = |character| Ok::<_, String>(Part::Plain((code(character)?, character)));
        parts.push(match character {
            '?' => Part::One,
            '*' => Part::Run,
            // Blanks at a row's end were cut off, so that is what a last `\` stood before.
            '\\' => plain(characters.next().unwrap_or(' '))?,
            _ => plain(character)?,
        });
    }
    Ok(parts)
}

/// The cells under each `?`, with each `*` as short as it can be.
fn find_in_row(parts: &[Part], cells: &[Cell]) -> Option<Vec<Cell>> {
    let (mut part, mut cell, mut marked) = (0, 0, Vec::new());
    // Where to go on from if the last `*` takes one more cell.
    let mut retry = None;
    loop {
        match (parts.get(part), cells.get(cell)) {
            (None, _) if cells[cell..].iter().all(|&(_, shown)| shown == ' ') => {
                return Some(marked);
            }
            (Some(Part::Run), _) => {
                part += 1;
                retry = Some((part, cell + 1, marked.len()));
                continue;
            }
            (Some(Part::One), Some(&shown)) => marked.push(shown),
            (Some(Part::Spare), Some(_)) => {}
            (Some(&Part::Plain(wanted)), Some(&shown)) if is_alike(wanted, shown) => {}
            _ => {
                let kept;
                (part, cell, kept) = retry.filter(|&(_, cell, _)| cell <= cells.len())?;
                retry = Some((part, cell + 1, kept));
                marked.truncate(kept);
                continue;
            }
        }
        (part, cell) = (part + 1, cell + 1);
    }
}

/// Codes 8 to 15 show the same glyphs as 0 to 7, and a ROM has some characters twice.
fn is_alike((code, character): Cell, (shown_code, shown): Cell) -> bool {
    code == if shown_code < 16 {
        shown_code % 8
    } else {
        shown_code
    } || character == shown
        || (!shown.is_ascii() && std::iter::once(shown).nfc().eq([character]))
}
