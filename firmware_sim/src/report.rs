//! The outcome of a run.

use crate::{Finding, LogEntry, Screen, Time};

/// What a display showed at the end of a run, and what went wrong on the way.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// When the run ended.
    pub end: Time,
    /// The last screen.
    pub screen: Screen,
    /// The rules that were broken.
    pub violations: Vec<Finding>,
    /// Likely mistakes, and timing that only a more demanding chip would mind.
    pub warnings: Vec<Finding>,
    /// What had to be assumed or could not be judged, a sentence each.
    pub notes: Vec<String>,
    /// The writes, if [`Setup::keep_log`](crate::Setup::keep_log) asked for them.
    pub log: Vec<LogEntry>,
    /// Each screen with the time that it appeared, if a trace was checked with `keep_screens`.
    pub screens: Vec<(Time, Screen)>,
}
