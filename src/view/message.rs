//! A message about a line of a file, with that line under it.

use annotate_snippets::{Group, Level, Renderer, Snippet};

use crate::config::ConfigError;

/// A longer line is made by a program, and would hide the message.
const LONGEST_LINE: usize = 200;

/// What follows the words of `error`: its line with its number, or else nothing.
pub fn quotation(error: &ConfigError) -> String {
    let text = error
        .quotation
        .as_deref()
        .filter(|it| it.len() <= LONGEST_LINE && !it.trim().is_empty());
    text.zip(error.line).map_or(String::new(), |(text, line)| {
        let snippet = Snippet::<annotate_snippets::Annotation>::source(text)
            .line_start(line)
            .fold(false);
        format!(
            "\n{}",
            Renderer::plain().render(&[Group::with_level(Level::ERROR).element(snippet)])
        )
    })
}
