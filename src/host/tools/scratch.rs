//! A folder for a program's passing files.

use std::path::Path;

use tempfile::TempDir;

use crate::host::files::Temporary;
use crate::job::FlowError;

/// A new folder that goes when this is dropped, or when a signal ends lcdgen.
#[derive(Debug)]
pub(crate) struct Scratch(Temporary);

impl Scratch {
    pub fn new() -> Result<Scratch, FlowError> {
        Temporary::new(|| Ok(TempDir::with_prefix("lcdgen-")?.keep()))
            .map(Scratch)
            .map_err(FlowError::writing(&std::env::temp_dir()))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn keep(&self) {
        self.0.keep();
    }

    /// Passes `outcome` on, and lets the folder stay if that points to a log in it.
    pub fn keep_for_log<T>(&self, outcome: Result<T, FlowError>) -> Result<T, FlowError> {
        if matches!(&outcome, Err(FlowError::Failed { log: Some(log), .. }) if log.starts_with(self.path()))
        {
            self.keep();
        }
        outcome
    }
}
