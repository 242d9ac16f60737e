mod apart;
mod register;

use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;

use self::apart::{Sheet, mark_apart};
use self::register::Register;
use super::Verdict;
use super::output::note;
use super::progress::with_progress;
use crate::host::RealDisk;
use crate::host::install::install;
use crate::job::Tool;
use crate::task::mark::{Allowance, Class, Paper};

/// Run a scenario's tests on each of some submissions, and give them points
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen mark slot-machine.toml .\n  lcdgen mark slot-machine.toml class.zip --csv marks.csv --feedback pages"
)]
pub struct Args {
    /// The tests, and the options that they run with
    #[arg(value_name = "SCENARIO.toml")]
    scenario: PathBuf,

    /// Each is a project's folder or zip file, or a class as Moodle or Canvas downloads it
    #[arg(value_name = "FOLDER", required = true)]
    submissions: Vec<PathBuf>,

    /// Print the marks as JSON
    #[arg(long)]
    json: bool,

    /// Write the marks for a spreadsheet
    #[arg(long, value_name = "FILE")]
    csv: Option<PathBuf>,

    /// Write each student a page in this folder
    #[arg(long, value_name = "FOLDER")]
    feedback: Option<PathBuf>,

    #[command(flatten)]
    allowance: Allowance,

    /// Mark the submission that the one file describes, and write the outcome to this file
    #[arg(long, hide = true)]
    outcome: Option<PathBuf>,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let disk = RealDisk::shared();
    let paper = Arc::new(Paper::read(
        &disk,
        &super::command(),
        &args.scenario,
        args.allowance,
    )?);
    if let Some(outcome) = &args.outcome {
        return apart::mark_here(
            &paper,
            &args.submissions[0],
            outcome,
            args.feedback.is_some(),
        );
    }
    with_progress(|progress| install(&[Tool::PortableYosys], None, progress))?;
    let Class { submissions, notes } = Class::at(&disk, &args.submissions);
    notes.iter().for_each(note);

    let register = Arc::new(Mutex::new(Register::open(
        &args,
        paper.clone(),
        &submissions,
    )?));
    #[cfg(unix)]
    super::signals::before_ending({
        let register = register.clone();
        move || {
            let mut register = register.lock().unwrap_or_else(PoisonError::into_inner);
            register
                .close()
                .err()
                .inspect(|it| note(format_args!("error: {it:#}")));
            // The marks of those that are about to be stopped must not come in.
            std::mem::forget(register);
        }
    });
    let lock = || register.lock().unwrap_or_else(PoisonError::into_inner);
    let taken = AtomicUsize::new(0);
    let work = || {
        while let index = taken.fetch_add(1, Ordering::Relaxed)
            && let Some(submission) = submissions.get(index)
        {
            let sheet: Sheet = mark_apart(&args, &paper, submission);
            lock().enter(index, sheet);
        }
    };
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| (0..cores.min(submissions.len())).for_each(|_| _ = scope.spawn(work)));
    let verdict = lock().close()?;
    Ok(verdict)
}
