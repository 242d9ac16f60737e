use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;

use super::Verdict;
use super::output::show;
use crate::designs::CATALOGUE;

/// Print a script that lets a shell complete lcdgen's arguments
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lcdgen completions bash > lcdgen.bash")]
pub struct Args {
    /// The shell that will read it
    shell: Shell,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let mut command = super::command().mut_subcommands(offer_designs);
    // Not straight to standard output, where a closed pipe would be a panic.
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut command, "lcdgen", &mut script);
    show(String::from_utf8_lossy(&script))?;
    Ok(Verdict::Done)
}

/// The parser itself takes any name, and leaves the catalogue to explain a wrong one.
fn offer_designs(subcommand: Command) -> Command {
    subcommand.mut_args(|argument: Arg| match argument.get_id().as_str() {
        "design" => argument.value_parser(PossibleValuesParser::new(
            CATALOGUE.iter().map(|entry| entry.name),
        )),
        _ => argument,
    })
}
