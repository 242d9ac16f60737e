use std::path::PathBuf;
use std::time::Duration;

use anyhow::Context;
use firmware_sim::{Rule, Time};

use super::Verdict;
use super::output::{note, show};
use super::report_args::ReportArgs;
use super::send::Sending;
use super::stage::{Records, StageArgs};
use crate::bench::{Bench, is_blank};
use crate::config::stimulus::Stimulus;
use crate::config::units::parse_time;
use crate::view::expectation::Expectation;
use crate::view::report::Run;
use crate::view::settled::{is_filling_since, settled};
use crate::view::text;

/// Run a design against the virtual LCD, and show the screen
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen sim hello --text 'Hello' --text '21°C' --image lcd.png\n  lcdgen sim --source lab5 --at '1s sw0=0'"
)]
pub struct Args {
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
    /// Write the waveform of every port but the clock
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// The text that a row must end up with; give it once for each row. It decides the exit status
    #[arg(long, value_name = "ROW", allow_hyphen_values = true)]
    expect: Vec<String>,
    #[command(flatten)]
    report: ReportArgs,
}

/// How long a run goes on after its last input.
const AFTERMATH: Duration = Duration::from_secs(1);

/// How long it goes on at most, for a user's design that is still writing its first screen.
const LONGEST_START_UP: Time = Time::from_ms(10_000);

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    args.report.is_animated()?;
    let records = Records {
        log: args.report.log,
        trace: args.vcd.is_some(),
    };
    let (mut bench, stage) = args.stage.set_up(records)?;
    let expectation = (!args.expect.is_empty())
        .then(|| Expectation::new(&args.expect, &bench.screen()))
        .transpose()?;
    let sending = args.send.as_deref();
    let sending = sending.map(|path| Sending::new(path, &stage)).transpose()?;
    let last_input = args
        .at
        .iter()
        .map(|stimulus| stimulus.time)
        .chain(sending.as_ref().map(Sending::end))
        .max()
        .unwrap_or_default();
    let duration = args
        .duration
        .unwrap_or(last_input + AFTERMATH.max(stage.script_time));
    if last_input > duration {
        note(format_args!(
            "note: the run ends at {duration:?}, before the input at {last_input:?}"
        ));
    }

    bench.record_screens();
    for Stimulus { time, input, value } in args.at {
        (stage.set_at(&mut bench, lcd_time(time), &input, value)).context("--at")?;
    }
    if let Some(sending) = sending {
        sending.run(&mut bench, lcd_time(duration))?;
    }
    stage.run_until(&mut bench, lcd_time(duration), args.vcd.as_deref())?;

    let may_go_on = args.duration.is_none() && args.vcd.is_none() && stage.is_users();
    // A design that has not yet written may be one that sends a byte a second, for people to watch.
    let longest_pause = Time::from_ms(bench.lcd().last_write().map_or(2500, |_| 750));
    let is_starting = |bench: &Bench| is_starting(bench, longest_pause);
    while may_go_on
        && is_starting(&bench)
        && (bench.engine(), bench.why_slow()) == ("netlist", None)
        && bench.now() < LONGEST_START_UP
    {
        let end = bench.now() + lcd_time(AFTERMATH);
        stage.run_until(&mut bench, end, None)?;
    }

    let mut outcome = stage.conclude(&bench);
    if outcome.causes.is_empty() && is_blank(&outcome.screen) && is_starting(&bench) {
        let end = bench.now();
        outcome.notes.push(match end < LONGEST_START_UP {
            true => format!(
                "The run ends at {end}, before the design's start-up has: give it longer with --for."
            ),
            false => format!(
                "After {end} the design still writes nothing that shows: it may be waiting for an input (see --at)."
            ),
        });
    }
    outcome.screens = settled(bench.screens());
    let screens = text::screens(&outcome.screens);
    let run = Run {
        engine: bench.engine(),
        findings: &stage.findings,
    };
    (args.report).show(&outcome, bench.screens(), &screens, Some(run))?;

    let is_lawful = !outcome.has_failed();
    let passes = match expectation.map(|expected| expected.difference(&outcome.screen, &stage.lcd))
    {
        None => is_lawful,
        Some(None) => is_lawful || !args.stage.strict,
        Some(Some(difference)) => {
            let complaint = format!("The last screen is not the one expected.\n{difference}");
            match args.report.json {
                true => note(complaint.trim_end()),
                false => show(complaint)?,
            }
            false
        }
    };
    Ok(if passes {
        Verdict::Done
    } else {
        Verdict::Failed
    })
}

/// Whether the design seems to be on its way to its first screen.
fn is_starting(bench: &Bench, longest_pause: Time) -> bool {
    let (now, screens) = (bench.now(), bench.screens());
    let violations = bench.lcd().report(now).violations;
    let broke = |rule| violations.iter().any(|it| it.rule == rule);
    let is_losing = broke(Rule::Busy) || (broke(Rule::PowerOn) && broke(Rule::NeverInitialised));
    // A sender that pauses for longer than it has been at work has stopped.
    let since = now - longest_pause.min(Time::from_ps(now.as_ps() / 2));
    match (
        screens.iter().all(|(_, screen)| is_blank(screen)),
        bench.lcd().last_write(),
    ) {
        (true, None) => now < longest_pause,
        (true, Some(last)) => last > since && !is_losing,
        (false, _) => is_filling_since(screens, since),
    }
}

fn lcd_time(time: Duration) -> Time {
    Time::from_ns(time.as_nanos() as u64)
}
