use std::collections::BTreeSet;

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;

use super::Verdict;
use super::output::show;
use crate::board::Board;
use crate::designs::CATALOGUE;

/// Print a script that lets a shell complete lcdgen's arguments
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lcdgen completions bash > lcdgen.bash")]
pub struct Args {
    /// The shell that will read it
    shell: Shell,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let mut command = super::command().mut_subcommands(offer_names);
    // Not straight to standard output, where a closed pipe would be a panic.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "lcdgen", &mut script);
    show(String::from_utf8_lossy(&script))?;
    Ok(Verdict::Done)
}

/// The parser itself takes any name, and leaves a wrong one to be explained later.
fn offer_names(subcommand: Command) -> Command {
    let boards = Board::built_in();
    subcommand.mut_args(|argument: Arg| {
        let names: BTreeSet<String> = match argument.get_id().as_str() {
            "design" => (CATALOGUE.iter().map(|entry| entry.name.to_owned())).collect(),
            "board" => boards.iter().map(|board| board.name.to_owned()).collect(),
            "wiring" => (boards.iter().flat_map(|board| &board.wirings))
                .map(|wiring| wiring.name.clone())
                .collect(),
            _ => return argument,
        };
        argument.value_parser(PossibleValuesParser::new(names))
    })
}
