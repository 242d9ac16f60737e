use std::time::Instant;

use super::Verdict;
use super::console::Console;
use super::output::{note, show};
use super::stage::{Records, Stage, StageArgs};
use crate::bench::Bench;
use crate::view::live::{FRAME, LiveBoard};
use crate::view::{report, text};

/// Work a design on a live virtual board, in the terminal
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lcdgen play slot-machine\n  lcdgen play --source .")]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let (bench, stage) = args.stage.set_up(Records::default())?;
    Console::check()?;
    let name = &stage.title;
    match stage.baud {
        #[cfg(unix)]
        Some(baud) => {
            let mut port = super::serial_port::SerialPort::open(baud)?;
            note(format_args!("The serial port is {}", port.name));
            let title = format!("{name} on {}", port.name);
            play(&title, bench, &stage, |bench| port.relay(bench))
        }
        #[cfg(not(unix))]
        Some(_) => {
            note("note: there are no pseudo-terminals here; feed the port with `sim --send`");
            play(name, bench, &stage, |_| Ok(()))
        }
        None => play(name, bench, &stage, |_| Ok(())),
    }
}

/// Plays any bench until the user quits, and leaves its last screen and its problems in view.
/// `feed` may give it inputs before each frame.
fn play(
    title: &str,
    bench: Bench,
    stage: &Stage,
    feed: impl FnMut(&mut Bench) -> anyhow::Result<()>,
) -> anyhow::Result<Verdict> {
    let mut board = LiveBoard::new(title, bench, Console::wants_colour());
    until_quit(Console::open()?, &mut board, feed)?;

    let outcome = stage.conclude(board.bench());
    show(
        text::screen(&outcome.screen)
            + &report::in_source(&stage.findings)
            + &report::findings(&outcome),
    )?;
    Ok(match outcome.has_failed() {
        false => Verdict::Done,
        true => Verdict::Failed,
    })
}

fn until_quit(
    mut console: Console,
    board: &mut LiveBoard,
    mut feed: impl FnMut(&mut Bench) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    while !console.is_signalled() {
        let next_frame = Instant::now() + FRAME;
        feed(board.bench_mut())?;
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
