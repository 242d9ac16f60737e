//! Each submission gets one more lcdgen, which may then hang or run out of memory without harm to the rest.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use serde::{Deserialize, Serialize};

use super::Args;
use crate::cli::Verdict;
use crate::cli::progress::with_world;
use crate::host::files::write_whole;
use crate::host::tools::{Scratch, run_logged};
use crate::job::{FlowError, Limits};
use crate::task::mark::{Marks, Paper, Submission, feedback, mark};

#[derive(Serialize, Deserialize)]
pub(super) struct Sheet {
    pub marks: Marks,
    /// The feedback, if its pictures were at hand.
    pub page: Option<String>,
}

/// `described` is the file that [`mark_apart`] wrote.
pub(super) fn mark_here(
    paper: &Paper,
    described: &Path,
    outcome: &Path,
    wants_page: bool,
) -> anyhow::Result<Verdict> {
    let submission = serde_json::from_slice(&fs::read(described)?)?;
    let marks = with_world(|world| mark(world, paper, &submission));
    let page = wants_page.then(|| feedback::page(&paper.scenario.tests, &marks));
    write_whole(outcome, serde_json::to_string(&Sheet { marks, page })?)?;
    Ok(Verdict::Done)
}

pub(super) fn mark_apart(args: &Args, paper: &Paper, submission: &Submission) -> Sheet {
    let marks = match in_a_process(args, paper, submission) {
        Ok(Some(sheet)) => return sheet,
        Ok(None) => {
            let reason = format!(
                "it needs more memory than the limit of {} MB; a loop in its source may never end",
                paper.megabytes
            );
            Marks::zero(submission, &paper.scenario.tests, &reason)
        }
        Err(error) => match error.downcast_ref() {
            Some(FlowError::TimedOut { limit, .. }) => Marks::none(
                submission,
                &format!("it was stopped at the time limit of {limit:?}"),
            ),
            _ => Marks::none(submission, &format!("{error:#}")),
        },
    };
    Sheet { marks, page: None }
}

/// `None` if it ran out of memory.
fn in_a_process(
    args: &Args,
    paper: &Paper,
    submission: &Submission,
) -> anyhow::Result<Option<Sheet>> {
    let scratch = Scratch::new()?;
    let [described, outcome, log] =
        ["submission.json", "outcome.json", "log"].map(|it| scratch.path().join(it));
    write_whole(&described, serde_json::to_string(submission)?)?;
    let mut command = Command::new(env::current_exe()?);
    command
        .args([
            "mark",
            "--work-limit",
            &format!("{}ns", paper.work_limit.as_nanos()),
            "--outcome",
        ])
        .arg(&outcome);
    command.args(args.feedback.as_ref().map(|_| "--feedback=."));
    command.arg("--").args([&args.scenario, &described]);
    let limits = Limits {
        time: Some(paper.time_limit),
        memory_bytes: Some(u64::from(paper.megabytes) * 1_000_000),
    };
    let done = run_logged(&mut command, &log, limits)?;

    let sheet = fs::read(outcome)
        .ok()
        .and_then(|json| serde_json::from_slice::<Sheet>(&json).ok());
    let complaint = sheet
        .as_ref()
        .map_or(Some(&done.log), |it| it.marks.error.as_ref());
    let signs = ["memory allocation of", "bad_alloc", "ran out of memory"];
    if complaint.is_some_and(|words| signs.iter().any(|sign| words.contains(sign))) {
        return Ok(None);
    }
    sheet
        .map(Some)
        .ok_or_else(|| anyhow::anyhow!("lcdgen stopped: {}", done.complaint()))
}
