//! To Yosys, a wire that is given a constant Z is that constant, so nothing else can drive it.

use std::collections::HashMap;
use std::ops::Range;

use super::Edit;
use crate::import::token::{Token, Tokens};
use crate::import::verilog::constant::parts_of_number;
use crate::import::verilog::lexer::added;
use crate::import::verilog::outline::port_declarations;

/// Terasic's templates open with `assign GPIO = 36'hzzzzzzzzz;`, and users then drive some bits.
pub(super) fn idle_drivers(module: &[Token]) -> Vec<Edit> {
    assignments(module)
        .filter(|(_, value)| value.len() == 1 && is_idle(&module[value.start]))
        .map(|(at, value)| (at..value.end + 1, Vec::new()))
        .collect()
}

/// Each Z that goes straight to an `inout`, as in `{4'bz, data}`, becomes a wire that nothing drives.
pub(super) fn idle_bits(module: &[Token]) -> Vec<Edit> {
    let mut by_target: HashMap<_, Vec<_>> = HashMap::new();
    for (at, value) in assignments(module) {
        if module[value.clone()].iter().all(|it| it.text != "?") {
            by_target
                .entry(module.word(at + 1))
                .or_default()
                .push((at, value));
        }
    }
    let ports = port_declarations(module).into_iter();
    let mut pads: Vec<_> = ports.filter(|it| it.1 == "inout").map(|it| it.0).collect();
    let mut edits = Vec::new();
    while let Some(pad) = pads.pop() {
        for (statement, value) in by_target.remove(pad).unwrap_or_default() {
            pads.extend(value.clone().map(|at| module.word(at)));
            for (at, size) in value.filter_map(|at| Some((at, idle_size(module, at)?))) {
                let (name, place) = (format!("lcdgen_idle_{at}"), &module[statement].place);
                let declaration = format!("wire [{size} - 1:0] {name};");
                edits.push((statement..statement, added(&declaration, place)));
                edits.push((at..at + 1, added(&name, place)));
            }
        }
    }
    edits
}

/// Where each `assign` starts, and its value.
fn assignments(module: &[Token]) -> impl Iterator<Item = (usize, Range<usize>)> {
    (1..module.len())
        .filter(|&at| module[at].text == "assign" && module[at - 1].is_any("; end"))
        .map(|at| (at, module.next_of(at, "= ;") + 1..module.next_of(at, ";")))
        .filter(|(_, value)| !value.is_empty())
}

fn is_idle(token: &Token) -> bool {
    let digits = parts_of_number(&token.text).map(|(.., digits)| digits);
    digits.is_some_and(|digits| digits.chars().all(|digit| digit == 'z'))
}

/// The size of the literal of Zs at `at`.
fn idle_size(module: &[Token], at: usize) -> Option<u32> {
    let (size, ..) = parts_of_number(&module[at].text).filter(|_| is_idle(&module[at]))?;
    // Repeated, one wire would join all those pins.
    let is_repeated = (module.word(at - 1), module.word(at + 1)) == ("{", "}");
    size.filter(|_| !is_repeated)
}
