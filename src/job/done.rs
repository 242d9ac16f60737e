//! What a job made, and the line that matters in its log.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::FlowError;

/// How a program ended.
#[derive(Clone, Debug, PartialEq)]
pub enum Ending {
    Status(i32),
    /// As by a signal, in the system's words.
    Killed(String),
}

pub struct Done {
    /// The name of the program.
    pub tool: String,
    pub ending: Ending,
    /// All that it printed.
    pub log: String,
    /// Where the user can read that, if anywhere.
    pub log_path: Option<PathBuf>,
    /// Those of the job's outputs that it wrote.
    pub files: BTreeMap<PathBuf, Vec<u8>>,
}

impl Done {
    pub fn is_success(&self) -> bool {
        self.ending == Ending::Status(0)
    }

    /// One of its outputs. Some tools exit with 0 even when they have written nothing.
    pub fn take(&mut self, name: impl AsRef<Path>) -> Result<Vec<u8>, FlowError> {
        let name = name.as_ref();
        self.files
            .remove(name)
            .ok_or_else(|| self.failure(&format!("it did not write {name:?}")))
    }

    /// The same as text, which is empty if there is none.
    pub fn take_text(&mut self, name: impl AsRef<Path>) -> String {
        String::from_utf8_lossy(&self.take(name).unwrap_or_default()).into_owned()
    }

    /// An error unless the program exited with 0.
    pub fn succeeded(self) -> Result<Done, FlowError> {
        match self.is_success() {
            true => Ok(self),
            false => Err(self.failure(&self.complaint())),
        }
    }

    /// The program's own account of what went wrong, safe to show on a terminal.
    pub fn complaint(&self) -> String {
        let line = match (
            first_error(&self.log),
            lines(&self.log).next_back(),
            &self.ending,
        ) {
            (Some(line), ..) => line.trim_start_matches("what():").trim().to_owned(),
            // Its last words are no explanation, but they say how far it came.
            (_, Some(last), Ending::Killed(how)) => format!("{how}, after `{last}`"),
            (_, None, Ending::Killed(how)) => how.clone(),
            (_, Some(last), _) => last.to_owned(),
            (_, None, Ending::Status(status)) => format!("exit status: {status}"),
        };
        line.replace(char::is_control, " ")
    }

    pub fn failure(&self, line: &str) -> FlowError {
        FlowError::Failed {
            tool: self.tool.clone(),
            line: line.to_owned(),
            log: self.log_path.clone(),
        }
    }
}

/// Progress bars end their lines with a carriage return.
pub fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
}

/// The first error is the cause; those after it tend to be its effects. Vivado echoes its script
/// as comments, which are not errors whatever they say.
fn first_error(text: &str) -> Option<&str> {
    const MARKS: [&str; 10] = [
        "ERROR",
        "Error:",
        "error:",
        "Error (",
        "unable to open",
        "Verification failed",
        // How C++ and C say why they abort, and the loader why it cannot start them.
        "what():",
        "Assertion",
        "Assert `",
        "error while loading",
    ];
    (lines(text).filter(|line| !line.starts_with('#')))
        .find(|line| line.starts_with("E: ") || MARKS.iter().any(|mark| line.contains(mark)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_real_error_is_the_line_that_matters() {
        let log = "# error \"ERROR: timing\"\nInfo: fine\r\ntop.v:3: ERROR: syntax error\nERROR: gave up\n";
        assert_eq!(first_error(log), Some("top.v:3: ERROR: syntax error"));
        let abort =
            "Info: packing\nterminate called after throwing\n  what():  Assertion failure: x\n";
        assert_eq!(first_error(abort), Some("what():  Assertion failure: x"));
        assert_eq!(first_error("Info: 0 errors\n"), None);
    }
}
