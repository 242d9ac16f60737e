//! Ports that Yosys does not read.

use std::ops::Range;

use super::declarations::statements_of;
use super::{Edit, filled};
use crate::import::token::{Token, Tokens};
use crate::import::verilog::outline::{
    declared_name, is_keyword, parameters, port_declarations, port_list,
};

/// Makes a top's `output logic [6:0] digits [8]` an inner signal. No array goes to the display.
pub(in crate::import::verilog) fn keep_arrays_inside(top: &[Token]) -> Option<Edit> {
    let list = port_list(top)?;
    let mut groups: Vec<Vec<Range<usize>>> = Vec::new();
    for port in top.pieces(top.inside(list), ",") {
        match groups.last_mut() {
            Some(group) if !top[port.start].is_any("input output inout") => group.push(port),
            _ => groups.push(vec![port]),
        }
    }
    let (near, mut ports, mut inner) = (&top[list], Vec::new(), Vec::new());
    for group in groups {
        let whole = &top[group[0].start..group[group.len() - 1].end];
        let is_array = |port: &Range<usize>| top.word(port.end - 1) == "]";
        match (
            whole.word(0) == "output" && group.iter().all(is_array),
            whole.word(1),
        ) {
            (true, "logic" | "reg" | "wire") => inner.extend(filled("% ;", &[&whole[1..]], near)),
            (true, _) => inner.extend(filled("wire % ;", &[&whole[1..]], near)),
            (false, _) => ports.extend(filled(", %", &[whole], near)),
        }
    }
    let head = filled("( % ) ; %", &[ports.get(1..)?, &inner], near);
    (!inner.is_empty()).then_some((list..top.past(list) + 1, head))
}

/// The gap in `module m (a, , b);` is a port that leads nowhere.
pub(super) fn null_ports(module: &[Token]) -> Vec<Edit> {
    let Some(list) = port_list(module).filter(|&at| !is_keyword(module.word(at + 1))) else {
        return Vec::new();
    };
    let gaps = module
        .pieces(module.inside(list), ",")
        .into_iter()
        .filter(Range::is_empty);
    let named = |gap: Range<usize>| {
        let (at, body) = (gap.start, module.past(list) + 1);
        let words = |text: &str| filled(text, &[], &module[at]);
        [
            (gap, words(&format!("lcdgen_null_{at}"))),
            (body..body, words(&format!("input lcdgen_null_{at};"))),
        ]
    };
    gaps.flat_map(named).collect()
}

/// Quartus takes `input a; reg a;`. The second declaration gets one for each name.
pub(super) fn inputs_as_registers(module: &[Token]) -> Vec<Edit> {
    let ports = port_declarations(&module[..module.next_of(0, "task function")]);
    let is_input = |name: usize| {
        ports
            .iter()
            .any(|it| (it.0, it.1) == (module.word(name), "input"))
    };
    let rewritten = |at: usize| {
        let end = module.next_of(at, ";");
        let pieces = module.pieces(at..end, ",").into_iter();
        let named =
            pieces.filter_map(|piece| Some(declared_name(module, piece.clone())?..piece.end));
        let named: Vec<_> = named.collect();
        named.iter().find(|it| is_input(it.start))?;
        let kind = module.get(at + 1..named[0].start)?;
        let declarations = named.into_iter().flat_map(|it| match is_input(it.start) {
            true => filled(
                "wire % % ;",
                &[kind, &module[it.start..=it.start]],
                &module[at],
            ),
            false => filled("reg % % ;", &[kind, &module[it]], &module[at]),
        });
        Some((at..end + 1, declarations.collect()))
    };
    statements_of(module, "reg").filter_map(rewritten).collect()
}

/// ISE and Quartus take the width of `output q; reg [3:0] q;` from the second declaration, even
/// if the first has another.
pub(super) fn ports_with_later_ranges(module: &[Token]) -> Vec<Edit> {
    let mut ranges = Vec::new();
    for at in statements_of(module, "reg wire").filter(|&at| module.word(at + 1) == "[") {
        let range = &module[at + 1..module.past(at + 1)];
        let pieces = module.pieces(at..module.next_of(at, ";"), ",").into_iter();
        let names = pieces.filter_map(|piece| declared_name(module, piece));
        ranges.extend(names.map(|name| (module.word(name), range)));
    }
    let range_of = |at| ranges.iter().find(|(name, _)| *name == module.word(at));

    let (parameters, mut edits) = (parameters(module), Vec::new());
    for at in statements_of(module, "input output inout") {
        let end = module.next_of(at, ";");
        let has_range = module.word(at + 1) == "[";
        let own = at + 1..module.past(at + usize::from(has_range));
        let names = module.pieces(own.end..end, ",");
        // A parameter in the later range may be declared between the two.
        let is_late = |word: &Token| {
            parameters
                .iter()
                .any(|it| it.0 == word.text && it.1.start > at)
        };
        let range_of = |at| range_of(at).filter(|it| !has_range || !it.1.iter().any(is_late));
        if names.iter().all(|name| name.len() == 1)
            && names.iter().any(|name| range_of(name.start).is_some())
        {
            let declarations = names.into_iter().flat_map(|name| {
                let range = range_of(name.start).map_or(&module[own.clone()], |found| found.1);
                filled(
                    "% % % ;",
                    &[&module[at..=at], range, &module[name]],
                    &module[at],
                )
            });
            edits.push((at..end + 1, declarations.collect()));
        }
    }
    edits
}
