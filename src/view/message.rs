//! A message about a line of a file, with that line under it.

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use firmware_sim::SourceLine;

use super::text::printable;
use crate::config::ConfigError;

/// A longer line is made by a program, and would hide the message.
const LONGEST_LINE: usize = 200;

/// What follows the words of `error`: its line with its number, or else nothing.
pub fn quotation(error: &ConfigError) -> String {
    let text = error.quotation.as_deref().filter(|it| is_worth_showing(it));
    text.zip(error.line).map_or(String::new(), |(text, line)| {
        format!("\n{}", rendered(Snippet::source(text).line_start(line)))
    })
}

/// Where the line is, and the line with its label under the name that is meant.
pub fn pointer(at: &SourceLine) -> String {
    let (place, label) = (
        printable(&format!("  --> {}:{}", at.file, at.line)),
        printable(&at.label),
    );
    let Some(text) = at.text.as_deref().filter(|it| is_worth_showing(it)) else {
        return format!("{place}: {label}\n");
    };
    let text = printable(&text.replace('\t', "    "));
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let name = at.name.to_ascii_lowercase();
    let is_whole = |&start: &usize| {
        !text[..start].ends_with(is_letter) && !text[start + name.len()..].starts_with(is_letter)
    };
    let found = text
        .to_ascii_lowercase()
        .match_indices(&name)
        .map(|it| it.0)
        .find(is_whole)
        .filter(|_| !name.is_empty());
    let indent = text.len() - text.trim_start().len();
    let span = found.map_or(indent..text.trim_end().len(), |start| {
        start..start + name.len()
    });
    let snippet = Snippet::source(&text)
        .line_start(at.line)
        .annotation(AnnotationKind::Primary.span(span).label(&label));
    let lines = rendered(snippet);
    let lines = lines.lines().filter(|it| it.trim() != "|");
    lines.fold(place + "\n", |all, line| all + line + "\n")
}

fn is_worth_showing(line: &str) -> bool {
    line.len() <= LONGEST_LINE && !line.trim().is_empty()
}

fn rendered<'a>(snippet: Snippet<'a, annotate_snippets::Annotation<'a>>) -> String {
    let renderer = Renderer::plain().term_width(4 * LONGEST_LINE);
    renderer.render(&[Group::with_level(Level::ERROR).element(snippet.fold(false))])
}
