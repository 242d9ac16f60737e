//! A project as one self-contained Verilog file, which every tool can read.

mod assembly;
mod constant;
mod fitting;
mod lexer;
mod outline;
mod preprocessor;
mod repair;
mod yosys;

use std::path::Path;
use std::rc::Rc;

use self::assembly::Assembly;
use self::constant::Constants;
pub(super) use self::lexer::{added, tokens};
pub(super) use self::outline::units;
pub(super) use self::preprocessor::Preprocessor;
use self::repair::MemoryFiles;
pub(super) use self::repair::filled;
use super::cells;
use super::listing::Listing;
use super::project::Project;
use super::token::{Place, Tokens, apply};
use super::unit::Unit;
use crate::config::user_design::Source;
use crate::emit::{WriteError, write_whole};
use crate::tools::FlowError;

/// As the harness of a Verilator model says it too.
const ENDLESS: &str = "a loop never ends";

/// Who is to read it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Yosys, for a netlist to simulate. Vendors' cells have stand-ins.
    Netlist,
    /// Verilator, which also obeys `$display`.
    Verilator,
    /// Yosys, for a bitstream. Vendors' cells are the real ones.
    Synthesis,
}

pub(crate) struct Verilog {
    pub top: String,
    listing: Listing,
    /// The memory files that it reads, each with its name.
    memories: Vec<(String, Vec<u8>)>,
    /// What the user calls each of them, by its number.
    memory_names: Vec<String>,
    /// Each module that is instantiated and not defined, and where.
    missing: Vec<(String, Place)>,
    loops: Vec<Place>,
    has_interfaces: bool,
    /// The top's ports that are declared as `[0:3]` is.
    pub ascending: Vec<String>,
    /// Whether the source prints, as with `$display`.
    pub prints: bool,
    /// The user's files that went into it, each after those that it needs, then what they include
    /// and read.
    pub sources: Vec<Rc<Source>>,
    pub headers: Vec<Rc<Source>>,
    pub memory_sources: Vec<Rc<Source>>,
    pub notes: Vec<String>,
}

impl Verilog {
    pub fn of(project: &Project, purpose: Purpose) -> Result<Self, FlowError> {
        let Assembly {
            mut tokens,
            missing,
            sources,
            ..
        } = Assembly::of(project, purpose)?;
        if let Some((_, place)) = missing
            .iter()
            .find(|it| it.0 == cells::CLOCK && purpose == Purpose::Synthesis)
        {
            return Err(place.error("this core can be simulated as it is; to build it, have Vivado generate its Verilog").into());
        }
        let prints = tokens
            .iter()
            .any(|it| it.is_any("$display $write $monitor $strobe"));
        if purpose != Purpose::Verilator {
            let edits = repair::drop_simulation_tasks(&tokens);
            apply(&mut tokens, edits);
        }
        let memories = MemoryFiles::of(&tokens, &project.files);
        let edits = memories.redirect(&tokens);
        apply(&mut tokens, edits);
        let mut copies = memories.copies(&project.files)?;
        if purpose != Purpose::Verilator {
            let (edits, files) = repair::words_from_files(&tokens);
            apply(&mut tokens, edits);
            copies.extend(files);
        }
        let notes = [
            &project.notes,
            &project.library.notes.borrow(),
            &memories.notes,
        ];
        Ok(Self {
            top: project.top().to_owned(),
            listing: Listing::new("lcdgen_design.sv", &tokens)?,
            memories: copies,
            memory_names: memories.sources().map(|it| it.name.clone()).collect(),
            missing,
            loops: repair::loops(&tokens).collect(),
            has_interfaces: tokens.iter().any(|it| it.text == "endinterface"),
            ascending: (tokens.iter().zip(1..))
                .find(|(token, next)| {
                    token.text == "module"
                        && tokens.word(*next).trim_start_matches('\\') == project.top()
                })
                .map_or(Vec::new(), |(_, next)| ascending_ports(&tokens[next - 1..])),
            prints,
            headers: once_each(
                project
                    .library
                    .included
                    .iter()
                    .filter(|it| !sources.contains(it)),
            ),
            sources: once_each(sources.iter()),
            memory_sources: once_each(memories.sources()),
            notes: notes.into_iter().flatten().cloned().collect(),
        })
    }

    /// A tool's words on it, in the user's terms.
    pub fn restore(&self, words: &str) -> String {
        let loops: Vec<_> = self.loops.iter().take(8).map(Place::to_string).collect();
        let named = format!("{ENDLESS}; look at {}", loops.join(", "));
        let copies = self.memory_names.iter().enumerate();
        let words = copies.fold(words.to_owned(), |words, (number, name)| {
            words.replace(&MemoryFiles::copy_name(number), name)
        });
        self.listing.restore(&words).replace(ENDLESS, &named)
    }

    /// Yosys's or Verilator's `error` in it, as the user's own.
    pub fn explain(&self, error: &str) -> FlowError {
        let is_meant = |(name, _): &&(String, Place)| {
            let forms = [
                format!("Module `\\{name}'"),
                format!("containing module: '{name}'"),
            ];
            forms.iter().any(|it| error.contains(it))
        };
        FlowError::BadVerilog(match self.missing.iter().find(is_meant) {
            Some((name, place)) => format!("{place}: {}", cells::why_missing(name)),
            None => self.restore(error),
        })
    }

    /// Writes it, with its memory files, and returns its name there.
    pub fn write_to(&self, folder: &Path) -> Result<&'static str, WriteError> {
        self.write_under("", folder)
    }

    fn write_under(&self, heading: &str, folder: &Path) -> Result<&'static str, WriteError> {
        for (name, contents) in &self.memories {
            write_whole(folder.join(name), contents)?;
        }
        let Listing { name, bytes, .. } = &self.listing;
        write_whole(folder.join(name), [heading.as_bytes(), bytes].concat())?;
        Ok(name)
    }
}

fn once_each<'a>(files: impl Iterator<Item = &'a Rc<Source>>) -> Vec<Rc<Source>> {
    let mut seen = std::collections::HashSet::new();
    files
        .filter(|file| seen.insert(&file.real))
        .cloned()
        .collect()
}

/// Each port's name, the keyword of its direction, and its width if it is a vector.
pub(super) fn port_kinds(module: &Unit) -> Vec<(&str, &str, Option<u64>)> {
    let (tokens, constants) = (&module.tokens, Constants::of(&module.tokens, true));
    let kinds: Vec<_> = (outline::port_declarations(tokens).into_iter())
        .map(|(name, direction, bracket)| (name, direction, constants.width(tokens, bracket)))
        .collect();
    let kind_of = |port: &String| kinds.iter().find(|kind| kind.0 == port).copied();
    module.ports.iter().filter_map(kind_of).collect()
}

/// Those of the first module in `tokens`.
fn ascending_ports(tokens: &[super::token::Token]) -> Vec<String> {
    let module = &tokens[..tokens.next_of(0, "endmodule")];
    let (constants, mut names) = (Constants::of(module, true), Vec::new());
    for (name, _, bracket) in outline::port_declarations(module) {
        if let ("[", [left, right]) = (
            module.word(bracket),
            &module.pieces(module.inside(bracket), ":")[..],
        ) {
            let [left, right] = [left, right].map(|bound| constants.value(&module[bound.clone()]));
            names.extend(
                left.is_some_and(|left| left < right.unwrap_or(1))
                    .then(|| name.to_owned()),
            );
        }
    }
    names
}
