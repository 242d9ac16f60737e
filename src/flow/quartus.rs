//! A build by Quartus: compiles the project, and reads the summaries that it leaves.

use std::fs;

use super::family::{Built, Flow};
use super::report::Area;
use super::work::{WorkFile, run_in};
use crate::emit::{Folder, remove_if_present, write_whole};
use crate::tools::{FlowError, Progress, Tool, lines};

pub(super) struct Quartus;

impl Flow for Quartus {
    fn tools(&self) -> &'static [Tool] {
        &[Tool::Quartus]
    }

    fn build(&self, folder: &Folder, progress: Progress) -> Result<Built, FlowError> {
        let board = folder.platform();
        let fresh = |kind| WorkFile::fresh(folder, &format!("{}.{kind}", folder.top));
        let bitstream = fresh(board.fpga.bitstream())?.path;
        // A bitstream that stays is loaded from this file, which Quartus writes in place.
        let for_loader = bitstream.with_extension("svf");
        let last_for_loader = fs::read(&for_loader)
            .ok()
            .filter(|_| folder.bitstream().exists());
        let (fitter, timing) = (fresh("fit.summary")?.path, fresh("sta.summary")?.path);

        progress("Building with Quartus");
        let mut quartus = Tool::Quartus.find()?.command();
        quartus.args(["--flow", "compile", &folder.top]);
        let compiled = run_in(folder, &mut quartus, "quartus.log")?.succeeded();

        let outcome = compiled.and_then(|log| {
            let summary = fs::read_to_string(&timing).map_err(FlowError::reading(&timing))?;
            let slacks = slacks(&summary);
            // To Quartus, failed timing is only a warning.
            if let Some((check, slack)) = slacks.iter().find(|(_, slack)| *slack < 0.0) {
                return Err(log.failure(&format!("timing failed: {check} lacks {} ns", -slack)));
            }
            let setups = slacks.iter().filter(|(check, _)| check.contains("Setup"));
            let least = setups.map(|(_, slack)| *slack).reduce(f64::min);
            // A user's design may have a slower clock than the board's, with more slack than this.
            let path_ns = least.map(|slack| 1e9 / board.clock.hz() as f64 - slack);
            let fmax_mhz = path_ns.filter(|ns| *ns > 0.0).map(|ns| 1e3 / ns);
            let area = fs::read_to_string(fitter).ok().and_then(|text| area(&text));
            Built::take(&bitstream, area, fmax_mhz)
        });
        if outcome.is_err() {
            remove_if_present(&bitstream)?;
            match last_for_loader {
                Some(bytes) => write_whole(&for_loader, bytes)?,
                None => remove_if_present(&for_loader)?,
            }
        }
        outcome
    }
}

/// A summary's lines are `NAME : VALUE`.
fn values<'a>(summary: &'a str, name: &'a str) -> impl Iterator<Item = &'a str> {
    let pairs = lines(summary).filter_map(|line| line.split_once(':'));
    pairs.filter_map(move |(key, value)| (key.trim() == name).then_some(value.trim()))
}

/// Each check, such as `Slow 1200mV 85C Model Setup 'clk'`, with its slack in nanoseconds.
fn slacks(summary: &str) -> Vec<(&str, f64)> {
    (values(summary, "Type").zip(values(summary, "Slack")))
        .filter_map(|(check, slack)| Some((check, slack.split(' ').next()?.parse().ok()?)))
        .collect()
}

/// Reads values such as `1,135 / 114,480 ( < 1 % )`. A MAX II's summary has only logic elements.
fn area(summary: &str) -> Option<Area> {
    let used = |name| {
        let number = values(summary, name).next()?.split(' ').next()?;
        number.replace(',', "").parse().ok()
    };
    Some(Area {
        luts: used("Total combinational functions")?,
        flip_flops: used("Total registers")?,
    })
}
