//! `lcdgen.toml`: each key becomes the flag of its name, unless that flag was given.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{ArgMatches, Command};

use super::output::{note, printable};
use crate::config::file::TextFile;
use crate::config::{ConfigError, quoted};
use crate::host::RealDisk;
use crate::task::options_file::{Setting, option, settings};

const USUAL_NAME: &str = "lcdgen.toml";

/// The options that a file gave, each with its line and its key there.
#[derive(Default)]
pub struct Origins {
    options: Vec<(String, String)>,
    /// Whether lcdgen found the file by itself.
    is_found: bool,
}

impl Origins {
    pub fn is_found(&self, option: &str) -> bool {
        self.is_found && self.options.iter().any(|it| it.0 == option)
    }

    /// Where `message` opens with such an option, puts its origin instead.
    pub fn place(&self, message: String) -> String {
        let placed = self.options.iter().find_map(|(name, origin)| {
            let rest = message.strip_prefix("--")?.strip_prefix(name)?;
            rest.starts_with([':', ' '])
                .then(|| format!("{origin}{rest}"))
        });
        placed.unwrap_or(message)
    }
}

/// `arguments`, which `command` has parsed as `matches`, with the file's options added.
pub fn expand(
    command: &Command,
    matches: &ArgMatches,
    mut arguments: Vec<OsString>,
    origins: &mut Origins,
) -> Result<Vec<OsString>, ConfigError> {
    let Some((subcommand, given)) = matches.subcommand() else {
        return Ok(arguments);
    };
    let Some(path) = file_for(given) else {
        return Ok(arguments);
    };
    let file = TextFile::read(&RealDisk, &path)?;
    // One file serves every subcommand, so a key that only others have is no mistake.
    // A design that is named wins over the file's project.
    let has_design = ["design", "target"]
        .iter()
        .any(|it| given.try_contains_id(it).unwrap_or(false));
    let applies = |setting: &Setting| {
        if has_design && ["source", "constraints", "param"].contains(&setting.name.as_str()) {
            return false;
        }
        let ours = command
            .find_subcommand(subcommand)
            .and_then(|ours| option(ours, &setting.name));
        ours.is_some_and(|ours| {
            given.value_source(ours.get_id().as_str()) != Some(ValueSource::CommandLine)
        })
    };
    let mut added = Vec::new();
    for setting in settings(command, &file, &path, &[])?
        .into_iter()
        .filter(applies)
    {
        let origin = file.error_at(setting.offset, quoted(&setting.name));
        origins.options.push((setting.name, origin.to_string()));
        added.extend(setting.flags);
    }
    origins.is_found = given.get_raw("config").is_none();
    if origins.is_found {
        note(format_args!(
            "note: using the options in {}",
            printable(&path)
        ));
    }
    let after_subcommand = arguments
        .iter()
        .skip(1)
        .position(|word| word == subcommand)
        .unwrap_or(0)
        + 2;
    arguments.splice(after_subcommand..after_subcommand, added);
    Ok(arguments)
}

fn file_for(given: &ArgMatches) -> Option<PathBuf> {
    let named = given.try_get_one::<PathBuf>("config").ok()?.cloned();
    // Options can no longer change a finished bitstream.
    let target = given.try_get_one::<PathBuf>("target").ok().flatten();
    let is_finished = target.is_some_and(|target| target.extension().is_some());
    named.or_else(|| Some(PathBuf::from(USUAL_NAME)).filter(|usual| !is_finished && usual.exists()))
}
