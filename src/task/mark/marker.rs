//! Marking one submission. Nothing here asks the time, so the marks are the same on any machine.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use firmware_sim::{Report, Time};

use super::class::Submission;
use super::marks::{Marks, Outcome, Told};
use super::paper::Paper;
use crate::bench::scenario::{Failure, Input, Operator, Test, next_millisecond};
use crate::bench::{Bench, BenchError, is_blank};
use crate::config::user_design::UserDesign;
use crate::job::{Done, FlowError, Job, Runner};
use crate::source::project::typed as shell_word;
use crate::task::World;
use crate::task::stage::{Stage, StageArgs};

/// So many of the projects in one submission are tried.
const MOST_RIVALS: usize = 6;

struct Marker<'a> {
    paper: &'a Paper,
    submission: &'a Submission,
    world: World<'a>,
    args: StageArgs,
}

/// Notices a tool that could not run or finish, whatever is then made of that.
struct Witness<'a> {
    runner: &'a dyn Runner,
    has_failed: AtomicBool,
}

impl Runner for Witness<'_> {
    fn run(&self, job: Job) -> Result<Done, FlowError> {
        self.runner
            .run(job)
            .inspect_err(|_| self.has_failed.store(true, Ordering::Relaxed))
    }
}

struct Invigilator<'a> {
    stage: &'a Stage,
    paper: &'a Paper,
}

impl Operator for Invigilator<'_> {
    fn set(&self, bench: &mut Bench, input: &Input) -> Result<(), BenchError> {
        self.stage
            .set_at(bench, input.time, &input.name, input.value.clone())
    }

    fn go_on(&self, bench: &Bench) -> Result<(), BenchError> {
        let limit = self.paper.work_limit;
        if u128::from(bench.effort()) < limit.as_nanos() {
            return Ok(());
        }
        let cause = bench
            .why_slow()
            .map(|cause| format!(", and {cause}"))
            .unwrap_or_default();
        Err(BenchError::Halted(format!(
            "it reached the work limit of {limit:?} at {}{cause}",
            bench.now()
        )))
    }
}

pub fn mark(world: &World, paper: &Paper, submission: &Submission) -> Marks {
    let witness = Witness {
        runner: world.runner,
        has_failed: false.into(),
    };
    let marks = Marker::new(
        World {
            runner: &witness,
            disk: world.disk.clone(),
            ..*world
        },
        paper,
        submission,
    )
    .and_then(|it| it.best());
    match (marks, witness.has_failed.into_inner()) {
        (Ok(marks), false) => marks,
        (Err(error), false) if error.is_bad_input() => {
            let command = sim_command(paper, &submission.sources(), &[]);
            Marks::zero(
                submission,
                &paper.scenario.tests,
                &format!("{error}\n{command}"),
            )
        }
        (Err(error), _) => Marks::none(submission, &error.to_string()),
        (Ok(_), true) => Marks::none(submission, "a tool could not read one of its projects"),
    }
}

impl<'a> Marker<'a> {
    fn new(
        mut world: World<'a>,
        paper: &'a Paper,
        submission: &'a Submission,
    ) -> Result<Self, FlowError> {
        let args = paper.stage_for(&world.disk, submission.path())?;
        world.disk = submission.open(&world.disk)?;
        Ok(Self {
            paper,
            submission,
            world,
            args,
        })
    }

    /// Those of the project that fits the scenario best.
    fn best(&self) -> Result<Marks, FlowError> {
        let mut design = self.args.strangers_design(&self.world)?;
        design.provided.clone_from(&self.paper.provided);
        let rivals = design.rivals();
        if rivals.len() < 2 {
            return self.marks(design, &self.submission.sources(), &[]);
        }
        let (mut best, mut refusal) = (None::<(Marks, String)>, None);
        for rival in rivals.iter().take(MOST_RIVALS) {
            let sources = Vec::from_iter(rival.sources.iter().map(|it| &*it.path));
            let top = Vec::from_iter(
                rival
                    .top
                    .iter()
                    .filter(|_| design.top.is_none())
                    .flat_map(|it| ["--top".to_owned(), it.clone()]),
            );
            match self.marks(rival.clone(), &sources, &top) {
                Ok(marks) if best.as_ref().is_none_or(|it| marks.points > it.0.points) => {
                    best = Some((marks, rival.sources[rival.sources.len() - 1].name.clone()));
                }
                Ok(_) => {}
                Err(error) if error.is_bad_input() => _ = refusal.get_or_insert(error),
                Err(error) => return Err(error),
            }
        }
        let (mut marks, name) =
            best.ok_or_else(|| refusal.expect("each gave marks or a refusal"))?;
        marks.notes.insert(
            0,
            format!(
                "It holds {} projects. {name} fits the scenario best, and was marked.",
                rivals.len()
            ),
        );
        Ok(marks)
    }

    /// `sources` and `flags` are what `sim` needs to be told for this design.
    fn marks(
        &self,
        design: UserDesign,
        sources: &[&Path],
        flags: &[String],
    ) -> Result<Marks, FlowError> {
        let mut stage = self.args.set_up_for_tests(&self.world, design)?;
        let (scenario, mut marks) = (&self.paper.scenario, Marks::of(self.submission));
        for test in &scenario.tests {
            let mut bench = fresh_bench(&mut stage, test)?;
            let failure = scenario.run(
                test,
                &mut bench,
                &Invigilator {
                    stage: &stage,
                    paper: self.paper,
                },
            );
            for note in scenario.overlooked(&bench) {
                marks
                    .notes
                    .extend((!marks.notes.contains(&note)).then_some(note));
            }
            let mut outcome = Outcome::new(test, None);
            if let Some(failure) = failure {
                let flags = [flags, &replaying(&failure)].concat();
                outcome = Outcome::new(
                    test,
                    Some(format!(
                        "{}\n{}",
                        failure.reason,
                        sim_command(self.paper, sources, &flags)
                    )),
                );
                let is_blank = is_blank(&bench.screen());
                outcome.cause = match marks
                    .causes
                    .iter()
                    .position(|it| it.is_blanking && is_blank)
                {
                    None if !failure.is_cut_short => {
                        marks.add_cause(likeliest(stage.conclude(&bench, true), is_blank))
                    }
                    known => known,
                };
                outcome.screens = failure.screens;
            }
            marks.tests.push(outcome);
        }
        marks.notes.extend(
            stage
                .notes()
                .iter()
                .filter(|it| it.contains("is taken from"))
                .cloned(),
        );
        marks.findings = stage.findings.iter().map(Into::into).collect();
        Ok(marks.added_up(&scenario.tests))
    }
}

fn fresh_bench(stage: &mut Stage, test: &Test) -> Result<Bench, FlowError> {
    let bench = stage.plug_in_again(|_, staging| {
        (staging.watch_all, staging.sees_digits) = (test.watches_leds(), test.watches_digits());
        Ok(())
    });
    bench.expect("it is a user's design")
}

/// What `sim` would say first.
fn likeliest(mut report: Report, is_blanking: bool) -> Option<Told> {
    let dead = report
        .violations
        .iter()
        .find(|it| it.measured.is_none())
        .map(Told::of_violation);
    let cause = (!report.causes.is_empty()).then(|| Told::of_cause(report.causes.remove(0)));
    cause.or(dead).map(|it| Told { is_blanking, ..it })
}

fn replaying(failure: &Failure) -> Vec<String> {
    let inputs = failure.inputs.iter().flat_map(|input| {
        [
            "--at".to_owned(),
            format!("{} {}={}", typed(input.time), input.name, input.value),
        ]
    });
    let end = next_millisecond(failure.time).max(Time::from_ms(1));
    inputs.chain(["--for".to_owned(), typed(end)]).collect()
}

/// A time in one word, with all its digits.
fn typed(time: Time) -> String {
    format!("{time:#}").replace(' ', "").replace('µ', "u")
}

fn sim_command(paper: &Paper, sources: &[&Path], more: &[String]) -> String {
    let sources = sources
        .iter()
        .copied()
        .chain(paper.provided.iter().map(|it| &*it.path));
    let sources = sources
        .map(|it| it.to_string_lossy())
        .map(|it| format!("{}{it}", if it.starts_with('-') { "./" } else { "" }));
    let flags = paper
        .flags
        .iter()
        .map(|flag| flag.to_string_lossy().into_owned());
    let flags = flags.flat_map(|flag| match flag.split_once('=') {
        Some((name, value)) if !value.starts_with('-') => vec![name.to_owned(), value.to_owned()],
        _ => vec![flag],
    });
    let words = sources.chain(flags).chain(more.iter().cloned());
    words.fold("lcdgen sim --source".to_owned(), |line, word| {
        format!("{line} {}", shell_word(&word))
    })
}
