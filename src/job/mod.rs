//! The one way by which tools are run. A [`Job`] is a value, and a [`Runner`] gives back what it made.
//!
//! A tool is started directly, never through a shell, so a path is only ever a path.

mod done;
mod error;
mod tool;

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

pub use self::done::{Done, Ending, lines};
pub use self::error::FlowError;
pub use self::tool::Tool;

/// One run of a tool. Its files are named from the folder in which it runs.
pub struct Job {
    pub tool: Tool,
    pub arguments: Vec<OsString>,
    pub variables: Vec<(&'static str, String)>,
    pub inputs: Vec<(PathBuf, Vec<u8>)>,
    /// Each with whether it is left in the folder too.
    pub outputs: Vec<(PathBuf, bool)>,
    /// Where all that it prints goes.
    pub log: PathBuf,
    pub limits: Limits,
}

/// What one run of a program may take. The default is no limit.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits {
    /// On the wall clock. Then it is killed, with all that it started.
    pub time: Option<Duration>,
    /// What each of its processes may write to, on Linux. Beyond it, allocations fail.
    pub memory_bytes: Option<u64>,
}

pub trait Runner: Sync {
    /// A tool that fails is no error here. One that is missing or overruns its time is.
    fn run(&self, job: Job) -> Result<Done, FlowError>;

    /// Tells the user of a long step that is about to begin.
    fn announce(&self, _step: &str) {}

    /// Does both, at the same time if it can.
    fn side_by_side(&self, one: &mut dyn FnMut(), other: &mut (dyn FnMut() + Send)) {
        one();
        other();
    }
}

impl Job {
    pub fn new(tool: Tool, log: impl Into<PathBuf>) -> Self {
        Self {
            tool,
            arguments: Vec::new(),
            variables: Vec::new(),
            inputs: Vec::new(),
            outputs: Vec::new(),
            log: log.into(),
            limits: Limits::default(),
        }
    }

    pub fn with(mut self, arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        self.arguments.extend(arguments.into_iter().map(Into::into));
        self
    }

    pub fn reading(mut self, name: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Self {
        self.inputs.push((name.into(), bytes.into()));
        self
    }

    pub fn writing(mut self, name: impl Into<PathBuf>) -> Self {
        self.outputs.push((name.into(), true));
        self
    }

    /// For an output that is of no use to a reader, or that must not pass for a finished bitstream.
    pub fn handing_back(mut self, name: impl Into<PathBuf>) -> Self {
        self.outputs.push((name.into(), false));
        self
    }

    pub fn within(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }
}
