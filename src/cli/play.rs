use std::time::Instant;

use super::Verdict;
use super::console::Console;
use super::design_args::DesignArgs;
use super::output::show;
use crate::bench::Bench;
use crate::view::live::{FRAME, LiveBoard};
use crate::view::{report, text};

/// Work a design on a live virtual board, in the terminal
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lcdgen play slot-machine")]
pub struct Args {
    #[command(flatten)]
    design: DesignArgs,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let design = args.design.design()?;
    Console::check()?;
    play(design.entry.name, Bench::new(design.top, &design.lcd)?)
}

/// Plays any bench until the user quits, and leaves its last screen and its problems in view.
fn play(title: &str, bench: Bench) -> anyhow::Result<Verdict> {
    let mut board = LiveBoard::new(title, bench, Console::wants_colour());
    until_quit(Console::open()?, &mut board)?;

    let outcome = board.bench().lcd().report(board.bench().now());
    show(text::screen(&outcome.screen) + &report::findings(&outcome))?;
    Ok(match outcome.violations[..] {
        [] => Verdict::Done,
        _ => Verdict::Failed,
    })
}

fn until_quit(mut console: Console, board: &mut LiveBoard) -> anyhow::Result<()> {
    while !console.is_signalled() {
        let next_frame = Instant::now() + FRAME;
        board.catch_up()?;
        console.draw(|frame| board.draw(frame))?;
        while let Some(key) = console.key_by(next_frame)? {
            if board.press(key).is_break() {
                return Ok(());
            }
        }
    }
    Ok(())
}
