//! The lines and the names that GHDL's Verilog has lost, found again in the VHDL.

use std::collections::HashMap;

use crate::source::scan::Finding;
use crate::source::scan::token::{Place, Token, Tokens};

/// On a signal of an enumeration, it has the literals with spaces between them.
pub(crate) const STATES_ATTRIBUTE: &str = "lcdgen_states";

/// Whether GHDL or lcdgen made up the name of a wire.
pub(crate) fn is_generated(name: &str) -> bool {
    let name = name
        .trim_end_matches("_q")
        .trim_end_matches("_o")
        .trim_end_matches("_data");
    let stem = name.trim_end_matches(|it: char| it.is_ascii_digit());
    name.contains('.')
        || name.contains("lcdgen_")
        || (stem != name && (stem == "n" || stem.ends_with("_n")))
}

/// Where each name is assigned, in lower case, and whether it is given only zeros there.
pub(super) struct Assignments<'a> {
    vhdl: &'a [Token],
    by_name: HashMap<String, Vec<(&'a Place, bool)>>,
}

impl<'a> Assignments<'a> {
    pub fn of(vhdl: &'a [Token]) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::new();
        for at in (1..vhdl.len()).filter(|&at| {
            vhdl.is_name(at) && vhdl[at - 1].is_any("; then else begin => loop generate select")
        }) {
            let sign = if vhdl.word(at + 1) == "(" {
                vhdl.past(at + 1)
            } else {
                at + 1
            };
            if ["<=", ":="].contains(&vhdl.word(sign)) {
                let value = &vhdl[sign + 1..vhdl.next_of(sign, ";")];
                let is_zero = |it: &Token| {
                    it.is_any("( ) others =>")
                        || it.text.trim_matches(['x', 'X', '"', '\'', '0']).is_empty()
                };
                let entry = by_name.entry(vhdl[at].text.to_ascii_lowercase());
                entry
                    .or_default()
                    .push((&vhdl[at].place, value.iter().all(is_zero)));
            }
        }
        Self { vhdl, by_name }
    }

    /// GHDL puts what drives a signal at its declaration, and all else at the `entity` of the top.
    pub fn restore(&self, module: &mut [Token], entity: &Place) {
        let Some(start) = (module
            .iter()
            .map(|it| &it.place)
            .filter(|it| *it != entity && it.line > 1))
        .min_by_key(|it| it.line)
        .cloned() else {
            return;
        };
        let mut declarations = HashMap::new();
        for at in 1..module.len() {
            let name = module[at]
                .text
                .trim_start_matches('\\')
                .to_ascii_lowercase();
            if !module.is_name(at) || is_generated(&name) {
                continue;
            }
            let first = *declarations.entry(name.clone()).or_insert(at);
            if !module[at - 1].is_any("assign *") || module.word(at + 1) != "=" {
                continue;
            }
            let declared = module[at].place.clone();
            if declared != *entity {
                module[first].place = declared.clone();
                let keyword = module[..first]
                    .iter_mut()
                    .rfind(|it| it.is_any("reg wire input output inout"));
                if let Some((keyword, literals)) = keyword.zip(self.literals(&name, &declared)) {
                    keyword.attributes = format!("(* {STATES_ATTRIBUTE} = \"{literals}\" *) ");
                }
            }
            let places = self.by_name.get(&name).into_iter().flatten();
            let places = places.filter(|(it, _)| it.file == start.file && it.line >= start.line);
            if let Some((place, _)) = places.min_by_key(|(_, is_zero)| *is_zero) {
                let end = module.next_of(at, ";");
                module[at - 1..end]
                    .iter_mut()
                    .for_each(|it| it.place = (*place).clone());
            }
        }
    }

    /// Of the enumeration that `name` is declared with at `place`.
    fn literals(&self, name: &str, place: &Place) -> Option<String> {
        let vhdl = self.vhdl;
        let at = vhdl
            .iter()
            .position(|it| it.place == *place && it.text.eq_ignore_ascii_case(name))?;
        let kind = vhdl.word(vhdl.next_of(at, ": ;") + 1);
        let is_it = |near: &[Token]| {
            near[1].text.eq_ignore_ascii_case(kind) && near[2].text == "is" && near[3].text == "("
        };
        let list = vhdl[..at].windows(4).rposition(is_it)? + 3;
        let literals = vhdl[vhdl.inside(list)]
            .iter()
            .step_by(2)
            .map(|it| &*it.text);
        let is_plain = |it: &str| it.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
        Some(
            literals
                .map(|it| is_plain(it).then_some(it))
                .collect::<Option<Vec<_>>>()?
                .join(" "),
        )
    }
}

/// A comparison of vectors is made in a function of lcdgen's. This finds the user's own in `vhdl`.
/// There is none for those that GHDL makes itself, as in `mod`.
pub(crate) fn find_comparison(finding: &mut Finding, vhdl: &[Token]) -> bool {
    let name = finding.subject().to_owned();
    let limit = finding
        .message
        .split(". ")
        .next()
        .and_then(|it| it.rsplit(' ').next())
        .unwrap_or_default()
        .to_owned();
    let is_limit = |it: &Token| it.text.replace('_', "") == limit;
    let stands_for_limit = |at: usize| {
        let declaration = vhdl
            .windows(2)
            .position(|it| it[0].text.eq_ignore_ascii_case(vhdl.word(at)) && it[1].text == ":");
        declaration
            .is_some_and(|start| vhdl[start..vhdl.next_of(start, "; )")].iter().any(is_limit))
    };
    let (after, before) = match finding.message.contains("never below") {
        true => ("< >=", ">"),
        false => ("= /= < <= > >=", "= /= < > >="),
    };
    let is_test = |&at: &usize| {
        let is_statement = vhdl[at - 1].is_any("; then else begin => loop");
        let next = at + 1 + usize::from(vhdl[at + 1].text == ")");
        vhdl[at].text.eq_ignore_ascii_case(&name)
            && (vhdl[next].is_any(after) || vhdl[at - 1].is_any(before))
            && !is_statement
    };
    let tests = (1..vhdl.len().saturating_sub(2)).filter(is_test);
    let best = tests.min_by_key(|&at| {
        (
            vhdl[at].place.line != finding.line,
            !is_limit(&vhdl[at + 2]),
            !stands_for_limit(at + 2),
            !vhdl.is_name(at + 2),
        )
    });
    finding.line = best.map_or(finding.line, |at| vhdl[at].place.line);
    best.is_some()
}
