use std::fs;
use std::path::PathBuf;
use std::time::{Duration, Instant, SystemTime};

use super::Verdict;
use super::live::{Console, Window};
use super::output::{note, note_choices, show};
use super::progress::{in_world, with_world};
use crate::bench::Bench;
use crate::task::stage::{Records, Stage, StageArgs};
use crate::view::{inside, report, text};

/// The time from one frame to the next.
const FRAME: Duration = Duration::from_millis(33);
const LIVE: Records = Records {
    log: false,
    trace: false,
    is_live: true,
};

/// Work a design on a live virtual board, in the terminal
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen play slot-machine\n  lcdgen play --source . --watch state"
)]
pub struct Args {
    #[command(flatten)]
    stage: StageArgs,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let (bench, stage) = with_world(|world| args.stage.set_up(world, LIVE))?;
    note_choices(stage.choices());
    Console::check()?;
    let name = stage.title.clone();
    match stage.baud {
        #[cfg(unix)]
        Some(baud) => {
            let mut port = super::serial_port::SerialPort::open(baud)?;
            note(format_args!("The serial port is {}", port.name));
            let title = format!("{name} on {}", port.name);
            args.play(&title, bench, stage, |bench| port.relay(bench))
        }
        #[cfg(not(unix))]
        Some(_) => {
            note("note: there are no pseudo-terminals here; feed the port with `sim --send`");
            args.play(&name, bench, stage, |_| Ok(()))
        }
        None => args.play(&name, bench, stage, |_| Ok(())),
    }
}

impl Args {
    /// Plays any bench until the user quits, and leaves its last screen and its problems in view.
    /// `feed` may give it inputs before each frame.
    fn play(
        &self,
        title: &str,
        bench: Bench,
        mut stage: Stage,
        mut feed: impl FnMut(&mut Bench) -> anyhow::Result<()>,
    ) -> anyhow::Result<Verdict> {
        let mut window = Window::new(title, bench, Console::wants_colour());
        window.findings = report::in_source(&stage.findings);
        let (mut console, began) = (Console::open()?, Instant::now());
        let mut saves = Saves::of(stage.files());
        'frames: while !console.is_signalled() {
            let next_frame = Instant::now() + FRAME;
            if saves.has_new() {
                self.run_again(&mut window, &mut stage);
                saves.follow(stage.files());
            }
            feed(&mut window.board.bench)?;
            match window.board.catch_up(&|| began.elapsed()) {
                // The next save may mend it.
                Err(error) if !stage.files().is_empty() => window.halt(&error),
                outcome => outcome?,
            }
            console.draw(|frame| window.draw(frame))?;
            while let Some(key) = console.key_by(next_frame)? {
                if window.press(key).is_break() {
                    break 'frames;
                }
            }
        }
        drop(console);
        if let Some(error) = window.refusal {
            note(format_args!("error: {error}"));
        }
        let bench = &window.board.bench;
        let outcome = stage.conclude(bench, false);
        show(
            text::screen(&outcome.screen)
                + &inside::digits(bench.instruments())
                + &report::findings(&outcome, &stage.findings),
        )?;
        Ok(Verdict::of(!outcome.has_failed()))
    }

    fn run_again(&self, window: &mut Window, stage: &mut Stage) {
        match in_world(&mut |_| {}, |world| self.stage.set_up(world, LIVE)) {
            Ok((bench, fresh)) => {
                window.board.replace(bench);
                (window.findings, window.refusal) = (report::in_source(&fresh.findings), None);
                *stage = fresh;
            }
            Err(error) => {
                window.refusal = Some(format!(
                    "{error}\nThis is the last design that could be run."
                ))
            }
        }
    }
}

/// When each of a design's files was last written.
struct Saves {
    known: Vec<(PathBuf, Option<SystemTime>)>,
    /// An editor may take several steps to save, so a change must stand for a frame.
    is_due: bool,
}

impl Saves {
    fn of(files: &[PathBuf]) -> Self {
        let mut saves = Self {
            known: Vec::new(),
            is_due: false,
        };
        saves.follow(files);
        saves
    }

    fn follow(&mut self, files: &[PathBuf]) {
        for file in files {
            if self.known.iter().all(|it| it.0 != *file) {
                self.known.push((file.clone(), written(file)));
            }
        }
    }

    fn has_new(&mut self) -> bool {
        let mut is_changing = false;
        for (file, time) in &mut self.known {
            is_changing |= std::mem::replace(time, written(file)) != *time;
        }
        std::mem::replace(&mut self.is_due, is_changing) && !is_changing
    }
}

fn written(file: &PathBuf) -> Option<SystemTime> {
    fs::metadata(file).and_then(|it| it.modified()).ok()
}
