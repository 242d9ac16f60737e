//! Source text of either language as tokens, each of which knows where the user wrote it.
//!
//! A `char` here stands for one byte of the file, so a string keeps its bytes in any encoding.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use crate::config::ConfigError;
use crate::config::user_design::Source;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Place {
    pub file: Rc<Source>,
    pub line: usize,
}

impl Place {
    pub fn error(&self, cause: impl ToString) -> ConfigError {
        ConfigError::in_line(&self.file.name, self.line, cause)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file.name, self.line)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Name,
    Number,
    /// With its quotes.
    Text,
    Symbol,
    /// Its text says what is wrong here. That matters only if the design uses this part.
    Fault,
}

/// What lies between a token and the one before.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) enum Gap {
    None,
    Space,
    Line,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub text: String,
    pub gap: Gap,
    /// Such as `(* keep *)`.
    pub attributes: String,
    pub place: Place,
}

impl Token {
    pub fn new(kind: Kind, text: impl Into<String>, place: &Place) -> Self {
        Self {
            kind,
            text: text.into(),
            gap: Gap::Space,
            attributes: String::new(),
            place: place.clone(),
        }
    }

    /// Whether it is one of `words`, which have spaces between them.
    pub fn is_any(&self, words: &str) -> bool {
        words.split_ascii_whitespace().any(|word| word == self.text)
    }

    /// What a string holds, if this is one.
    pub fn string(&self) -> Option<String> {
        let inside = self.text.strip_prefix('"')?.strip_suffix('"')?;
        Some(String::from_utf8_lossy(&bytes(inside)).replace("\\\\", "\\"))
    }
}

/// Looking around in tokens, with no fear of their end.
pub(crate) trait Tokens {
    /// The text at `index`, or nothing.
    fn word(&self, index: usize) -> &str;
    fn is_name(&self, index: usize) -> bool;
    /// The index past the token at `index`, or past its partner if it opens a bracket.
    fn past(&self, index: usize) -> usize;
    /// The first of `words` from `index` on that is outside brackets, or else the end.
    fn next_of(&self, index: usize, words: &str) -> usize;
    /// The pieces of `range` between the `separators` that are outside brackets.
    fn pieces(&self, range: Range<usize>, separators: &str) -> Vec<Range<usize>>;
    /// What the bracket at `index` holds.
    fn inside(&self, index: usize) -> Range<usize> {
        let end = self.past(index) - 1;
        end.min(index + 1)..end
    }
}

impl Tokens for [Token] {
    fn word(&self, index: usize) -> &str {
        self.get(index).map_or("", |token| &token.text)
    }

    fn is_name(&self, index: usize) -> bool {
        self.get(index).is_some_and(|it| it.kind == Kind::Name)
    }

    fn past(&self, index: usize) -> usize {
        let mut depth = 0;
        for (at, token) in self.iter().enumerate().skip(index) {
            match token.text.as_str() {
                "(" | "[" | "{" | "'{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            if depth <= 0 {
                return at + 1;
            }
        }
        self.len().max(1)
    }

    fn next_of(&self, mut index: usize, words: &str) -> usize {
        while self.get(index).is_some_and(|token| !token.is_any(words)) {
            index = self.past(index);
        }
        index.min(self.len())
    }

    fn pieces(&self, range: Range<usize>, separators: &str) -> Vec<Range<usize>> {
        let (mut pieces, mut start) = (Vec::new(), range.start);
        while start < range.end {
            let end = self[..range.end].next_of(start, separators);
            pieces.push(start..end);
            start = end + 1;
        }
        pieces
    }
}

/// Tokens to put in the place of others.
pub(crate) type Edit = (Range<usize>, Vec<Token>);

/// Of edits that overlap, only the first is made.
pub(crate) fn apply(tokens: &mut Vec<Token>, mut edits: Vec<Edit>) {
    if edits.is_empty() {
        return;
    }
    edits.sort_by_key(|(range, _)| range.start);
    let (mut edited, mut at) = (Vec::new(), 0);
    for (range, replacement) in edits {
        if range.start >= at && range.end <= tokens.len() {
            edited.extend_from_slice(&tokens[at..range.start]);
            edited.extend(replacement);
            at = range.end;
        }
    }
    edited.extend_from_slice(&tokens[at..]);
    *tokens = edited;
}

/// Cuts `text` up with `next`, which gives the length of what the rest of the text starts with,
/// and its kind unless it is a space or a comment. What is marked as not for synthesis is left out.
pub(crate) fn scan(
    text: &str,
    mut place: Place,
    mut next: impl FnMut(&str, Option<&Token>) -> (usize, Option<Kind>),
) -> Vec<Token> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    let (mut gap, mut is_off) = (Gap::Line, false);
    while !rest.is_empty() {
        let (length, kind) = next(rest, tokens.last());
        let piece;
        (piece, rest) = rest.split_at(length);
        match kind {
            None => {
                is_off = synthesis_switch(piece).unwrap_or(is_off);
                if gap < Gap::Line {
                    gap = if piece == "\n" { Gap::Line } else { Gap::Space };
                }
            }
            Some(_) if is_off => {}
            Some(kind) => {
                let text = match kind {
                    Kind::Fault => "a string or a comment opens here, and is never closed",
                    _ => piece,
                };
                tokens.push(Token {
                    gap: std::mem::replace(&mut gap, Gap::None),
                    ..Token::new(kind, text, &place)
                });
            }
        }
        place.line += piece.matches('\n').count();
    }
    tokens
}

/// Whether a comment switches synthesis off, if it is such a switch.
fn synthesis_switch(comment: &str) -> Option<bool> {
    let mut words = (comment.split(|c: char| c.is_whitespace() || "/*-".contains(c)))
        .filter(|word| !word.is_empty())
        .map(str::to_ascii_lowercase);
    let (maker, switch) = (words.next()?, words.next()?);
    let is_maker = ["synthesis", "synopsys", "pragma", "xilinx", "altera"].contains(&&*maker);
    match switch.as_str() {
        "translate_off" if is_maker => Some(true),
        "translate_on" if is_maker => Some(false),
        _ => None,
    }
}

/// The length of the start of `text` that is all `wanted`.
pub(crate) fn run_of(text: &str, wanted: impl Fn(char) -> bool) -> usize {
    text.find(|c| !wanted(c)).unwrap_or(text.len())
}

pub(crate) fn bytes(text: &str) -> Vec<u8> {
    text.chars().map(|c| c as u8).collect()
}
