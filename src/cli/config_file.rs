//! `lcdgen.toml`: each key becomes the flag of its name, unless that flag was given.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::error::ContextKind;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Command, ValueHint};
use toml::de::{DeTable, DeValue};

use super::output::{note, printable};
use crate::board::Platform;
use crate::config::file::TextFile;
use crate::config::{ConfigError, quoted};

const USUAL_NAME: &str = "lcdgen.toml";

#[derive(clap::Args)]
pub struct ConfigArgs {
    /// Read options from this TOML file; flags win [default: lcdgen.toml, if there is one]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
}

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
    let file = TextFile::read(&path)?;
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

/// One key of a file.
pub struct Setting {
    pub name: String,
    /// Where it stands in the file's text.
    pub offset: usize,
    pub flags: Vec<OsString>,
}

/// The keys of `file`, which is at `path`, but for `others`. Each must be an option of `command`.
pub fn settings(
    command: &Command,
    file: &TextFile,
    path: &Path,
    others: &[&str],
) -> Result<Vec<Setting>, ConfigError> {
    let table = DeTable::parse(&file.text).map_err(|error| {
        file.error_at(
            error.span().unwrap_or_default().start,
            error.message().replace(char::is_control, " "),
        )
    })?;
    let keys = table
        .get_ref()
        .iter()
        .filter(|(key, _)| !others.contains(&&**key.get_ref()));
    let settings = keys.map(|(key, value)| {
        let (name, offset) = (key.get_ref().replace('_', "-"), key.span().start);
        let refuse = |cause| file.error_at(offset, format!("{}: {cause}", quoted(key.get_ref())));
        let any_option = command.get_subcommands().find_map(|any| option(any, &name));
        let any_option = any_option.ok_or_else(|| refuse("there is no such option".to_owned()))?;
        let flags = as_flags(any_option, value.get_ref(), path).map_err(refuse)?;
        let name = any_option.get_long().unwrap_or_default().to_owned();
        Ok(Setting {
            name,
            offset,
            flags,
        })
    });
    settings.collect()
}

fn file_for(given: &ArgMatches) -> Option<PathBuf> {
    let named = given.try_get_one::<PathBuf>("config").ok()?.cloned();
    // Options can no longer change a finished bitstream.
    let target = given.try_get_one::<PathBuf>("target").ok().flatten();
    let is_finished = target.is_some_and(|target| target.extension().is_some());
    named.or_else(|| Some(PathBuf::from(USUAL_NAME)).filter(|usual| !is_finished && usual.exists()))
}

fn option<'a>(subcommand: &'a Command, name: &str) -> Option<&'a Arg> {
    subcommand.get_arguments().find(|option| {
        option.get_long() == Some(name)
            && !option.is_hide_set()
            && !matches!(name, "config" | "help")
    })
}

/// The flags that say what `value` says, checked by the option's own parser.
fn as_flags(option: &Arg, value: &DeValue, file: &Path) -> Result<Vec<OsString>, String> {
    let flag = format!("--{}", option.get_long().unwrap_or_default());
    if !option.get_action().takes_values() {
        let wanted = value.as_bool().ok_or("write true or false")?;
        return Ok(wanted.then(|| flag.into()).into_iter().collect());
    }
    if flag == "--page" {
        return Err("give `text` a list of pages, each a list of rows".to_owned());
    }
    if let DeValue::Array(pages) = value
        && flag == "--text"
        && pages.iter().any(|page| page.get_ref().is_array())
    {
        let pages = pages
            .iter()
            .map(|page| as_flags(option, page.get_ref(), file));
        return Ok(pages
            .collect::<Result<Vec<_>, _>>()?
            .join(&OsString::from("--page")));
    }
    let values = match value {
        DeValue::Array(values) => values.iter().map(|value| value.get_ref()).collect(),
        value => vec![value],
    };
    if values.len() != 1 && !matches!(option.get_action(), clap::ArgAction::Append) {
        return Err("it takes one value".to_owned());
    }
    let as_flag = |value: &DeValue| {
        let text = match value {
            DeValue::String(text) => text.to_string(),
            DeValue::Integer(number) => number.to_string(),
            DeValue::Float(number) => number.to_string(),
            _ => return Err("write a string or a number".to_owned()),
        };
        let mut word = OsString::from(format!("{flag}="));
        let is_path = option.get_value_hint() == ValueHint::AnyPath
            || (option.get_long() == Some("board") && Platform::is_file(&text));
        match file.parent() {
            // A path in the file is relative to the file.
            Some(folder) if is_path => word.push(folder.join(text)),
            _ => word.push(text),
        }
        check(option, &word).map(|()| word)
    };
    values.into_iter().map(as_flag).collect()
}

fn check(option: &Arg, flag: &OsString) -> Result<(), String> {
    let alone = Arg::new("value")
        .long(option.get_long().unwrap_or_default().to_owned())
        .ignore_case(option.is_ignore_case_set())
        .value_parser(option.get_value_parser().clone());
    let parsed = Command::new("file")
        .no_binary_name(true)
        .arg(alone)
        .try_get_matches_from([flag]);
    parsed.map(drop).map_err(|error| {
        match (
            std::error::Error::source(&error),
            error.get(ContextKind::ValidValue),
        ) {
            (Some(cause), _) => cause.to_string(),
            (None, Some(values)) => format!("choose from {values}"),
            (None, None) => "it needs a value".to_owned(),
        }
    })
}
