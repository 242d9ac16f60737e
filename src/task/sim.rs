//! One run of a design, with timed inputs.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use firmware_sim::{Report, Rule, Time};

use super::World;
use super::send::Sending;
use super::stage::{Records, Stage, StageArgs};
use crate::bench::{Bench, is_blank};
use crate::config::ConfigError;
use crate::config::stimulus::Stimulus;
use crate::config::units::parse_time;
use crate::job::FlowError;
use crate::view::expectation::Expectation;
use crate::view::report::Run;
use crate::view::settled::{is_filling_since, settled};
use crate::view::waveform::Waveform;

#[derive(clap::Args)]
pub struct SimArgs {
    #[command(flatten)]
    stage: StageArgs,
    /// How long to run [default: 1s past the last input, or to the end of a longer script or start-up]
    #[arg(long = "for", value_name = "TIME", value_parser = parse_time)]
    duration: Option<Duration>,
    /// Set a port or one bit of it, as in '0.2s sw0=0' or '1s btn=0x1'
    #[arg(long, value_name = "'TIME INPUT=VALUE'")]
    at: Vec<Stimulus>,
    /// Send a file of up to 64 KiB to the serial port, at its full rate from power-on
    #[arg(long, value_name = "FILE")]
    send: Option<PathBuf>,
    /// The text that a row must end up with; give it once for each row. It decides the exit status
    #[arg(long, value_name = "ROW", allow_hyphen_values = true)]
    expect: Vec<String>,
}

/// How long a run goes on after its last input.
const AFTERMATH: Duration = Duration::from_secs(1);

/// How long it goes on at most, for a user's design that is still writing its first screen.
pub const LONGEST_START_UP: Time = Time::from_ms(20_000);
/// A design may send a byte a second, for people to watch.
pub const LONGEST_PAUSE: Time = Time::from_ms(2500);
const USUAL_PAUSE: Time = Time::from_ms(750);

/// A design on its bench, with all its inputs waiting.
pub struct Sim {
    pub bench: Bench,
    pub stage: Stage,
    /// When the run is to end.
    pub end: Time,
    /// What the user should know before it begins.
    pub caveat: Option<String>,
    sending: Option<Sending>,
    expectation: Option<Expectation>,
    may_go_on: bool,
    is_strict: bool,
}

/// How a run ended.
pub struct Conclusion {
    pub report: Report,
    /// How the last screen differs from the one that was expected.
    pub complaint: Option<String>,
    pub passes: bool,
}

impl SimArgs {
    pub fn set_up(&self, world: &World, records: Records) -> Result<Sim, FlowError> {
        let (mut bench, stage) = self.stage.set_up(world, records)?;
        let expectation =
            (!self.expect.is_empty()).then(|| Expectation::new(&self.expect, &bench.screen()));
        let expectation = expectation.transpose()?;
        let sending = self
            .send
            .as_ref()
            .map(|path| Sending::new(&*world.disk, path, &stage))
            .transpose()?;
        let inputs = self
            .at
            .iter()
            .map(|it| it.time)
            .chain(sending.as_ref().map(Sending::end));
        let last_input = inputs.max().unwrap_or_default();
        let duration = self
            .duration
            .unwrap_or(last_input + AFTERMATH.max(stage.script_time));

        bench.record_screens();
        for Stimulus { time, input, value } in &self.at {
            let set = stage.set_at(&mut bench, Time::from(*time), input, value.clone());
            set.map_err(|cause| ConfigError::new("--at", cause))?;
        }
        Ok(Sim {
            end: Time::from(duration),
            caveat: (last_input > duration).then(|| {
                format!("the run ends at {duration:?}, before the input at {last_input:?}")
            }),
            may_go_on: self.duration.is_none() && !records.trace && stage.is_users(),
            is_strict: self.stage.strict,
            bench,
            stage,
            sending,
            expectation,
        })
    }
}

impl Sim {
    /// Runs while any file is sent. `progress` is told how many of how many bytes have gone.
    pub fn send(&mut self, progress: &dyn Fn(usize, usize)) -> Result<(), FlowError> {
        Ok(self
            .sending
            .take()
            .map_or(Ok(()), |it| it.run(&mut self.bench, self.end, progress))?)
    }

    /// Runs to the end, and writes the waveform as it goes, so that its length costs no memory.
    pub fn record(&mut self, mut out: impl Write, path: &Path) -> Result<(), FlowError> {
        // A port can change in every cycle, so the run is cut by cycles and not by time.
        const CYCLES_AT_ONCE: u64 = 1 << 20;
        let Self {
            bench, stage, end, ..
        } = self;
        let mut waveform = Waveform::new(bench, &stage.top, stage.strands(), &mut out)
            .map_err(FlowError::writing(path))?;
        loop {
            let stop = bench.time_of(bench.cycles() + CYCLES_AT_ONCE).min(*end);
            bench.run_until(stop)?;
            let changes = bench.take_trace();
            waveform
                .add(bench, &changes)
                .map_err(FlowError::writing(path))?;
            if stop == *end {
                return waveform
                    .finish(bench)
                    .and_then(|()| out.flush())
                    .map_err(FlowError::writing(path));
            }
        }
    }

    /// Runs what is left, and judges it.
    pub fn finish(&mut self) -> Result<Conclusion, FlowError> {
        let Self { bench, stage, .. } = self;
        bench.run_until(self.end)?;
        while self.may_go_on
            && is_starting(bench)
            && (bench.engine(), bench.why_slow()) == ("netlist", None)
            && bench.now() < LONGEST_START_UP
        {
            bench.run_until(bench.now() + Time::from(AFTERMATH))?;
        }

        let screen = bench.screen();
        let difference = self
            .expectation
            .as_ref()
            .map(|it| it.difference(&screen, &stage.lcd));
        let mut report = stage.conclude(bench, matches!(difference, Some(Some(_))));
        let end = bench.now();
        let note = match (is_blank(&report.screen), end < LONGEST_START_UP) {
            (false, true) => None,
            (false, false) => Some(format!(
                "At {end} the design is still writing: give it longer with --for."
            )),
            (true, true) => Some(format!(
                "The run ends at {end}, before the design's start-up has: give it longer with --for."
            )),
            (true, false) => Some(format!(
                "After {end} the design still writes nothing that shows: it may be waiting for an input (see --at)."
            )),
        };
        report
            .notes
            .extend(note.filter(|_| report.causes.is_empty() && is_starting(bench)));
        report.screens = settled(bench.screens());
        let passes = match difference {
            None => !report.has_failed(),
            Some(None) => !(report.has_failed() && self.is_strict),
            Some(Some(_)) => false,
        };
        let complaint = difference
            .flatten()
            .map(|it| format!("The last screen is not the one expected.\n{it}"));
        Ok(Conclusion {
            report,
            complaint,
            passes,
        })
    }

    pub fn run(&self) -> Run<'_> {
        Run {
            engine: self.bench.engine(),
            findings: &self.stage.findings,
            instruments: self.bench.instruments(),
        }
    }
}

/// Whether the design seems to be on its way to its first screen.
fn is_starting(bench: &Bench) -> bool {
    let (now, screens) = (bench.now(), bench.screens());
    let violations = bench.lcd().report(now).violations;
    let broke = |rule| violations.iter().any(|it| it.rule == rule);
    let is_losing = broke(Rule::Busy) || (broke(Rule::PowerOn) && broke(Rule::NeverInitialised));
    // A sender that pauses for longer than it has been at work has stopped.
    let since = now - USUAL_PAUSE.min(Time::from_ps(now.as_ps() / 2));
    let is_slow =
        |last: Time| bench.lcd().last_pause() > Time::from_ms(400) && now < last + LONGEST_PAUSE;
    match (
        screens.iter().all(|(_, screen)| is_blank(screen)),
        bench.lcd().last_write(),
    ) {
        (_, None) => now < LONGEST_PAUSE,
        (true, Some(last)) => (last > since || is_slow(last)) && !is_losing,
        (false, Some(last)) => is_filling_since(
            screens,
            if is_slow(last) {
                now - LONGEST_PAUSE.min(now)
            } else {
                since
            },
        ),
    }
}
