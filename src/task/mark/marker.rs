//! Marking one submission.

use std::path::Path;
use std::time::Duration;

use firmware_sim::Time;

use super::paper::Paper;
use super::results::{Marks, Outcome};
use crate::bench::scenario::{Failure, Input, Operator, next_millisecond};
use crate::bench::{Bench, BenchError};
use crate::job::FlowError;
use crate::source::project::typed as shell_word;
use crate::task::World;

/// The time that a submission may take, and what tells how much has gone.
type Deadline<'a> = (Duration, &'a dyn Fn() -> Duration);

struct Invigilator<'a> {
    stage: &'a crate::task::stage::Stage,
    deadline: Deadline<'a>,
}

impl Operator for Invigilator<'_> {
    fn set(&self, bench: &mut Bench, input: &Input) -> Result<(), BenchError> {
        self.stage
            .set_at(bench, input.time, &input.name, input.value.clone())
    }

    fn go_on(&self, bench: &Bench) -> Result<(), BenchError> {
        let (limit, elapsed) = self.deadline;
        if elapsed() < limit {
            return Ok(());
        }
        let cause = bench
            .why_slow()
            .map(|cause| format!(", and {cause}"))
            .unwrap_or_default();
        Err(BenchError::Halted(format!(
            "it reached the time limit of {limit:?}{cause}"
        )))
    }
}

pub fn mark(world: &World, paper: &Paper, submission: &Path, deadline: Deadline) -> Marks {
    let tests = &paper.scenario.tests;
    match outcomes(world, paper, submission, deadline) {
        Ok(outcomes) => Marks::new(submission, tests, outcomes),
        Err(error) => Marks::none(
            submission,
            tests,
            &format!("{error}\n{}", sim_command(paper, submission, &[])),
        ),
    }
}

fn outcomes(
    world: &World,
    paper: &Paper,
    submission: &Path,
    deadline: Deadline,
) -> Result<Vec<Outcome>, FlowError> {
    let (_, mut stage) = paper
        .stage_for(&world.disk, submission)?
        .load_confined(world)?;
    let outcomes = paper.scenario.tests.iter().map(|test| {
        let mut bench = stage
            .plug_in_again(|_, staging| {
                staging.watch_all = test.watches_leds();
                staging.sees_digits = test.watches_digits();
                Ok(())
            })
            .unwrap()?;
        let invigilator = Invigilator {
            stage: &stage,
            deadline,
        };
        let failure = paper.scenario.run(test, &mut bench, &invigilator)?;
        Ok(Outcome::new(
            test,
            failure.map(|failure| explain(paper, submission, failure)),
        ))
    });
    outcomes.collect()
}

fn explain(paper: &Paper, submission: &Path, failure: Failure) -> String {
    let inputs = failure.inputs.iter();
    let inputs = inputs.flat_map(|input| {
        [
            "--at".to_owned(),
            format!("{} {}={}", typed(input.time), input.name, input.value),
        ]
    });
    let end = next_millisecond(failure.time).max(Time::from_ms(1));
    let flags: Vec<_> = inputs.chain(["--for".to_owned(), typed(end)]).collect();
    format!(
        "{}\n{}",
        failure.reason,
        sim_command(paper, submission, &flags)
    )
}

/// A time in one word, with all its digits.
fn typed(time: Time) -> String {
    format!("{time:#}").replace(' ', "").replace('µ', "u")
}

fn sim_command(paper: &Paper, submission: &Path, more: &[String]) -> String {
    let mut source = submission.to_string_lossy().into_owned();
    if source.starts_with('-') {
        source.insert_str(0, "./");
    }
    let flags = paper
        .flags
        .iter()
        .map(|flag| flag.to_string_lossy().into_owned());
    let flags = flags.flat_map(|flag| match flag.split_once('=') {
        Some((name, value)) if !value.starts_with('-') => vec![name.to_owned(), value.to_owned()],
        _ => vec![flag],
    });
    let words = ["--source".to_owned(), source]
        .into_iter()
        .chain(flags)
        .chain(more.iter().cloned());
    words.fold("lcdgen sim".to_owned(), |line, word| {
        format!("{line} {}", shell_word(&word))
    })
}
