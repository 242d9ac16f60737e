//! A problem, with its evidence.

use std::fmt;

use crate::{Rule, SourceLine, Time};

/// Every breach of one rule. The details are those of the first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The rule that was broken.
    pub rule: Rule,
    /// When it was first broken.
    pub time: Time,
    /// How often it was broken.
    pub count: u64,
    /// For a timing rule, the time that the sender allowed.
    pub measured: Option<Time>,
    /// For a timing rule, the time that the chip needs.
    pub required: Option<Time>,
    /// What happened, in a sentence. [`Rule::fix`] says what to do.
    pub message: String,
    /// The line that drives the pin.
    pub line: Option<Box<SourceLine>>,
}

impl Finding {
    pub(crate) fn new(rule: Rule, time: Time, message: impl Into<String>) -> Self {
        Self {
            rule,
            time,
            count: 1,
            measured: None,
            required: None,
            message: message.into(),
            line: None,
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.rule, self.time)?;
        if self.count > 1 {
            write!(f, " ({} times)", self.count)?;
        }
        write!(f, ": {}", self.message)
    }
}

/// At most one finding for each rule, so that a long run takes no more memory than a short one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings(Vec<Finding>);

impl Findings {
    /// Counts a breach of `rule`. Only the first is described.
    pub fn count(&mut self, rule: Rule, describe: impl FnOnce() -> Finding) {
        match self.0.iter_mut().find(|finding| finding.rule == rule) {
            Some(finding) => finding.count += 1,
            None => self.0.push(describe()),
        }
    }

    /// Counts a breach of a rule that involves no measurement.
    pub fn note(&mut self, rule: Rule, time: Time, message: impl FnOnce() -> String) {
        self.count(rule, || Finding::new(rule, time, message()));
    }

    pub fn as_slice(&self) -> &[Finding] {
        &self.0
    }
}
