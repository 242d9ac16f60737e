//! Scenarios: tests with timed inputs, and what the display and the LEDs must show meanwhile.

mod expectation;
mod file;
mod pattern;
mod steps;
mod timeline;

use firmware_sim::{Rule, Screen, Time};
use num_bigint::BigInt;

use self::expectation::Expectation;
use self::pattern::{Pattern, Subject};
use self::timeline::{Picture, Timeline};
use super::{Bench, BenchError};
use crate::hdl::Role;

/// Real boards usually survive a breach of these, so it fails a test only under `strict`.
const FORGIVEN: [Rule; 3] = [Rule::AddressSetup, Rule::AddressHold, Rule::DataHold];

pub struct Scenario {
    pub tests: Vec<Test>,
    waived: Vec<Rule>,
    /// The course's own files, from the scenario's folder.
    pub provided: Vec<toml::Spanned<String>>,
    is_strict: bool,
    /// A screen that lasts this long is whole, whatever follows it.
    settle: Time,
}

pub struct Test {
    pub name: String,
    pub points: f64,
    /// For a student who fails it.
    pub hint: Option<String>,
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
    /// Whether the display must first fail to match.
    is_anew: bool,
}

/// Why a test failed, and how to see it again.
pub(crate) struct Failure {
    pub reason: String,
    pub time: Time,
    /// Those that were given by then.
    pub inputs: Vec<Input>,
    /// The one that was expected, and the one that was shown.
    pub screens: [Option<Screen>; 2],
    /// Whether the run could not go on to its end.
    pub is_cut_short: bool,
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
    screens: Vec<(Time, Screen)>,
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
            .any(|it| it.subject() == Subject::Leds)
    }

    pub fn watches_digits(&self) -> bool {
        self.expectations
            .iter()
            .any(|it| it.subject() == Subject::Digits)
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
    ) -> Option<Failure> {
        let record = match self.record(test, bench, operator) {
            Ok(record) => record,
            Err(error) => {
                let (reason, inputs) = (error.to_string(), test.inputs.clone());
                return Some(Failure {
                    reason,
                    time: test.end(),
                    inputs,
                    screens: [None, None],
                    is_cut_short: true,
                });
            }
        };
        let missed = record.missed.map(|cue| {
            let Cue { input, pattern, .. } = &test.cues[cue];
            let (shown, end) = (record.glass.at(test.end()), test.end());
            let reason = format!(
                "{} waited from {} for {pattern}, which never came; at {end} {shown}",
                input.name, input.time
            );
            (end, reason, Some(pattern))
        });
        let unmet = test.expectations.iter().filter_map(|expectation| {
            expectation.judge(match expectation.subject() {
                Subject::Glass => &record.glass,
                Subject::Leds => &record.leds,
                Subject::Digits => &record.digits,
            })
        });
        let violations = bench
            .lcd()
            .violations()
            .iter()
            .filter(|it| self.minds(it.rule) && it.time <= test.end());
        let violation = violations
            .map(|it| {
                (
                    it.time,
                    format!("expected no violation, but there was {it}"),
                    None,
                )
            })
            .min_by_key(|it| it.0);
        let unmet = missed.or_else(|| unmet.min_by_key(|it| it.0));
        let (time, reason, pattern) = violation.into_iter().chain(unmet).min_by_key(|it| it.0)?;

        let shown = record
            .screens
            .iter()
            .rfind(|it| it.0 <= time)
            .map(|it| it.1.clone());
        let expected = pattern.and_then(Pattern::codes).zip(shown.as_ref());
        Some(Failure {
            reason,
            time,
            inputs: (record.inputs.into_iter().filter(|input| input.time <= time)).collect(),
            screens: [
                expected.map(|(codes, like)| like.showing(&codes, bench.lcd().setup().rom)),
                shown,
            ],
            is_cut_short: false,
        })
    }

    fn minds(&self, rule: Rule) -> bool {
        !self.waived.contains(&rule) && (self.is_strict || !FORGIVEN.contains(&rule))
    }

    /// A sentence on each rule that was broken at no cost, and that the scenario has not waived.
    pub(crate) fn overlooked(&self, bench: &Bench) -> Vec<String> {
        let broken = bench.lcd().violations().iter().map(|it| it.rule);
        let overlooked = broken.filter(|it| !self.minds(*it) && !self.waived.contains(it));
        overlooked
            .map(|it| {
                format!("It breaks {it}, which boards usually survive, so that costs no points.")
            })
            .collect()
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
        let mut screens = vec![(Time::ZERO, bench.screen())];
        // Each with whether it may act at the next match.
        let mut waiting = Vec::from_iter(test.cues.iter().map(|it| !it.is_anew).enumerate());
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
                    let screen = bench.screen();
                    glass.write(now, Picture::of_glass(&screen));
                    screens.extend(
                        screens
                            .last()
                            .is_some_and(|it| it.1 != screen)
                            .then_some((now, screen)),
                    );
                }
                if watches_leds {
                    leds.write(now, lit_leds(bench));
                }
                if let Some(reading) = bench.instruments().digits.reading() {
                    digits.write(now, Picture::of_digits(&reading));
                }
                let has_come = |(cue, is_armed): &mut (usize, bool)| {
                    let Cue { input, pattern, .. } = &test.cues[*cue];
                    let matches =
                        (input.time <= now).then(|| pattern.find(glass.at(now)).is_some());
                    *is_armed |= matches == Some(false);
                    matches == Some(true) && *is_armed
                };
                for (cue, _) in waiting.extract_if(.., has_come) {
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
            missed: waiting.first().map(|it| it.0),
            screens,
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
