//! A user's files and folders, taken as they are: which of them make the design, and its top.

pub(crate) mod archive;
mod files;
mod library;
mod manifest;
mod preprocessor;
mod rate;
mod rivals;
mod top;
mod xml;

use std::rc::Rc;

pub(crate) use self::files::Files;
#[cfg(feature = "page")]
pub(crate) use self::files::MOST_FILES;
pub(crate) use self::library::Library;
use self::manifest::{Manifest, is_manifest};
use crate::board::constraints::Constraints;
use crate::config::file::MOST_SOURCE_MEGABYTES;
use crate::config::user_design::{Parameter, Source, UserDesign};
use crate::config::{ConfigError, quoted};
use crate::source::scan::unit::{Language, Unit};

pub struct Project {
    pub(super) files: Files,
    pub(super) library: Library,
    pub(super) top: Unit,
    pub parameters: Vec<Parameter>,
    pub constraints: Option<Constraints>,
    /// Whether the user named them, so that they are held to be complete and right.
    pub constraints_are_given: bool,
    /// The FPGA that a vendor's project file names.
    pub part: Option<String>,
    /// What may name its board: the project's setting, and the names of that file and of the constraints.
    pub names: Vec<String>,
    /// The clock's rate in hertz, if a folder was given and its top tells.
    pub noted_rate: Option<u64>,
    /// What was chosen for the user, a few words each.
    pub choices: Vec<String>,
    pub notes: Vec<String>,
}

impl Project {
    pub fn open(design: &UserDesign) -> Result<Self, ConfigError> {
        let given = design.constraints.as_ref();
        let given = given
            .map(|file| Constraints::read(&*design.disk, file)?.checked())
            .transpose()?;
        let whose = &design.sources[0].name;
        let files = Files::of(design)?;
        let manifest = choose_manifest(&files, design.top.as_deref(), whose)?;
        let library = Library::read(&files, manifest.as_ref());
        let mut notes = Vec::new();
        let is_top_known = design.top.is_some() || manifest.iter().any(|it| it.top.is_some());
        library.check_all_read(is_top_known)?;

        let is_listed = |it: &&Manifest| it.listed.iter().any(|file| is_constraints(file));
        let listed = manifest.iter().find(is_listed).and_then(|manifest| {
            let files = manifest.listed.iter().filter(|file| is_constraints(file));
            let parts = files.filter_map(|file| Constraints::read(&*design.disk, file).ok());
            parts
                .reduce(Constraints::merged)
                .filter(Constraints::has_pins)
        });
        let constraints: Vec<_> = match given.clone().or(listed) {
            Some(only) => vec![only],
            None => (files.given.iter().chain(&files.found))
                .filter(|file| is_constraints(file))
                .filter_map(|file| Constraints::read(&*design.disk, file).ok())
                .filter(Constraints::has_pins)
                .collect(),
        };

        let stated = manifest.as_ref().and_then(|it| it.top.clone());
        let is_module = |name: &String| {
            let mut units = library.units.iter().map(|(_, unit)| unit);
            units.any(|unit| unit.is_hardware() && unit.answers_to(name, Language::Vhdl))
        };
        let name = match (design.top.clone(), stated) {
            (Some(name), _) => name,
            (None, Some(name)) if is_module(&name) => name,
            (None, stated) => {
                let note = stated.map(|name| {
                    let name = quoted(&name);
                    format!("The project's top, {name}, is a schematic, a test bench or missing.")
                });
                notes.extend(note.clone());
                top::choose(&library, &constraints, whose, note)?
            }
        };
        // Quartus does not mind the letter case of the top.
        let language = match design.top.is_some() || library.knows(&name, Language::Verilog) {
            true => Language::Verilog,
            false => Language::Vhdl,
        };
        let near = manifest.as_ref().map(|manifest| &*manifest.file);
        let top = library.find(&name, language, near)?.ok_or_else(|| {
            let cause = format!("the module was not found{}", top::candidates(&library));
            ConfigError::new(format!("--top {name}"), cause)
        })?;

        let constraints = match given {
            Some(given) => Some(given),
            None => choose_constraints(constraints, top, whose)?,
        };
        let is_found = |_: &_| design.constraints.is_none();
        let choices = [
            manifest
                .as_ref()
                .map(|it| format!("project {}", it.file.name)),
            (design.top.is_none()).then(|| format!("top {} ({})", top.name, top.place.file.name)),
            (constraints.as_ref().filter(is_found)).map(|it| format!("pins from {}", it.file.name)),
        ];
        let own_files =
            (manifest.iter().map(|it| &*it.file)).chain(constraints.iter().map(|it| &it.file));
        let names =
            own_files.filter_map(|it| Some(it.path.file_stem()?.to_string_lossy().into_owned()));
        Ok(Self {
            names: names
                .chain(manifest.iter().flat_map(|it| it.board.clone()))
                .collect(),
            top: top.clone(),
            noted_rate: rate::noted_in(top, &files).filter(|_| !files.found.is_empty()),
            parameters: design.parameters.clone(),
            constraints_are_given: design.constraints.is_some(),
            part: manifest.and_then(|it| it.part),
            constraints,
            choices: choices.into_iter().flatten().collect(),
            notes,
            files,
            library,
        })
    }

    pub fn top(&self) -> &str {
        &self.top.name
    }

    /// One of its files, as it is.
    pub(crate) fn bytes(&self, file: &Source) -> Result<Vec<u8>, ConfigError> {
        (self
            .files
            .disk
            .read_whole(&file.real, MOST_SOURCE_MEGABYTES))
        .map_err(|cause| ConfigError::new(&file.name, cause))
    }

    /// See [`top::rivals`].
    pub(crate) fn rival_tops(&self) -> Option<String> {
        top::rivals(&self.library, &self.top)
    }

    /// The unit that `name` means in `language`.
    pub(crate) fn find(
        &self,
        name: &str,
        language: Language,
    ) -> Result<Option<&Unit>, ConfigError> {
        match self.top.answers_to(name, language) {
            true => Ok(Some(&self.top)),
            false => (self.library).find(name, language, Some(&self.top.place.file)),
        }
    }
}

fn is_constraints(file: &Source) -> bool {
    file.has_extension("xdc qsf sdc ucf pcf cst")
}

/// The vendor's project that is meant, if there is any.
fn choose_manifest(
    files: &Files,
    top: Option<&str>,
    whose: &str,
) -> Result<Option<Manifest>, ConfigError> {
    let read = |list: &[Rc<Source>]| -> Vec<Manifest> {
        let mut list: Vec<_> = list.iter().filter(|file| is_manifest(file)).collect();
        // A `.qpf` says which of the `.qsf` files beside it is current.
        list.sort_by_key(|file| (file.folder(), !file.has_extension("qpf")));
        let mut all: Vec<_> = (list
            .iter()
            .filter_map(|it| Some((it, Manifest::read(it, files)?))))
        .collect();
        all.dedup_by(|(next, _), (one, _)| {
            one.folder() == next.folder() && one.has_extension("qpf") && !next.has_extension("qpf")
        });
        all.into_iter().map(|(_, manifest)| manifest).collect()
    };
    let mut all = read(&files.given);
    if all.is_empty() {
        all = read(&files.found);
        // Projects that hold other tops, or none of their files, have nothing to say.
        let mentions = |manifest: &Manifest, word: &str| {
            let texts = manifest.listed.iter().filter_map(|it| files.text(it).ok());
            texts
                .map(|it| it.to_ascii_lowercase())
                .any(|it| it.contains(word))
        };
        if let Some(top) = top.map(str::to_ascii_lowercase) {
            all.retain(|manifest| mentions(manifest, &top));
            keep_best(&mut all, |it| {
                it.top.iter().any(|it| it.eq_ignore_ascii_case(&top))
            });
        }
        keep_best(&mut all, |manifest| mentions(manifest, "lcd"));
        keep_best(&mut all, |manifest| !manifest.listed.is_empty());
    }
    if all.len() > 1 {
        let options = all
            .iter()
            .map(|it| format!("--source {}", typed(&it.file.name)));
        let cause = format!("it holds several projects{}", choices(options));
        return Err(ConfigError::new(whose, cause));
    }
    Ok(all.pop())
}

/// The file with pins for the most of the top's ports, if that is at least half of them.
fn choose_constraints(
    mut all: Vec<Constraints>,
    top: &Unit,
    whose: &str,
) -> Result<Option<Constraints>, ConfigError> {
    let count = |file: &Constraints| top.ports.iter().filter(|it| file.has_pin_for(it)).count();
    all.retain(|file| 2 * count(file) >= top.ports.len());
    keep_best(&mut all, count);
    keep_best(&mut all, |it| it.file.nearness(&top.place.file));
    all.dedup_by(|one, next| one.places_alike(next, &top.ports));
    if all.len() > 1 {
        let options = all
            .iter()
            .map(|it| format!("--constraints {}", typed(&it.file.name)));
        let cause = format!(
            "several files have pins for {}{}",
            top.name,
            choices(options)
        );
        return Err(ConfigError::new(whose, cause));
    }
    Ok(all.pop())
}

/// Keeps those with the highest score.
pub(crate) fn keep_best<T, S: Ord>(items: &mut Vec<T>, score: impl Fn(&T) -> S) {
    if items.len() > 1 {
        let scores: Vec<_> = items.iter().map(score).collect();
        let (best, mut scores) = (scores.iter().max(), scores.iter());
        items.retain(|_| scores.next() == best);
    }
}

/// The end of a refusal, with an option on each line.
pub(crate) fn choices(options: impl Iterator<Item = String>) -> String {
    const MOST: usize = 24;
    let mut lines: Vec<_> = options.take(MOST + 1).collect();
    lines
        .iter_mut()
        .skip(MOST)
        .for_each(|it| *it = "...".into());
    format!(". Say which:\n  {}", lines.join("\n  "))
}

/// A word as it would be typed in a shell.
pub(crate) fn typed(word: &str) -> String {
    match !word.is_empty() && (word.chars()).all(|c| c.is_alphanumeric() || "._-/=".contains(c)) {
        true => word.to_owned(),
        false => format!("'{}'", word.replace('\'', r"'\''")),
    }
}
