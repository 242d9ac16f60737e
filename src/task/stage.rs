//! Putting a design of either kind on the bench, and judging it afterwards.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use firmware_sim::{Chip, Report, Time};
use num_bigint::BigInt;

use super::World;
use super::subject::{HEADING, Subject, SubjectArgs};
use crate::bench::{Bench, BenchError, Simulator, Strand, display_for};
use crate::board::Board;
use crate::config::disk::Disk;
use crate::config::file::line_of;
use crate::config::user_design::UserDesign;
use crate::config::verilog_name::check_name;
use crate::config::{Baud, ConfigError, LcdConfig};
use crate::designs::Design;
use crate::hdl::Role;
use crate::hookup::{Engine, Loaded, Plugged, Retrial, Signal, Staging};
use crate::job::FlowError;
use crate::source::Finding;
use crate::view::inside;
use crate::xc7;

/// The options that describe the board and the display, and not the design.
pub(crate) const SURROUNDINGS: [&str; 11] = [
    "board",
    "wiring",
    "pin",
    "clock",
    "size",
    "bus",
    "timing",
    "charset",
    "baud",
    "backpack",
    "i2c-address",
];

#[derive(clap::Args)]
pub struct StageArgs {
    /// The name of the top module [default: the design's]
    #[arg(long, value_name = "NAME")]
    top: Option<String>,
    /// Judge by the slowest chip, clones and 3 V included; with --expect, fail on a violation too
    #[arg(long)]
    pub strict: bool,
    /// Start with the display already on, as it is when a board is loaded by cable
    #[arg(long)]
    powered: bool,
    #[command(flatten)]
    subject: SubjectArgs,
    /// Name the port for e, rs, rw, data, db0 to db7, e2, scl, sda, clock or reset
    #[arg(long, value_name = "ROLE=PORT", help_heading = HEADING)]
    signal: Vec<Signal>,
    /// Show an inner signal, as in state or lcd0.count; * stands for any letters
    #[arg(long, value_name = "NAME", help_heading = HEADING)]
    watch: Vec<String>,

    /// What runs it [default: auto]
    #[arg(long, help_heading = HEADING)]
    engine: Option<Engine>,
}

/// What a run is to keep, beyond its screens.
#[derive(Clone, Copy, Default)]
pub struct Records {
    pub log: bool,
    pub trace: bool,
    /// Somebody is looking, so the watched signals need no record.
    pub is_live: bool,
}

/// What is known of the design on a bench.
pub struct Stage {
    pub title: String,
    pub top: String,
    pub script_time: Duration,
    /// The rate of its serial port, if it has one.
    pub baud: Option<Baud>,
    pub lcd: LcdConfig,
    /// Unless a user's design is on none that lcdgen knows.
    pub board: Option<Board>,
    /// Those to tell, the likeliest cause first.
    pub findings: Vec<Finding>,
    users: Option<Users>,
}

struct Users {
    plugged: Plugged,
    retrial: Retrial,
    /// Has its sources, even if they came from an archive.
    disk: Arc<dyn Disk>,
}

impl StageArgs {
    pub fn set_up(&self, world: &World, records: Records) -> Result<(Bench, Stage), FlowError> {
        let (mut bench, stage) =
            match self
                .subject
                .subject(&world.disk, self.top.as_deref(), &SURROUNDINGS)?
            {
                Subject::ReadyMade(design) => self.ready_made(*design, records)?,
                Subject::Users(design) => self.users(world, *design, self.staging(records))?,
            };
        if records.trace {
            bench.record_trace();
        }
        Ok((bench, stage))
    }

    fn ready_made(&self, design: Design, records: Records) -> Result<(Bench, Stage), FlowError> {
        if !self.signal.is_empty() || self.engine.is_some() || !self.watch.is_empty() {
            return Err(ConfigError::new(
                design.entry.name,
                "--signal, --watch and --engine are for --source",
            )
            .into());
        }
        let top = self.top.as_deref().unwrap_or(design.entry.top);
        check_name(top).map_err(|cause| ConfigError::new("--top", cause))?;
        let stage = Stage {
            title: self.top.as_deref().unwrap_or(design.entry.name).to_owned(),
            top: top.to_owned(),
            script_time: design.script_time,
            baud: design.baud,
            lcd: design.lcd.clone(),
            board: Some(design.desk.board.clone()),
            findings: Vec::new(),
            users: None,
        };
        let mut display = display_for(&design.lcd);
        (display.keep_log, display.powered) = (records.log, self.powered);
        if self.strict {
            display.chip = Chip::safe();
        }
        Ok((
            Bench::with_device(Simulator::new(design.top)?, design.lcd.clock, display)?,
            stage,
        ))
    }

    /// The display that these options describe, before any project has had its say.
    pub fn lcd(&self) -> Result<LcdConfig, ConfigError> {
        let options = &self.subject.options.values;
        // Which wirings there are depends on the board, which a project may name.
        let has_it =
            |board: &Board| options.board.is_none() && options.desk_on(board.clone()).is_ok();
        let board = Board::built_in().into_iter().find(has_it);
        options.lcd(&board.map_or_else(|| options.desk(), |board| options.desk_on(board))?)
    }

    /// One that reads no file outside its own folder.
    pub(super) fn strangers_design(&self, world: &World) -> Result<UserDesign, ConfigError> {
        let Subject::Users(mut design) =
            self.subject
                .subject(&world.disk, self.top.as_deref(), &SURROUNDINGS)?
        else {
            unreachable!("a submission is given with --source");
        };
        design.confined_to = Some(design.sources[0].real.clone());
        design.open_archives()?;
        Ok(*design)
    }

    pub(super) fn set_up_for_tests(
        &self,
        world: &World,
        design: UserDesign,
    ) -> Result<Stage, FlowError> {
        let staging = Staging {
            engine: Engine::Netlist,
            looks_inside: false,
            ..self.staging(Records::default())
        };
        Ok(self.users(world, design, staging)?.1)
    }

    fn load(&self, world: &World, design: &mut UserDesign) -> Result<Loaded, FlowError> {
        let options = &self.subject.options.values;
        design.open_archives()?;
        let loaded = match &design.sources[..] {
            [file] if design.confined_to.is_none() && xc7::is_bitstream(&file.path) => xc7::load(
                &*world.disk,
                &file.path,
                options.board.as_ref(),
                world.database,
            ),
            _ => Loaded::new(design, options, world.runner),
        };
        let mut loaded = loaded.map_err(|error| error.quoting(&*design.disk))?;
        loaded.starter = world.starter;
        Ok(loaded)
    }

    fn staging(&self, records: Records) -> Staging {
        Staging {
            options: self.subject.options.values.clone(),
            signals: self.signal.clone(),
            engine: self.engine.unwrap_or_default(),
            strict: self.strict,
            powered: self.powered,
            keep_log: records.log,
            watch_all: records.trace,
            looks_inside: true,
            is_live: records.is_live,
            sees_digits: true,
            is_reset: false,
            ignores_power: false,
        }
    }

    fn users(
        &self,
        world: &World,
        mut design: UserDesign,
        staging: Staging,
    ) -> Result<(Bench, Stage), FlowError> {
        let (options, mut loaded) = (&self.subject.options.values, self.load(world, &mut design)?);
        if staging.looks_inside {
            loaded.look_inside(&self.watch)?;
        }
        let (bench, plugged) = loaded.plug_in(&staging)?;
        let listens = (bench.ports().iter()).any(|port| port.role == Some(Role::SerialIn));
        if options.baud.is_some() && !listens {
            return Err(
                ConfigError::new("--baud", format!("{} has no serial port", loaded.top)).into(),
            );
        }
        let stage = Stage {
            title: loaded.top.clone(),
            top: loaded.top.clone(),
            script_time: Duration::ZERO,
            baud: listens.then(|| options.baud.unwrap_or_default()),
            lcd: plugged.lcd.clone(),
            board: plugged.board.clone(),
            findings: loaded
                .findings
                .iter()
                .filter(|it| it.is_told())
                .cloned()
                .collect(),
            users: Some(Users {
                plugged,
                retrial: Retrial { loaded, staging },
                disk: design.disk,
            }),
        };
        Ok((bench, stage))
    }
}

impl Stage {
    /// As [`Bench::set_at`], which knows the board's names. This also takes the design's own.
    pub fn set_at(
        &self,
        bench: &mut Bench,
        time: Time,
        input: &str,
        value: BigInt,
    ) -> Result<(), BenchError> {
        let Some(users) = &self.users else {
            return bench.set_at(time, input, value);
        };
        let assignments = users.plugged.aliases.resolve(input, value)?;
        assignments
            .into_iter()
            .try_for_each(|(input, value)| bench.set_at(time, &input, value))
    }

    /// What was chosen for the user, a few words each.
    pub fn choices(&self) -> &[String] {
        self.users.as_ref().map_or(&[], |it| &it.plugged.choices)
    }

    /// On how a user's design was read and connected.
    pub fn notes(&self) -> &[String] {
        self.users.as_ref().map_or(&[], |it| &it.plugged.notes)
    }

    pub fn is_users(&self) -> bool {
        self.users.is_some()
    }

    /// The files that a user's design was read from.
    pub fn files(&self) -> &[PathBuf] {
        self.users
            .as_ref()
            .map_or(&[], |it| &it.retrial.loaded.files)
    }

    /// The ports of a user's design, by its own names.
    pub fn strands(&self) -> Option<&[Strand]> {
        self.users.as_ref().map(|it| &it.plugged.strands[..])
    }

    /// A user's design, powered afresh after `adjust` has had its say.
    pub fn plug_in_again(
        &mut self,
        adjust: impl FnOnce(&mut Loaded, &mut Staging) -> Result<(), ConfigError>,
    ) -> Option<Result<Bench, FlowError>> {
        let Users {
            plugged,
            retrial: Retrial { loaded, staging },
            ..
        } = self.users.as_mut()?;
        let adjusted = adjust(loaded, staging).map_err(FlowError::from);
        Some(
            adjusted
                .and_then(|()| loaded.plug_in(staging))
                .map(|(bench, fresh)| {
                    *plugged = fresh;
                    bench
                }),
        )
    }

    /// The outcome of the run. `is_unexpected` says that its screen is not what the user asked for.
    pub fn conclude(&mut self, bench: &Bench, is_unexpected: bool) -> Report {
        let Some(Users {
            plugged,
            retrial,
            disk,
        }) = &mut self.users
        else {
            return bench.lcd().report_with_causes(bench.now());
        };
        let mut report = bench.lcd().diagnose(bench.now());
        if let Some(culprit) = retrial.explain(bench, plugged, &mut report, is_unexpected) {
            self.findings.retain(|it| *it != culprit);
            self.findings.insert(0, culprit);
        }
        for line in report.causes.iter_mut().filter_map(|it| it.line.as_mut()) {
            line.text = line_of(&**disk, line.file.as_ref(), line.line);
        }
        report.notes.extend(
            plugged
                .notes
                .iter()
                .cloned()
                .chain(inside::notes(bench.instruments())),
        );
        (report.notes).extend(
            bench
                .why_slow()
                .map(|cause| format!("The run was slow: {cause}.")),
        );
        report
    }
}
