//! A large memory's first contents. Yosys takes minutes over an `initial` block with many words.

use std::collections::BTreeMap;
use std::ops::Range;

use num_bigint::BigUint;

use super::{Edit, filled};
use crate::import::token::{Token, Tokens};
use crate::import::verilog::constant::{Constants, parts_of_number};
use crate::import::verilog::outline::statement_end;

/// Up to so many are left as they are written.
const FEW_WORDS: usize = 256;

/// Has each long run of `memory[1] = 2;` read from a file. Returns the files too, each with its name.
pub(in crate::import::verilog) fn words_from_files(
    design: &[Token],
) -> (Vec<Edit>, Vec<(String, Vec<u8>)>) {
    let (mut edits, mut files) = (Vec::new(), Vec::new());
    for Range { mut start, end } in initial_blocks(design) {
        while start < end {
            let (mut words, mut at) = (BTreeMap::new(), start);
            while let [name, open, address, close, sign, value, stop, ..] = &design[at..end]
                && design[at - 1].is_any("; begin")
                && (&name.text, &*open.text) == (&design[start].text, "[")
                && (close.text == "]" && sign.is_any("= <=") && stop.text == ";")
                && let Some((address, value)) = unsigned(address).zip(unsigned(value))
            {
                words.insert(address, value);
                at += 7;
            }
            if words.len() > FEW_WORDS && is_memory(&design[..start], design.word(start)) {
                let name = format!("lcdgen_words_{}.mem", files.len());
                let call = format!("$readmemh(\"{name}\", %0);");
                let call = filled(&call, &[&design[start..=start]], &design[start]);
                edits.push((start..at, call));
                files.push((name, as_file(words)));
            }
            start = at.max(start + 1);
        }
    }
    (edits, files)
}

/// Leaves out each long loop that only clears a fresh memory, as the simulator does that anyway.
pub(in crate::import::verilog) fn drop_clearing_loops(module: &[Token]) -> Vec<Edit> {
    let dropped = |at: usize| {
        let (body, end) = (module.past(at + 1), statement_end(module, at));
        let statement = match module.word(body) {
            "begin" => module.get(body + 1..end - 1)?,
            _ => module.get(body..end)?,
        };
        let [name, _, _, _, sign, value @ .., _] = statement else {
            return None;
        };
        let is_zero = match value {
            [_, .., inner, _, _] if value.word(0) == "{" && value.word(value.past(1)) == "{" => {
                value.len() == value.past(1) + 4 && unsigned(inner) == Some(BigUint::ZERO)
            }
            [only] => only.text == "'0" || unsigned(only) == Some(BigUint::ZERO),
            _ => false,
        };
        (is_zero && sign.is_any("= <=") && is_memory(&module[..at], &name.text)).then_some(())?;
        let mut earlier = initial_blocks(module).flatten().take_while(|&it| it < at);
        (!earlier.any(|it| module[it].text == name.text)).then_some(())?;
        let test = module.pieces(module.inside(at + 1), ";").get(1)?.clone();
        let limit = Constants::of(module, true).value(module.get(test.start + 2..test.end)?);
        let is_short = limit.is_some_and(|it| (1..=FEW_WORDS as i64).contains(&it));
        (!is_short).then(|| (at..end, filled("begin end", &[], &module[at])))
    };
    let loops = initial_blocks(module).flatten();
    (loops.filter(|&at| module[at].text == "for"))
        .filter_map(dropped)
        .collect()
}

fn initial_blocks(tokens: &[Token]) -> impl Iterator<Item = Range<usize>> {
    let heads = (0..tokens.len()).filter(|&at| tokens[at].text == "initial");
    heads.map(|at| at + 1..statement_end(tokens, at + 1))
}

/// Whether the module that `before` ends in declares `name` as in `[7:0] name [`.
fn is_memory(before: &[Token], name: &str) -> bool {
    (before.windows(3).rev())
        .take_while(|near| near[0].text != "module")
        .any(|near| near[0].text == "]" && near[1].text == name && near[2].text == "[")
}

fn unsigned(number: &Token) -> Option<BigUint> {
    match parts_of_number(&number.text) {
        Some((_, true, ..)) => None,
        Some((.., radix, digits)) => BigUint::parse_bytes(digits.as_bytes(), radix),
        None => number.text.parse().ok(),
    }
}

/// Yosys starts a new cell at each address that is stated.
fn as_file(words: BTreeMap<BigUint, BigUint>) -> Vec<u8> {
    let (mut text, mut next) = (String::new(), None);
    for (address, value) in words {
        if next.replace(&address + 1_u8).as_ref() != Some(&address) {
            text += &format!("@{address:x}\n");
        }
        text += &format!("{value:x}\n");
    }
    text.into_bytes()
}
