//! Scenarios: tests with timed inputs, and what the display and the LEDs must show meanwhile.

mod expectation;
mod file;
mod pattern;
mod timeline;

use firmware_sim::{Rule, Time};
use num_bigint::BigInt;

use self::expectation::Expectation;
use self::pattern::{Pattern, Subject};
use self::timeline::{Picture, Timeline};
use super::{Bench, BenchError};
use crate::hdl::Role;

pub struct Scenario {
    pub tests: Vec<Test>,
    waived: Vec<Rule>,
    /// Whether a violation that is not waived fails a test.
    is_strict: bool,
    /// A screen that lasts this long is whole, whatever follows it.
    settle: Time,
}

pub struct Test {
    pub name: String,
    pub points: f64,
    inputs: Vec<Input>,
    cues: Vec<Cue>,
    expectations: Vec<Expectation>,
}

#[derive(Clone)]
pub(crate) struct Input {
    pub time: Time,
    pub name: String,
    pub value: BigInt,
}

/// An input that waits, from its time on, for the display to match.
struct Cue {
    input: Input,
    pattern: Pattern,
}

/// Why a test failed, and how to see it again.
pub(crate) struct Failure {
    pub reason: String,
    pub time: Time,
    /// Those that were given by then.
    pub inputs: Vec<Input>,
}

/// What a test needs of whoever runs it.
pub(crate) trait Operator {
    /// Sets an input by any name that the design or the board has for it.
    fn set(&self, bench: &mut Bench, input: &Input) -> Result<(), BenchError>;

    /// Asked all through a run. An error ends it.
    fn go_on(&self, bench: &Bench) -> Result<(), BenchError>;
}

/// What was seen in one run.
struct Record {
    glass: Timeline,
    leds: Timeline,
    digits: Timeline,
    inputs: Vec<Input>,
    /// The first cue that never came.
    missed: Option<usize>,
}

impl Test {
    /// Whether the bench must time the LEDs as it does the display.
    pub fn watches_leds(&self) -> bool {
        self.expectations
            .iter()
            .any(|it| it.pattern.subject == Subject::Leds)
    }

    pub fn watches_digits(&self) -> bool {
        self.expectations
            .iter()
            .any(|it| it.pattern.subject == Subject::Digits)
    }

    fn end(&self) -> Time {
        (self.expectations.iter().map(|it| it.to)).fold(Time::ZERO, Time::max)
    }
}

impl Scenario {
    /// Runs `test` on a bench that has just been powered.
    pub(crate) fn run(
        &self,
        test: &Test,
        bench: &mut Bench,
        operator: &dyn Operator,
    ) -> Result<Option<Failure>, BenchError> {
        let record = match self.record(test, bench, operator) {
            Err(error @ (BenchError::NoSuchInput { .. } | BenchError::DoesNotFit { .. })) => {
                let (reason, inputs) = (error.to_string(), test.inputs.clone());
                return Ok(Some(Failure {
                    reason,
                    time: test.end(),
                    inputs,
                }));
            }
            record => record?,
        };
        let missed = record.missed.map(|cue| {
            let Cue { input, pattern } = &test.cues[cue];
            let (shown, end) = (record.glass.at(test.end()), test.end());
            (
                end,
                format!(
                    "{} waited from {} for {pattern}, which never came; at {end} {shown}",
                    input.name, input.time
                ),
            )
        });
        let unmet = test.expectations.iter().filter_map(|expectation| {
            expectation.judge(match expectation.pattern.subject {
                Subject::Glass => &record.glass,
                Subject::Leds => &record.leds,
                Subject::Digits => &record.digits,
            })
        });
        let violations = bench.lcd().violations().iter();
        let violations = violations
            .filter(|found| self.is_strict && !self.waived.contains(&found.rule))
            .map(|found| {
                (
                    found.time,
                    format!("expected no violation, but there was {found}"),
                )
            });

        let first = missed.or_else(|| unmet.chain(violations).min_by_key(|(time, _)| *time));
        Ok(first.map(|(time, reason)| Failure {
            reason,
            time,
            inputs: (record.inputs.into_iter().filter(|input| input.time <= time)).collect(),
        }))
    }

    fn record(
        &self,
        test: &Test,
        bench: &mut Bench,
        operator: &dyn Operator,
    ) -> Result<Record, BenchError> {
        let mut inputs = test.inputs.clone();
        inputs
            .iter()
            .try_for_each(|input| operator.set(bench, input))?;
        let mut glass = Timeline::new(Picture::of_glass(&bench.screen()), self.settle);
        let mut leds = Timeline::new(lit_leds(bench), Time::ZERO);
        let mut digits = Timeline::new(Picture::of_digits(""), Time::ZERO);
        let mut waiting: Vec<_> = (0..test.cues.len()).collect();
        let (watches_leds, mut last_write) = (test.watches_leds(), None);

        // Only what follows a screen tells whether it was whole.
        let end = test.end() + self.settle;
        let mut stops: Vec<_> = test
            .cues
            .iter()
            .map(|cue| cue.input.time.min(end))
            .chain([end])
            .collect();
        stops.sort();
        for stop in stops {
            let mut goes_on = true;
            while goes_on {
                goes_on = bench.advance(stop)?;
                operator.go_on(bench)?;
                let now = if goes_on { bench.now() } else { stop };
                if std::mem::replace(&mut last_write, bench.lcd().last_write()) != last_write {
                    glass.write(now, Picture::of_glass(&bench.screen()));
                }
                if watches_leds {
                    leds.write(now, lit_leds(bench));
                }
                if let Some(reading) = bench.instruments().digits.reading() {
                    digits.write(now, Picture::of_digits(&reading));
                }
                let has_come = |&mut cue: &mut usize| {
                    let Cue { input, pattern } = &test.cues[cue];
                    input.time <= now && pattern.find(glass.at(now)).is_some()
                };
                for cue in waiting.extract_if(.., has_come) {
                    let input = Input {
                        time: next_millisecond(now),
                        ..test.cues[cue].input.clone()
                    };
                    operator.set(bench, &input)?;
                    inputs.push(input);
                }
            }
        }
        glass.close(end);
        leds.close(end);
        digits.close(end);
        inputs.sort_by_key(|input| input.time);
        Ok(Record {
            glass,
            leds,
            digits,
            inputs,
            missed: waiting.first().copied(),
        })
    }
}

fn lit_leds(bench: &Bench) -> Picture {
    let port = bench
        .ports()
        .iter()
        .find(|port| port.role == Some(Role::Leds));
    let lit = port.map(|port| {
        (
            bench
                .output(&port.name)
                .map_or(0, |level| level ^ port.active_low),
            port.width,
        )
    });
    let (lit, count) = lit.unwrap_or_default();
    Picture::of_leds(lit, count)
}

/// A time that is easy to type, and not before `time`.
pub(crate) fn next_millisecond(time: Time) -> Time {
    Time::from_ms(time.as_ps().div_ceil(Time::from_ms(1).as_ps()))
}
