//! Rewrites what vendors' tools take, and GHDL refuses.

use std::ops::Range;

use super::findings::in_source;
use super::{cases, clocking, defaults, operators, synopsys};
use crate::config::user_design::Source;
use crate::config::{ConfigError, quoted};
use crate::source::cells;
use crate::source::project::Project;
use crate::source::scan::Finding;
use crate::source::scan::token::{Edit, Kind, Place, Token, Tokens, apply};
use crate::source::scan::unit::{Language, Unit};
use crate::source::scan::vhdl::lexer;
use crate::source::scan::vhdl::outline::instances;

type Repair = fn(&[Token], &Project) -> Vec<Edit>;

/// Each with what the standard has against what it takes, if anything.
const REPAIRS: [(Repair, Option<&str>); 20] = [
    (standard_context, None),
    (one_library, None),
    (
        bare_entities,
        Some("the standard wants `entity` before `work`."),
    ),
    (foreign_components, None),
    (kept_buses, None),
    (inouts_of_components, None),
    (literals_in_slices, None),
    (
        sliced_conversions,
        Some("the standard allows no slice of a conversion; convert the slice."),
    ),
    (inverted_actuals, None),
    (
        cases::choices_of_bits,
        Some("the standard wants `others` here, if the choices are of `std_logic`."),
    ),
    (cases::generic_choices, None),
    (clocking::other_spellings, None),
    (clocking::assignments_with_edges, None),
    (clocking::repeated_edges, None),
    (clocking::edges_after_terms, None),
    (clocking::edges_in_a_row, None),
    (clocking::resets_after_edges, None),
    (defaults::leftmost_values, None),
    (defaults::values_of_ports, None),
    (operators::hidden_operators, None),
];

pub(super) fn repaired(
    unit: &Unit,
    project: &Project,
    findings: &mut Vec<Finding>,
) -> Result<Vec<Token>, ConfigError> {
    let mut tokens = unit.tokens.clone();
    for (repair, objection) in REPAIRS {
        let edits = repair(&tokens, project);
        let places = edits
            .iter()
            .filter_map(|(range, _)| tokens.get(range.start));
        findings.extend(places.filter_map(|it| Some(it.place.finding("not-standard", objection?))));
        apply(&mut tokens, edits);
    }
    findings.extend(in_source(&tokens)?);
    Ok(tokens)
}

pub(super) fn added(text: &str, near: &Token) -> Vec<Token> {
    lexer::tokens(text, near.place.clone())
}

/// Where the declarations of each architecture start.
pub(super) fn architectures(tokens: &[Token]) -> impl Iterator<Item = usize> {
    let is_head = |near: &[Token]| near[0].text == "architecture" && near[2].text == "of";
    (tokens.windows(5).zip(5..)).filter_map(move |(near, at)| is_head(near).then_some(at))
}

/// Puts lcdgen's own copy of each of Synopsys's packages before the `tokens` that use it.
pub(super) fn supply_packages(tokens: &mut Vec<Token>) {
    let place = Place {
        file: Source::built_in("lcdgen's packages").into(),
        line: 1,
    };
    for name in synopsys::PACKAGES {
        let is_it =
            |&at: &usize| tokens[at].text.eq_ignore_ascii_case(name) && tokens[at - 1].text == ".";
        let uses: Vec<_> = (2..tokens.len()).filter(is_it).collect();
        uses.iter()
            .for_each(|at| tokens[at - 2].text = "work".to_owned());
        if !uses.is_empty() {
            tokens.splice(..0, lexer::tokens(&synopsys::package(name), place.clone()));
        }
    }
}

/// The other repairs look for the names of these packages.
fn standard_context(tokens: &[Token], _: &Project) -> Vec<Edit> {
    const CLAUSE: &str = "use ieee.std_logic_1164.all, ieee.numeric_std.all";
    let is_it = |&at: &usize| tokens.word(at + 3).eq_ignore_ascii_case("ieee_std_context");
    let clauses = (0..tokens.len()).filter(is_it);
    clauses
        .map(|at| (at..at + 4, added(CLAUSE, &tokens[at])))
        .collect()
}

/// All of the project goes in `work`, and a vendor's packages are left out.
fn one_library(tokens: &[Token], project: &Project) -> Vec<Edit> {
    let is_standard =
        |at: usize| (["ieee", "std"].iter()).any(|name| name.eq_ignore_ascii_case(tokens.word(at)));
    let (mut edits, mut libraries) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        let clause = || at..tokens.next_of(at, ";") + 1;
        let is_library = || libraries.contains(&token.text.to_ascii_lowercase());
        match token.text.as_str() {
            "library" => {
                let names = clause().filter(|&at| tokens.is_name(at) && !is_standard(at));
                libraries.extend(names.map(|at| tokens[at].text.to_ascii_lowercase()));
                edits.push((clause(), added("library ieee;", token)));
            }
            "use" if tokens.word(at + 2) == "." && !is_standard(at + 1) => {
                let package = tokens.word(at + 3);
                if package != "all" && !project.library.knows(package, Language::Vhdl) {
                    edits.push((clause(), Vec::new()));
                }
            }
            _ if tokens.word(at + 1) == "." && is_library() => {
                edits.push((at..at + 1, added("work", token)));
            }
            _ => {}
        }
    }
    edits
}

/// Quartus takes `u : work.counter port map`, with no `entity`.
fn bare_entities(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let is_bare = |&at: &usize| {
        at >= 3 && tokens.word(at - 3) == ":" && tokens.word(at - 2).eq_ignore_ascii_case("work")
    };
    let libraries = instances(tokens).filter(is_bare).map(|at| at - 2);
    libraries
        .map(|at| (at..at, added("entity", &tokens[at])))
        .collect()
}

/// GHDL leaves a component's `inout` unconnected. It connects a `buffer`, whose wires are joined
/// later. Only VHDL-2002 and later let one stand for the other.
fn inouts_of_components(tokens: &[Token], project: &Project) -> Vec<Edit> {
    let is_for_vhdl = |&at: &usize| {
        let entity = || {
            project
                .find(tokens.word(at + 1), Language::Vhdl)
                .ok()
                .flatten()
        };
        tokens[at].text == "component"
            && !tokens[at - 1].is_any(": end")
            && entity().is_some_and(|it| it.language == Language::Vhdl)
    };
    let lists = (1..tokens.len()).filter(is_for_vhdl);
    (lists.flat_map(|at| at..tokens.next_of(at, "end")))
        .filter(|&at| tokens[at].text == "inout")
        .map(|at| (at..at + 1, added("buffer", &tokens[at])))
        .collect()
}

/// The user's own, or else the stand-in for a vendor's cell.
fn part_named(name: &str, project: &Project) -> Option<Unit> {
    let own = project.find(name, Language::Vhdl).ok().flatten().cloned();
    own.or_else(|| cells::stand_in(name, Language::Vhdl))
}

/// To GHDL an instance's `inout` only drives, so it drops a signal that nothing else reads.
fn kept_buses(tokens: &[Token], project: &Project) -> Vec<Edit> {
    let has_inout = |&at: &usize| {
        let part = part_named(tokens.word(at), project);
        part.is_some_and(|it| it.tokens.iter().any(|token| token.text == "inout"))
    };
    let maps = instances(tokens).filter(has_inout);
    let connected: Vec<_> = maps
        .flat_map(|at| &tokens[at..tokens.next_of(at, ";")])
        .collect();
    if connected.is_empty() {
        return Vec::new();
    }
    let is = |at: usize, word: &str| tokens.word(at).eq_ignore_ascii_case(word);
    let put = |at: usize, text: &str| (at..at, added(text, &tokens[at - 1]));
    let declared = architectures(tokens).map(|at| put(at, "attribute keep : boolean;"));
    let mut edits: Vec<_> = declared.collect();
    // A procedure's parameters, in their brackets, are no declarations.
    let outside = std::iter::successors(architectures(tokens).next(), |&at| Some(tokens.past(at)));
    for at in outside.take_while(|&at| at < tokens.len()) {
        if tokens[at - 1].text == "attribute" && is(at, "keep") {
            edits.push((at..at + 1, added("lcdgen_keep", &tokens[at])));
        }
        if tokens[at].text == "signal" && tokens[at - 1].is_any("; is") {
            for name in at + 1..tokens.next_of(at, ":") {
                if tokens.is_name(name) && connected.iter().any(|it| is(name, &it.text)) {
                    let text = format!("attribute keep of {} : signal is true;", tokens.word(name));
                    edits.push(put(tokens.len().min(tokens.next_of(at, ";") + 1), &text));
                }
            }
        }
    }
    edits
}

/// GHDL crashes on `row(n downto n - 7) <= x"20"` if `n` varies. It takes `"" & x"20"`.
fn literals_in_slices(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let mut edits = Vec::new();
    for bracket in (0..tokens.len()).filter(|&at| tokens[at].text == "(") {
        let (mut bounds, sign) = (tokens.inside(bracket), tokens.past(bracket));
        let is_assigned = ["<=", ":="].contains(&tokens.word(sign));
        if is_assigned
            && tokens.pieces(bounds.clone(), "to downto").len() == 2
            && bounds.any(|at| tokens.is_name(at) && !tokens[at].is_any("to downto"))
        {
            let is_value = |&at: &usize| {
                tokens[at].text.ends_with('"')
                    && (at == sign + 1 || tokens[at - 1].text == "else")
                    && [";", "when"].contains(&tokens.word(at + 1))
            };
            let values = (sign..tokens.next_of(sign, ";")).filter(is_value);
            edits.extend(values.map(|at| (at..at, added("\"\" &", &tokens[at]))));
        }
    }
    edits
}

/// Quartus takes `unsigned(bus)(7 downto 0)`, which is `unsigned(bus(7 downto 0))`.
fn sliced_conversions(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let is_vector = |at: &usize| {
        let mut kinds = ["std_logic_vector", "unsigned", "signed"].iter();
        kinds.any(|kind| kind.eq_ignore_ascii_case(tokens.word(*at))) && tokens.word(at + 1) == "("
    };
    let moved = |at: usize| {
        let (operand, slice) = (tokens.inside(at + 1), tokens.past(at + 1));
        let name_end = operand.start + 1;
        let is_name = name_end == operand.end
            || (tokens.word(name_end) == "(" && tokens.past(name_end) == operand.end);
        let is_slice = tokens.word(slice) == "("
            && tokens.pieces(tokens.inside(slice), "to downto").len() == 2;
        let end = tokens.past(slice);
        (is_name && is_slice).then(|| {
            (
                operand.end..end,
                [&tokens[slice..end], &tokens[operand.end..slice]].concat(),
            )
        })
    };
    (0..tokens.len())
        .filter(is_vector)
        .filter_map(moved)
        .collect()
}

/// Before VHDL-2008, a port takes `not key(0)` only as a call.
fn inverted_actuals(tokens: &[Token], _: &Project) -> Vec<Edit> {
    let maps =
        (0..tokens.len()).filter(|&at| tokens[at].text == "port" && tokens.word(at + 1) == "map");
    let rewritten = |item: Range<usize>| {
        let arrow = tokens[..item.end].next_of(item.start, "=>");
        let not = if arrow < item.end {
            arrow + 1
        } else {
            item.start
        };
        let operand = tokens
            .get(not + 1..item.end)
            .filter(|_| tokens[not].text == "not")?;
        let is_one_name =
            operand.len() == 1 || (operand.word(1) == "(" && operand.past(1) == operand.len());
        let [opening, closing] = ["\"not\" (", ")"].map(|it| added(it, &tokens[not]));
        is_one_name.then(|| (not..item.end, [&opening, operand, &closing].concat()))
    };
    (maps.flat_map(|at| tokens.pieces(tokens.inside(at + 2), ",")))
        .filter_map(rewritten)
        .collect()
}

/// What the name of a component that lcdgen declares goes on with, before a number.
pub(super) const DECLARED: &str = "_lcdgen_";

/// Declares a component for each instance of a vendor's cell or a Verilog module that has none.
/// It has just what that instance connects, and takes its widths from there.
fn foreign_components(tokens: &[Token], project: &Project) -> Vec<Edit> {
    let packages = project.library.packages().map(|it| &it.tokens[..]);
    let declared: Vec<_> = (packages.chain([tokens]).flat_map(|it| it.windows(3)))
        .filter(|near| near[1].text == "component" && !near[0].is_any(": end"))
        .map(|near| near[2].text.to_ascii_lowercase())
        .collect();
    let mut edits = Vec::new();
    for at in instances(tokens) {
        let (name, near) = (tokens.word(at), &tokens[at]);
        let colon = (0..at).rfind(|&at| tokens[at].text == ":").unwrap_or(at);
        let is_declared = declared.contains(&name.to_ascii_lowercase());
        match (
            part_named(name, project),
            architectures(&tokens[..at]).last(),
        ) {
            _ if is_declared && tokens.word(colon + 1) != "entity" => {}
            (Some(module), Some(head)) if module.language == Language::Verilog => {
                let name = format!("{name}{DECLARED}{at}");
                let (lists, maps) = interface(tokens, at, &module);
                let declaration = format!("component {name} {lists} end component;");
                edits.push((head..head, added(&declaration, near)));
                let instance = [added(&name, near), maps].concat();
                edits.push((colon + 1..tokens.next_of(at, ";"), instance));
            }
            // Vendors' tools find an entity that has no component.
            (Some(_), _) if at == colon + 1 => edits.push((at..at, added("entity work.", near))),
            (None, _) => {
                let fault = Token::new(Kind::Fault, cells::why_missing(name), &near.place);
                edits.push((at..at, vec![fault]));
            }
            _ => {}
        }
    }
    edits
}

/// The lists of the component for the instance at `at`, and the instance's maps.
fn interface(tokens: &[Token], at: usize, module: &Unit) -> (String, Vec<Token>) {
    let items = |list| {
        let at = tokens.next_of(at, &format!("{list} ;"));
        let items = tokens.pieces(tokens.inside(at + 2), ",").into_iter();
        items
            .filter(move |_| tokens.word(at) == list)
            .map(|item| &tokens[item])
    };
    let generics = items("generic").map(|item| {
        let kind = kind_of(item.get(2..).unwrap_or_default());
        (format!("{} : {kind}", item.word(0)), item.to_vec())
    });
    let kinds = crate::source::scan::verilog::port_kinds(module);
    let ports = items("port").enumerate().map(|(position, item)| {
        let is_named = item.next_of(0, "=>") < item.len();
        let named = kinds
            .iter()
            .find(|it| it.0.eq_ignore_ascii_case(item.word(0)));
        let port = if is_named { named } else { kinds.get(position) };
        let Some((name, direction, width)) = port else {
            let cause = format!("{} has no port for {}", module.name, quoted(item.word(0)));
            return (
                String::new(),
                vec![Token::new(Kind::Fault, cause, &tokens[at].place)],
            );
        };
        let is_open = item
            .last()
            .is_some_and(|it| it.text.eq_ignore_ascii_case("open"));
        let kind = match width {
            None => "std_logic".to_owned(),
            Some(width) if is_open => format!("std_logic_vector({} downto 0)", width - 1),
            Some(_) => "std_logic_vector".to_owned(),
        };
        let mode = direction.trim_end_matches("put");
        (format!("{name} : {mode} {kind}"), item.to_vec())
    });

    let (mut lists, mut maps) = (String::new(), Vec::new());
    let both: [(_, Vec<_>); 2] = [("generic", generics.collect()), ("port", ports.collect())];
    for (list, items) in both.into_iter().filter(|(_, items)| !items.is_empty()) {
        let (mut declarations, items): (Vec<_>, Vec<_>) = items.into_iter().unzip();
        declarations.dedup();
        lists += &format!("{list} ({}); ", declarations.join("; "));
        let [opening, comma, closing] =
            [&format!("{list} map ("), ",", ")"].map(|it| added(it, &tokens[at]));
        maps.extend([opening, items.join(&comma[0]), closing].concat());
    }
    (lists, maps)
}

/// The type of a generic, by the looks of its value.
fn kind_of(value: &[Token]) -> &'static str {
    let is_real = |it: &Token| it.kind == Kind::Number && it.text.contains('.');
    match value {
        [only] if only.kind == Kind::Text => "string",
        [only] if only.text.ends_with('"') => "bit_vector",
        [only] if only.text.ends_with('\'') => "bit",
        [only] if ["true", "false"].contains(&&*only.text.to_ascii_lowercase()) => "boolean",
        _ if value.iter().any(is_real) => "real",
        _ => "integer",
    }
}
