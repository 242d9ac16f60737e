//! Waits that are too short: one kind, or all by one factor.

use super::{Candidate, Case};
use crate::cause::trial::Mend;
use crate::cause::{Cause, listed};
use crate::instruction::Instruction;
use crate::{Chip, Time};

/// The clocks of common boards in MHz, from the fastest down.
const USUAL_CLOCKS: [u64; 9] = [125, 100, 50, 27, 25, 24, 12, 10, 1];

/// The waits after power-on that people choose, in milliseconds.
const USUAL_POWER_ON_WAITS: [f64; 7] = [15.0, 20.0, 30.0, 40.0, 45.0, 50.0, 100.0];

/// Designers leave margins, so waits that are short by factors this far apart still share a cause.
const SPREAD: f64 = 8.0;

/// The shortest wait of one kind, where that is too short.
struct Shortfall {
    /// What it follows.
    after: &'static str,
    measured: Time,
    needed: Time,
    /// What a typical chip needs.
    typical: Time,
    /// The wait that suits every chip.
    advice: &'static str,
}

impl Shortfall {
    fn factor(&self) -> f64 {
        self.needed.as_ps() as f64 / self.measured.as_ps().max(1) as f64
    }
}

pub(super) fn too_short(case: &Case) -> Vec<Candidate> {
    let mut correction = Mend {
        waits: true,
        powered: true,
        ..Mend::default()
    };
    let shortfalls = shortfalls(case, &correction);
    correction.powered = shortfalls.iter().any(|short| short.after == "power-on");
    // Waits that suit a typical chip were chosen for one, and not for another clock.
    let is_hasty = shortfalls
        .iter()
        .any(|short| short.measured < short.typical);
    let cause = match &shortfalls[..] {
        [] => return Vec::new(),
        [only] if correction.powered => Cause::new(
            "early-start",
            format!(
                "The start-up begins {} after power-on, before the chip listens. It works only on a display that was already powered.",
                only.measured
            ),
            "Wait 40 ms before the first write, or it will fail after a real power cycle. To see it as it is when loaded from a computer, say --powered.",
        ),
        [worst, rest @ ..]
            if is_hasty
                && rest.iter().any(|other| {
                    other.advice != worst.advice && other.factor() * SPREAD > worst.factor()
                }) =>
        {
            fast_clock(case, worst.factor())
        }
        all => {
            let told = all.iter().take(3).map(
                |Shortfall {
                     after,
                     measured,
                     needed,
                     ..
                 }| {
                    format!("{measured} after {after}, where the chip needs {needed}")
                },
            );
            let mut advice: Vec<String> = all.iter().map(|short| short.advice.into()).collect();
            advice.sort();
            advice.dedup();
            let message = format!(
                "Writes are lost: the sender waits only {}.",
                told.collect::<Vec<_>>().join("; ")
            );
            Cause::new("short-wait", message, format!("Wait {}.", listed(advice)))
        }
    };
    vec![Candidate::new(cause, 0, correction)]
}

/// The worst comes first.
fn shortfalls(case: &Case, patient: &Mend) -> Vec<Shortfall> {
    let trial = case.trial.with(patient.clone());
    let steps = trial
        .outcome(u32::MAX)
        .map(|outcome| trial.steps(&outcome))
        .unwrap_or_default();
    let steps = &steps[steps.len().min(trial.has_unknown_past.into())..];
    let chip = trial.setup.chip;
    let first = steps
        .first()
        .filter(|_| !trial.setup.powered)
        .map(|first| Shortfall {
            after: "power-on",
            measured: first.span[0],
            needed: chip.power_on,
            typical: Chip::typical().power_on,
            advice: "40 ms after power-on",
        });
    let blind = steps
        .windows(2)
        .filter(|pair| !pair[1].follows_poll && pair[0].instruction != Instruction::Nothing);
    let between = blind.map(|pair| Shortfall {
        after: pair[0].instruction.name(),
        measured: pair[1].span[0] - pair[0].span[1],
        needed: pair[0].instruction.execution_time(&chip),
        typical: pair[0].instruction.execution_time(&Chip::typical()),
        advice: match pair[0].instruction {
            Instruction::Clear | Instruction::Home => "3 ms after Clear or Home",
            _ => "65 µs after every byte and every lone nibble",
        },
    });
    let mut all: Vec<Shortfall> = first.into_iter().chain(between).collect();
    all.retain(|wait| wait.measured + trial.resolution < wait.needed);
    all.sort_by_key(|wait| (wait.after, wait.measured));
    all.dedup_by_key(|wait| wait.after);
    all.sort_by(|a, b| b.factor().total_cmp(&a.factor()));
    all
}

fn fast_clock(case: &Case, factor: f64) -> Cause {
    let given = case.trial.setup.clock_hz.map(|hz| hz as f64 / 1e6);
    let actual = given.unwrap_or(100.0);
    let first_write = case
        .trial
        .strobes
        .first()
        .map_or(0, |strobe| strobe.pulse.fall.as_ns());
    let is_round = |&mhz: &u64| {
        let wait = first_write as f64 / 1e6 * actual / mhz as f64;
        (USUAL_POWER_ON_WAITS.iter()).any(|usual| (1.0..1.03).contains(&(wait / usual)))
    };
    let mut slow_enough = USUAL_CLOCKS
        .into_iter()
        .filter(|&mhz| mhz as f64 * factor <= actual);
    let meant = slow_enough.clone().find(is_round).or(slow_enough.next());
    let meant = meant.map_or(
        format!("{:.0} kHz or less", (actual * 1e3 / factor).floor()),
        |mhz| format!("{mhz} MHz"),
    );
    let clocks = match given {
        Some(_) => {
            format!("The design seems to be written for {meant}, and it runs at {actual} MHz")
        }
        None => format!(
            "The design seems to be written for a slower clock: for {meant}, if it runs at {actual} MHz"
        ),
    };
    let factor = (factor * 10.0).ceil() / 10.0;
    Cause::new(
        "fast-clock",
        format!("The waits are all too short, by a factor of at least {factor}. {clocks}."),
        "Work out the waits for the clock that it has, or give it the clock that it was written for.",
    )
}
