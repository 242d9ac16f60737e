//! `emit`, `check`, `sim --vcd` and `mark`, with their results in memory.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::json;

use super::Answer;
use super::files::zipped;
use super::form::{self, parse};
use super::refusal::{Refusal, offers};
use crate::config::mount::Mount;
use crate::designs::{Design, GivenOptions};
use crate::emit::signature::sealed;
use crate::job::FlowError;
use crate::task::World;
use crate::task::check::{self, CheckArgs};
use crate::task::mark::{self, Paper, Submission, feedback};
use crate::task::sim::SimArgs;
use crate::task::stage::Records;
use crate::view::{picture, report, wiring};

/// Where the page puts a scenario and the files that it provides. A project's search skips it.
const COURSE: &str = ".course";
const MOST_WAVEFORM_BYTES: usize = 200_000_000;

#[derive(clap::Args)]
struct Emit {
    design: String,
    #[command(flatten)]
    options: GivenOptions,
    #[arg(long)]
    top: Option<String>,
}

#[derive(clap::Args)]
struct Check {
    trace: PathBuf,
    #[command(flatten)]
    check: CheckArgs,
}

type Files = Vec<(String, Vec<u8>)>;

/// The design, its files with the Verilog first, and its wiring.
pub fn emitted(
    world: &World,
    options: Vec<String>,
) -> Result<(Design, Files, Option<String>), Refusal> {
    let Emit {
        design,
        options,
        top,
    } = parse(&world.disk, options)?;
    let design = Design::with_options(&*world.disk, &design, &options)?;
    let (_, files) = design
        .project(top.as_deref())
        .map_err(Refusal::saying)?
        .files(Path::new(""))?;
    let files = files
        .into_iter()
        .filter_map(|(name, text)| Some((name, sealed(&text?).into_bytes())));
    let volts = options.values.lcd_volts.unwrap_or_default();
    let wiring = design
        .pins
        .as_ref()
        .map(|it| wiring::guide(&design.desk, it, volts));
    Ok((design, files.collect(), wiring))
}

pub fn emit(world: &World, options: Vec<String>) -> Result<Answer, Refusal> {
    let (design, files, wiring) = emitted(world, options)?;
    let head = json!({
        "names": Vec::from_iter(files.iter().map(|it| &it.0)),
        "verilog": String::from_utf8_lossy(&files[0].1),
        "wiring": wiring,
        "note": design.why_not_for_the_board().map(|it| format!("There are no constraints, as {it}.")),
    });
    Ok(Answer(head, vec![zipped(&files)?]))
}

pub fn check(world: &World, options: Vec<String>) -> Result<Answer, Refusal> {
    let Check { trace, check } = parse(&world.disk, options)?;
    let file = world
        .disk
        .open(&trace)
        .map_err(FlowError::reading(&trace))?;
    let outcome = check::check(&trace.to_string_lossy(), file, &check.options())?;
    let words = report::findings(&outcome, &[]);
    let head = json!({ "rows": outcome.screen.rows_as_seen(), "offers": offers(&words), "words": words, "has_failed": outcome.has_failed() });
    Ok(Answer(head, vec![picture::png(&outcome.screen)]))
}

#[derive(Default)]
struct Limited(Vec<u8>);

impl Write for Limited {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.0.len() > MOST_WAVEFORM_BYTES {
            return Err(io::Error::other(
                "it is larger than 200 MB: watch fewer signals, or restart for a shorter run",
            ));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub fn waveform(world: &World, options: Vec<String>) -> Result<Answer, Refusal> {
    let records = Records {
        trace: true,
        ..Records::default()
    };
    let mut sim = parse::<SimArgs>(&world.disk, options)?.set_up(world, records)?;
    let mut file = Limited::default();
    sim.record(&mut file, Path::new("the waveform"))?;
    Ok(Answer(json!({ "top": sim.stage.top }), vec![file.0]))
}

pub fn mark(mut world: World, scenario: Option<String>) -> Result<Answer, Refusal> {
    let name = scenario.clone().unwrap_or("slot-machine.toml".to_owned());
    if scenario.is_none() {
        let lab = include_bytes!("../../examples/slot-machine.toml");
        let ways = [COURSE.into(), Path::new("/").join(COURSE)];
        world.disk = Arc::new(Mount::new(
            world.disk,
            ways,
            [(name.clone().into(), 0)],
            |_| Ok(lab.to_vec()),
        ));
    }
    let (disk, path) = (&world.disk, Path::new(COURSE).join(name));
    let paper = Paper::read(disk, &form::command(disk), &path, parse(disk, Vec::new())?)
        .map_err(|it| it.quoting(&**disk))?;
    let mut submission = Submission::at(".".into());
    submission.name = "Your design".to_owned();
    let (marks, tests) = (
        mark::mark(&world, &paper, &submission),
        &paper.scenario.tests,
    );
    Ok(json!({ "score": marks.score(tests), "page": feedback::page(tests, &marks) }).into())
}
