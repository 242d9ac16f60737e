//! Ways to test a clock's edge that vendors' tools take, and GHDL refuses or gets wrong.

use std::ops::Range;

use super::repair::added;
use crate::import::project::Project;
use crate::import::token::{Edit, Token, Tokens};

/// A branch of an `if`.
pub(super) struct Branch {
    /// Where its `if`, `elsif` or `else` is.
    pub head: usize,
    /// Empty for an `else`.
    condition: Range<usize>,
    pub body: Range<usize>,
}

/// In `enable = '1' and clk'event and clk = '1'`, the edge needs brackets.
pub(super) fn edges_after_terms(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let is_edge = |&at: &usize| {
        let word = |offset| tokens.word(at + offset).to_ascii_lowercase();
        let is_level_and_event =
            |level: usize, event: usize| word(level + 1) == "=" && word(event + 2) == "event";
        tokens[at - 1].text == "and"
            && (word(3), word(4)) == ("and".into(), word(0))
            && (is_level_and_event(0, 4) || is_level_and_event(4, 0))
    };
    let brackets = |at: usize| {
        [(at, "("), (at + 7, ")")].map(|(side, it)| (side..side, added(it, &tokens[at])))
    };
    (1..tokens.len())
        .filter(is_edge)
        .flat_map(brackets)
        .collect()
}

/// Gives an `if` of its own to each edge of `if rising_edge(a) ... elsif falling_edge(a)`.
pub(super) fn edges_in_a_row(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let mut edits = Vec::new();
    for branches in statements(tokens) {
        let is_clocked = |branch: &&Branch| has_edge(&tokens[branch.condition.clone()]);
        let count = branches.iter().rev().take_while(is_clocked).count();
        let [first, others @ .., last] = &branches[branches.len() - count..] else {
            continue;
        };
        let mut put = |at: usize, text| edits.push((at..at + 1, added(text, &tokens[at])));
        (others.iter().chain([last])).for_each(|branch| put(branch.head, "end if; if"));
        if count < branches.len() {
            put(first.head, "else if");
            put(last.body.end, "end if; end");
        }
    }
    edits
}

/// Moves a branch that holds an edge behind the others, which are its asynchronous resets.
pub(super) fn resets_after_edges(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let rewritten = |branches: Vec<Branch>| {
        let is_clocked = |it: &Branch| has_edge(&tokens[it.head..it.body.end]);
        let (clocked, resets) = branches[branches.iter().rposition(is_clocked)?..].split_first()?;
        let (last, near) = (resets.last()?, &tokens[clocked.head]);
        let condition = Some(&tokens[clocked.condition.clone()]).filter(|it| !has_edge(it))?;
        let [opening, closing, and, then] =
            ["elsif not (", ")", "and (", "then"].map(|it| added(it, near));
        let unless = [&opening, condition, &closing].concat();

        let mut moved = added(
            if near.text == "if" {
                "if false then"
            } else {
                ""
            },
            near,
        );
        for reset in resets {
            moved.extend_from_slice(&unless);
            if !reset.condition.is_empty() {
                moved.extend([&and, &tokens[reset.condition.clone()], &closing].concat());
            }
            moved.extend([&then, &tokens[reset.body.clone()]].concat());
        }
        if !last.condition.is_empty() {
            moved.extend([unless, then].concat());
        }
        moved.extend(added("else", near));
        Some([
            (clocked.head..clocked.body.start, moved),
            (clocked.body.end..last.body.end, Vec::new()),
        ])
    };
    let edits = statements(tokens).into_iter().filter_map(rewritten);
    edits.flatten().collect()
}

pub(super) fn has_edge(tokens: &[Token]) -> bool {
    let is = |at: usize, word| tokens.word(at).eq_ignore_ascii_case(word);
    (0..tokens.len()).any(|at| {
        is(at, "rising_edge") || is(at, "falling_edge") || (is(at, "'") && is(at + 1, "event"))
    })
}

/// The branches of each `if`.
pub(super) fn statements(tokens: &[Token]) -> Vec<Vec<Branch>> {
    let (mut open, mut closed) = (Vec::<Vec<Branch>>::new(), Vec::new());
    for at in 1..tokens.len() {
        let then = match (tokens.word(at - 1), tokens.word(at)) {
            ("end", "if") => {
                closed.extend(open.pop());
                let ended = closed.last_mut().and_then(|it| it.last_mut());
                ended.into_iter().for_each(|it| it.body.end = at - 1);
                continue;
            }
            (_, "if" | "elsif") => tokens.next_of(at, "then generate ;"),
            (";" | "then", "else") => at,
            _ => continue,
        };
        if then != at && tokens.word(then) != "then" {
            continue;
        }
        open.extend((tokens[at].text == "if").then(Vec::new));
        if let Some(branches) = open.last_mut() {
            (branches.last_mut().into_iter()).for_each(|it| it.body.end = at);
            branches.push(Branch {
                head: at,
                condition: then.min(at + 1)..then,
                body: then + 1..then + 1,
            });
        }
    }
    closed.retain(|branches| branches.iter().all(|it| it.body.start <= it.body.end));
    closed
}
