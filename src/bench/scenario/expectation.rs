//! One thing that must be so within a window of time.

use firmware_sim::Time;
use serde::Deserialize;

use super::pattern::{Pattern, Subject};
use super::steps::{Miss, Steps};
use super::timeline::{Frame, Timeline};

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum When {
    Sometime,
    Always,
    Never,
    /// The cells under the pattern's `?` do not stay the same.
    Changes,
    /// It always matches, and those cells stay the same.
    Still,
    Steps,
}

pub(super) struct Expectation {
    pub when: When,
    pub from: Time,
    pub to: Time,
    pub target: Target,
}

pub(super) enum Target {
    Pattern(Pattern),
    Steps(Steps),
}

impl Expectation {
    pub fn subject(&self) -> Subject {
        match &self.target {
            Target::Pattern(pattern) => pattern.subject,
            Target::Steps(steps) => steps.screens[0].subject,
        }
    }

    /// If it is not met: when that showed, what to say, and what should have been there.
    pub fn judge(&self, timeline: &Timeline) -> Option<(Time, String, Option<&Pattern>)> {
        let Self { when, from, to, .. } = *self;
        let (time, wanted, pattern) = match &self.target {
            Target::Pattern(pattern) => self.miss(pattern, timeline),
            Target::Steps(steps) => steps.judge(timeline.during(from, to), to),
        }?;
        let time = time.max(from);
        let reason = format!(
            "expected {wanted} from {from} to {to}, but at {time} {}",
            timeline.at(time)
        );
        Some((time, reason, Some(pattern).filter(|_| when != When::Never)))
    }

    fn miss<'a>(&self, pattern: &'a Pattern, timeline: &Timeline) -> Option<Miss<'a>> {
        let Self { when, from, to, .. } = *self;
        let frames = timeline.during(from, to);
        let whole = || frames.iter().filter(|frame| frame.is_whole);
        let readable = || {
            frames
                .iter()
                .filter(|frame| frame.is_whole || frame.is_furthest)
        };
        let found = |frame: &Frame| pattern.find(&frame.picture);
        let matches = |frame: &&Frame| found(frame).is_some();
        let first_seen = |frame: &Frame| frame.since.max(from);
        // What shows that something never came: the last picture that was there to be read.
        let at_the_end = || match whole().next_back() {
            Some(frame) if !frames[frames.len() - 1].is_whole => first_seen(frame),
            _ => to,
        };

        let time = match when {
            When::Sometime | When::Steps => {
                (!readable().any(|frame| matches(&frame))).then(at_the_end)
            }
            When::Never => whole().find(matches).map(first_seen),
            When::Changes => {
                let mut parts = readable().filter_map(found);
                let first = parts.next();
                parts.all(|part| Some(part) == first).then(at_the_end)
            }
            // A picture that is never whole must at least pass through the pattern.
            When::Always | When::Still if whole().next().is_none() => {
                let mut around = timeline
                    .during(from - timeline.settle, to + timeline.settle)
                    .iter();
                (!around.any(|frame| matches(&frame))).then_some(to)
            }
            When::Always => whole().find(|frame| !matches(frame)).map(first_seen),
            When::Still => {
                let first = whole().next().and_then(found);
                whole()
                    .find(|frame| first.is_none() || found(frame) != first)
                    .map(first_seen)
            }
        }?;
        let wanted = match when {
            When::Sometime | When::Steps => format!("{pattern} sometime"),
            When::Always => format!("{pattern} always"),
            When::Never => format!("never {pattern}"),
            When::Changes => format!("{pattern} to change"),
            When::Still => format!("{pattern} to hold still"),
        };
        Some((time, wanted, pattern))
    }
}
