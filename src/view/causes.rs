//! Why a run went wrong, in words and as JSON.

use firmware_sim::{Cause, Report, Rule, SourceLine};
use serde::Serialize;

use super::message::pointer;
use super::report::heading;
use super::text::{framed, printable};

/// Each cause with its fix and the screen that it would give. The findings that follow from them
/// come last, a line each, since their own fixes would mislead.
pub(super) fn causes(report: &Report) -> String {
    let mut text = String::new();
    for (n, cause) in report.causes.iter().enumerate() {
        let link = match n > 0 && cause.is_fatal && report.causes[0].is_fatal {
            _ if cause.is_further => "and: ",
            true => "or, just as likely: ",
            false => "",
        };
        text += &format!("cause: {link}{}\n", printable(&cause.message));
        text.extend(cause.line.as_ref().map(pointer));
        let then = if cause.rows.is_some() {
            " It would then show:"
        } else {
            ""
        };
        if cause.line.as_ref().is_none_or(|it| it.label != cause.fix) {
            text += &format!("  {}{then}\n", cause.fix);
        }
        text.extend(
            cause
                .rows
                .iter()
                .flatten()
                .map(|row| format!("  {}", framed(row))),
        );
    }
    let violations = report
        .violations
        .iter()
        .map(|finding| ("violation", finding));
    let warnings = report.warnings.iter().map(|finding| ("warning", finding));
    let consequences: String = (violations.chain(warnings))
        .filter(|(_, finding)| is_explained(report, finding.rule))
        .map(|(severity, finding)| format!("    {}\n", heading(severity, finding)))
        .collect();
    match consequences.is_empty() {
        true => text,
        false => format!("{text}  It explains:\n{consequences}"),
    }
}

pub(super) fn is_explained(report: &Report, rule: Rule) -> bool {
    report
        .causes
        .iter()
        .any(|cause| cause.explains.contains(&rule))
}

#[derive(Serialize)]
pub(super) struct JsonCause<'a> {
    id: &'static str,
    message: &'a str,
    fix: &'a str,
    pins: &'a [&'static str],
    rows: &'a Option<Vec<String>>,
    #[serde(flatten)]
    line: Option<JsonLine<'a>>,
}

#[derive(Serialize)]
pub(super) struct JsonLine<'a> {
    file: &'a str,
    line: usize,
}

impl<'a> From<&'a SourceLine> for JsonLine<'a> {
    fn from(at: &'a SourceLine) -> Self {
        Self {
            file: &at.file,
            line: at.line,
        }
    }
}

impl<'a> From<&'a Cause> for JsonCause<'a> {
    fn from(cause: &'a Cause) -> Self {
        Self {
            id: cause.id,
            message: &cause.message,
            fix: &cause.fix,
            pins: &cause.pins,
            rows: &cause.rows,
            line: cause.line.as_ref().map(Into::into),
        }
    }
}
