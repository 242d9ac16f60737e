//! Putting a design of either kind on the bench, and judging it afterwards.

use std::cell::Cell;
use std::path::Path;
use std::time::Duration;

use anyhow::{bail, ensure};
use firmware_sim::{Chip, Report, Time};
use num_bigint::BigInt;

use super::output::note;
use super::progress::with_progress;
use super::recording::record;
use super::subject::{HEADING, Subject, SubjectArgs};
use crate::bench::{Bench, BenchError, Simulator, display_for};
use crate::board::Platform;
use crate::config::user_design::UserDesign;
use crate::config::{Baud, ConfigError, LcdConfig};
use crate::designs::Design;
use crate::hdl::Role;
use crate::import::archive::Unpacked;
use crate::import::engine::Engine;
use crate::import::hookup::Signal;
use crate::import::{Finding, Loaded, Plugged, Retrial, Staging};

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
    /// What runs it: auto, netlist or verilator [default: auto]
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
    pub fn set_up(&self, records: Records) -> anyhow::Result<(Bench, Stage)> {
        let (mut bench, stage) = match self.subject.subject(self.top.as_deref(), &SURROUNDINGS)? {
            Subject::ReadyMade(design) => self.ready_made(*design, records)?,
            Subject::Users(design) => self.users(*design, records)?,
        };
        if records.trace {
            bench.record_trace();
        }
        Ok((bench, stage))
    }

    fn ready_made(&self, design: Design, records: Records) -> anyhow::Result<(Bench, Stage)> {
        ensure!(
            self.signal.is_empty() && self.engine.is_none(),
            "--signal and --engine are for --source"
        );
        let top = self.top.as_deref().unwrap_or(design.entry.top);
        crate::config::verilog_name::check_name(top)?;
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
            |board: &Platform| options.board.is_none() && options.desk_on(board.clone()).is_ok();
        let board = Platform::built_in().into_iter().find(has_it);
        options.lcd(&board.map_or_else(|| options.desk(), |board| options.desk_on(board))?)
    }

    /// Reads a stranger's project: no file outside it.
    pub fn load_confined(&self) -> anyhow::Result<(Loaded, Staging)> {
        let Subject::Users(mut design) =
            self.subject.subject(self.top.as_deref(), &SURROUNDINGS)?
        else {
            bail!("only a project can be confined");
        };
        let unpacked = Unpacked::new(&mut design)?;
        design.confined_to = Some(design.sources[0].real.clone());
        let staging = self.staging(Records::default());
        let loaded = Loaded::new(&design, &staging.options, Engine::Netlist, &mut |_| {});
        Ok((loaded.map_err(|error| unpacked.restore(error))?, staging))
    }

    fn staging(&self, records: Records) -> Staging {
        Staging {
            options: self.subject.options.values.clone(),
            signals: self.signal.clone(),
            strict: self.strict,
            powered: self.powered,
            keep_log: records.log,
            watch_all: records.trace,
            is_reset: false,
            ignores_power: false,
        }
    }

    fn users(&self, mut design: UserDesign, records: Records) -> anyhow::Result<(Bench, Stage)> {
        let (options, staging) = (&self.subject.options.values, self.staging(records));
        let unpacked = Unpacked::new(&mut design)?;
        let loaded = with_progress(|progress| {
            Loaded::new(&design, options, self.engine.unwrap_or_default(), progress)
        });
        let loaded = loaded.map_err(|error| unpacked.restore(error))?;
        let (bench, plugged) = loaded.plug_in(&staging)?;
        if !plugged.choices.is_empty() {
            note(format_args!("Chose {}.", plugged.choices.join(", ")));
        }
        let listens = (bench.ports().iter()).any(|port| port.role == Some(Role::SerialIn));
        ensure!(
            listens || options.baud.is_none(),
            "--baud: {} has no serial port",
            loaded.top
        );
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

    /// Runs to `end`.
    pub fn run_until(
        &self,
        bench: &mut Bench,
        end: Time,
        vcd: Option<&Path>,
    ) -> anyhow::Result<()> {
        match vcd {
            Some(path) => record(bench, &self.top, end, path),
            None => Ok(bench.run_until(end)?),
        }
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
