//! Yosys wants a block with an asynchronous reset to be one `if`, on that reset alone.

use std::ops::Range;

use super::{Edit, filled};
use crate::import::token::{Token, Tokens};
use crate::import::verilog::outline::statement_end;

/// Leaves out a first branch `if (q == 1'bx) ... else`, which is never taken.
pub(super) fn tests_for_unknowns(module: &[Token]) -> Vec<Edit> {
    let dropped = |at: usize| {
        let [_, _, _, sign, value, close, ..] = &module[at..] else {
            return None;
        };
        (sign.is_any("== ===") && value.is_any("1'bx 1'bX") && close.text == ")").then_some(())?;
        let end = statement_end(module, at + 6);
        (module.word(end) == "else").then(|| (at..end + 1, Vec::new()))
    };
    let heads = (0..module.len()).filter(|&at| module[at].text == "if");
    heads.filter_map(dropped).collect()
}

pub(super) fn asynchronous_resets(module: &[Token]) -> Vec<Edit> {
    (0..module.len())
        .filter(|&at| module[at].is_any("always always_ff") && module.word(at + 1) == "@")
        .filter_map(|at| rewritten(module, at + 2))
        .collect()
}

/// `if (!reset_n || other) A else B` becomes `if (!reset_n) A else if (other) A else B`. Statements
/// that stand beside the `if` go with `B`. `events` is the bracket after the `@`.
fn rewritten(module: &[Token], events: usize) -> Option<Edit> {
    let edges: Vec<Vec<&str>> = (module.pieces(module.inside(events), "or ,").into_iter())
        .filter(|event| module[event.start].is_any("posedge negedge"))
        .map(|event| words(&module[event.start + 1..event.end]))
        .collect();
    if edges.len() < 2 {
        return None;
    }
    let is_asynchronous = |term: &Range<usize>| {
        let term = words(&module[term.clone()]);
        let mut edges = edges.iter().filter(|edge| !edge.is_empty());
        edges.any(|edge| term.windows(edge.len()).any(|part| part == edge))
    };

    let statements = statements(module, module.past(events));
    let is_if = |statement: &&Range<usize>| module.word(statement.start) == "if";
    let reset = (statements.iter().filter(is_if))
        .find(|statement| is_asynchronous(&module.inside(statement.start + 1)))?;
    let mut terms = terms(module, module.inside(reset.start + 1));
    let choices = (statements.iter())
        .filter(|it| module[it.start].is_any("if case casex casez unique priority begin for"));
    if terms.len() < 2 && choices.count() < 2 {
        return None;
    }
    terms.sort_by_key(|term| !is_asynchronous(term));

    let (first, last) = (statements[0].start, statements[statements.len() - 1].end);
    let action = module.past(reset.start + 1);
    let action = action..statement_end(module, action);
    let otherwise = module.get(action.end + 1..reset.end).unwrap_or_default();
    let (near, action) = (&module[reset.start], module.get(action)?);
    let chain = |asynchronous: bool| -> Vec<Token> {
        (terms
            .iter()
            .filter(|it| is_asynchronous(it) == asynchronous))
        .flat_map(|term| {
            let parts = [&module[term.clone()], action];
            filled("if (%) begin % end else", &parts, near)
        })
        .collect()
    };
    let parts = [
        &chain(true),
        &module[first..reset.start],
        &chain(false),
        otherwise,
        &module[reset.end..last],
    ];
    let block = filled("% begin % % begin % end % end", &parts, near);
    Some((first..last, block))
}

fn words(tokens: &[Token]) -> Vec<&str> {
    tokens.iter().map(|token| token.text.as_str()).collect()
}

/// The statements of the block at `start` that follow its declarations, or the only one.
fn statements(module: &[Token], start: usize) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    if module.word(start) != "begin" {
        found.push(start..statement_end(module, start));
        return found;
    }
    let mut at = start + if module.word(start + 1) == ":" { 3 } else { 1 };
    while module.get(at).is_some_and(|token| token.text != "end") {
        let end = statement_end(module, at);
        if !module[at].is_any("reg integer logic int automatic") {
            found.push(at..end);
        }
        at = end;
    }
    found
}

/// The operands of an OR, or else the whole condition.
fn terms(module: &[Token], mut condition: Range<usize>) -> Vec<Range<usize>> {
    while module.word(condition.start) == "(" && module.past(condition.start) == condition.end {
        condition = module.inside(condition.start);
    }
    let has = |operator| module.pieces(condition.clone(), operator).len() > 1;
    match () {
        _ if has("?") => vec![condition],
        _ if has("||") || has("&&") => module.pieces(condition, "||"),
        // An empty piece shows a reduction, and `|` between vectors needs no mending.
        _ => Some(module.pieces(condition.clone(), "|"))
            .filter(|terms| terms.iter().all(|term| !term.is_empty()))
            .unwrap_or(vec![condition]),
    }
}
