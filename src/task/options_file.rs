//! Options in a TOML file, each under the name of its flag.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::error::ContextKind;
use clap::{Arg, Command, ValueHint};
use toml::de::{DeTable, DeValue};

use crate::board::Board;
use crate::config::file::TextFile;
use crate::config::{ConfigError, quoted};

#[derive(clap::Args)]
pub struct ConfigArgs {
    /// Read options from this TOML file; flags win [default: lcdgen.toml, if there is one]
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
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

pub fn option<'a>(subcommand: &'a Command, name: &str) -> Option<&'a Arg> {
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
            || (option.get_long() == Some("board") && Board::is_file(&text));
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
