//! VHDL, by way of the Verilog that GHDL synthesises from it.

mod cases;
mod clocking;
mod defaults;
mod findings;
mod ghdl;
mod last_resorts;
mod operators;
mod output;
mod places;
mod repair;
mod synopsys;

use std::path::PathBuf;
use std::rc::Rc;

pub(super) use self::places::{STATES_ATTRIBUTE, find_comparison, is_generated};
use super::project::Project;
use super::scan::Finding;
use super::scan::vhdl::outline;
use crate::config::ConfigError;
use crate::config::user_design::Source;
use crate::job::{FlowError, Runner};
use crate::source::scan::token::{Kind, Token, Tokens, bytes};
use crate::source::scan::unit::{Language, Unit};
use crate::source::scan::verilog;

/// The name of an entity's module in the one that gives its ports their numbers.
pub(super) const INNER_INSTANCE: &str = "lcdgen_vhdl";

/// An entity, and all the VHDL below it, as Verilog.
pub(super) struct Converted {
    /// The entity's own is the last.
    pub modules: Vec<Unit>,
    /// Those of the VHDL, each after what it uses.
    pub files: Vec<Rc<Source>>,
    pub findings: Vec<Finding>,
}

/// Gives the entity's module the name `name`. Each of `generics` is a name and a value.
pub(super) fn convert(
    project: &Project,
    entity: &Unit,
    generics: &[(String, String)],
    name: &str,
    runner: &dyn Runner,
) -> Result<Converted, FlowError> {
    let mut units = Vec::new();
    gather(project, entity, &mut Vec::new(), &mut units)?;
    let (mut tokens, mut findings) = (Vec::new(), Vec::new());
    for unit in &units {
        tokens.extend(repair::repaired(unit, project, &mut findings)?);
    }
    let data = data_files(project, &mut tokens)?;
    let run = |tokens: &[Token]| ghdl::synthesise(tokens.to_vec(), entity, generics, &data, runner);
    let (modules, reported) = match run(&tokens) {
        Err(error @ FlowError::Input(_)) if last_resorts::rewrite(&mut tokens) => {
            run(&tokens).or(Err(error))
        }
        outcome => outcome,
    }?;
    findings.extend(reported);
    Ok(Converted {
        modules: wrapped(modules, entity, name),
        findings,
        files: units.iter().map(|it| it.place.file.clone()).collect(),
    })
}

/// The name of the generic at `position`.
pub(super) fn generic_at(entity: &Unit, position: usize) -> &str {
    let generics = outline::interface(&entity.tokens, "generic");
    generics.get(position).map_or("", |(name, _)| &name.text)
}

/// Puts `unit` in `units`, after all that it uses.
fn gather<'a>(
    project: &'a Project,
    unit: &'a Unit,
    entered: &mut Vec<&'a str>,
    units: &mut Vec<&'a Unit>,
) -> Result<(), ConfigError> {
    if unit.language != Language::Vhdl || entered.contains(&unit.name.as_str()) {
        return Ok(());
    }
    entered.push(&unit.name);
    let selected = unit.tokens.windows(2).filter(|pair| pair[0].text == ".");
    let selected: Vec<_> = selected.map(|pair| &pair[1].text).collect();
    let packages = (project.library.packages()).filter(|it| {
        selected
            .iter()
            .any(|name| it.answers_to(name, Language::Vhdl))
    });
    for name in packages.map(|it| &it.name).chain(&unit.parts) {
        if let Some(used) = project.find(name, Language::Vhdl)? {
            gather(project, used, entered, units)?;
        }
    }
    units.push(unit);
    Ok(())
}

/// A function may fill a ROM from a file. GHDL would also let it write any, or call native code.
fn data_files(
    project: &Project,
    tokens: &mut [Token],
) -> Result<Vec<(PathBuf, Vec<u8>)>, ConfigError> {
    let is_outward = |&at: &usize| {
        let word = tokens[at].text.to_ascii_lowercase();
        [
            "write_mode",
            "append_mode",
            "read_write_mode",
            "file_open_kind",
            "foreign",
        ]
        .contains(&&*word)
            || (word == "is" && tokens.word(at + 1) == "out")
    };
    if let Some(at) = (0..tokens.len()).find(is_outward) {
        let cause = "hardware cannot write files or call other languages; put this between `-- synthesis translate_off` and `translate_on`";
        return Err(tokens[at].place.error(cause));
    }
    match tokens.iter().find(|it| it.text == "file") {
        None => return Ok(Vec::new()),
        Some(token) if project.files.is_confined() => {
            return Err(token.place.error("VHDL may not open files here"));
        }
        Some(_) => {}
    }
    let mut files = Vec::new();
    for (number, token) in tokens.iter_mut().enumerate() {
        let name = token.string().filter(|name| name.contains('.'));
        if let Some(file) = name.and_then(|name| project.files.find(&name, &token.place.file)) {
            let text = project
                .files
                .text(&file)
                .map_err(|cause| token.place.error(cause))?;
            files.push((number.to_string().into(), bytes(&text)));
            token.text = format!("\"{number}\"");
        }
    }
    Ok(files)
}

/// GHDL numbers every port from 0, so a module around its own gives them the entity's numbers.
fn wrapped(mut modules: Vec<Unit>, entity: &Unit, name: &str) -> Vec<Unit> {
    let Some(inner) = modules
        .iter_mut()
        .rfind(|it| entity.answers_to(&it.name, Language::Vhdl))
    else {
        return modules;
    };
    inner.name = format!("{name}_vhdl");
    inner.tokens[1].text.clone_from(&inner.name);

    let declared = outline::interface(&entity.tokens, "port");
    let (mut ports, mut connections) = (Vec::new(), Vec::new());
    for (port, direction, width) in verilog::port_kinds(inner) {
        let is_it = |it: &&(&Token, _)| {
            it.0.text
                .eq_ignore_ascii_case(port.trim_start_matches('\\'))
        };
        let kind = declared.iter().find(is_it).map_or(&[][..], |it| it.1);
        let range = range_of(kind, width.unwrap_or(1));
        ports.push(format!("{direction} {range} {port} "));
        connections.push(format!(".{port} ({port} )"));
    }
    let (ports, connections) = (ports.join(","), connections.join(","));
    let outer = format!(
        "module \\{name} ({ports}); {} {INNER_INSTANCE} ({connections}); endmodule",
        inner.name
    );
    modules.extend(verilog::units(&verilog::added(&outer, &entity.place)).0);
    modules
}

/// The range in Verilog of a port of `width` bits whose mode and type are `kind`.
fn range_of(kind: &[Token], width: u64) -> String {
    let bracket = kind.next_of(0, "( :=");
    let bounds = match kind.word(bracket) {
        "(" => kind.pieces(kind.inside(bracket), "to downto"),
        _ => Vec::new(),
    };
    let literal = |bound: &std::ops::Range<usize>| match &kind[bound.clone()] {
        [number] if number.kind == Kind::Number => number.text.parse::<u32>().map_or(0, u64::from),
        _ => 0,
    };
    match &bounds[..] {
        [left, _] if kind.word(left.end) == "to" => {
            format!("[{}:{}]", literal(left), literal(left) + width - 1)
        }
        [_, right] => format!("[{}:{}]", literal(right) + width - 1, literal(right)),
        _ if width > 1 => format!("[{}:0]", width - 1),
        _ => String::new(),
    }
}
