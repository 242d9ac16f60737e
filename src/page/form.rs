//! The page's forms, from the definitions of the command's flags.

use std::sync::Arc;

use clap::{Arg, ArgAction, Args, Command, ValueHint};
use serde_json::{Value, json};

use super::files::MOST_MEGABYTES;
use super::refusal::Refusal;
use crate::board::Board;
use crate::config::disk::Disk;
use crate::designs::{CATALOGUE, reading_boards};
use crate::source::project::MOST_FILES;
use crate::task::check::CheckArgs;
use crate::task::mark::Allowance;
use crate::task::sim::SimArgs;
use crate::task::stage::{SURROUNDINGS, StageArgs};

const FOR_SOURCES: [&str; 8] = [
    "source",
    "watch",
    "top",
    "signal",
    "param",
    "constraints",
    "powered",
    "strict",
];

pub fn parse<T: Args>(disk: &Arc<dyn Disk>, options: Vec<String>) -> Result<T, Refusal> {
    let command = reading_boards(declaring::<T>("lcdgen"), disk);
    Ok(T::from_arg_matches(
        &command.try_get_matches_from(options)?,
    )?)
}

/// Has each option that a scenario can use.
pub fn command(disk: &Arc<dyn Disk>) -> Command {
    let subcommands = [
        declaring::<SimArgs>("sim"),
        declaring::<CheckArgs>("check"),
        declaring::<Allowance>("mark"),
    ];
    reading_boards(Command::new("lcdgen").subcommands(subcommands), disk)
}

fn declaring<T: Args>(name: &'static str) -> Command {
    T::augment_args(Command::new(name).no_binary_name(true))
}

pub fn catalogue() -> Value {
    let stage = declaring::<StageArgs>("play");
    let designs = CATALOGUE.iter().map(|entry| {
        let own = entry.options();
        let is_main = |name: &str| name == "board" || name == "size" || own.iter().any(|it| it == name);
        json!({
            "name": entry.name,
            "summary": entry.summary,
            // Page breaks go among the rows of `text`.
            "fields": fields(&stage, |it| (entry.takes(it) || it == "top") && it != "page", is_main),
        })
    });
    let is_for_sources = |name: &str| SURROUNDINGS.contains(&name) || FOR_SOURCES.contains(&name);
    json!({
        "designs": Vec::from_iter(designs),
        "source": fields(&stage, is_for_sources, |it| it == "watch"),
        "check": fields(&declaring::<CheckArgs>("check"), |_| true, |it| it == "size"),
        "most_files": MOST_FILES,
        "most_megabytes": MOST_MEGABYTES,
    })
}

fn fields(
    command: &Command,
    is_wanted: impl Fn(&str) -> bool,
    is_main: impl Fn(&str) -> bool,
) -> Vec<Value> {
    let field = |option: &Arg| {
        let name = option.get_long().filter(|it| is_wanted(it))?;
        let choices: Vec<_> = match name {
            "board" => Board::built_in()
                .iter()
                .map(|it| it.name().to_owned())
                .collect(),
            _ => option
                .get_possible_values()
                .iter()
                .map(|it| it.get_name().to_owned())
                .collect(),
        };
        let kind = match option.get_action() {
            action if !action.takes_values() => "flag",
            ArgAction::Append => "lines",
            _ if !choices.is_empty() => "choice",
            _ if option.get_value_hint() == ValueHint::AnyPath && name != "constraints" => "file",
            _ => "word",
        };
        let help = option.get_help().map(ToString::to_string);
        Some(
            json!({ "name": name, "kind": kind, "choices": choices, "help": help, "is_main": is_main(name) }),
        )
    };
    command.get_arguments().filter_map(field).collect()
}
