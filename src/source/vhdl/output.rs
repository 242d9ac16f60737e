//! GHDL's Verilog, corrected where it does not mean what the VHDL does.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::defaults::PORTS_BLOCK;
use super::repair::DECLARED;
use crate::config::ConfigError;
use crate::source::scan::listing::Listing;
use crate::source::scan::token::{Edit, Kind, Place, Token, Tokens, apply};
use crate::source::scan::unit::{Sort, Unit};
use crate::source::scan::verilog::{self, filled};

/// What GHDL writes, and what it should have. Each `_` is one token, and `%N` the Nth of those.
const MISPRINTS: [(&str, &str); 3] = [
    ("always @ ( _ ) _ <= _ ;", "always @* if (%0) %1 = %2;"),
    ("_ _ lcdgen_srem _", "$signed(%0) %1 $signed(%2)"),
    (
        "_ _ lcdgen_smod _",
        "$signed(%0) %1 $signed(%2) + (($signed(%0) < 0) != ($signed(%2) < 0) \
         && $signed(%0) %1 $signed(%2) != 0 ? $signed(%2) : 0)",
    ),
];

/// What GHDL writes, with no complaint, for VHDL that it could not convert.
const FAILURES: [(&str, &str); 3] = [
    ("; // posedge", LOOSE_EDGE),
    ("; // negedge", LOOSE_EDGE),
    (
        "<unassigned>",
        "a variable keeps its value here with no clock; make it a signal, or set it first",
    ),
];
const LOOSE_EDGE: &str =
    "this edge makes no register; set each signal on one edge, in the last branch of an `if`";

/// The modules in `text`, which GHDL made of `vhdl`. Each token has the place of its VHDL.
pub(super) fn modules(
    text: &str,
    vhdl: &Listing,
    entity: &Place,
) -> Result<Vec<Unit>, ConfigError> {
    let (mut tokens, mut place) = (Vec::new(), entity);
    for line in text.lines() {
        if line.starts_with("module") {
            place = entity;
        } else if let Some(origin) = line.trim_start().strip_prefix("/*# ") {
            let number = origin.split(':').nth(1);
            place = number.and_then(|it| vhdl.place(it)).unwrap_or(place);
        }
        if let Some((_, cause)) = FAILURES.iter().find(|(mark, _)| line.contains(mark)) {
            return Err(place.error(cause));
        }
        tokens.extend(words(line, place));
    }
    // GHDL does not escape those of Verilog's keywords that only VHDL-2008 shares.
    for at in 1..tokens.len() {
        if let Some(length) = tokens[at].text.find(DECLARED) {
            tokens[at].text.truncate(length);
        }
        if tokens[at].is_any("default force release parameter") && tokens[at - 1].text != ";" {
            tokens[at].text.insert(0, '\\');
        }
    }
    let (mut modules, _) = verilog::units(&tokens);
    modules.retain(|module| module.sort == Sort::Module);
    for module in &mut modules {
        for correction in [initial_values, records_of_inouts, misprints, port_order] {
            let edits = correction(&module.tokens);
            apply(&mut module.tokens, edits);
        }
    }
    Ok(modules)
}

fn words(line: &str, place: &Place) -> Vec<Token> {
    // Only a comment tells a signed remainder from an unsigned one.
    let line = match line.rsplit_once("// ") {
        Some((_, kind @ ("smod" | "srem"))) => line.replace(" % ", &format!(" % lcdgen_{kind} ")),
        _ => line.to_owned(),
    };
    let mut words = verilog::added(&line, place);
    words.dedup_by(|digits, size| {
        let is_one = size.kind == Kind::Number && digits.text.starts_with('\'');
        size.text.extend(is_one.then_some(&*digits.text));
        is_one
    });
    words
}

/// The tokens that stand for the `_`s, and the end, if `pattern` is at `at`.
fn matched<'a>(module: &'a [Token], at: usize, pattern: &str) -> Option<(Vec<&'a [Token]>, usize)> {
    let (mut found, mut end) = (Vec::new(), at);
    for word in pattern.split(' ') {
        match word {
            "_" => found.push(module.get(end..=end)?),
            _ => (module.word(end) == word).then_some(())?,
        }
        end += 1;
    }
    Some((found, end))
}

fn misprints(module: &[Token]) -> Vec<Edit> {
    let repaired = |at: usize| {
        MISPRINTS.iter().find_map(|(wrong, right)| {
            let (parts, end) = matched(module, at, wrong)?;
            Some((at..end, filled(right, &parts, &module[at])))
        })
    };
    (0..module.len()).filter_map(repaired).collect()
}

/// A latch, or a register with an asynchronous reset, loses its initial value. Its signal still has it,
/// and for an output so has one in [`PORTS_BLOCK`].
fn initial_values(module: &[Token]) -> Vec<Edit> {
    let (mut widths, mut joined, mut unset) = (HashMap::new(), HashMap::new(), Vec::new());
    let (mut signals, mut copies, mut set) = (Vec::new(), HashMap::new(), Vec::new());
    for at in 0..module.len() {
        let is = |pattern| matched(module, at, pattern);
        if let Some((names, _)) = is("[ _ : 0 ] _") {
            let top: Option<u32> = names[0].word(0).parse().ok();
            widths.extend(top.map(|top| (names[1].word(0), top + 1)));
        } else if let Some((name, end)) = is("assign _ = {") {
            joined.insert(name[0].word(0), module.pieces(module.inside(end - 1), ","));
        } else if let Some((names, _)) = is("assign _ = _ ;") {
            copies.insert(
                names[0]
                    .word(0)
                    .trim_start_matches('\\')
                    .to_ascii_lowercase(),
                names[1].word(0),
            );
        } else if let Some((name, _)) = is("_ <=") {
            unset.push(name[0].word(0));
        } else if let Some((name, _)) = is("initial _ =") {
            set.push(name[0].word(0));
        } else if let Some((names, value)) = is("always @ * _ = _ ; initial _ =") {
            signals.push((
                names[0].word(0),
                names[1].word(0),
                value..module.next_of(value, ";"),
            ));
        }
    }
    let unset = &HashSet::<_>::from_iter(unset) - &HashSet::from_iter(set);
    let port_of = |name: &str| {
        name.strip_prefix(PORTS_BLOCK)?
            .strip_prefix("_like_")
            .map(str::to_owned)
    };
    signals.sort_by_key(|it| port_of(it.0).is_none());
    let width_of = |name: &str| match name.split_once('\'') {
        Some((size, _)) => size.parse().unwrap_or(1),
        None => widths.get(name).copied().unwrap_or(1),
    };

    // A signal may share its register with a variable, which comes later and is the owner.
    let mut edits = BTreeMap::new();
    for (name, driver, value) in signals {
        let driver = port_of(name)
            .and_then(|it| copies.get(&it))
            .unwrap_or(&driver);
        let mut due = vec![(*driver, 0)];
        while let Some((net, mut low)) = due.pop() {
            if unset.contains(&net) {
                let text = format!(
                    "localparam [{} - 1:0] lcdgen_{net} = %0; initial {net} = lcdgen_{net}[{low} +: {}];",
                    width_of(driver),
                    width_of(net)
                );
                let first = filled(&text, &[&module[value.clone()]], &module[value.start]);
                edits.insert(net, (value.end + 1..value.end + 1, first));
            }
            for piece in joined.get(net).into_iter().flatten().rev() {
                due.push((module.word(piece.start), low));
                low += width_of(module.word(piece.start));
            }
        }
    }
    edits.into_values().collect()
}

/// An `inout` that is a record has a port for each field, but is read from one that is not there.
fn records_of_inouts(module: &[Token]) -> Vec<Edit> {
    let all =
        |pattern| (0..module.len()).filter_map(move |at| Some((at, matched(module, at, pattern)?)));
    let mut edits = Vec::new();
    for (at, (read, end)) in all("assign _ = o ;").filter(|it| it.1.0[0].word(0).ends_with(".o")) {
        let (driven, mut fields) = (format!("{}port", read[0].word(0)), Vec::new());
        for (_, (names, past)) in all("assign _ = _ [").filter(|it| it.1.0[1].word(0) == driven) {
            let copies = all("assign _ = _ ;").map(|(_, (pair, _))| pair);
            for pair in copies.filter(|it| it[1].word(0) == names[0].word(0)) {
                let parts = [read[0], &module[module.inside(past - 1)], pair[0]];
                fields.extend(filled("assign % [ % ] = % ;", &parts, &module[at]));
            }
        }
        edits.extend((!fields.is_empty()).then_some((at..end, fields)));
    }
    edits
}

/// A memory's ports are listed in the order that they act in, and Verilog keeps no such order. A write
/// must give way to a later one, and a read of a variable must see an earlier one.
fn port_order(module: &[Token]) -> Vec<Edit> {
    // Each with its edge, clock, enable, memory, address and data.
    let mut writes: Vec<(usize, Vec<&[Token]>)> = Vec::new();
    let (mut edits, mut at) = (Vec::new(), 0);
    let is_same = |one: &[Token], other: &[Token]| one.word(0) == other.word(0);
    while at < module.len() {
        let near = &module[at];
        if let Some((write, end)) = matched(module, at, "always @ ( _ _ ) if ( _ ) _ [ _ ] <= _ ;")
        {
            writes.retain(|(_, earlier)| is_same(earlier[3], write[3]));
            for (enable_end, earlier) in &writes {
                if is_same(earlier[0], write[0]) && is_same(earlier[1], write[1]) {
                    let parts = [write[2], write[4], earlier[4]];
                    let unless = filled("&& !(%0 && %1 == %2)", &parts, near);
                    edits.push((*enable_end..*enable_end, unless));
                }
            }
            writes.push((module.past(module.past(at + 2) + 1) - 1, write));
            at = end;
            continue;
        }
        if let Some((read, _)) = matched(module, at, "_ [ _ ] ;") {
            for (_, write) in writes.iter().rev().filter(|it| is_same(it.1[3], read[0])) {
                let parts = [write[2], write[4], read[1], write[5]];
                edits.push((at..at, filled("%0 && %1 == %2 ? %3 :", &parts, near)));
            }
        }
        at += 1;
    }
    edits
}
