//! Running a program into a log.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::child;
use crate::host::files::remove_if_present;
use crate::job::{Done, Ending, FlowError, Limits};

/// Runs `command` to its end, with both output streams in the file `log`.
pub(crate) fn run_logged(
    command: &mut Command,
    log: &Path,
    limits: Limits,
) -> Result<Done, FlowError> {
    let program = PathBuf::from(command.get_program());
    let tool = program
        .file_stem()
        .unwrap_or_default()
        .display()
        .to_string();
    remove_if_present(log)?;
    let stdout = File::create(log).map_err(FlowError::writing(log))?;
    let stderr = stdout.try_clone().map_err(FlowError::writing(log))?;
    let ending = child::run(
        command.stdin(Stdio::null()).stdout(stdout).stderr(stderr),
        limits,
    );
    let cannot_start = |cause| FlowError::Unable(format!("cannot start {program:?}: {cause}"));
    let Some(status) = ending.map_err(cannot_start)? else {
        return Err(FlowError::TimedOut {
            tool,
            limit: limits.time.unwrap_or_default(),
        });
    };
    let bytes = fs::read(log).map_err(FlowError::reading(log))?;
    Ok(Done {
        tool,
        ending: status
            .code()
            .map_or(Ending::Killed(status.to_string()), Ending::Status),
        log: String::from_utf8_lossy(&bytes).into_owned(),
        log_path: Some(log.to_owned()),
        files: Default::default(),
    })
}
