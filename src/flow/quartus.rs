//! A build by Quartus: compiles the project, and reads the summaries that it leaves.

use super::report::Area;
use super::site::{Built, Site};
use crate::job::{FlowError, Tool, lines};

pub(super) fn build(site: &Site) -> Result<Built, FlowError> {
    let (top, board) = (&site.folder.top, &site.folder.board);
    let [bitstream, fitter, timing] = [board.fpga.bitstream(), "fit.summary", "sta.summary"]
        .map(|kind| site.work(&format!("{top}.{kind}")));

    site.runner.announce("Building with Quartus");
    let quartus = site
        .job(Tool::Quartus, "quartus.log")
        .with(["--flow", "compile", top]);
    let quartus = quartus
        .writing(&fitter)
        .writing(&timing)
        .handing_back(&bitstream);
    let mut done = site.runner.run(quartus)?.succeeded()?;

    let summary = done.take(timing)?;
    let summary = String::from_utf8_lossy(&summary);
    let slacks = slacks(&summary);
    // To Quartus, failed timing is only a warning.
    if let Some((check, slack)) = slacks.iter().find(|(_, slack)| *slack < 0.0) {
        return Err(done.failure(&format!("timing failed: {check} lacks {} ns", -slack)));
    }
    let setups = slacks.iter().filter(|(check, _)| check.contains("Setup"));
    let least = setups.map(|(_, slack)| *slack).reduce(f64::min);
    // A user's design may have a slower clock than the board's, with more slack than this.
    let path_ns = least.map(|slack| 1e9 / board.clock.hz() as f64 - slack);
    let fmax_mhz = path_ns.filter(|ns| *ns > 0.0).map(|ns| 1e3 / ns);
    Ok(Built::unchecked(
        done.take(bitstream)?,
        area(&done.take_text(fitter)),
        fmax_mhz,
    ))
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
        block_rams: 0,
    })
}
