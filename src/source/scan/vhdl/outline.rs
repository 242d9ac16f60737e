//! The shape of VHDL: its entities and packages, each with its bodies, and what they instantiate.

use std::ops::Range;
use std::rc::Rc;

use super::lexer;
use crate::config::user_design::Source;
use crate::source::scan::token::{Place, Token, Tokens};
use crate::source::scan::unit::{Language, Sort, Unit};

/// The units of all `sources`, each with the tag of its file.
pub(crate) fn units<T: Copy>(
    text_of: impl Fn(&Source) -> String,
    sources: Vec<(T, Rc<Source>)>,
) -> Vec<(T, Unit)> {
    let (mut units, mut bodies) = (Vec::new(), Vec::new());
    for (tag, file) in sources {
        let text = text_of(&file);
        let tokens = lexer::tokens(&text, Place { file, line: 1 });
        for (range, head) in design_units(&tokens) {
            let (sort, name) = match (tokens.word(head), tokens.word(head + 1)) {
                ("entity", _) => (Some(Sort::Module), head + 1),
                ("package", "body") => (None, head + 2),
                ("package", _) => (Some(Sort::Package), head + 1),
                ("architecture", _) => (None, head + 3),
                _ => continue,
            };
            let unit = Unit {
                name: tokens.word(name).to_owned(),
                language: Language::Vhdl,
                sort: sort.unwrap_or(Sort::Module),
                place: tokens[head].place.clone(),
                ports: Vec::new(),
                parts: Vec::new(),
                tokens: tokens[range].to_vec(),
            };
            match sort {
                Some(_) => units.push((tag, unit)),
                None => bodies.push(unit),
            }
        }
    }
    let heads: Vec<_> = (units
        .iter()
        .map(|(_, it)| (it.name.clone(), it.place.file.clone())))
    .collect();
    for (_, unit) in &mut units {
        if unit.sort == Sort::Module {
            let ports = interface(&unit.tokens, "port").into_iter();
            unit.ports = ports.map(|(name, _)| name.text.clone()).collect();
        }
        // A body belongs to the head in its own file, or failing that to any of the name.
        for body in &bodies {
            let is_paired = |(name, file): &(String, _)| {
                *file == body.place.file && body.answers_to(name, Language::Vhdl)
            };
            if unit.answers_to(&body.name, Language::Vhdl)
                && (body.place.file == unit.place.file || !heads.iter().any(is_paired))
            {
                unit.tokens.extend_from_slice(&body.tokens);
            }
        }
        let parts = instances(&unit.tokens).map(|at| unit.tokens[at].text.clone());
        unit.parts = parts.collect();
    }
    units
}

/// Each with the clauses before it, and where its keyword is.
fn design_units(tokens: &[Token]) -> Vec<(Range<usize>, usize)> {
    let mut starts = Vec::new();
    let (mut at, mut clauses) = (0, None);
    while at < tokens.len() {
        if tokens[at].is_any("entity architecture package configuration") {
            starts.push((clauses.unwrap_or(at), at));
        }
        clauses = (tokens[at].is_any("library use")
            || tokens[at].text.eq_ignore_ascii_case("context"))
        .then(|| clauses.unwrap_or(at));
        at += tokens[at..].iter().take_while(|it| it.text != ";").count() + 1;
    }
    let ends = starts
        .iter()
        .skip(1)
        .map(|start| start.0)
        .chain([tokens.len()]);
    let ranges = starts.iter().zip(ends);
    ranges
        .map(|(&(start, head), end)| (start..end, head))
        .collect()
}

/// Each name in an entity's `port` or `generic` list, with all that follows its colon.
pub(crate) fn interface<'a>(entity: &'a [Token], list: &str) -> Vec<(&'a Token, &'a [Token])> {
    let at = entity.next_of(0, &format!("{list} end"));
    if entity.word(at) != list {
        return Vec::new();
    }
    let mut found = Vec::new();
    for item in entity.pieces(entity.inside(at + 1), ";") {
        let item = &entity[item];
        let colon = item.next_of(0, ":");
        let kind = item.get(colon + 1..).unwrap_or_default();
        let names = item.pieces(0..colon, ",").into_iter();
        found.extend(names.filter_map(|name| Some((item[name].last()?, kind))));
    }
    found
}

/// Where the name of what is instantiated is, in each `label : [entity work.]name ... map`.
pub(crate) fn instances(tokens: &[Token]) -> impl Iterator<Item = usize> {
    (0..tokens.len()).filter_map(|colon| {
        let mut name = Some(colon + 1).filter(|_| tokens[colon].text == ":")?;
        name += usize::from(["entity", "component"].contains(&tokens.word(name)));
        while tokens.word(name + 1) == "." {
            name += 2;
        }
        let next = match tokens.word(name + 1) {
            "(" => tokens.past(name + 1),
            _ => name + 1,
        };
        (tokens.is_name(name) && tokens.word(next + 1) == "map").then_some(name)
    })
}
