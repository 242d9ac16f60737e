//! A build by Vivado: runs `build.tcl`, and reads the figures that it leaves.

use super::report::Area;
use super::site::{Built, Site};
use crate::config::Frequency;
use crate::emit::{BITSTREAM_VARIABLE, BUILD_SCRIPT, SLACK_PREFIX, UTILIZATION_REPORT};
use crate::job::{FlowError, Tool, lines};
use crate::xc7::Bitstream;

pub(super) fn build(site: &Site) -> Result<Built, FlowError> {
    let (report, output) = (
        site.work(UTILIZATION_REPORT),
        site.work(&format!("{}.bit", site.folder.top)),
    );
    let mut vivado = site.job(Tool::Vivado, "vivado.log").with([
        "-mode",
        "batch",
        "-nojournal",
        "-nolog",
        "-source",
        BUILD_SCRIPT,
    ]);
    vivado.variables.push((BITSTREAM_VARIABLE, output.clone()));

    site.runner.announce("Building with Vivado");
    let mut done = site
        .runner
        .run(vivado.writing(&report).handing_back(&output))?
        .succeeded()?;
    let bitstream = Bitstream::made_by(&mut done, &output)?;
    let fmax_mhz = fmax_mhz(&done.log, site.folder.board.clock);
    Ok(Built {
        payload: bitstream.payload().to_vec(),
        ..Built::unchecked(
            bitstream.file().to_vec(),
            area(&done.take_text(report)),
            fmax_mhz,
        )
    })
}

fn fmax_mhz(log: &str, clock: Frequency) -> Option<f64> {
    let slack = lines(log).find_map(|line| line.strip_prefix(SLACK_PREFIX))?;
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
        block_rams: 0,
    })
}
