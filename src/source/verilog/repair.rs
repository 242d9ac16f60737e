//! What vendors' tools take, and slang refuses or reads otherwise. Each repair leaves a finding.

use std::ops::Range;

use num_bigint::BigUint;

use crate::source::scan::Finding;
use crate::source::scan::token::{Edit, Kind, Token, Tokens, apply};
use crate::source::scan::verilog::constant::Constants;
use crate::source::scan::verilog::{added, filled};

const NOT_STANDARD: &str = "not-standard";

/// The repairs that one or two tokens show the need of.
pub(super) fn repair(unit: &mut Vec<Token>, findings: &mut Vec<Finding>) {
    let mut edits = Vec::new();
    for (at, token) in unit.iter().enumerate() {
        let repair = match token.kind {
            Kind::Number => number(&token.text),
            _ => is_spare_comma(unit, at).then(|| {
                (
                    String::new(),
                    "the standard allows no comma at the end of this list.".to_owned(),
                )
            }),
        };
        if let Some((text, message)) = repair {
            edits.push((at..at + 1, added(&text, &token.place)));
            findings.push(token.place.finding(NOT_STANDARD, message));
        }
    }
    apply(unit, edits);
}

/// What a number becomes, and why.
fn number(text: &str) -> Option<(String, String)> {
    const LONGEST: usize = 100;
    if let Some(digits) = text.strip_prefix("0'") {
        return Some((
            format!("1'{digits}"),
            "a number cannot have 0 bits; it is taken to have 1.".to_owned(),
        ));
    }
    let value: BigUint = Some(text).filter(|it| it.len() < LONGEST)?.parse().ok()?;
    let size = value.bits() + 1;
    let message = format!(
        "{value} does not fit in a signed integer of 32 bits, and some tools cut it. Write {size}'d{value}."
    );
    (size > 32).then(|| (format!("{size}'sd{value}"), message))
}

/// In a list by position, a last comma is an empty port. After a name or a direction it is nothing.
fn is_spare_comma(unit: &[Token], at: usize) -> bool {
    (unit.word(at), unit.word(at + 1)) == (",", ")")
        && enclosing(unit, at)
            .and_then(|open| unit.get(open + 1))
            .is_some_and(|it| it.is_any(". input output inout parameter"))
}

/// The bracket that is open at `at`.
fn enclosing(tokens: &[Token], at: usize) -> Option<usize> {
    let mut depth = 0;
    (0..at).rfind(|&at| {
        depth += i32::from(tokens[at].is_any(") ] }")) - i32::from(tokens[at].is_any("( [ { '{"));
        depth < 0
    })
}

/// XST and Yosys take `word[8*i+7 : 8*i]`, which becomes `word[8*i +: 8]`. `signals` are where slang
/// found no constant. Returns whether anything was repaired.
pub(super) fn moving_part_selects(
    tokens: &mut Vec<Token>,
    signals: &[usize],
    findings: &mut Vec<Finding>,
) -> bool {
    let mut edits: Vec<Edit> = Vec::new();
    for &signal in signals {
        let mut brackets =
            std::iter::successors(enclosing(tokens, signal), |&it| enclosing(tokens, it));
        let Some(inside) = brackets
            .find(|&it| tokens.word(it) == "[")
            .map(|it| tokens.inside(it))
        else {
            continue;
        };
        if let [left, right] = &tokens.pieces(inside.clone(), ":")[..]
            && let Some(select) = indexed_select(tokens, [left, right], &tokens[signal])
        {
            let message = "the standard wants constants on both sides of this `:`, and so do most tools. Write `[start +: width]`.";
            findings.push(tokens[signal].place.finding(NOT_STANDARD, message));
            edits.push((inside, select));
        }
    }
    let has_any = !edits.is_empty();
    apply(tokens, edits);
    has_any
}

/// `None` unless the bounds are sums and products, whose difference is the same for any `signal`.
fn indexed_select(
    tokens: &[Token],
    bounds: [&Range<usize>; 2],
    signal: &Token,
) -> Option<Vec<Token>> {
    let [left, right] = bounds.map(|it| &tokens[it.clone()]);
    let is_plain = |it: &Token| it.kind != Kind::Symbol || it.is_any("+ - * ( )");
    left.iter().chain(right).all(is_plain).then_some(())?;
    let difference = filled("(%) - (%)", &[left, right], signal);
    let with = |value_of: &dyn Fn(&Token) -> Option<usize>| -> Vec<Token> {
        let number = |it: &Token| {
            Some(Token::new(
                Kind::Number,
                value_of(it)?.to_string(),
                &it.place,
            ))
        };
        difference
            .iter()
            .map(|it| number(it).unwrap_or(it.clone()))
            .collect()
    };
    // Two polynomials that differ at all differ at these points, short of a coincidence.
    let at_point = |signal_value: usize| {
        let value_of = |it: &Token| match it.text == signal.text {
            true => Some(signal_value),
            false => (it.kind == Kind::Name).then(|| {
                it.text
                    .bytes()
                    .fold(7, |sum, it| (sum * 31 + usize::from(it)) % 997)
                    + 2
            }),
        };
        Constants::default().value(&with(&value_of))
    };
    let first = at_point(0)?;
    [1, 2, 89]
        .into_iter()
        .all(|it| at_point(it) == Some(first))
        .then_some(())?;

    let span = with(&|it| (it.text == signal.text).then_some(0));
    let select = "($signed(%0) < 0 ? (%1) : (%2)) +: ($signed(%0) < 0 ? 1 - (%0) : 1 + (%0))";
    Some(filled(select, &[&span, left, right], signal))
}
