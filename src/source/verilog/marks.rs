//! What slang's printed tree leaves out is put in the source, in forms that change no meaning: each
//! statement's line, and which conversions are casts.

use super::text::LINE_ATTRIBUTE;
use crate::source::scan::token::{Edit, Kind, Token, Tokens, apply};
use crate::source::scan::verilog::lexer::added;
use crate::source::scan::verilog::outline::{ROUTINES, statement};

const PROCESSES: &str = "always always_comb always_ff always_latch initial";

pub(super) fn mark(unit: &mut Vec<Token>) {
    let edits = casts(unit);
    apply(unit, edits);

    let (mut starts, mut at) = (Vec::new(), 0);
    while let Some(token) = unit.get(at) {
        at += 1;
        if token.is_any(PROCESSES) || token.text == "assign" {
            starts.push(at - 1);
        }
        if token.is_any(PROCESSES) {
            at = statement(unit, at, &mut starts);
        } else if token.is_any(ROUTINES)
            && unit
                .get(at.wrapping_sub(2))
                .is_none_or(|it| !it.is_any("import export") && it.kind != Kind::Text)
        {
            at = unit.next_of(at, ";") + 1;
            while unit
                .get(at)
                .is_some_and(|it| !it.is_any("endtask endfunction"))
            {
                at = statement(unit, at, &mut starts);
            }
        }
    }
    for start in starts {
        unit[start].attributes += &format!("(* {LINE_ATTRIBUTE} = `__LINE__ *) ");
    }
}

/// `word_t'(x)` becomes `word_t'((0:x:0))`. A concatenation has no sign to lose, and needs none.
fn casts(unit: &[Token]) -> Vec<Edit> {
    let is_cast = |&at: &usize| {
        (unit.word(at), unit.word(at + 1)) == ("'", "(")
            && !unit[at - 1].is_any("signed unsigned void const")
            && !["{", "'{"].contains(&unit.word(at + 2))
    };
    let wrapping = |at: usize| {
        let (inside, place) = (unit.inside(at + 1), &unit[at].place);
        [(inside.start, "(0:"), (inside.end, ":0)")].map(|(at, text)| (at..at, added(text, place)))
    };
    (1..unit.len()).filter(is_cast).flat_map(wrapping).collect()
}
