//! Returns, casts, edges, gates and comparisons that Yosys 0.23 refuses.

use super::{Edit, filled};
use crate::import::token::{Kind, Token, Tokens};
use crate::import::verilog::outline::{declared_name, is_keyword, parameters, statement_end};

/// A function goes on after a `return`, but its value is settled.
pub(in crate::import::verilog) fn returns(unit: &[Token]) -> Vec<Edit> {
    let rewritten = |head: usize| {
        let name = &unit[declared_name(unit, head..unit.next_of(head, "; ("))?];
        let body = unit.next_of(head, ";") + 1..unit.next_of(head, "endfunction");
        let returns: Vec<_> = (body.clone().filter(|&at| unit[at].text == "return")).collect();
        let sets_itself = |at: usize| unit[at].text == name.text && unit.word(at + 1) != "(";
        (!(*returns.first()?..body.end).any(sets_itself)).then_some(())?;

        let is_declaration = |&at: &usize| {
            let starts_statement = "begin if case casex casez for repeat return unique priority";
            (is_keyword(unit.word(at)) || unit.is_name(at + 1))
                && at < body.end
                && !unit[at].is_any(starts_statement)
        };
        let items = std::iter::successors(Some(body.start), |&at| Some(statement_end(unit, at)));
        let first = items.take(body.len()).find(|at| !is_declaration(at))?;
        let start = filled("reg lcdgen_done; lcdgen_done = 0;", &[], name);
        let mut edits = vec![(first..first, start)];
        for at in returns {
            let end = unit.next_of(at, ";");
            let parts = [std::slice::from_ref(name), &unit[at + 1..end]];
            let settled = "begin if (!lcdgen_done) % = %; lcdgen_done = 1; end";
            edits.push((at..end + 1, filled(settled, &parts, &unit[at])));
        }
        Some(edits)
    };
    let heads = (0..unit.len()).filter(|&at| unit[at].text == "function");
    heads.filter_map(rewritten).flatten().collect()
}

/// An assignment does what the cast of `state <= state_t'(state + 1);` does.
pub(super) fn assigned_casts(module: &[Token]) -> Vec<Edit> {
    let is_cast = |&at: &usize| {
        (module.word(at + 1), module.word(at + 2)) == ("'", "(")
            && module[at - 1].is_any("= <=")
            && module.word(module.past(at + 2)) == ";"
            && (module.is_name(at) && !module[at].is_any("signed unsigned"))
            && parameters(module).iter().all(|it| it.0 != module.word(at))
    };
    let casts = (1..module.len()).filter(is_cast);
    casts.map(|at| (at..at + 2, Vec::new())).collect()
}

/// The edge of a vector is that of its rightmost bit.
pub(super) fn edges_of_vectors(module: &[Token]) -> Vec<Edit> {
    const KINDS: &str = "input output inout reg wire logic signed";
    let rightmost = |name: &str| {
        let is_range = |&at: &usize| module[at].text == "[" && module[at - 1].is_any(KINDS);
        let declares = |&at: &usize| {
            let names = module.pieces(at..module.next_of(at, "; ) input output inout"), ",");
            let mut names = names.into_iter().filter_map(|it| declared_name(module, it));
            names.any(|it| module.word(it) == name)
        };
        let outside = 1..module.next_of(0, "task function");
        let bracket = outside.filter(is_range).find(declares)?;
        module.pieces(module.inside(bracket), ":").pop()
    };
    let is_edge =
        |&at: &usize| module[at - 1].is_any("posedge negedge") && module.word(at + 1) != "[";
    let indexed = |at: usize| {
        let index = &module[rightmost(module.word(at))?];
        Some((at + 1..at + 1, filled("[%]", &[index], &module[at])))
    };
    (1..module.len())
        .filter(is_edge)
        .filter_map(indexed)
        .collect()
}

/// `and g [7:0] (y, a, b);` becomes an assignment. An input of one bit goes to every gate.
pub(super) fn gate_arrays(module: &[Token]) -> Vec<Edit> {
    const GATES: [(&str, &str); 3] = [
        ("and nand buf not", "&"),
        ("or nor", "|"),
        ("xor xnor", "^"),
    ];
    let rewritten = |(at, gate): (usize, &Token)| {
        (module.word(at + 2) == "[").then_some(())?;
        let (_, operator) = GATES.iter().find(|(gates, _)| gate.is_any(gates))?;
        let ports = module.past(at + 2);
        (module.word(ports) == "(" && module.word(module.past(ports)) == ";").then_some(())?;
        let wires = module.pieces(module.inside(ports), ",");
        let (output, inputs) = wires.split_first()?;
        (inputs.len() == 1 || !gate.is_any("buf not")).then_some(())?;

        let output = &module[output.clone()];
        let term = format!("{operator} {{($bits(%0) == 1 ? $bits(%1) : 1) {{%0}}}}");
        let terms =
            (inputs.iter()).flat_map(|it| filled(&term, &[&module[it.clone()], output], gate));
        let value: Vec<_> = terms.skip(1).collect();
        let assignment = match gate.is_any("not nand nor xnor") {
            true => "assign % = ~(%)",
            false => "assign % = %",
        };
        Some((
            at..module.past(ports),
            filled(assignment, &[output, &value], gate),
        ))
    };
    module.iter().enumerate().filter_map(rewritten).collect()
}

/// In `count < 50e6`, the constant becomes the integer that gives the same result.
pub(super) fn real_limits(module: &[Token]) -> Vec<Edit> {
    const ROUNDINGS: [(&str, &str); 3] = [
        ("< >=", "$rtoi($ceil(%))"),
        ("> <=", "$rtoi($floor(%))"),
        ("== !=", "$rtoi($floor((%) + 0.5))"),
    ];
    let (parameters, mut reals) = (parameters(module), Vec::new());
    let is_real = |value: &[Token], reals: &[&str]| {
        value.iter().any(|it| match it.kind {
            Kind::Number => it.text.contains(['.', 'e', 'E']) && !it.text.contains('\''),
            _ => reals.contains(&&*it.text),
        })
    };
    for (name, value, _) in &parameters {
        let is_declared_so = value.start >= 3 && module.word(value.start - 3) == "real";
        reals.extend((is_declared_so || is_real(&module[value.clone()], &reals)).then_some(*name));
    }
    let is_constant = |it: &Token| {
        it.kind != Kind::Name
            || it.text.starts_with('$')
            || parameters.iter().any(|(name, ..)| *name == it.text)
    };
    let rounded = |(at, sign): (usize, &Token)| {
        let (_, rounding) = ROUNDINGS.iter().find(|(signs, _)| sign.is_any(signs))?;
        let end = module.next_of(at + 1, ") ] } ; , ? : && || & | ^ == != < > <= >=");
        let limit = &module[at + 1..end];
        let is_assignment = sign.text == "<=" && module.word(end) == ";";
        (is_real(limit, &reals) && limit.iter().all(is_constant) && !is_assignment)
            .then(|| (at + 1..end, filled(rounding, &[limit], sign)))
    };
    module.iter().enumerate().filter_map(rounded).collect()
}
