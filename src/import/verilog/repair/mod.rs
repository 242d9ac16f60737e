//! Rewrites what vendors' tools take, and open tools refuse, into what means the same to both.

mod contents;
mod declarations;
mod expressions;
mod idle;
mod imports;
mod loops;
mod memory_files;
mod packed;
mod ports;
mod resets;
mod tasks;

use num_bigint::BigUint;

pub(super) use self::contents::{drop_clearing_loops, words_from_files};
pub(super) use self::expressions::returns;
pub(super) use self::imports::spell_out_imports;
pub(super) use self::loops::{find_endless_loop, loops};
pub(super) use self::memory_files::MemoryFiles;
pub(super) use self::ports::keep_arrays_inside;
pub(super) use self::tasks::drop_simulation_tasks;
use super::Purpose;
use super::constant::parts_of_number;
use super::lexer::added;
use super::outline::{NEWER_KEYWORDS, instances, may_be_name, port_declarations};
use crate::import::token::{Edit, Kind, Token, Tokens, apply, run_of};

type Repair = fn(&[Token]) -> Vec<Edit>;

const REPAIRS: [Repair; 16] = [
    keywords_as_names,
    nameless_instances,
    loose_literals,
    idle::idle_drivers,
    declarations::net_types,
    declarations::automatic_variables,
    ports::null_ports,
    ports::inputs_as_registers,
    ports::ports_with_later_ranges,
    declarations::array_values,
    declarations::second_first_values,
    declarations::enum_values,
    resets::tests_for_unknowns,
    resets::asynchronous_resets,
    late_task_outputs,
    parts_of_words,
];

/// Verilator needs none of these.
const FOR_YOSYS: [Repair; 6] = [
    idle::idle_bits,
    packed::packed_arrays,
    expressions::assigned_casts,
    expressions::real_limits,
    expressions::edges_of_vectors,
    expressions::gate_arrays,
];

pub(super) fn repair(module: &mut Vec<Token>, purpose: Purpose) {
    let for_yosys = FOR_YOSYS.iter().filter(|_| purpose != Purpose::Verilator);
    for repair in REPAIRS.iter().chain(for_yosys) {
        let edits = repair(module);
        apply(module, edits);
    }
}

/// Puts `text` in the place of the token at `at`.
pub(super) fn reword(tokens: &[Token], at: usize, text: &str) -> Edit {
    let mut words = added(text, &tokens[at].place);
    if let Some(first) = words.first_mut() {
        first.attributes.clone_from(&tokens[at].attributes);
    }
    (at..at + 1, words)
}

/// `template` with the next of `parts` for each `%`, or for `%2` the one of that number.
pub(in crate::import) fn filled(template: &str, parts: &[&[Token]], near: &Token) -> Vec<Token> {
    let mut pieces = template.split('%');
    let mut tokens = added(pieces.next().unwrap_or_default(), &near.place);
    for (index, words) in pieces.enumerate() {
        let (number, words) = words.split_at(run_of(words, |c| c.is_ascii_digit()));
        tokens.extend_from_slice(parts[number.parse().unwrap_or(index)]);
        tokens.extend(added(words, &near.place));
    }
    tokens
}

/// Everything is read as SystemVerilog, so the `bit` of `reg bit;` in a `.v` file is escaped.
fn keywords_as_names(module: &[Token]) -> Vec<Edit> {
    const KINDS: &str = "] , ( reg wire integer input output parameter localparam";
    let is_declared = |at: usize| match (module.word(at - 1), module.word(at + 1)) {
        ("task", _) | ("]", "[" | "(") => true,
        (_, "(") => module[at - 1].is_any("and nand or nor xor xnor not buf"),
        (":", _) => module.word(at - 2) == "begin",
        (_, next) => module[at - 1].is_any(KINDS) && [";", ",", ")", "=", "<="].contains(&next),
    };
    let parts = instances(module).into_iter();
    let names: Vec<_> = (2..module.len())
        .filter(|&at| is_declared(at))
        .chain([1])
        .chain(parts.flat_map(|it| it.name.into_iter().chain([it.module])))
        .filter_map(|at| Some(&module.get(at).filter(|it| may_be_name(it))?.text))
        .collect();
    // A port of another module may have such a name too.
    let is_port = |at: usize| module[at - 1].text == "." && module[at].is_any(NEWER_KEYWORDS);
    (1..module.len())
        .filter(|&at| names.contains(&&module[at].text) || is_port(at))
        .map(|at| reword(module, at, &format!("\\{}", module[at].text)))
        .collect()
}

/// Quartus takes `decoder (a, b);`.
fn nameless_instances(module: &[Token]) -> Vec<Edit> {
    let nameless = instances(module).into_iter();
    nameless
        .filter(|it| it.name.is_none() && module.word(it.ports - 1) != "]")
        .map(|it| reword(module, it.ports, &format!("nameless_{} (", it.ports)))
        .collect()
}

/// Yosys loses what a task gives its own output with `<=`.
fn late_task_outputs(module: &[Token]) -> Vec<Edit> {
    let mut edits = Vec::new();
    for start in (0..module.len()).filter(|&at| module[at].text == "task") {
        let task = &module[start..module.next_of(start, "endtask")];
        let ports = port_declarations(task);
        let is_output = |name| ports.iter().any(|it| it.0 == name && it.1 != "input");
        for at in (1..task.len()).filter(|&at| is_output(task.word(at))) {
            let sign = task.next_of(at, "<= = ; ) ?");
            if task[at - 1].is_any("; ) : begin end else endcase") && task.word(sign) == "<=" {
                edits.push(reword(module, start + sign, "="));
            }
        }
    }
    edits
}

/// Yosys 0.23 fails on `words[a][n +: 8] <= x` if `n` is signed, as an `integer` is.
fn parts_of_words(module: &[Token]) -> Vec<Edit> {
    let is_assigned = |&at: &usize| {
        (module.word(at - 1), module.word(at)) == ("]", "[")
            && ["=", "<="].contains(&module.word(module.past(at)))
    };
    let unsigned = |at: usize| match &module.pieces(module.inside(at), "+: -:")[..] {
        [base, _] => Some((
            base.clone(),
            filled("$unsigned(%)", &[&module[base.clone()]], &module[at]),
        )),
        _ => None,
    };
    (1..module.len())
        .filter(is_assigned)
        .filter_map(unsigned)
        .collect()
}

/// `4'h1F` loses its top bits, `0'b0` has one, and `4'b_1010` loses its underscore.
fn loose_literals(module: &[Token]) -> Vec<Edit> {
    const LONGEST: usize = 10_000;
    let shortened = |token: &Token| {
        let (size, is_signed, radix, digits) = parts_of_number(&token.text)?;
        let value = BigUint::parse_bytes(digits.as_bytes(), radix)?;
        let (size, sign) = (size?, if is_signed { "s" } else { "" });
        let room = match radix {
            10 => usize::MAX,
            _ => size.div_ceil(radix.ilog2()) as usize,
        };
        (size == 0 || value.bits() > u64::from(size) || digits.len() > room).then(|| {
            let size = size.max(1);
            format!("{size}'{sign}h{:x}", value % (BigUint::from(1_u8) << size))
        })
    };
    let mended = |token: &Token| {
        shortened(token).or_else(|| {
            token
                .text
                .contains('_')
                .then(|| token.text.replace('_', ""))
        })
    };
    (module.iter().enumerate())
        .filter(|(_, token)| token.kind == Kind::Number && token.text.len() < LONGEST)
        .filter_map(|(at, token)| Some(reword(module, at, &mended(token)?)))
        .collect()
}
