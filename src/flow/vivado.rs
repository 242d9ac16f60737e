//! A build by Vivado: runs `build.tcl`, and reads the figures that it leaves.

use std::fs;

use super::family::{Built, Flow};
use super::report::Area;
use super::work::{WorkFile, run_in};
use crate::config::Frequency;
use crate::emit::{
    BITSTREAM_VARIABLE, BUILD_SCRIPT, Folder, SLACK_PREFIX, UTILIZATION_REPORT, remove_if_present,
};
use crate::import::bitstream::Bitstream;
use crate::tools::{FlowError, Log, Progress, Tool, lines};

pub(super) struct Vivado;

impl Flow for Vivado {
    fn tools(&self) -> &'static [Tool] {
        &[Tool::Vivado]
    }

    fn build(&self, folder: &Folder, progress: Progress) -> Result<Built, FlowError> {
        let mut vivado = Tool::Vivado.find()?.command();
        vivado.args([
            "-mode",
            "batch",
            "-nojournal",
            "-nolog",
            "-source",
            BUILD_SCRIPT,
        ]);
        let utilization = WorkFile::fresh(folder, UTILIZATION_REPORT)?;
        let output = WorkFile::fresh(folder, &format!("{}.bit", folder.top))?;
        vivado.env(BITSTREAM_VARIABLE, &output.argument);

        progress("Building with Vivado");
        let log = run_in(folder, &mut vivado, "vivado.log")?;
        // What a failed run left there must not pass for a bitstream.
        let bitstream = Bitstream::read_any(&output.path);
        remove_if_present(&output.path)?;

        let log = log.succeeded()?;
        let bitstream = bitstream.map_err(|error| log.failure(&error.to_string()))?;
        Ok(Built {
            file: bitstream.file().to_vec(),
            payload: bitstream.payload().to_vec(),
            area: fs::read_to_string(utilization.path)
                .ok()
                .and_then(|report| area(&report)),
            verified: Default::default(),
            fmax_mhz: fmax_mhz(&log, folder.platform().clock),
        })
    }
}

fn fmax_mhz(log: &Log, clock: Frequency) -> Option<f64> {
    let slack = lines(&log.text).find_map(|line| line.strip_prefix(SLACK_PREFIX))?;
    let slack_ns = slack
        .trim()
        .parse()
        .ok()
        .filter(|ns: &f64| ns.is_finite())?;
    Some(1e3 / (1e9 / clock.hz() as f64 - slack_ns))
}

/// Reads table rows such as `| Slice LUTs | 45 | 0 | 63400 | 0.07 |`.
fn area(report: &str) -> Option<Area> {
    let used = |resource: &str| {
        lines(report).find_map(|row| {
            let mut columns = row.split('|').skip(1).map(str::trim);
            columns.next().filter(|name| name.starts_with(resource))?;
            columns.next()?.parse().ok()
        })
    };
    Some(Area {
        luts: used("Slice LUTs")?,
        flip_flops: used("Slice Registers")?,
    })
}
