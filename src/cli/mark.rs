//! `mark` starts one more lcdgen for each submission, which may then hang or run out of memory
//! without harm to the rest.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::Context;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Verdict;
use super::output::{note, printable, show};
use super::progress::{with_progress, with_world};
use crate::host::RealDisk;
use crate::host::files::write_whole;
use crate::host::install::install;
use crate::host::tools::{Scratch, run_logged};
use crate::job::{FlowError, Limits, Tool};
use crate::task::mark::results::{self, Marks};
use crate::task::mark::{Allowance, Paper, mark};

/// Run a scenario's tests on each of some submissions, and give them points
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen mark slot-machine.toml .\n  lcdgen mark slot-machine.toml class/* --csv marks.csv"
)]
pub struct Args {
    /// The tests, and the options that they run with
    #[arg(value_name = "SCENARIO.toml")]
    scenario: PathBuf,
    /// Each is one submission: a project's folder, or a zip file of one
    #[arg(value_name = "FOLDER", required = true)]
    submissions: Vec<PathBuf>,
    /// Print the marks as JSON
    #[arg(long)]
    json: bool,
    /// Write the marks for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,
    #[command(flatten)]
    allowance: Allowance,
    /// Mark the one submission in this process, and write the outcome to this file
    #[arg(long, hide = true)]
    outcome: Option<PathBuf>,
}

impl Args {
    /// The time and the megabytes for one submission. A flag wins over the scenario.
    fn limits(&self, paper: &Paper) -> (Duration, u32) {
        let (given, stated) = (self.allowance, paper.allowance);
        let time = given.time_limit.or(stated.time_limit);
        let memory = given.memory_limit.or(stated.memory_limit);
        (
            time.unwrap_or(Duration::from_secs(30)),
            memory.unwrap_or(1000),
        )
    }
}

/// How long past its limit a submission's process has to say for itself what held it up.
const GRACE: Duration = Duration::from_millis(500);

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let paper = Paper::read(&RealDisk::shared(), &super::command(), &args.scenario)?;
    if let Some(outcome) = &args.outcome {
        let (began, limit) = (Instant::now(), args.limits(&paper).0);
        let marks = with_world(|world| {
            mark(
                world,
                &paper,
                &args.submissions[0],
                (limit, &|| began.elapsed()),
            )
        });
        write_whole(outcome, serde_json::to_string(&marks)?)?;
        return Ok(Verdict::Done);
    }
    with_progress(|progress| install(&[Tool::PortableYosys], None, progress))?;
    let class = mark_all(&args, &paper)?;
    let tests = &paper.scenario.tests;
    match args.json {
        true => show(serde_json::to_string_pretty(&class)? + "\n")?,
        false => show(results::table(tests, &class))?,
    }
    if let Some(path) = &args.csv {
        write_whole(path, results::csv(tests, &class))?;
    }
    Ok(Verdict::of(class.iter().all(Marks::is_full)))
}

/// The marks in the order given, with a submission at a time on each core.
fn mark_all(args: &Args, paper: &Paper) -> anyhow::Result<Vec<Marks>> {
    let lcdgen = env::current_exe().context("cannot find lcdgen's own program")?;
    let count = args.submissions.len();
    let style = ProgressStyle::with_template("{wide_bar} {pos}/{len}, {eta} left")
        .expect("a valid template");
    let bar = ProgressBar::new(count as u64)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    let (taken, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        let mut marked = Vec::new();
        while let index = taken.fetch_add(1, Ordering::Relaxed)
            && let Some(submission) = args.submissions.get(index)
        {
            let marks = mark_apart(&lcdgen, &args.scenario, submission, args.limits(paper));
            let marks = marks
                .unwrap_or_else(|reason| Marks::none(submission, &paper.scenario.tests, &reason));
            let done = done.fetch_add(1, Ordering::Relaxed) + 1;
            bar.inc(1);
            if bar.is_hidden() {
                note(format_args!(
                    "Marked {done} of {count}: {}",
                    printable(submission)
                ));
            }
            marked.push((index, marks));
        }
        marked
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let mut marked: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..cores.min(count)).map(|_| scope.spawn(work)).collect();
        workers
            .into_iter()
            .flat_map(|worker| worker.join().expect("a worker only waits"))
            .collect()
    });
    marked.sort_by_key(|(index, _)| *index);
    Ok(marked.into_iter().map(|(_, marks)| marks).collect())
}

/// The error is the reason for giving no points.
fn mark_apart(
    lcdgen: &Path,
    scenario: &Path,
    submission: &Path,
    (time, megabytes): (Duration, u32),
) -> Result<Marks, String> {
    let scratch = Scratch::new().map_err(|error| error.to_string())?;
    let outcome = scratch.path().join("outcome.json");
    let mut command = Command::new(lcdgen);
    command.args([
        "mark",
        "--time-limit",
        &format!("{}ns", time.as_nanos()),
        "--outcome",
    ]);
    command
        .arg(&outcome)
        .arg("--")
        .arg(scenario)
        .arg(submission);
    let limits = Limits {
        time: Some(time + GRACE),
        memory_bytes: Some(u64::from(megabytes) * 1_000_000),
    };
    let log = match run_logged(&mut command, &scratch.path().join("log"), limits) {
        Err(FlowError::TimedOut { .. }) => {
            return Err(format!(
                "it was still being read at the time limit of {time:?}; a loop in its source may never end"
            ));
        }
        log => log.map_err(|error| error.to_string())?,
    };
    let marks = fs::read(outcome)
        .ok()
        .and_then(|json| serde_json::from_slice::<Marks>(&json).ok());
    let complaint = marks
        .as_ref()
        .map_or(Some(&log.log), |marks| marks.error.as_ref());
    if complaint.is_some_and(|words| {
        ["memory allocation of", "bad_alloc", "ran out of memory"]
            .iter()
            .any(|sign| words.contains(sign))
    }) {
        return Err(format!(
            "it needs more memory than the limit of {megabytes} MB; a loop in its source may never end"
        ));
    }
    marks.ok_or_else(|| format!("lcdgen stopped: {}", log.complaint()))
}
