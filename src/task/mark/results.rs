//! A class's marks as a table and as CSV.

use std::fmt::Write;

use super::marks::{Marks, Told};
use crate::bench::scenario::Test;
use crate::view::text::printable;

/// So many of a submission's findings are told. The JSON has them all.
const MOST_FINDINGS: usize = 3;

/// What went wrong, each under a heading.
fn remarks(marks: &Marks) -> Vec<(String, String)> {
    if let Some(error) = &marks.error {
        let heading = if marks.points.is_some() {
            "it cannot be run"
        } else {
            "not marked"
        };
        return vec![(heading.to_owned(), error.clone())];
    }
    let told = |kind: &str, it: &Told| {
        (
            kind.to_owned(),
            format!("{}{}\n{}", it.place(), it.message, it.fix)
                .trim_end()
                .to_owned(),
        )
    };
    let mut remarks = Vec::from_iter(marks.causes.iter().map(|it| told("cause", it)));
    let mut blanked = Vec::new();
    for (number, outcome) in (1..).zip(&marks.tests) {
        let is_blanked = outcome.cause.is_some_and(|it| marks.causes[it].is_blanking);
        blanked.extend(is_blanked.then(|| number.to_string()));
        if let Some(reason) = outcome
            .reason
            .as_ref()
            .filter(|_| !is_blanked || blanked.len() == 1)
        {
            let hint = outcome
                .hint
                .as_ref()
                .map_or(String::new(), |it| format!("\nHint: {it}"));
            remarks.push((
                format!("test {number}, {}", outcome.name),
                format!("{reason}{hint}"),
            ));
        }
    }
    remarks.extend((blanked.len() > 1).then(|| {
        (
            format!("tests {}", blanked[1..].join(", ")),
            "The screen is blank in the same way.".to_owned(),
        )
    }));
    let is_cause = |it: &&Told| {
        marks
            .causes
            .iter()
            .any(|cause| (&cause.id, cause.line) == (&it.id, it.line))
    };
    remarks.extend(
        marks
            .findings
            .iter()
            .filter(|it| !is_cause(it))
            .take(MOST_FINDINGS)
            .map(|it| told("finding", it)),
    );
    remarks.extend((!marks.notes.is_empty()).then(|| ("note".to_owned(), marks.notes.join("\n"))));
    remarks
}

/// The failures, and then a row for each submission with a column for each test.
pub fn table(tests: &[Test], class: &[Marks]) -> String {
    let mut text = String::new();
    for marks in class {
        for (heading, reason) in remarks(marks) {
            _ = writeln!(
                text,
                "{}: {}",
                printable(&marks.title()),
                printable(&heading)
            );
            reason
                .lines()
                .for_each(|line| _ = writeln!(text, "    {}", printable(line)));
            text.push('\n');
        }
    }
    for (number, test) in (1..).zip(tests) {
        _ = writeln!(
            text,
            "{number:3}  {} ({})",
            printable(&test.name),
            test.points
        );
    }
    let numbers: String = (1..=tests.len())
        .map(|number| format!("{number:3}"))
        .collect();
    let width = class
        .iter()
        .map(|it| it.score(tests).len())
        .fold("points".len(), usize::max);
    // The name comes last, since no one can tell how wide a terminal will make it.
    _ = writeln!(text, "\n{numbers}  {:>width$}  submission", "points");
    for marks in class {
        let ticks: String = marks
            .tests
            .iter()
            .map(|it| if it.passed { "  ✓" } else { "  ✗" })
            .collect();
        _ = writeln!(
            text,
            "{ticks:0$}  {1:>width$}  {2}",
            numbers.len(),
            marks.score(tests),
            printable(&marks.title())
        );
    }
    text
}

/// A row for each submission: its points, those of each test, the remarks, and the student.
pub fn csv(tests: &[Test], class: &[Marks]) -> Vec<u8> {
    const IN_MEMORY: &str = "the rows are of one length, and go to memory";
    // Without the mark, Excel reads it in the local code page.
    let mut writer = csv::Writer::from_writer("\u{feff}".as_bytes().to_vec());
    let names = tests.iter().map(|test| test.name.as_str());
    let headings = ["submission", "points"]
        .into_iter()
        .chain(names)
        .chain(["reasons", "name", "id"]);
    writer.write_record(headings.map(cell)).expect(IN_MEMORY);
    for marks in class {
        let each = tests.iter().enumerate().map(|(index, test)| {
            Some(if marks.tests.get(index)?.passed {
                test.points
            } else {
                0.0
            })
        });
        let points = [marks.points]
            .into_iter()
            .chain(each)
            .map(|it| it.map_or(String::new(), |it| it.to_string()));
        let remarks = Vec::from_iter(
            remarks(marks)
                .into_iter()
                .map(|(heading, reason)| format!("{heading}: {}", reason.replace('\n', "  "))),
        );
        let id = marks.id.as_deref().unwrap_or_default();
        let id = if id.starts_with('0') || id.len() > 11 {
            cell(id)
        } else {
            id.to_owned()
        };
        let rest = [cell(&remarks.join("  //  ")), cell(&marks.name), id];
        writer
            .write_record(
                [cell(&marks.submission)]
                    .into_iter()
                    .chain(points)
                    .chain(rest),
            )
            .expect(IN_MEMORY);
    }
    writer.into_inner().expect(IN_MEMORY)
}

/// Text that a spreadsheet will not take for a formula, a number, a date or a truth value.
fn cell(text: &str) -> String {
    const MONTHS: &str = "january february march april may june july august september october november december am pm";
    let lower = text.trim().to_ascii_lowercase();
    let is_of_a_value = |word: &str| {
        word == "e"
            || MONTHS
                .split(' ')
                .any(|it| it.starts_with(word) && word.len() >= it.len().min(3))
    };
    let mut words = lower
        .split(|it: char| !it.is_alphabetic())
        .filter(|it| !it.is_empty());
    let is_value = (lower.contains(|it: char| it.is_ascii_digit()) && words.all(is_of_a_value))
        || ["true", "false"].contains(&&*lower);
    match is_value || lower.starts_with(['=', '+', '-', '@']) {
        true => format!("'{}", printable(text)),
        false => printable(text),
    }
}
