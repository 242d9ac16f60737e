//! The files that `$readmemh` and `$readmemb` name.

use std::ops::Range;
use std::rc::Rc;

use super::{Edit, filled};
use crate::config::user_design::Source;
use crate::config::{ConfigError, quoted};
use crate::import::cells;
use crate::import::project::Files;
use crate::import::token::{Kind, Token, Tokens, bytes};

/// Of names that are put together from parts, so many are looked for.
const MOST_SPELLINGS: usize = 10_000;

/// The files that a design may read into its memories, copied under plain names.
pub(in crate::import::verilog) struct MemoryFiles {
    /// Each string that names one, and the file.
    named: Vec<(Token, Rc<Source>)>,
    pub notes: Vec<String>,
}

impl MemoryFiles {
    const MISSING: &str = "lcdgen_missing.mem";

    /// A name may come through a parameter, so any string of the design may be one.
    pub fn of(design: &[Token], files: &Files) -> Self {
        let (mut named, mut notes) = (Vec::<(Token, _)>::new(), Vec::new());
        let arguments: Vec<_> = calls(design).map(|at| at + 2).collect();
        let (mut at, mut budget) = (0, MOST_SPELLINGS);
        while at < design.len() && !arguments.is_empty() {
            let is_argument = arguments.contains(&at);
            let names = spellings(design, at, is_argument, &mut budget);
            let near = &design[at];
            at = if names.is_empty() {
                at + 1
            } else {
                design.past(at)
            };
            let found = names.iter().filter_map(|text| {
                let token = Token::new(Kind::Text, format!("\"{text}\""), &near.place);
                let name = token
                    .string()
                    .filter(|it| is_argument || it.contains('.'))?;
                Some((files.find(&name, &near.place.file), name, token))
            });
            let (mut lost, mut is_found) = (None, false);
            for (file, name, token) in found {
                is_found |= file.is_some();
                match file {
                    Some(_) if named.iter().any(|(known, _)| known.text == token.text) => {}
                    Some(file) => named.push((token, file)),
                    None => drop(lost.get_or_insert(name)),
                }
            }
            let is_meant = |name: &String| {
                is_argument || [".mem", ".hex", ".mif"].iter().any(|it| name.ends_with(it))
            };
            notes.extend(lost.filter(|name| !is_found && is_meant(name)).map(|name| {
                format!(
                    "{}: the memory file {} is missing{}, so the memory starts empty.",
                    near.place,
                    quoted(&name),
                    files.bounds()
                )
            }));
        }
        Self { named, notes }
    }

    /// Makes each call choose among the copies, so that it can read no other file.
    pub fn redirect(&self, design: &[Token]) -> Vec<Edit> {
        let redirected = |at: usize| {
            let argument = at + 2..design.next_of(at + 2, ", )");
            let mut choice = Vec::new();
            for (number, (name, _)) in self.named.iter().enumerate() {
                let parts = [&design[argument.clone()], std::slice::from_ref(name)];
                let step = format!("(%) == % ? \"{}\" :", Self::copy_name(number));
                choice.extend(filled(&step, &parts, &design[at]));
            }
            let last = format!("% \"{}\"", Self::MISSING);
            (argument, filled(&last, &[&choice], &design[at]))
        };
        calls(design).map(redirected).collect()
    }

    /// As long as [`Self::MISSING`], since the arms of a choice are padded to one width.
    pub fn copy_name(number: usize) -> String {
        format!("lcdgen_{number:07}.mem")
    }

    pub fn sources(&self) -> impl Iterator<Item = &Rc<Source>> {
        self.named.iter().map(|(_, file)| file)
    }

    /// Each copy's name and contents. Verilator would lose a last word with no line break after it.
    pub fn copies(&self, files: &Files) -> Result<Vec<(String, Vec<u8>)>, ConfigError> {
        let mut copies = vec![(Self::MISSING.to_owned(), Vec::new())];
        for (number, (_, file)) in self.named.iter().enumerate() {
            let text = (files.text(file)).map_err(|cause| ConfigError::new(&file.name, cause))?;
            let text = cells::as_hex(&text)
                .unwrap_or(Ok(text))
                .map_err(|cause| ConfigError::new(&file.name, cause))?;
            copies.push((Self::copy_name(number), bytes(&(text + "\n"))));
        }
        Ok(copies)
    }
}

fn calls(design: &[Token]) -> impl Iterator<Item = usize> {
    (0..design.len().saturating_sub(2))
        .filter(|&at| design[at].is_any("$readmemh $readmemb") && design.word(at + 1) == "(")
}

/// What the string at `at` holds, or all that such as `{FOLDER, NAME, ".mem"}` there may spell.
fn spellings(design: &[Token], at: usize, is_argument: bool, budget: &mut usize) -> Vec<String> {
    let inside = |token: &Token| Some(token.text.strip_prefix('"')?.strip_suffix('"')?.to_owned());
    if design[at].text != "{" {
        return Vec::from_iter(inside(&design[at]));
    }
    let pieces = design.pieces(design.inside(at), ",");
    let has_dot =
        |piece: &Range<usize>| inside(&design[piece.start]).is_some_and(|it| it.contains('.'));
    if pieces.iter().any(|it| it.len() != 1) || !(is_argument || pieces.iter().any(has_dot)) {
        return Vec::new();
    }
    let mut names = vec![String::new()];
    for piece in pieces.into_iter().map(|it| &design[it.start]) {
        // As in `NAME = "font"` or `.NAME("font")`.
        let settings = design.windows(3).filter(|near| near[0].text == piece.text);
        let mut values: Vec<_> = match inside(piece) {
            Some(text) => vec![text],
            None => settings.filter_map(|near| inside(&near[2])).collect(),
        };
        // It may have been handed down under another name.
        if is_argument && piece.kind == Kind::Name {
            values.extend(design.iter().filter_map(inside));
        }
        let longer =
            (names.iter()).flat_map(|name| values.iter().map(move |it| format!("{name}{it}")));
        names = longer.take(*budget).collect();
    }
    *budget -= names.len();
    names
}
