use std::time::{Duration, Instant};

use super::Verdict;
use super::live::{Console, Window};
use super::output::{note, note_choices, show};
use super::progress::with_world;
use crate::bench::Bench;
use crate::task::stage::{Records, Stage, StageArgs};
use crate::view::{report, text};

/// The time from one frame to the next.
const FRAME: Duration = Duration::from_millis(33);

/// Work a design on a live virtual board, in the terminal
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  lcdgen play slot-machine\n  lcdgen play --source .")]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let (bench, stage) = with_world(|world| args.stage.set_up(world, Records::default()))?;
    note_choices(stage.choices());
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
    let mut window = Window::new(title, bench, Console::wants_colour());
    until_quit(Console::open()?, &mut window, feed)?;

    let outcome = stage.conclude(&window.board.bench);
    show(
        text::screen(&outcome.screen)
            + &report::in_source(&stage.findings)
            + &report::findings(&outcome),
    )?;
    Ok(Verdict::of(!outcome.has_failed()))
}

fn until_quit(
    mut console: Console,
    window: &mut Window,
    mut feed: impl FnMut(&mut Bench) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    let began = Instant::now();
    while !console.is_signalled() {
        let next_frame = Instant::now() + FRAME;
        feed(&mut window.board.bench)?;
        window.board.catch_up(&|| began.elapsed())?;
        console.draw(|frame| window.draw(frame))?;
        while let Some(key) = console.key_by(next_frame)? {
            if window.press(key).is_break() {
                return Ok(());
            }
        }
    }
    Ok(())
}
