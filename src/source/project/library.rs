//! Every unit in a project's files, and which one a name means.

use std::cell::RefCell;
use std::cmp::Reverse;
use std::collections::HashSet;
use std::rc::Rc;

use super::Files;
use super::manifest::{Manifest, core_settings};
use super::preprocessor::Preprocessor;
use crate::config::ConfigError;
use crate::config::user_design::Source;
use crate::config::verilog_name::is_identifier;
use crate::source::cells;
use crate::source::scan::token::{Place, Token};
use crate::source::scan::unit::{Language, Sort, Unit};
use crate::source::scan::{verilog, vhdl};

/// Folders whose files count only when nothing else will do.
const ASIDE: &str = "sim sim_1 sims simulation simulations tb test tests testbench testbenches \
    bench modelsim questa build old backup backups archive copy";

/// What a file of declarations for all starts with. A test bench's classes and a simulator's
/// scripts are in `.sv` files too.
const DECLARATIONS: &str = "typedef parameter localparam const function task import timeunit";

/// How a file came to be read. The first has the most right to define a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    Provided,
    Given,
    Listed,
    Found,
    Aside,
}

pub(crate) struct Library {
    pub(super) units: Vec<(Standing, Unit)>,
    /// For each Verilog file, what it declares outside its modules, and whether that is for all.
    loose: Vec<(Rc<Source>, Vec<Token>, bool)>,
    pub included: Vec<Rc<Source>>,
    /// The sources that are not text, each with why.
    unread: Vec<(Standing, Rc<Source>, String)>,
    /// On names that are defined twice, or as nothing.
    pub notes: RefCell<Vec<String>>,
}

impl Library {
    pub(super) fn read(files: &Files, manifest: Option<&Manifest>) -> Self {
        let mut preprocessor = Preprocessor::new(files);
        if let Some(Manifest { file, macros, .. }) = manifest {
            let (file, line) = (file.clone(), 1);
            preprocessor.expand(&verilog::tokens(macros, Place { file, line }));
        }
        let (mut units, mut loose, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
        let (mut verilog_files, mut vhdl_files) = (Vec::new(), Vec::new());
        let mut unread = Vec::new();
        for (standing, file) in candidates(files, manifest) {
            let cause = file
                .has_extension("v sv vhd vhdl")
                .then(|| files.text(&file).err())
                .flatten();
            unread.extend(cause.map(|it| (standing, file.clone(), it)));
            let is_source = standing == Standing::Given || file.has_extension("v sv vh svh");
            match seen.insert(file.real.clone()) {
                true if file.has_extension("vhd vhdl") => vhdl_files.push((standing, file)),
                true if is_source => verilog_files.push((standing, preprocessor.lex(&file), file)),
                _ => {}
            }
        }

        let mut included = HashSet::new();
        for (_, tokens, _) in &verilog_files {
            preprocessor.foresee(tokens);
            let includes = tokens.windows(2).filter(|pair| pair[0].text == "`include");
            let names = includes.filter_map(|pair| Some((pair[1].string()?, &pair[1].place.file)));
            included.extend(
                names.filter_map(|(name, from)| Some(files.find(&name, from)?.real.clone())),
            );
        }
        // Files of definitions go first, wherever they were found.
        let has_module = |tokens: &[Token]| tokens.iter().any(|token| token.text == "module");
        verilog_files.sort_by_key(|(standing, tokens, _)| {
            *standing != Standing::Given && has_module(tokens)
        });
        for (standing, tokens, file) in verilog_files {
            let is_chosen = matches!(standing, Standing::Given | Standing::Listed);
            let is_header =
                included.contains(&file.real) || (file.has_extension("vh svh") && !is_chosen);
            if is_header && !has_module(&tokens) && !is_chosen {
                continue;
            }
            let macros = preprocessor.macros.clone();
            let (found, outside) = verilog::units(&preprocessor.expand(&tokens));
            let is_bench = |unit: &Unit| unit.sort == Sort::Module && !unit.is_hardware();
            if !found.is_empty() && found.iter().all(is_bench) {
                preprocessor.macros = macros;
            }
            let is_for_all = found.is_empty()
                && !is_header
                && match is_chosen {
                    true => file.has_extension("v sv vh svh"),
                    false => {
                        file.has_extension("sv")
                            && outside.first().is_some_and(|it| it.is_any(DECLARATIONS))
                    }
                };
            loose.push((file, outside, is_for_all));
            units.extend(found.into_iter().map(|unit| (standing, unit)));
        }
        units.extend(vhdl::outline::units(
            |file| files.text(file).unwrap_or_default(),
            vhdl_files,
        ));

        for file in files.found.iter().filter(|file| file.has_extension("xci")) {
            let name = file.path.file_stem().unwrap_or_default().to_string_lossy();
            let is_needed = is_identifier(&name) && units.iter().all(|(_, it)| it.name != name);
            let settings = is_needed.then(|| core_settings(files, file)).flatten();
            if let Some(text) = settings.and_then(|it| cells::clocking_wizard(&name, &it)) {
                let (file, line) = (file.clone(), 1);
                let (wizard, _) = verilog::units(&verilog::added(&text, &Place { file, line }));
                units.extend(wizard.into_iter().map(|unit| (Standing::Aside, unit)));
            }
        }

        // A file may be read both by itself and as part of another.
        let mut seen = HashSet::new();
        units.retain(|(_, it)| {
            seen.insert((it.name.clone(), it.place.file.real.clone(), it.place.line))
        });
        Self {
            units,
            loose,
            included: preprocessor.included,
            notes: RefCell::default(),
            unread,
        }
    }

    /// Refuses a source that could not be read, unless it is a spare one that cannot be the top.
    pub(super) fn check_all_read(&self, is_top_known: bool) -> Result<(), ConfigError> {
        let last = if is_top_known {
            Standing::Listed
        } else {
            Standing::Found
        };
        let first = self.unread.iter().find(|it| it.0 <= last);
        first.map_or(Ok(()), |(_, file, cause)| {
            Err(ConfigError::new(&file.name, cause))
        })
    }

    pub fn knows(&self, name: &str, language: Language) -> bool {
        (self.units.iter()).any(|(_, unit)| unit.answers_to(name, language))
    }

    pub fn packages(&self) -> impl Iterator<Item = &Unit> {
        let units = self.units.iter().map(|(_, unit)| unit);
        units.filter(|unit| unit.sort == Sort::Package)
    }

    /// The unit that `name` means in `language`, for a design whose top is in `near`.
    pub fn find(
        &self,
        name: &str,
        language: Language,
        near: Option<&Source>,
    ) -> Result<Option<&Unit>, ConfigError> {
        let right = |(standing, unit): &&(Standing, Unit)| {
            let near = near.filter(|_| *standing >= Standing::Found);
            let file = &unit.place.file;
            let is_namesake = *standing >= Standing::Found
                && (file.path.file_stem()).is_some_and(|stem| stem.eq_ignore_ascii_case(name));
            let nearness = near.map(|near| file.nearness(near));
            (*standing, Reverse((nearness, is_namesake)))
        };
        let rivals = self.units.iter();
        let mut rivals: Vec<_> = rivals
            .filter(|it| it.1.answers_to(name, language))
            .collect();
        rivals.sort_by_key(right);
        let [best @ (_, chosen), others @ ..] = &rivals[..] else {
            return Ok(None);
        };
        let equals = others.iter().filter(|other| right(other) == right(best));
        if let Some((_, other)) = equals.clone().find(|(_, it)| !it.reads_as(chosen)) {
            let places: Vec<_> = equals.map(|(_, it)| it.place.to_string()).collect();
            let advice = match best.0 == Standing::Given || other.place.file == chosen.place.file {
                true => "leave one out".to_owned(),
                false => format!(
                    "name the right file too, as in: --source ... {}",
                    super::typed(&other.place.file.name)
                ),
            };
            let (name, places) = (&chosen.name, places.join(" and "));
            let cause = format!("{name} is defined here, and differently at {places}; {advice}");
            return Err(chosen.place.error(cause));
        }
        if let [(_, other), more @ ..] = others {
            let how = if other.reads_as(chosen) {
                "alike"
            } else {
                "differently"
            };
            let more = if more.is_empty() {
                ""
            } else {
                " and elsewhere"
            };
            self.note(format!(
                "{} is taken from {}; it is also defined, {how}, at {}{more}.",
                chosen.name, chosen.place, other.place
            ));
        }
        if chosen.is_hollow() {
            self.note(format!(
                "{}: {} has ports and no logic, like the shell of a vendor's core, so it drives nothing.",
                chosen.place, chosen.name
            ));
        }
        Ok(Some(chosen))
    }

    fn note(&self, note: String) {
        let mut notes = self.notes.borrow_mut();
        if !notes.contains(&note) {
            notes.push(note);
        }
    }

    /// What stands outside the modules of the files of `units`, and in files of nothing else.
    pub fn declarations_for(&self, units: &[&Unit]) -> Vec<Token> {
        let (mut tokens, mut seen) = (Vec::new(), HashSet::new());
        for (file, loose, is_for_all) in &self.loose {
            if *is_for_all || units.iter().any(|unit| unit.place.file.real == file.real) {
                let line = |token: &Token| (token.place.file.real.clone(), token.place.line);
                tokens.extend(loose.iter().filter(|it| !seen.contains(&line(it))).cloned());
                seen.extend(loose.iter().map(line));
            }
        }
        tokens
    }

    /// Why each file that could not be read at all could not.
    pub(super) fn faults(&self) -> impl Iterator<Item = &Token> {
        let tokens = self.loose.iter().flat_map(|(_, loose, _)| loose);
        tokens.filter(|token| token.kind == crate::source::scan::token::Kind::Fault)
    }
}

/// In the order of their standing.
fn candidates(files: &Files, manifest: Option<&Manifest>) -> Vec<(Standing, Rc<Source>)> {
    let is_other =
        |file: &Source| super::manifest::is_manifest(file) || super::is_constraints(file);
    let given = files.given.iter().filter(|file| !is_other(file));
    let listed = manifest.iter().flat_map(|manifest| &manifest.listed);
    // The folders that all the files share are the user's choice, whatever their names.
    let shared = (files
        .found
        .iter()
        .filter(|file| !files.provided.contains(file))
        .map(|file| file.shared_folders(&files.found[0])))
    .min();
    let found = files.found.iter().map(|file| {
        let folders = file.real.parent().into_iter().flatten();
        let is_aside = folders
            .skip(shared.unwrap_or_default())
            .any(|folder| (ASIDE.split_whitespace()).any(|name| folder.eq_ignore_ascii_case(name)));
        (
            if is_aside {
                Standing::Aside
            } else {
                Standing::Found
            },
            file,
        )
    });
    let mut all: Vec<_> = (given.map(|file| (Standing::Given, file)))
        .chain(listed.map(|file| (Standing::Listed, file)))
        .chain(found)
        .chain(files.provided.iter().map(|file| (Standing::Provided, file)))
        .map(|(standing, file)| (standing, file.clone()))
        .collect();
    all.sort_by_key(|(standing, _)| *standing);
    all
}
