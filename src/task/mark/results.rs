//! A class's marks, as JSON, as a table and as CSV.

use std::fmt::Write;
use std::path::Path;

use serde::{Deserialize, Serialize, Serializer};

use crate::bench::scenario::Test;

#[derive(Serialize, Deserialize)]
pub struct Marks {
    submission: String,
    #[serde(serialize_with = "plainly")]
    points: f64,
    /// Why no test could be run.
    pub error: Option<String>,
    tests: Vec<Outcome>,
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    name: String,
    passed: bool,
    reason: Option<String>,
}

/// A reason may quote a submission's source, which may be of any length.
const LONGEST_LINE: usize = 2000;

/// Whole points have no `.0`.
fn plainly<S: Serializer>(points: &f64, serializer: S) -> Result<S::Ok, S::Error> {
    match points.fract() == 0.0 {
        true => serializer.serialize_u64(*points as u64),
        false => serializer.serialize_f64(*points),
    }
}

/// The sum, without the dust that binary fractions leave.
fn total<'a>(tests: impl Iterator<Item = &'a Test>) -> f64 {
    (tests.fold(0.0, |sum, test| sum + test.points) * 1e6).round() / 1e6
}

impl Outcome {
    pub fn new(test: &Test, reason: Option<String>) -> Self {
        Self {
            name: test.name.clone(),
            passed: reason.is_none(),
            reason,
        }
    }
}

impl Marks {
    pub fn new(submission: &Path, tests: &[Test], outcomes: Vec<Outcome>) -> Self {
        let passed = tests
            .iter()
            .zip(&outcomes)
            .filter(|(_, outcome)| outcome.passed);
        Self {
            submission: submission.to_string_lossy().into_owned(),
            points: total(passed.map(|(test, _)| test)),
            error: None,
            tests: outcomes,
        }
    }

    /// For a submission that cannot be run.
    pub fn none(submission: &Path, tests: &[Test], reason: &str) -> Self {
        let lines: Vec<String> = reason
            .lines()
            .map(|line| line.chars().take(LONGEST_LINE).collect())
            .collect();
        let reason = lines.join("\n");
        let outcomes = tests
            .iter()
            .map(|test| Outcome::new(test, Some(reason.clone())));
        let marks = Self::new(submission, tests, outcomes.collect());
        Self {
            error: Some(reason),
            ..marks
        }
    }

    pub fn is_full(&self) -> bool {
        self.tests.iter().all(|outcome| outcome.passed)
    }

    /// What went wrong, each under a heading.
    fn remarks(&self) -> Vec<(String, &str)> {
        if let Some(error) = &self.error {
            return vec![("it cannot be run".to_owned(), error)];
        }
        let numbered = (1..).zip(&self.tests);
        let failures = numbered.filter_map(|(number, outcome)| {
            Some((
                format!("test {number}, {}", outcome.name),
                outcome.reason.as_deref()?,
            ))
        });
        failures.collect()
    }
}

/// One line, with nothing in it that a terminal would obey, or that turns the writing round.
fn plain(text: &str) -> String {
    text.replace(
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}'),
        "?",
    )
}

/// The failures, and then a row for each submission with a column for each test.
pub fn table(tests: &[Test], class: &[Marks]) -> String {
    let mut text = String::new();
    for marks in class {
        for (heading, reason) in marks.remarks() {
            _ = writeln!(text, "{}: {}", plain(&marks.submission), plain(&heading));
            reason
                .lines()
                .for_each(|line| _ = writeln!(text, "    {}", plain(line)));
            text.push('\n');
        }
    }
    for (number, test) in (1..).zip(tests) {
        _ = writeln!(text, "{number:3}  {} ({})", plain(&test.name), test.points);
    }
    let numbers: String = (1..=tests.len())
        .map(|number| format!("{number:3}"))
        .collect();
    let out_of = total(tests.iter());
    let width = format!("{out_of}.5/{out_of}").len().max("points".len());
    // The name comes last, since no one can tell how wide a terminal will make it.
    _ = writeln!(text, "\n{numbers}  {:>width$}  submission", "points");
    for marks in class {
        let ticks: String = marks
            .tests
            .iter()
            .map(|it| if it.passed { "  ✓" } else { "  ✗" })
            .collect();
        let points = format!("{}/{out_of}", marks.points);
        _ = writeln!(
            text,
            "{ticks}  {points:>width$}  {}",
            plain(&marks.submission)
        );
    }
    text
}

/// A row for each submission: its points, those of each test, and the remarks.
pub fn csv(tests: &[Test], class: &[Marks]) -> Vec<u8> {
    const IN_MEMORY: &str = "the rows are of one length, and go to memory";
    let mut writer = csv::Writer::from_writer(Vec::new());
    let names = tests.iter().map(|test| test.name.as_str());
    writer
        .write_record(
            ["submission", "points"]
                .into_iter()
                .chain(names)
                .chain(["reasons"])
                .map(cell),
        )
        .expect(IN_MEMORY);
    for marks in class {
        let outcomes = tests.iter().zip(&marks.tests);
        let each = outcomes.map(|(test, outcome)| if outcome.passed { test.points } else { 0.0 });
        let points = [marks.points]
            .into_iter()
            .chain(each)
            .map(|points| points.to_string());
        let remarks = marks.remarks().into_iter();
        let remarks: Vec<_> = remarks
            .map(|(heading, reason)| format!("{heading}: {}", reason.replace('\n', "  ")))
            .collect();
        writer
            .write_record(
                [cell(&marks.submission)]
                    .into_iter()
                    .chain(points)
                    .chain([cell(&remarks.join("  //  "))]),
            )
            .expect(IN_MEMORY);
    }
    writer.into_inner().expect(IN_MEMORY)
}

/// Text that a spreadsheet will not take for a formula.
fn cell(text: &str) -> String {
    match text.trim_start().starts_with(['=', '+', '-', '@']) {
        true => format!("'{}", plain(text)),
        false => plain(text),
    }
}
