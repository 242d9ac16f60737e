use super::Verdict;
use super::output::show;
use crate::board::Board;
use crate::designs::BoardParser;
use crate::view::board::{description, listing};

/// List the boards, or show one's controls, connectors and wirings
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lcdgen boards\n  lcdgen boards de2-115")]
pub struct Args {
    /// A board from the list, or your own board's file
    #[arg(value_name = "NAME|FILE.toml", value_parser = BoardParser::default())]
    board: Option<Board>,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    show(match args.board {
        Some(board) => description(&board),
        None => listing(&Board::built_in()),
    })?;
    Ok(Verdict::Done)
}
