//! VHDL as tokens.

use crate::source::scan::token::{Kind, Place, Token, run_of, scan};

const OPERATORS: &str = "?/= ?<= ?>= <= >= /= := => ** <> ?? ?= ?< ?> << >>";

const UTF_8_HARD_SPACE: &str = "\u{c2}\u{a0}";

/// Those that lcdgen looks for, or that a character may follow. They are put in lower case.
const KEYWORDS: &str = "all and architecture attribute begin body buffer case component \
    configuration downto else elsif end entity file for generate generic if in inout is library \
    loop map nand nor not of or others out package port process range return select signal then to \
    until use when while with xnor xor";

pub(crate) fn tokens(text: &str, place: Place) -> Vec<Token> {
    let mut tokens = scan(&text.replace(UTF_8_HARD_SPACE, " "), place, next);
    // Vendors' tools take a name such as `año`, in whatever encoding.
    for name in tokens
        .iter_mut()
        .filter(|it| it.kind == Kind::Name && !it.text.is_ascii())
    {
        let plain = |c: char| {
            if c.is_ascii() {
                c.to_string()
            } else {
                format!("x{:x}", c as u32)
            }
        };
        name.text = name.text.chars().map(plain).collect();
    }
    for token in tokens.iter_mut().filter(|token| is_keyword(token)) {
        token.text.make_ascii_lowercase();
    }
    tokens
}

fn is_keyword(token: &Token) -> bool {
    let mut keywords = KEYWORDS.split_ascii_whitespace();
    token.kind == Kind::Name && keywords.any(|word| word.eq_ignore_ascii_case(&token.text))
}

fn next(rest: &str, last: Option<&Token>) -> (usize, Option<Kind>) {
    let first = rest.chars().next().unwrap_or_default();
    let line = || run_of(rest, |c| c != '\n');
    let word = run_of(rest, |c| {
        c.is_ascii_alphanumeric() || c == '_' || !(c.is_ascii() || c == '\u{a0}')
    });
    // In `clk'event` and `bit'('1')` the first apostrophe is a token by itself.
    let is_tick =
        || last.is_some_and(|it| it.text == ")" || (it.kind == Kind::Name && !is_keyword(it)));
    let (length, kind) = match first {
        '-' if rest.starts_with("--") => return (line(), None),
        '/' if rest.starts_with("/*") => match rest[2..].find("*/") {
            Some(end) => return (end + 4, None),
            None => (rest.len(), Kind::Fault),
        },
        _ if !first.is_ascii_graphic() => return (first.len_utf8(), None),
        '\'' if rest.chars().nth(2) == Some('\'') && !is_tick() => {
            (rest.chars().take(3).map(char::len_utf8).sum(), Kind::Number)
        }
        '\\' => (
            rest[1..line()].find('\\').map_or(1, |end| end + 2),
            Kind::Name,
        ),
        // With any base before it, as in `x"38"`.
        _ if rest[word..].starts_with('"') && is_base(&rest[..word]) => {
            match string_length(&rest[word..line()]) {
                Some(length) if word == 0 => (length, Kind::Text),
                Some(length) => (word + length, Kind::Number),
                None => (line(), Kind::Fault),
            }
        }
        '0'..='9' => (number_length(rest), Kind::Number),
        _ if word > 0 => (word, Kind::Name),
        _ => {
            let operator = (OPERATORS.split_ascii_whitespace()).find(|it| rest.starts_with(it));
            (operator.map_or(1, str::len), Kind::Symbol)
        }
    };
    (length, Some(kind))
}

fn is_base(word: &str) -> bool {
    let letters = word.trim_start_matches(|c: char| c.is_ascii_digit());
    let mut bases = ["b", "o", "x", "d", "ub", "uo", "ux", "sb", "so", "sx"].iter();
    word.is_empty() || bases.any(|base| base.eq_ignore_ascii_case(letters))
}

/// Two quotes in a row stand for one.
fn string_length(line: &str) -> Option<usize> {
    let mut length = 0;
    while line[length..].starts_with('"') {
        length += line[length + 1..].find('"')? + 2;
    }
    Some(length)
}

/// As in `50_000`, `2.5e-3` or `16#FF#`. Vendors take `10ns`, which is two tokens.
fn number_length(text: &str) -> usize {
    let is_digit = |c: char| c.is_ascii_digit() || c == '_' || c == '.';
    let mut length = run_of(text, is_digit);
    if let Some(digits) = text[length..].strip_prefix('#') {
        length += digits.find('#').map_or(0, |end| end + 2);
    }
    let exponent = text[length..].strip_prefix(['e', 'E']);
    match exponent.map(|it| it.strip_prefix(['+', '-']).unwrap_or(it)) {
        Some(digits) if digits.starts_with(is_digit) => {
            text.len() - digits.len() + run_of(digits, is_digit)
        }
        _ => length,
    }
}
