//! One submission's marks, as `--json` prints them.

use firmware_sim::{Cause, Screen, SourceLine};
use serde::{Deserialize, Serialize, Serializer};

use super::class::Submission;
use crate::bench::scenario::Test;
use crate::source::Finding;

/// A reason may quote a submission's source, which may be of any length.
const LONGEST_LINE: usize = 2000;

#[derive(Serialize, Deserialize)]
pub struct Marks {
    pub submission: String,
    pub name: String,
    pub id: Option<String>,
    /// `None` if it could not be marked, through no fault of its own.
    #[serde(serialize_with = "plainly")]
    pub points: Option<f64>,
    /// Why no test could be run.
    pub error: Option<String>,
    /// Of the failures, each once.
    pub causes: Vec<Told>,
    pub findings: Vec<Told>,
    pub notes: Vec<String>,
    pub tests: Vec<Outcome>,
}

#[derive(Serialize, Deserialize)]
pub struct Outcome {
    pub name: String,
    pub passed: bool,
    pub reason: Option<String>,
    pub hint: Option<String>,
    /// Its place among the submission's.
    pub cause: Option<usize>,
    /// The one that was expected, and the one that was shown.
    #[serde(skip)]
    pub screens: [Option<Screen>; 2],
}

/// A cause or a finding.
#[derive(Default, Serialize, Deserialize)]
pub struct Told {
    pub id: String,
    pub message: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub fix: String,
    pub file: Option<String>,
    pub line: Option<usize>,
    /// What that line holds.
    #[serde(skip)]
    pub text: Option<Box<str>>,
    /// Whether the screen stayed blank, so that every test fails alike.
    #[serde(default, rename = "blank", skip_serializing_if = "std::ops::Not::not")]
    pub is_blanking: bool,
}

impl Told {
    fn at(line: Option<SourceLine>) -> Self {
        line.map_or(Self::default(), |it| Self {
            file: Some(it.file),
            line: Some(it.line),
            text: it.text,
            ..Self::default()
        })
    }

    pub(super) fn of_cause(
        Cause {
            id,
            message,
            fix,
            line,
            ..
        }: Cause,
    ) -> Self {
        Self {
            id: id.to_owned(),
            message,
            fix,
            ..Self::at(line)
        }
    }

    pub(super) fn of_violation(it: &firmware_sim::Finding) -> Self {
        let (id, fix) = (it.rule.name().to_owned(), it.rule.fix().to_owned());
        Self {
            id,
            message: it.message.clone(),
            fix,
            ..Self::at(it.line.as_deref().cloned())
        }
    }

    /// Its place, to stand before its message.
    pub fn place(&self) -> String {
        (self.file.as_ref().zip(self.line))
            .map_or(String::new(), |(file, line)| format!("{file}:{line}: "))
    }
}

impl From<&Finding> for Told {
    fn from(it: &Finding) -> Self {
        Self {
            id: it.id.to_owned(),
            message: it.message.clone(),
            file: Some(it.file.clone()),
            line: Some(it.line),
            ..Self::default()
        }
    }
}

/// Whole points have no `.0`.
fn plainly<S: Serializer>(points: &Option<f64>, serializer: S) -> Result<S::Ok, S::Error> {
    match *points {
        Some(whole) if whole.fract() == 0.0 => serializer.serialize_u64(whole as u64),
        other => other.serialize(serializer),
    }
}

/// The sum, without the dust that binary fractions leave.
pub(super) fn total<'a>(tests: impl Iterator<Item = &'a Test>) -> f64 {
    (tests.fold(0.0, |sum, test| sum + test.points) * 1e6).round() / 1e6
}

impl Outcome {
    pub(super) fn new(test: &Test, reason: Option<String>) -> Self {
        Self {
            name: test.name.clone(),
            passed: reason.is_none(),
            hint: test.hint.clone().filter(|_| reason.is_some()),
            reason,
            cause: None,
            screens: [None, None],
        }
    }
}

impl Marks {
    pub(super) fn of(submission: &Submission) -> Self {
        Self {
            submission: submission.path().to_string_lossy().into_owned(),
            name: submission.name.clone(),
            id: submission.id.clone(),
            points: None,
            error: None,
            causes: Vec::new(),
            findings: Vec::new(),
            notes: Vec::new(),
            tests: Vec::new(),
        }
    }

    /// For a submission that the machine kept from being marked.
    pub fn none(submission: &Submission, reason: &str) -> Self {
        let lines = reason
            .lines()
            .map(|line| String::from_iter(line.chars().take(LONGEST_LINE)));
        Self {
            error: Some(Vec::from_iter(lines).join("\n")),
            ..Self::of(submission)
        }
    }

    /// For one that cannot be run.
    pub fn zero(submission: &Submission, tests: &[Test], reason: &str) -> Self {
        let marks = Self::none(submission, reason);
        let outcomes = tests
            .iter()
            .map(|test| Outcome::new(test, marks.error.clone()));
        Self {
            tests: outcomes.collect(),
            ..marks
        }
        .added_up(tests)
    }

    pub(super) fn added_up(self, tests: &[Test]) -> Self {
        let passed = tests.iter().zip(&self.tests).filter(|it| it.1.passed);
        Self {
            points: Some(total(passed.map(|it| it.0))),
            ..self
        }
    }

    /// Returns its place.
    pub(super) fn add_cause(&mut self, cause: Option<Told>) -> Option<usize> {
        let cause = cause?;
        let known = self
            .causes
            .iter()
            .position(|it| (&it.id, &it.file, it.line) == (&cause.id, &cause.file, cause.line));
        known.or_else(|| {
            self.causes.push(cause);
            Some(self.causes.len() - 1)
        })
    }

    pub fn is_full(&self) -> bool {
        self.points.is_some() && self.tests.iter().all(|outcome| outcome.passed)
    }

    /// As in `7/10`.
    pub fn score(&self, tests: &[Test]) -> String {
        self.points.map_or("not marked".to_owned(), |it| {
            format!("{it}/{}", total(tests.iter()))
        })
    }

    /// The student, or else the path.
    pub fn title(&self) -> String {
        (self.id.as_ref()).map_or(self.submission.clone(), |id| {
            format!("{} ({id})", self.name)
        })
    }
}
