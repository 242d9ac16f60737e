//! The `lcdgen` command: one file for each subcommand, and the only code that prints.

mod design_args;
mod list;
mod output;
mod sim;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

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
    Sim(sim::Args),
}

/// How a subcommand ended, if its input was right.
#[derive(Clone, Copy, PartialEq)]
enum Verdict {
    Done = 0,
    /// The LCD's rules were broken, or a tool failed.
    Failed = 1,
}

/// The exit status for wrong usage or input.
const WRONG_INPUT: u8 = 2;

pub fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::List(args) => list::run(args),
        Command::Sim(args) => sim::run(args),
    };
    match outcome {
        Ok(verdict) => ExitCode::from(verdict as u8),
        Err(error) => {
            output::note(format_args!("error: {error:#}"));
            ExitCode::from(WRONG_INPUT)
        }
    }
}
