//! A scenario as its TOML has it.

use firmware_sim::{Rule, Time};
use serde::Deserialize;
use toml::Spanned;

use super::expectation::{Expectation, Target, When};
use super::pattern::Pattern;
use super::steps::Steps;
use super::{Cue, Input, Scenario, Test};
use crate::config::file::TextFile;
use crate::config::stimulus::Stimulus;
use crate::config::units::parse_time;
use crate::config::{ConfigError, LcdConfig, quoted};

/// Longer than a lap of the slowest driver in common use, which takes 178 ms.
const USUAL_SETTLE: Time = Time::from_ms(250);

/// How long a window goes on after it opens and after the last input, unless it says.
const AFTERMATH: Time = Time::from_ms(1000);

type Text = Spanned<String>;

/// Its other keys are options.
#[derive(Deserialize)]
struct WrittenScenario {
    #[serde(default)]
    test: Vec<Spanned<WrittenTest>>,
    #[serde(default)]
    waive: Vec<Text>,
    settle: Option<Text>,
    #[serde(default)]
    provide: Vec<Text>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenTest {
    name: Text,
    points: Option<Spanned<f64>>,
    hint: Option<String>,
    #[serde(default)]
    at: Vec<Text>,
    #[serde(default)]
    cue: Vec<WrittenCue>,
    #[serde(default)]
    expect: Vec<Spanned<WrittenExpectation>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenCue {
    at: Text,
    rows: Spanned<Vec<String>>,
    #[serde(default)]
    only: String,
    #[serde(default)]
    anew: bool,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenExpectation {
    when: When,
    from: Option<Text>,
    to: Option<Text>,
    rows: Option<Spanned<Vec<String>>>,
    leds: Option<Text>,
    digits: Option<Text>,
    #[serde(default)]
    only: String,
    #[serde(default)]
    screens: Vec<Spanned<Vec<String>>>,
    every: Option<Text>,
    different: Option<usize>,
    #[serde(default)]
    scrolls: bool,
}

struct Reader<'a> {
    file: &'a TextFile,
    lcd: &'a LcdConfig,
}

impl Scenario {
    /// The keys that a scenario has beyond the options of `lcdgen.toml`.
    pub const KEYS: [&str; 4] = ["provide", "test", "waive", "settle"];

    /// Its patterns are for the display `lcd`.
    pub fn read(file: &TextFile, lcd: &LcdConfig, is_strict: bool) -> Result<Self, ConfigError> {
        let written: WrittenScenario = toml::from_str(&file.text).map_err(|error| {
            file.error_at(error.span().unwrap_or_default().start, error.message())
        })?;
        let reader = Reader { file, lcd };
        let mut tests = Vec::<Test>::new();
        for test in &written.test {
            let name = &test.get_ref().name;
            if tests.iter().any(|earlier| earlier.name == *name.get_ref()) {
                return Err(reader.error(name, "another test has that name"));
            }
            tests.push(reader.test(test)?);
        }
        if tests.is_empty() {
            return Err(file.error_in_line(1, "there is no [[test]] in it"));
        }
        Ok(Self {
            tests,
            waived: (written.waive.iter().map(|name| reader.rule(name)))
                .collect::<Result<_, _>>()?,
            is_strict,
            provided: written.provide,
            settle: reader.time(&written.settle)?.unwrap_or(USUAL_SETTLE),
        })
    }
}

impl Reader<'_> {
    fn error<T>(&self, place: &Spanned<T>, cause: impl ToString) -> ConfigError {
        self.file.error_at(place.span().start, cause)
    }

    fn test(&self, written: &Spanned<WrittenTest>) -> Result<Test, ConfigError> {
        let WrittenTest {
            name,
            points,
            hint,
            at,
            cue,
            expect,
        } = written.get_ref();
        if let Some(points) = points
            .as_ref()
            .filter(|points| !(0.0..=1e6).contains(points.get_ref()))
        {
            return Err(self.error(points, "points go from 0 to a million"));
        }
        if expect.is_empty() {
            return Err(self.error(name, "this test has nothing in `expect`"));
        }
        let inputs: Vec<_> = at
            .iter()
            .map(|text| self.input(text))
            .collect::<Result<_, _>>()?;
        let cues = cue.iter().map(|cue| {
            Ok(Cue {
                input: self.input(&cue.at)?,
                pattern: self.rows(&cue.rows, &cue.only)?,
                is_anew: cue.anew,
            })
        });
        let last_input = inputs
            .iter()
            .map(|input| input.time)
            .fold(Time::ZERO, Time::max);
        let expectations = expect.iter().map(|each| self.expectation(each, last_input));
        Ok(Test {
            name: name.get_ref().clone(),
            points: points.as_ref().map_or(1.0, |points| *points.get_ref()),
            hint: hint.clone(),
            inputs,
            cues: cues.collect::<Result<_, ConfigError>>()?,
            expectations: expectations.collect::<Result<_, _>>()?,
        })
    }

    fn expectation(
        &self,
        written: &Spanned<WrittenExpectation>,
        last_input: Time,
    ) -> Result<Expectation, ConfigError> {
        let WrittenExpectation { when, from, to, .. } = written.get_ref();
        let from = self.time(from)?.unwrap_or(Time::ZERO);
        let to = self.time(to)?.unwrap_or(from.max(last_input) + AFTERMATH);
        if to < from {
            return Err(self.error(
                written,
                format!("the window ends at {to}, before it opens at {from}"),
            ));
        }
        Ok(Expectation {
            when: *when,
            from,
            to,
            target: self.target(written)?,
        })
    }

    fn target(&self, written: &Spanned<WrittenExpectation>) -> Result<Target, ConfigError> {
        let WrittenExpectation {
            when,
            rows,
            leds,
            digits,
            only,
            screens,
            every,
            different,
            scrolls,
            ..
        } = written.get_ref();
        let mut patterns = match (rows, leds, digits, &screens[..]) {
            (Some(rows), None, None, []) => vec![self.rows(rows, only)?],
            (None, Some(leds), None, []) => {
                vec![Pattern::of_leds(leds.get_ref()).map_err(|cause| self.error(leds, cause))?]
            }
            (None, None, Some(digits), []) => vec![
                Pattern::of_digits(digits.get_ref()).map_err(|cause| self.error(digits, cause))?,
            ],
            (None, None, None, [_, ..]) => screens
                .iter()
                .map(|it| self.rows(it, only))
                .collect::<Result<_, _>>()?,
            _ => {
                return Err(self.error(
                    written,
                    "give one of `rows`, `screens`, `leds` and `digits`",
                ));
            }
        };
        let every = self.time(every)?.filter(|it| *it > Time::ZERO);
        match (
            *when == When::Steps,
            every,
            different.is_some(),
            screens.is_empty(),
        ) {
            (false, None, false, true) if !scrolls => Ok(Target::Pattern(patterns.remove(0))),
            (false, ..) => Err(self.error(
                written,
                "`screens`, `every`, `different` and `scrolls` are for when = \"steps\"",
            )),
            (true, Some(every), true, true) | (true, Some(every), false, false) => {
                Ok(Target::Steps(Steps {
                    screens: patterns,
                    different: *different,
                    scrolls: *scrolls,
                    every,
                }))
            }
            (true, ..) => Err(self.error(
                written,
                "steps need `every`, and either `screens` or a pattern with `different`",
            )),
        }
    }

    fn rows(&self, rows: &Spanned<Vec<String>>, only: &str) -> Result<Pattern, ConfigError> {
        Pattern::of_glass(rows.get_ref(), only, self.lcd).map_err(|cause| self.error(rows, cause))
    }

    fn input(&self, text: &Text) -> Result<Input, ConfigError> {
        let Stimulus { time, input, value } = text
            .get_ref()
            .parse()
            .map_err(|cause| self.error(text, cause))?;
        Ok(Input {
            time: time.into(),
            name: input,
            value,
        })
    }

    fn time(&self, text: &Option<Text>) -> Result<Option<Time>, ConfigError> {
        let parse =
            |text: &Text| parse_time(text.get_ref()).map_err(|cause| self.error(text, cause));
        Ok(text.as_ref().map(parse).transpose()?.map(Time::from))
    }

    fn rule(&self, name: &Text) -> Result<Rule, ConfigError> {
        Rule::all()
            .find(|rule| rule.name().eq_ignore_ascii_case(name.get_ref()))
            .ok_or_else(|| {
                let names: Vec<_> = Rule::all().map(Rule::name).collect();
                self.error(
                    name,
                    format!(
                        "{} is not a rule; choose from {}",
                        quoted(name.get_ref()),
                        names.join(", ")
                    ),
                )
            })
    }
}
