//! A project as one Verilog file, and that file as a netlist.

mod assembly;
mod elaborate;
mod fitting;
mod marks;
mod repair;
mod slang;
mod text;

use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use self::assembly::Assembly;
use self::text::Text;
use super::cells;
use super::project::Project;
use super::scan::Finding;
use super::scan::token::Place;
use super::scan::token::{Token, Tokens};
use super::scan::verilog::outline;
use super::scan::vhdl::lexer;
use super::vhdl;
use crate::board::Family;
use crate::config::user_design::Source;
use crate::hdl::PortDirection;
use crate::job::{FlowError, Runner};
use crate::netlist::{Netlist, Print};
use firmware_sim::SourceLine;

/// How often slang is asked again after a repair.
const MOST_RETRIES: usize = 3;

/// The stack for a tree as deep as slang will make one.
const STACK_BYTES: usize = 64 << 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// Vendors' cells have stand-ins.
    Simulation,
    /// Vendors' cells are the real ones.
    Synthesis,
}

/// A design that has been read.
pub struct Reading {
    pub netlist: Netlist,
    /// The likeliest cause of a fault first.
    pub findings: Vec<Finding>,
    /// For each bit of each port, from the least significant, the line that drives it.
    pub drivers: Vec<Vec<Option<SourceLine>>>,
    /// For the signals whose values have names, those names.
    pub states: HashMap<String, BTreeMap<u64, String>>,
    pub prints: Vec<Print>,
}

pub struct Verilog {
    tokens: Vec<Token>,
    /// Whether it instantiates anything that it does not define.
    is_incomplete: bool,
    findings: Vec<Finding>,
    /// The user's files that went into it, each after those that it needs, then what they include
    /// and may read.
    pub sources: Vec<Rc<Source>>,
    pub headers: Vec<Rc<Source>>,
    pub memory_sources: Vec<Rc<Source>>,
    pub notes: Vec<String>,
}

impl Verilog {
    pub fn of(project: &Project, purpose: Purpose, runner: &dyn Runner) -> Result<Self, FlowError> {
        let Assembly {
            tokens,
            missing,
            sources,
            findings,
            ..
        } = Assembly::of(project, purpose, runner)?;
        if let Some((_, place)) = missing.iter().find(|it| it.0 == cells::PLL_OUTPUT) {
            return Err(place.error("this core can be simulated as it is; to build it, have Vivado generate its Verilog").into());
        }
        let included = project.library.included.iter();
        Ok(Self {
            is_incomplete: !missing.is_empty(),
            findings,
            headers: once_each(included.filter(|it| !sources.contains(it))),
            sources: once_each(sources.iter()),
            memory_sources: once_each(memory_files(&tokens, project).iter()),
            notes: [&project.notes[..], &project.library.notes.borrow()].concat(),
            tokens,
        })
    }

    /// Which way each of the top's ports goes. This takes no tool.
    pub fn directions(&self, top: &str) -> HashMap<String, PortDirection> {
        let is_head = |near: &[Token]| {
            near[0].text == "module" && near[1].text.trim_start_matches('\\') == top
        };
        let start = self.tokens.windows(2).position(is_head).unwrap_or_default();
        let module = &self.tokens[start..self.tokens.next_of(start, "endmodule")];
        let direction = |(name, keyword, _): (&str, &str, _)| {
            let direction = match keyword {
                "input" => PortDirection::Input,
                "output" => PortDirection::Output,
                _ => PortDirection::Bidirectional,
            };
            (name.to_ascii_lowercase(), direction)
        };
        // A task's arguments come after the ports.
        outline::port_declarations(module)
            .into_iter()
            .rev()
            .map(direction)
            .collect()
    }

    /// `family` is that of a build.
    pub fn read(
        &self,
        project: &Project,
        family: Option<Family>,
        runner: &dyn Runner,
    ) -> Result<Reading, FlowError> {
        let (mut tokens, mut findings) = (self.tokens.clone(), self.findings.clone());
        let library = family.filter(|_| self.is_incomplete);
        let is_for_yosys = project
            .constraints
            .as_ref()
            .is_some_and(|it| it.file.has_extension("pcf"));
        let mut retries = 0..MOST_RETRIES;
        let (text, answer) = loop {
            let text = Text::new(&tokens, is_for_yosys)?;
            let answer = slang::read(&text, &tokens, project.top(), library, runner)?;
            match answer.refusal {
                None => break (text, answer),
                Some(_)
                    if retries.next().is_some()
                        && repair::moving_part_selects(
                            &mut tokens,
                            &answer.signals,
                            &mut findings,
                        ) => {}
                Some(refusal) => return Err(refusal.into()),
            }
        };
        findings.extend(answer.findings);
        let mut reading = stacker::grow(STACK_BYTES, || {
            let tree = elaborate::parse(&answer.tree).map_err(|cause| {
                FlowError::Unable(format!(
                    "cannot read slang's tree; the disk may be full: {cause}"
                ))
            })?;
            Ok::<_, FlowError>(elaborate::elaborate(
                &tree,
                &text,
                &project.files,
                findings,
            )?)
        })?;
        reading.findings.retain_mut(|finding| {
            let is_its_file =
                |it: &&Rc<Source>| it.name == finding.file && it.has_extension("vhd vhdl");
            let file = self
                .sources
                .iter()
                .find(is_its_file)
                .filter(|_| finding.id == "fixed-comparison");
            file.is_none_or(|file| {
                let text = project.files.text(file).unwrap_or_default();
                vhdl::find_comparison(
                    finding,
                    &lexer::tokens(
                        &text,
                        Place {
                            file: file.clone(),
                            line: 1,
                        },
                    ),
                )
            })
        });
        Ok(reading)
    }
}

/// For Vivado: the files that strings name, and if a name may be put together, all `.mem` files.
fn memory_files(tokens: &[Token], project: &Project) -> Vec<Rc<Source>> {
    let calls = Vec::from_iter(
        tokens
            .windows(3)
            .filter(|it| it[0].is_any("$readmemh $readmemb")),
    );
    let named = tokens
        .iter()
        .filter(|_| !calls.is_empty())
        .filter_map(|token| project.files.find(&token.string()?, &token.place.file));
    let is_computed = calls.iter().any(|call| call[2].string().is_none());
    let others = project
        .files
        .found
        .iter()
        .filter(|it| is_computed && it.has_extension("mem"));
    named.chain(others.cloned()).collect()
}

fn once_each<'a>(files: impl Iterator<Item = &'a Rc<Source>>) -> Vec<Rc<Source>> {
    let mut seen = std::collections::HashSet::new();
    files
        .filter(|file| seen.insert(&file.real))
        .cloned()
        .collect()
}
