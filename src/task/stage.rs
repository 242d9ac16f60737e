//! Putting a design of either kind on the bench, and judging it afterwards.

use std::cell::Cell;
use std::time::Duration;

use firmware_sim::{Chip, Report, Time};
use num_bigint::BigInt;

use super::World;
use super::subject::{HEADING, Subject, SubjectArgs};
use crate::bench::{Bench, BenchError, Simulator, display_for};
use crate::board::Board;
use crate::config::user_design::UserDesign;
use crate::config::verilog_name::check_name;
use crate::config::{Baud, ConfigError, LcdConfig};
use crate::designs::Design;
use crate::hdl::Role;
use crate::hookup::{Engine, Loaded, Plugged, Retrial, Signal, Staging};
use crate::job::FlowError;
use crate::source::Finding;
use crate::xc7;

/// The options that describe the board and the display, and not the design.
const SURROUNDINGS: [&str; 11] = [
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
    /// What runs it [default: auto]
    #[arg(long, help_heading = HEADING)]
    engine: Option<Engine>,
}

/// What a run is to keep, beyond its screens.
#[derive(Clone, Copy, Default)]
pub struct Records {
    pub log: bool,
    pub trace: bool,
}

/// What is known of the design on a bench.
pub struct Stage {
    pub title: String,
    pub top: String,
    pub script_time: Duration,
    /// The rate of its serial port, if it has one.
    pub baud: Option<Baud>,
    pub lcd: LcdConfig,
    pub findings: Vec<Finding>,
    users: Option<Plugged>,
    /// The last verdict uses it up.
    retrial: Cell<Option<Retrial>>,
}

impl StageArgs {
    pub fn set_up(&self, world: &World, records: Records) -> Result<(Bench, Stage), FlowError> {
        let (mut bench, stage) =
            match self
                .subject
                .subject(&world.disk, self.top.as_deref(), &SURROUNDINGS)?
            {
                Subject::ReadyMade(design) => self.ready_made(*design, records)?,
                Subject::Users(design) => self.users(world, *design, records)?,
            };
        if records.trace {
            bench.record_trace();
        }
        Ok((bench, stage))
    }

    fn ready_made(&self, design: Design, records: Records) -> Result<(Bench, Stage), FlowError> {
        if !self.signal.is_empty() || self.engine.is_some() {
            return Err(ConfigError::new(
                design.entry.name,
                "--signal and --engine are for --source",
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
            findings: Vec::new(),
            users: None,
            retrial: Cell::new(None),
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

    /// Reads a stranger's project, and no file outside it.
    pub(super) fn load_confined(&self, world: &World) -> Result<(Loaded, Staging), FlowError> {
        let Subject::Users(mut design) =
            self.subject
                .subject(&world.disk, self.top.as_deref(), &SURROUNDINGS)?
        else {
            unreachable!("a submission is given with --source");
        };
        design.confined_to = Some(design.sources[0].real.clone());
        let staging = Staging {
            engine: Engine::Netlist,
            ..self.staging(Records::default())
        };
        Ok((self.load(world, *design)?, staging))
    }

    fn load(&self, world: &World, mut design: UserDesign) -> Result<Loaded, FlowError> {
        let options = &self.subject.options.values;
        design.open_archives()?;
        let loaded = match &design.sources[..] {
            [file] if design.confined_to.is_none() && xc7::is_bitstream(&file.path) => xc7::load(
                &*world.disk,
                &file.path,
                options.board.as_ref(),
                world.database,
            ),
            _ => Loaded::new(&design, options, world.runner),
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
            is_reset: false,
            ignores_power: false,
        }
    }

    fn users(
        &self,
        world: &World,
        design: UserDesign,
        records: Records,
    ) -> Result<(Bench, Stage), FlowError> {
        let (options, staging) = (&self.subject.options.values, self.staging(records));
        let loaded = self.load(world, design)?;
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
            findings: loaded.findings.clone(),
            users: Some(plugged),
            retrial: Cell::new(Some(Retrial { loaded, staging })),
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
        let assignments = users.aliases.resolve(input, value)?;
        assignments
            .into_iter()
            .try_for_each(|(input, value)| bench.set_at(time, &input, value))
    }

    /// What was chosen for the user, a few words each.
    pub fn choices(&self) -> &[String] {
        self.users.as_ref().map_or(&[], |it| &it.choices)
    }

    pub fn is_users(&self) -> bool {
        self.users.is_some()
    }

    /// The outcome of the run.
    pub fn conclude(&self, bench: &Bench) -> Report {
        let Some(users) = &self.users else {
            return bench.lcd().report_with_causes(bench.now());
        };
        let mut report = bench.lcd().diagnose(bench.now());
        if let Some(retrial) = self.retrial.take() {
            retrial.explain(bench, users, &mut report);
        }
        report.notes.extend(users.notes.iter().cloned());
        (report.notes).extend(
            bench
                .why_slow()
                .map(|cause| format!("The run was slow: {cause}.")),
        );
        report
    }
}
