//! A run's outcome, in words and as JSON.

use firmware_sim::{Finding, LogEntry, Report, Time};
use serde::Serialize;

use super::causes::{JsonCause, JsonLine, causes, is_explained};
use super::inside::JsonInside;
use super::message::pointer;
use super::text::printable;
use crate::bench::instruments::Instruments;
use crate::source;

/// What is known of a run beside what the display saw. A trace has none of it.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub engine: &'a str,
    pub findings: &'a [source::Finding],
    pub instruments: &'a Instruments,
}

/// The findings in a source. Those of one kind are folded after the first few.
pub fn in_source(findings: &[source::Finding]) -> String {
    const MOST_ALIKE: usize = 3;
    const MOST_LINES: usize = 6;
    let mut counts = std::collections::HashMap::new();
    let shown = findings
        .iter()
        .filter(|it| *counts.entry(it.id).and_modify(|it| *it += 1).or_insert(1) <= MOST_ALIKE);
    let mut lines = Vec::from_iter(
        shown
            .take(MOST_LINES)
            .map(|it| printable(&it.to_string()) + "\n"),
    );
    let folded = findings.len() - lines.len();
    lines.extend(
        (folded > 0).then(|| format!("finding: {folded} more; `sim --json` has them all.\n")),
    );
    lines.concat()
}

/// The causes, the other findings in the source, each other problem with its likely fix, the notes,
/// and a line that counts the problems.
pub fn findings(report: &Report, found: &[source::Finding]) -> String {
    let is_cause =
        |it: &source::Finding| report.causes.first().is_some_and(|cause| cause.id == it.id);
    let found = &found[found.first().is_some_and(is_cause).into()..];
    let violations = report
        .violations
        .iter()
        .map(|finding| ("violation", finding));
    let warnings = report.warnings.iter().map(|finding| ("warning", finding));
    let problems = (violations.chain(warnings))
        .filter(|(_, finding)| !is_explained(report, finding.rule))
        .map(|(severity, finding)| {
            let (message, fix) = (&finding.message, finding.rule.fix());
            let line = finding.line.as_deref().map_or(String::new(), pointer);
            format!(
                "{}\n  {message}\n{line}  Fix: {fix}\n",
                heading(severity, finding)
            )
        });
    let notes = report.notes.iter().map(|note| format!("note: {note}\n"));
    let counts = [
        (report.causes.len(), "cause"),
        (report.violations.len(), "violation"),
        (report.warnings.len(), "warning"),
    ];
    let counts = counts.map(|(count, noun)| counted(count, noun));
    let summary = counts[report.causes.is_empty().into()..].join(", ");
    causes(report) + &in_source(found) + &String::from_iter(problems.chain(notes)) + &summary + "\n"
}

pub(super) fn heading(severity: &str, finding: &Finding) -> String {
    let Finding { rule, time, .. } = finding;
    match finding.count {
        1 => format!("{severity}: {rule}, at {time:#}"),
        count => format!("{severity}: {rule}, {count} times, first at {time:#}"),
    }
}

/// One line for each write: its time, its word as a script would hold it, and its meaning.
pub fn log(entries: &[LogEntry]) -> String {
    let line = |entry: &LogEntry| {
        let word = u16::from(entry.rs) << 8 | u16::from(entry.byte);
        format!("{}  {word:03X}  {entry}\n", stamp(entry.time))
    };
    entries.iter().map(line).collect()
}

pub fn stamp(time: Time) -> String {
    let us = time.as_ns() / 1000;
    format!("{:6}.{:03} ms", us / 1000, us % 1000)
}

/// The object that `--json` prints, ending with a line break. It has a `log` if one was kept.
pub fn json(report: &Report, run: Option<Run>) -> String {
    let object = JsonReport {
        rows: report.screen.rows(),
        codes: report.screen.codes(),
        causes: report.causes.iter().map(Into::into).collect(),
        violations: report.violations.iter().map(Into::into).collect(),
        warnings: report.warnings.iter().map(Into::into).collect(),
        notes: &report.notes,
        engine: run.map(|it| it.engine),
        findings: run.map(|it| it.findings),
        screens: run.map(|_| {
            report
                .screens
                .iter()
                .map(|(time, screen)| JsonScreen {
                    time_ns: time.as_ns(),
                    rows: screen.rows(),
                })
                .collect()
        }),
        inside: run.map(|it| it.instruments.into()),
        log: report.log.iter().map(Into::into).collect(),
    };
    serde_json::to_string(&object).expect("the report is plain data") + "\n"
}

fn counted(count: usize, noun: &str) -> String {
    match count {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{count} {noun}s"),
    }
}

#[derive(Serialize)]
struct JsonReport<'a> {
    rows: Vec<String>,
    codes: Vec<Vec<u8>>,
    causes: Vec<JsonCause<'a>>,
    violations: Vec<JsonFinding<'a>>,
    warnings: Vec<JsonFinding<'a>>,
    notes: &'a [String],
    #[serde(skip_serializing_if = "Vec::is_empty")]
    log: Vec<JsonWrite>,
    #[serde(skip_serializing_if = "Option::is_none")]
    engine: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    findings: Option<&'a [source::Finding]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    screens: Option<Vec<JsonScreen>>,
    #[serde(flatten)]
    inside: Option<JsonInside<'a>>,
}

#[derive(Serialize)]
struct JsonScreen {
    time_ns: u64,
    rows: Vec<String>,
}

#[derive(Serialize)]
struct JsonFinding<'a> {
    rule: &'static str,
    time_ns: u64,
    count: u64,
    measured_ns: Option<u64>,
    required_ns: Option<u64>,
    message: &'a str,
    fix: &'static str,
    #[serde(flatten)]
    line: Option<JsonLine<'a>>,
}

#[derive(Serialize)]
struct JsonWrite {
    time_ns: u64,
    rs: bool,
    byte: u8,
    lost: bool,
    text: String,
}

impl<'a> From<&'a Finding> for JsonFinding<'a> {
    fn from(finding: &'a Finding) -> Self {
        Self {
            rule: finding.rule.name(),
            time_ns: finding.time.as_ns(),
            count: finding.count,
            measured_ns: finding.measured.map(Time::as_ns),
            required_ns: finding.required.map(Time::as_ns),
            message: &finding.message,
            fix: finding.rule.fix(),
            line: finding.line.as_deref().map(Into::into),
        }
    }
}

impl From<&LogEntry> for JsonWrite {
    fn from(entry: &LogEntry) -> Self {
        Self {
            time_ns: entry.time.as_ns(),
            rs: entry.rs,
            byte: entry.byte,
            lost: entry.lost,
            text: entry.to_string(),
        }
    }
}

#[cfg(test)]
mod tests {
    use firmware_sim::Rule;
    use serde_json::{Value, json};

    use super::*;
    use crate::view::fixture;

    /// Three characters, of which the last two come too soon.
    fn hasty() -> Report {
        fixture::lcd(b"\"bc", Time::from_us(10)).report(Time::ZERO)
    }

    #[test]
    fn a_problem_is_told_once_with_its_count_and_its_fix() {
        let expected = format!(
            "violation: busy, 2 times, first at 52.012 ms\n  \
             A transfer came 10 µs after Write Data; the chip needs 37 µs.\n  \
             Fix: {}\n\
             1 violation, no warnings\n",
            Rule::Busy.fix()
        );
        assert_eq!(findings(&hasty(), &[]), expected);
    }

    #[test]
    fn the_log_gives_time_word_and_meaning() {
        let expected = "    52.002 ms  122  Write '\"'\n    \
                        52.012 ms  162  Write 'b' (lost: the chip was busy)\n";
        assert_eq!(log(&hasty().log[2..4]), expected);
    }

    #[test]
    fn the_json_has_the_documented_fields() {
        let object: Value = serde_json::from_str(&super::json(&hasty(), None)).unwrap();
        assert_eq!(object["rows"], json!(["\"       ", "        "]));
        assert_eq!(object["codes"][0][0], 34);
        assert_eq!(object["warnings"], json!([]));
        let violation = json!({
            "rule": "busy",
            "time_ns": 52_012_000,
            "count": 2,
            "measured_ns": 10_000,
            "required_ns": 37_000,
            "message": hasty().violations[0].message,
            "fix": Rule::Busy.fix(),
        });
        assert_eq!(object["violations"], json!([violation]));
    }
}
