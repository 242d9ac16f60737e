//! Running Verilator on a user's files, in a scratch folder.

use std::fs;
use std::process::Command;

use super::workshop::{GENERATED, Workshop};
use super::{ports, wrapper};
use crate::config::ConfigError;
use crate::emit::write_whole;
use crate::import::LIMITS;
use crate::import::verilog::Verilog;
use crate::netlist::UserPort;
use crate::tools::{FlowError, Log};

const ARGUMENTS: &[&str] = &[
    "--cc",
    "--prefix",
    "Vmodel",
    "-O3",
    // As in synthesis, delays count for nothing, and what has no value starts at 0.
    "--no-timing",
    "--x-assign",
    "0",
    "--timescale-override",
    "1ns/1ps",
    // Whatever Vivado would build should run.
    "-Wno-fatal",
    "-Wno-lint",
    "-Wno-style",
    "-Wno-BLKANDNBLK",
    "--unroll-count",
    "4096",
];

pub(super) struct Translator<'a> {
    verilog: &'a Verilog,
    pub workshop: Workshop,
    /// The design's name in the scratch folder.
    input: &'static str,
}

impl<'a> Translator<'a> {
    pub fn new(verilog: &'a Verilog) -> Result<Self, FlowError> {
        let workshop = Workshop::new()?;
        let input = verilog.write_to(workshop.scratch.path())?;
        Ok(Self {
            verilog,
            workshop,
            input,
        })
    }

    pub fn ports(&self) -> Result<Vec<UserPort>, FlowError> {
        let top = &self.verilog.top;
        let mut command = self.command(top, "bare");
        let log = Log::within(
            LIMITS,
            command.current_dir(self.workshop.scratch.path()),
            &self.workshop.path("bare.log"),
        )?;
        match first_error(&log.text) {
            Some(error) => return Err(self.verilog.explain(error)),
            None => self.workshop.scratch.keep_for_log(log.succeeded())?,
        };
        let header = self.workshop.path("bare/Vmodel.h");
        let header = fs::read_to_string(&header).map_err(FlowError::reading(&header))?;
        let mut ports = ports::in_header(&header).map_err(|port| {
            ConfigError::new(
                top,
                format!("its port {port} is an array; only bits and vectors can go to pins"),
            )
        })?;
        // The header gives every range from high to low.
        ports
            .iter_mut()
            .for_each(|it| it.ascending = self.verilog.ascending.contains(&it.name));
        Ok(ports)
    }

    /// Leaves the C++ of the design, inside `wrapper`, in [`GENERATED`].
    pub fn translate(&self, wrapper: &str) -> Result<(), FlowError> {
        const WRAPPER: &str = "lcdgen_wrapper.sv";
        write_whole(self.workshop.path(WRAPPER), wrapper)?;
        self.workshop.must_run(
            self.command(wrapper::TOP, GENERATED).arg(WRAPPER),
            "wrapper.log",
        )
    }

    fn command(&self, top: &str, output: &str) -> Command {
        let mut command = self.workshop.verilator.command();
        command
            .args(ARGUMENTS)
            .args(["--top-module", top, "--Mdir", output])
            .arg(self.input);
        command
    }
}

/// The first error, unless the fault is Verilator's own.
fn first_error(log: &str) -> Option<&str> {
    const ITS_OWN: [&str; 4] = [
        "Internal Error",
        "Invalid option",
        "Verilator ",
        "Command Failed",
    ];
    let (_, error) = log
        .lines()
        .find(|line| line.starts_with("%Error"))?
        .split_once(": ")?;
    Some(error).filter(|_| !ITS_OWN.iter().any(|mark| error.starts_with(mark)))
}
