//! A page for the student, with all that it shows inside it.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use firmware_sim::Screen;
use maud::{DOCTYPE, Markup, PreEscaped, html};

use super::marks::{Marks, Outcome, Told};
use crate::bench::scenario::Test;
use crate::view::picture;

/// In the head of every page, so that no other file is replaced.
pub const SIGNATURE: &str = r#"<meta name="generator" content="lcdgen">"#;

const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";
const STYLE: &str = "
:root { color-scheme: light dark; font: 16px/1.5 system-ui, sans-serif }
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { display: flex; flex-wrap: wrap; gap: 0 1rem; justify-content: space-between }
h2 { font-size: 1.1rem; margin: 0 }
section { border: 1px solid #8885; border-radius: .5rem; padding: 1rem; margin: 1rem 0 }
figure { display: inline-block; margin: .5rem 1rem .5rem 0; width: min(22rem, 100%) }
img { width: 100%; border-radius: .4rem }
pre { background: #8882; padding: .5rem; border-radius: .3rem; white-space: pre-wrap }
td { padding: .1rem 1rem .1rem 0; vertical-align: top }
td:last-child { white-space: nowrap }
.failed { color: light-dark(#b3261e, #ff9a90) }
.passed { color: light-dark(#17702f, #7ddb93) }
figcaption, small { opacity: .75 }
";

pub fn page(tests: &[Test], marks: &Marks) -> String {
    let outcomes = || tests.iter().zip(&marks.tests);
    let student = marks
        .id
        .as_ref()
        .map_or(marks.name.clone(), |_| marks.title());
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                (PreEscaped(SIGNATURE))
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { "Marks for " (student) }
                style { (PreEscaped(STYLE)) }
            }
            body {
                h1 { span { (student) } span { (marks.score(tests)) } }
                @if let Some(error) = &marks.error {
                    section { h2.failed { @if marks.points.is_some() { "It cannot be run" } @else { "It was not marked" } } pre { (error) } }
                }
                @for cause in &marks.causes { section { h2 { "Cause" } (told(cause)) } }
                table {
                    @for (test, outcome) in outcomes() {
                        tr {
                            @if outcome.passed { td.passed { "✓" } } @else { td.failed { "✗" } }
                            td { (test.name) }
                            td { (if outcome.passed { test.points } else { 0.0 }) " / " (test.points) }
                        }
                    }
                }
                @for (_, outcome) in outcomes().filter(|it| !it.1.passed && marks.error.is_none()) { (failure(outcome)) }
                @if !marks.findings.is_empty() {
                    section { h2 { "Findings in the source" } @for finding in &marks.findings { (told(finding)) } }
                }
                @for note in &marks.notes { p { small { (note) } } }
            }
        }
    };
    page.into_string()
}

fn failure(outcome: &Outcome) -> Markup {
    let reason = outcome.reason.as_deref().unwrap_or_default();
    let (words, command) = reason.rsplit_once('\n').unwrap_or((reason, ""));
    let captions = ["Expected (* and ? stand for anything)", "Shown"];
    html! {
        section {
            h2.failed { (outcome.name) }
            p { (words) }
            @for (screen, caption) in outcome.screens.iter().zip(captions) {
                @if let Some(screen) = screen { (figure(screen, caption)) }
            }
            @if let Some(hint) = &outcome.hint { p { b { "Hint: " } (hint) } }
            details { summary { "See it yourself" } pre { (command) } }
        }
    }
}

fn figure(screen: &Screen, caption: &str) -> Markup {
    let source = format!(
        "data:image/png;base64,{}",
        STANDARD.encode(picture::png(screen))
    );
    html! { figure { img src=(source) alt=(screen.rows().join("\n")); figcaption { (caption) } } }
}

fn told(it: &Told) -> Markup {
    html! {
        p { code { (it.place()) } (it.message) " " (it.fix) }
        @if let Some(text) = &it.text { pre { (it.line.unwrap_or_default()) " | " (text) } }
    }
}
