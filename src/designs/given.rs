//! The options of one command line: those that designs share, and those that each declares.

use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

use super::CATALOGUE;
use super::options::{CONTENT, Options};

/// [`Options`], with a record of which were given, and as what.
#[derive(Clone, Debug, Default)]
pub struct GivenOptions {
    pub values: Options,
    /// Each long name, with its value unless it is a flag, in the order of `--help`.
    pub typed: Vec<(String, Option<String>)>,
    /// From which a design reads its own.
    pub(super) matches: ArgMatches,
}

/// The options that `declare` adds to a command.
pub(super) fn declared_by(declare: fn(Command) -> Command) -> Vec<Arg> {
    let command = declare(Command::new("options"));
    command.get_arguments().cloned().collect()
}

impl Args for GivenOptions {
    fn augment_args(command: Command) -> Command {
        let mut command = Options::augment_args(command).next_help_heading(CONTENT);
        for own in CATALOGUE.iter().flat_map(|entry| declared_by(entry.own)) {
            // Two designs may declare the same one.
            if command
                .get_arguments()
                .all(|known| known.get_id() != own.get_id())
            {
                command = command.arg(own);
            }
        }
        command.next_help_heading(None)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for GivenOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let (mut typed, mut indices) = (Vec::new(), Vec::new());
        for option in declared_by(Self::augment_args) {
            let (id, name) = (
                option.get_id().as_str(),
                option.get_long().unwrap_or_default(),
            );
            if matches.value_source(id) != Some(ValueSource::CommandLine) {
                continue;
            }
            let values = matches.get_raw(id).into_iter().flatten();
            for (value, index) in values.zip(matches.indices_of(id).into_iter().flatten()) {
                let takes_value = option.get_action().takes_values() && name != "page";
                let value = takes_value.then(|| value.to_string_lossy().into_owned());
                // A page break keeps its place among the rows.
                let at = match name {
                    "page" => indices.iter().position(|&row| row > Some(index)),
                    _ => None,
                };
                let at = at.unwrap_or(typed.len());
                typed.insert(at, (name.to_owned(), value));
                indices.insert(at, (name == "text").then_some(index));
            }
        }
        Ok(Self {
            values: Options::from_arg_matches(matches)?,
            typed,
            matches: matches.clone(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}
