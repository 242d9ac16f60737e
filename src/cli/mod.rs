//! The `lcdgen` command: one file for each subcommand, and the only code that prints.

mod boards;
mod build;
mod check;
mod completions;
mod config_file;
mod design_args;
mod doctor;
mod emit;
mod guards;
mod list;
mod live;
mod mark;
mod output;
mod play;
mod program;
mod progress;
mod report_args;
#[cfg(unix)]
mod serial_port;
#[cfg(unix)]
mod signals;
mod sim;
mod wiring;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use crate::bench::BenchError;
use crate::config::ConfigError;
use crate::designs::reading_boards;
use crate::host::RealDisk;
use crate::job::FlowError;
use crate::view::message::quotation;

/// Puts text on an HD44780 character LCD from an FPGA, right the first time
#[derive(Parser)]
#[command(name = "lcdgen", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    List(list::Args),
    Boards(boards::Args),
    Sim(sim::Args),
    Play(play::Args),
    Emit(emit::Args),
    Build(build::Args),
    Program(program::Args),
    Check(check::Args),
    Mark(mark::Args),
    Wiring(wiring::Args),
    Doctor(doctor::Args),
    Completions(completions::Args),
}

/// How a subcommand ended, if its input was right.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Done = 0,
    /// The LCD's rules were broken, or a tool failed.
    Failed = 1,
}

impl Verdict {
    fn of(passes: bool) -> Self {
        if passes { Self::Done } else { Self::Failed }
    }
}

/// The exit status for wrong usage or input.
const WRONG_INPUT: u8 = 2;

/// The parser, from which the completions and the reference are made.
pub fn command() -> clap::Command {
    reading_boards(Cli::command(), &RealDisk::shared())
}

pub fn main() -> ExitCode {
    #[cfg(unix)]
    signals::watch();
    let mut origins = config_file::Origins::default();
    match run(&mut origins) {
        Ok(verdict) => ExitCode::from(verdict as u8),
        Err(error) => {
            let input = match error.downcast_ref() {
                Some(
                    FlowError::Input(input) | FlowError::Bench(BenchError::LogicLoopAt(input)),
                ) => Some(input),
                _ => error.downcast_ref::<ConfigError>(),
            };
            let line = input.map_or(String::new(), |it| {
                quotation(&it.clone().quoting(&RealDisk))
            });
            output::note(format_args!(
                "error: {}{line}",
                origins.place(format!("{error:#}"))
            ));
            match error.downcast_ref::<FlowError>() {
                Some(error) if !error.is_bad_input() => ExitCode::from(Verdict::Failed as u8),
                _ => ExitCode::from(WRONG_INPUT),
            }
        }
    }
}

fn run(origins: &mut config_file::Origins) -> anyhow::Result<Verdict> {
    let arguments = std::env::args_os().collect();
    let arguments = config_file::expand(&command(), &command().get_matches(), arguments, origins)?;
    let matches = command().get_matches_from(&arguments);
    guards::check_found_options(&matches, |option| origins.is_found(option))?;
    guards::check_outputs(&matches)?;
    match Cli::from_arg_matches(&matches)?.command {
        Command::List(args) => list::run(args),
        Command::Boards(args) => boards::run(args),
        Command::Sim(args) => sim::run(args),
        Command::Play(args) => play::run(args),
        Command::Emit(args) => emit::run(args),
        Command::Build(args) => build::run(args),
        Command::Program(args) => program::run(args),
        Command::Check(args) => check::run(args),
        Command::Mark(args) => mark::run(args),
        Command::Wiring(args) => wiring::run(args),
        Command::Doctor(args) => doctor::run(args),
        Command::Completions(args) => completions::run(args),
    }
}
