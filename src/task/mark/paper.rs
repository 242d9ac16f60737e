//! A scenario's file: its tests, and the options that they run with.

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use clap::{Command, CommandFactory, FromArgMatches, Parser};

use super::Allowance;
use crate::bench::scenario::Scenario;
use crate::config::ConfigError;
use crate::config::disk::Disk;
use crate::config::file::TextFile;
use crate::config::user_design::Source;
use crate::designs::reading_boards;
use crate::task::options_file::settings;
use crate::task::stage::StageArgs;

/// The options that mean something for a submission. As in `lcdgen.toml`, others are no mistake.
const PASSED_ON: [&str; 16] = [
    "board",
    "wiring",
    "pin",
    "clock",
    "size",
    "bus",
    "timing",
    "charset",
    "backpack",
    "i2c-address",
    "top",
    "strict",
    "powered",
    "signal",
    "param",
    "constraints",
];

/// A glyph only names a code for the patterns.
const KEPT: [&str; 4] = ["glyph", "work-limit", "time-limit", "memory-limit"];

#[derive(Parser)]
#[command(no_binary_name = true)]
struct Flags {
    #[command(flatten)]
    stage: StageArgs,
    #[command(flatten)]
    allowance: Allowance,
}

pub struct Paper {
    pub scenario: Scenario,
    /// For `lcdgen sim`.
    pub flags: Vec<OsString>,
    /// The course's own files.
    pub provided: Vec<Source>,
    /// For each test.
    pub work_limit: Duration,
    /// For each submission.
    pub time_limit: Duration,
    pub megabytes: u32,
}

impl Paper {
    /// Each key must be an option of one of `command`'s subcommands. What is `given` wins over the file.
    pub fn read(
        disk: &Arc<dyn Disk>,
        command: &Command,
        path: &Path,
        given: Allowance,
    ) -> Result<Self, ConfigError> {
        let file = TextFile::read(&**disk, path)?;
        let settings = settings(command, &file, path, &Scenario::KEYS)?;
        let flags_of = |names: &[&str]| -> Vec<OsString> {
            let wanted = settings
                .iter()
                .filter(|setting| names.contains(&setting.name.as_str()));
            wanted.flat_map(|setting| setting.flags.clone()).collect()
        };
        // An error among options starts with the flag at fault.
        let refuse = |cause: String| {
            let culprit = settings
                .iter()
                .find(|setting| cause.trim_start_matches('-').starts_with(&setting.name));
            file.error_at(culprit.map_or(0, |setting| setting.offset), cause)
        };
        let flags = flags_of(&PASSED_ON);
        let Flags { stage, allowance } =
            parse(disk, [flags.clone(), flags_of(&KEPT)].concat()).map_err(refuse)?;
        let lcd = stage.lcd().map_err(|cause| refuse(cause.to_string()))?;
        let scenario = Scenario::read(&file, &lcd, stage.strict)?;
        let provided = scenario.provided.iter().map(|name| {
            let source = Source::new(&**disk, &path.with_file_name(name.get_ref()))
                .map_err(|it| file.error_at(name.span().start, it))?;
            let cause = "name each file, and not its folder";
            (!source.is_folder)
                .then_some(source)
                .ok_or_else(|| file.error_at(name.span().start, cause))
        });
        let work_limit = given
            .work_limit
            .or(allowance.work_limit)
            .unwrap_or(Duration::from_secs(10));
        // Enough for a slow machine that is busy too.
        let ample =
            Duration::from_secs(120) + work_limit.saturating_mul(10 * scenario.tests.len() as u32);
        Ok(Self {
            provided: provided.collect::<Result<_, _>>()?,
            work_limit,
            time_limit: given.time_limit.or(allowance.time_limit).unwrap_or(ample),
            megabytes: given
                .memory_limit
                .or(allowance.memory_limit)
                .unwrap_or(1000),
            scenario,
            flags,
        })
    }

    /// The options for one submission.
    pub(super) fn stage_for(
        &self,
        disk: &Arc<dyn Disk>,
        submission: &Path,
    ) -> Result<StageArgs, ConfigError> {
        let mut source = OsString::from("--source=");
        source.push(submission);
        let flags = parse(disk, [&self.flags[..], &[source]].concat());
        Ok(flags
            .map_err(|cause| ConfigError::new(submission.display(), cause))?
            .stage)
    }
}

fn parse(disk: &Arc<dyn Disk>, flags: Vec<OsString>) -> Result<Flags, String> {
    let first_line = |error: clap::Error| {
        error
            .to_string()
            .lines()
            .next()
            .unwrap_or_default()
            .to_owned()
    };
    let matches = reading_boards(Flags::command(), disk).try_get_matches_from(flags);
    matches
        .and_then(|it| Flags::from_arg_matches(&it))
        .map_err(first_line)
}
