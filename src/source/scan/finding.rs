//! What is wrong or doubtful in a source that can still be run.

use std::fmt;

use super::token::Place;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, serde::Serialize)]
pub struct Finding {
    pub file: String,
    pub line: usize,
    pub id: &'static str,
    pub message: String,
}

impl Place {
    pub fn finding(&self, id: &'static str, message: impl ToString) -> Finding {
        Finding {
            file: self.file.name.clone(),
            line: self.line,
            id,
            message: message.to_string(),
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "finding: {}:{}: {}", self.file, self.line, self.message)
    }
}
