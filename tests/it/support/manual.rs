//! The README and the pages under docs/.

use std::fs;
use std::path::{Path, PathBuf};

pub fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// The text of a file of the repository, with Unix line ends.
pub fn read(path: &str) -> String {
    let text = fs::read_to_string(in_repository(path));
    text.unwrap_or_else(|error| panic!("{path}: {error}"))
        .replace('\r', "")
}

pub struct CodeBlock<'a> {
    /// The last line before it that is not blank.
    pub lead: &'a str,
    pub code: &'a str,
}

/// The fenced blocks of `page` that are in `language`.
pub fn code_blocks<'a>(page: &'a str, language: &str) -> Vec<CodeBlock<'a>> {
    let parts: Vec<&str> = page.split("```").collect();
    let blocks = parts.chunks_exact(2).filter_map(|pair| {
        Some(CodeBlock {
            lead: pair[0].trim_end().lines().last().unwrap_or_default().trim(),
            code: pair[1].strip_prefix(language)?.strip_prefix('\n')?,
        })
    });
    blocks.collect()
}
