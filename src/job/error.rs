//! What can go wrong between a design and the board.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::bench::BenchError;
use crate::config::ConfigError;
use crate::config::disk::Disk;

/// Why the reading of a design, a build, an install or the programming of a board stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FlowError {
    /// The request, or one of the user's files, is at fault.
    #[error(transparent)]
    Input(#[from] ConfigError),
    #[error(transparent)]
    Bench(#[from] BenchError),
    /// A tool, its data or the board is not there, or cannot do this. The words say what to do.
    #[error("{0}")]
    Unable(String),
    #[error("{tool} failed: {line}{}", pointing("Its log is", log))]
    Failed {
        tool: String,
        line: String,
        log: Option<PathBuf>,
    },
    #[error("{tool} had not finished after {} s, and was stopped", limit.as_secs_f64())]
    TimedOut { tool: String, limit: Duration },
    #[error("cannot read {path:?}: {cause}")]
    Read { path: PathBuf, cause: io::Error },
    #[error("cannot write {path:?}: {cause}")]
    Write { path: PathBuf, cause: io::Error },
    #[error(
        "timing failed: the design reaches {fmax_mhz:.1} MHz and its clock is {clock_mhz:.1} MHz{}",
        pointing("The slowest path is in", log)
    )]
    Timing {
        fmax_mhz: f64,
        clock_mhz: f64,
        log: Option<PathBuf>,
    },
    /// Which step changed the design's meaning, and where.
    #[error("{0}: {1}\nA tool has miscompiled the design, so no bitstream is left")]
    Miscompiled(&'static str, String),
}

fn pointing(words: &str, log: &Option<PathBuf>) -> String {
    log.as_ref()
        .map_or(String::new(), |log| format!("\n{words} {log:?}"))
}

impl FlowError {
    /// Whether the request was at fault, and not a tool, the machine or the board.
    pub fn is_bad_input(&self) -> bool {
        matches!(self, Self::Input(_) | Self::Bench(_) | Self::Write { .. })
    }

    /// See [`ConfigError::quoting`].
    pub(crate) fn quoting(self, disk: &dyn Disk) -> Self {
        match self {
            Self::Input(error) | Self::Bench(BenchError::LogicLoopAt(error)) => {
                error.quoting(disk).into()
            }
            other => other,
        }
    }

    /// For `map_err`.
    pub(crate) fn reading<E: Into<io::Error>>(path: &Path) -> impl FnOnce(E) -> Self {
        move |cause| Self::Read {
            path: path.to_owned(),
            cause: cause.into(),
        }
    }

    /// For `map_err`.
    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Write {
            path: path.to_owned(),
            cause,
        }
    }
}
