//! Verilog and SystemVerilog as tokens.

use crate::source::scan::token::{Kind, Place, Token, run_of, scan};

/// The longest come first.
const OPERATORS: &str = "<<<= >>>= === !== ==? !=? <<< >>> <<= >>= |-> |=> <= >= == != && || << >> \
    ** ~& ~| ~^ ^~ +: -: :: -> => *> ++ -- += -= *= /= %= &= |= ^= .* ## '{ ``";

pub(crate) fn tokens(text: &str, place: Place) -> Vec<Token> {
    let (mut tokens, mut attributes) = (Vec::new(), String::new());
    for mut token in scan(text, place, |rest, _| next(rest)) {
        if token.kind == Kind::Symbol && token.text.starts_with("(*") {
            // Only a memory's style matters to a build.
            let is_plain = |c: char| c.is_ascii_alphanumeric() || " _=\"".contains(c);
            let inside = &token.text[2..token.text.len() - 2];
            if inside.chars().all(is_plain)
                && inside.contains("style")
                && inside.matches('"').count() == 2
            {
                attributes += &(token.text + " ");
            }
            continue;
        }
        // `\clk ` and `clk` are one name.
        if let Some(name) = token.text.strip_prefix('\\')
            && run_of(name, is_in_name) == name.len()
            && name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
            && !super::outline::is_keyword(name)
        {
            token.text = name.to_owned();
        }
        if token.kind == Kind::Number {
            token.text.retain(|it| !it.is_ascii_whitespace());
        }
        token.attributes = std::mem::take(&mut attributes);
        tokens.push(token);
    }
    tokens
}

/// Tokens that lcdgen adds, which count as written at `place`.
pub(crate) fn added(text: &str, place: &Place) -> Vec<Token> {
    let mut tokens = tokens(text, place.clone());
    tokens.iter_mut().for_each(|it| it.place = place.clone());
    tokens
}

fn is_in_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '$'
}

fn next(rest: &str) -> (usize, Option<Kind>) {
    let first = rest.chars().next().unwrap_or_default();
    let line = || run_of(rest, |c| c != '\n');
    let after = &rest[first.len_utf8()..];
    let (length, kind) = match first {
        '/' if after.starts_with('/') => return (line(), None),
        '/' if after.starts_with('*') => match rest[2..].find("*/") {
            Some(end) => return (end + 4, None),
            None => (rest.len(), Kind::Fault),
        },
        '\\' if rest[1..line()].trim().is_empty() => return ((line() + 1).min(rest.len()), None),
        // This takes in byte-order marks, and the odd spaces of text that was pasted.
        _ if !first.is_ascii_graphic() => return (first.len_utf8(), None),
        '\\' => (run_of(rest, |c| c.is_ascii_graphic()), Kind::Name),
        '"' => string_length(&rest[..line()]).map_or((line(), Kind::Fault), |it| (it, Kind::Text)),
        '`' if after.starts_with(is_in_name) => (1 + run_of(after, is_in_name), Kind::Symbol),
        '0'..='9' => (decimal_length(rest), Kind::Number),
        '\'' if based_length(after) > 0 => (1 + based_length(after), Kind::Number),
        _ if is_in_name(first) => (run_of(rest, is_in_name), Kind::Name),
        '(' => (attribute_length(rest).unwrap_or(1), Kind::Symbol),
        _ => {
            let operator = (OPERATORS.split_ascii_whitespace()).find(|it| rest.starts_with(it));
            (operator.map_or(1, str::len), Kind::Symbol)
        }
    };
    (length, Some(kind))
}

fn string_length(line: &str) -> Option<usize> {
    let mut characters = line.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => drop(characters.next()),
            (at, '"') => return Some(at + 1),
            _ => {}
        }
    }
}

/// As in `50_000`, `2.5e-3` or `10ns`.
fn decimal_length(text: &str) -> usize {
    let length = run_of(text, |c| c.is_ascii_alphanumeric() || "_.".contains(c));
    let (number, rest) = text.split_at(length);
    match rest.strip_prefix(['+', '-']) {
        Some(exponent) if number.ends_with(['e', 'E']) => {
            length + 1 + run_of(exponent, |c| c.is_ascii_digit())
        }
        _ => length,
    }
}

/// What follows the apostrophe of `'shFF`, `'b 1?` or `'1`. Digits from a macro are joined to it later.
fn based_length(text: &str) -> usize {
    let is_number = text.starts_with(|c: char| "sbodh01xz".contains(c.to_ascii_lowercase()));
    let digits = |text| {
        run_of(text, |c| {
            is_number && (c.is_ascii_alphanumeric() || "_?".contains(c))
        })
    };
    let base = text[..digits(text)].trim_start_matches(['s', 'S']);
    let is_bare = base.len() == 1 && "bodhBODH".contains(base);
    let gap = digits(text) + run_of(&text[digits(text)..], |c| is_bare && " \t".contains(c));
    gap + digits(&text[gap..])
}

fn attribute_length(text: &str) -> Option<usize> {
    const LONGEST: usize = 4096;
    let inside = text.strip_prefix("(*")?;
    (inside.trim_start()).strip_prefix(|c: char| c.is_ascii_alphabetic() || c == '_')?;
    let mut pairs = inside.as_bytes().windows(2).take(LONGEST);
    Some(pairs.position(|pair| pair == b"*)")? + 4)
}

/// `template` with the next of `parts` for each `%`, or for `%2` the one of that number.
pub(crate) fn filled(template: &str, parts: &[&[Token]], near: &Token) -> Vec<Token> {
    let mut pieces = template.split('%');
    let mut tokens = added(pieces.next().unwrap_or_default(), &near.place);
    for (index, words) in pieces.enumerate() {
        let (number, words) = words.split_at(run_of(words, |c| c.is_ascii_digit()));
        tokens.extend_from_slice(parts[number.parse().unwrap_or(index)]);
        tokens.extend(added(words, &near.place));
    }
    tokens
}
