//! Rust names as legal, distinct Verilog names.

use std::collections::HashSet;

use crate::config::verilog_name::is_keyword;

/// The names taken in one scope.
#[derive(Default)]
pub(super) struct Names(HashSet<String>);

impl Names {
    /// `wanted` with `_` between its parts, and a suffix if it is a keyword or is taken.
    pub fn claim(&mut self, wanted: &str) -> String {
        let mut stem = wanted.replace("r#", "").replace('$', "_");
        if is_keyword(&stem) {
            stem.push('_');
        }
        let mut name = stem.clone();
        for serial in 2.. {
            if self.0.insert(name.clone()) {
                break;
            }
            name = format!("{stem}_{serial}");
        }
        name
    }
}
