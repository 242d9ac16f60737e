//! Declarations that Yosys does not read.

use std::ops::Range;

use super::{Edit, filled, reword};
use crate::import::token::{Token, Tokens};
use crate::import::verilog::outline::{declared_name, statement_end};

/// To synthesis, these are wires.
pub(super) fn net_types(module: &[Token]) -> Vec<Edit> {
    let places = (0..module.len()).filter(|&at| module[at].is_any("tri uwire tri0 tri1"));
    places.map(|at| reword(module, at, "wire")).collect()
}

/// A block's `automatic int n = 1;` becomes `int n;`, and `n = 1;` after its last declaration.
pub(super) fn automatic_variables(module: &[Token]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for block in (0..module.len()).filter(|&at| module[at].text == "begin") {
        let mut at = block + if module.word(block + 1) == ":" { 3 } else { 1 };
        let mut values = Vec::new();
        while (module.get(at)).is_some_and(|it| it.is_any("automatic reg integer logic int bit")) {
            let end = module.next_of(at, ";");
            if module[at].text == "automatic" {
                edits.push((at..at + 1, Vec::new()));
                for piece in module.pieces(at..end, ",") {
                    let equals = module.next_of(piece.start, "= , ;");
                    let name = declared_name(module, piece.start..equals);
                    if let Some(name) = name.filter(|_| equals < piece.end) {
                        let parts = [&module[name..=name], &module[equals..piece.end]];
                        values.extend(filled("% % ;", &parts, &module[name]));
                        edits.push((equals..piece.end, Vec::new()));
                    }
                }
            }
            at = end + 1;
        }
        edits.extend((!values.is_empty()).then_some((at..at, values)));
    }
    edits
}

/// `logic [7:0] text [4] = '{...};` becomes a declaration, and an assignment for each word.
pub(super) fn array_values(module: &[Token]) -> Vec<Edit> {
    const FIXED: &str = "localparam parameter const wire";
    let rewritten = |at: usize| {
        let (equals, end) = (module.next_of(at, "= ;"), module.next_of(at, ";"));
        let name = declared_name(module, at..equals)?;
        let is_list = ["'{", "{"].contains(&module.word(equals + 1));
        let is_array = module.word(name + 1) == "[" && module.past(name + 1) == equals;
        if !is_list || !is_array || module.past(equals + 1) != end {
            return None;
        }
        let words = module.pieces(module.inside(equals + 1), ",");
        let is_word = |word: &Range<usize>| {
            let word = &module[word.clone()];
            word.word(1) != "{" && word.word(1) != ":"
        };
        if module.next_of(at, ", =") != equals || !words.iter().all(is_word) {
            return None;
        }

        let (near, is_fixed) = (&module[at], module[at].is_any(FIXED));
        let kind = module.get(at + usize::from(is_fixed)..name)?;
        let declaration = if kind.word(0) == "[" {
            "wire % % ;"
        } else {
            "% % ;"
        };
        let mut tokens = filled(declaration, &[kind, &module[name..equals]], near);
        let bounds = module.pieces(module.inside(name + 1), ":");
        for (count, word) in words.into_iter().enumerate() {
            let index = match &bounds[..] {
                [left, right] => {
                    let [left, right] = [left, right].map(|bound| &module[bound.clone()]);
                    let index = format!("(%) + ((%) < (%) ? {count} : -{count})");
                    filled(&index, &[left, left, right], near)
                }
                _ => filled(&count.to_string(), &[], near),
            };
            let assignment = if is_fixed {
                "assign %[%] = %;"
            } else {
                "initial %[%] = %;"
            };
            let parts = [&module[name..=name], &index, &module[word]];
            tokens.extend(filled(assignment, &parts, near));
        }
        Some((at..end + 1, tokens))
    };
    let kinds = "localparam parameter const wire reg logic bit byte int integer";
    statements_of(module, kinds).filter_map(rewritten).collect()
}

/// In `reg [7:0] n = 0; initial n[3] = 1;` the block has the last word, so the two become one.
pub(super) fn second_first_values(module: &[Token]) -> Vec<Edit> {
    let blocks = statements_of(module, "initial");
    let blocks: Vec<_> = blocks
        .map(|at| at + 1..statement_end(module, at + 1))
        .collect();
    let (mut edits, mut moved) = (Vec::new(), vec![Vec::new(); blocks.len()]);
    for at in statements_of(module, "reg integer logic") {
        for piece in module.pieces(at..module.next_of(at, ";"), ",") {
            let value = module[..piece.end].next_of(piece.start, "=")..piece.end;
            let name = &module[value.start - 1..value.start];
            let sets_it = |at: usize| {
                let next = if module.word(at + 1) == "[" {
                    module.past(at + 1)
                } else {
                    at + 1
                };
                module[at].text == name.word(0)
                    && name.is_name(0)
                    && ["=", "<="].contains(&module.word(next))
            };
            let block = blocks
                .iter()
                .position(|it| !value.is_empty() && it.start > at && it.clone().any(sets_it));
            if let Some(block) = block {
                moved[block].extend(filled(
                    "% % ;",
                    &[name, &module[value.clone()]],
                    &module[at],
                ));
                edits.push((value, Vec::new()));
            }
        }
    }
    for (block, values) in blocks.into_iter().zip(moved).filter(|it| !it.1.is_empty()) {
        let tokens = filled(
            "begin % % end",
            &[&values, &module[block.clone()]],
            &module[block.start - 1],
        );
        edits.push((block, tokens));
    }
    edits
}

/// The first value of `enum {A, B} state = A;` moves to a block.
pub(super) fn enum_values(module: &[Token]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for at in statements_of(module, "enum") {
        let (mut blocks, end) = (Vec::new(), module.next_of(at, ";"));
        for piece in module.pieces(at..end, ",") {
            let value = module[..piece.end].next_of(piece.start, "=")..piece.end;
            if !value.is_empty() {
                let assignment = &module[value.start - 1..value.end];
                blocks.extend(filled("; initial %", &[assignment], &module[at]));
                edits.push((value, Vec::new()));
            }
        }
        edits.push((end..end, blocks));
    }
    edits
}

/// Where each statement starts that opens with one of `keywords`, outside tasks and functions.
pub(super) fn statements_of<'a>(
    module: &'a [Token],
    keywords: &'a str,
) -> impl Iterator<Item = usize> + 'a {
    let mut is_in_routine = false;
    (1..module.len()).filter(move |&at| {
        is_in_routine |= module[at].is_any("task function");
        is_in_routine &= !module[at].is_any("endtask endfunction");
        !is_in_routine
            && module[at].is_any(keywords)
            && module[at - 1].is_any("; end endcase endgenerate endfunction endtask")
    })
}
