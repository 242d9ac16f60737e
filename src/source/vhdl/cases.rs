//! Choices that vendors' tools take, and the standard does not.

use super::repair::added;
use crate::source::project::Project;
use crate::source::scan::token::{Edit, Token, Tokens};
use crate::source::scan::vhdl::outline::interface;

/// Makes an `if` of each `case` whose choices follow from generics.
pub(super) fn generic_choices(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let names = from_generics(tokens);
    let is_case = |&at: &usize| tokens[at].text == "case" && tokens[at - 1].text != "end";
    let mut edits = Vec::new();
    for head in (1..tokens.len()).filter(is_case) {
        let (is, near) = (tokens.next_of(head, "is"), &tokens[head]);
        let (arms, end) = arms(tokens, is);
        let choices = |arm: usize| arm + 1..tokens.next_of(arm, "=>");
        if !arms
            .iter()
            .any(|&arm| mentions(&tokens[choices(arm)], &names))
        {
            continue;
        }
        edits.push((head..is + 1, added("if false then", near)));
        for arm in arms {
            let mut test = added("elsif false", near);
            for choice in tokens.pieces(choices(arm), "|") {
                test.extend(or_matches(&tokens[head + 1..is], &tokens[choice], near));
            }
            test.extend(added("then", near));
            edits.push((arm..choices(arm).end + 1, test));
        }
        edits.push((end..end + 1, added("if", near)));
    }
    edits
}

/// Choices that cover every pattern of 0 and 1 leave out `'U'` and its kin. The last becomes `others`.
pub(super) fn choices_of_bits(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let rewritten = |head: usize| {
        let lists: Vec<_> = match (tokens.word(head - 1), tokens.word(head)) {
            ("end", _) => return None,
            (_, "case") => (arms(tokens, tokens.next_of(head, "is")).0.into_iter())
                .map(|arm| arm + 1..tokens.next_of(arm, "=>"))
                .collect(),
            (_, "select") => (tokens
                .pieces(head..tokens.next_of(head, ";"), ",")
                .into_iter())
            .map(|arm| tokens[..arm.end].next_of(arm.start, "when") + 1..arm.end)
            .collect(),
            _ => return None,
        };
        let choices = lists
            .iter()
            .flat_map(|list| tokens.pieces(list.clone(), "|"));
        let widths: Vec<_> = choices
            .map(|it| bits_in(&tokens[it]))
            .collect::<Option<_>>()?;
        let is_whole = widths.len().is_power_of_two() && widths[0] == widths.len().ilog2() as usize;
        let last = lists.last().filter(|it| is_whole && !it.is_empty())?;
        Some((last.clone(), added("others", &tokens[head])))
    };
    (1..tokens.len()).filter_map(rewritten).collect()
}

/// How many bits a literal such as `'1'`, `"010"` or `x"F"` has.
fn bits_in(choice: &[Token]) -> Option<usize> {
    let [literal] = choice else { return None };
    match literal
        .text
        .to_ascii_lowercase()
        .split(['"', '\''])
        .collect::<Vec<_>>()[..]
    {
        ["", digits, ""] if digits.chars().all(|it| "01".contains(it)) => Some(digits.len()),
        ["x", digits, ""] => Some(4 * digits.len()),
        _ => None,
    }
}

/// The generics, and the constants that are made of them.
fn from_generics(tokens: &[Token]) -> Vec<&str> {
    let generics = interface(tokens, "generic").into_iter();
    let mut names: Vec<_> = generics.map(|(name, _)| &*name.text).collect();
    for at in (0..tokens.len()).filter(|&at| tokens[at].text.eq_ignore_ascii_case("constant")) {
        if mentions(&tokens[at..tokens.next_of(at, ";")], &names) {
            let declared = (at + 1..tokens.next_of(at, ":")).filter(|&at| tokens.is_name(at));
            names.extend(declared.map(|at| tokens.word(at)));
        }
    }
    names
}

pub(super) fn mentions(tokens: &[Token], names: &[&str]) -> bool {
    (tokens.iter()).any(|token| names.iter().any(|it| it.eq_ignore_ascii_case(&token.text)))
}

/// Where each `when` is of the `case` whose head ends at `is`, and where the `case` of its end is.
fn arms(tokens: &[Token], is: usize) -> (Vec<usize>, usize) {
    let (mut arms, mut depth) = (Vec::new(), 0);
    for at in is + 1..tokens.len() {
        match (tokens.word(at - 1), tokens.word(at)) {
            ("end", "case") if depth == 0 => return (arms, at),
            ("end", "case") => depth -= 1,
            (_, "case") => depth += 1,
            ("is" | ";" | "=>", "when") if depth == 0 => arms.push(at),
            _ => {}
        }
    }
    (Vec::new(), is)
}

/// `or`, and the test that `subject` is one of `choice`.
fn or_matches(subject: &[Token], choice: &[Token], near: &Token) -> Vec<Token> {
    let compared = |sign: &str, value: &[Token]| {
        let [opening, middle, closing] =
            ["(", &format!(") {sign} ("), ")"].map(|it| added(it, near));
        [&opening, subject, &middle, value, &closing].concat()
    };
    let range = choice.next_of(0, "to downto");
    let (left, right) = (
        &choice[..range],
        choice.get(range + 1..).unwrap_or_default(),
    );
    let between = |low, high| {
        [
            compared(">=", low),
            added("and", near),
            compared("<=", high),
        ]
        .concat()
    };
    let test = match choice.word(range) {
        "to" => between(left, right),
        "downto" => between(right, left),
        _ if choice.word(0) == "others" => added("true", near),
        _ => compared("=", choice),
    };
    [added("or (", near), test, added(")", near)].concat()
}
