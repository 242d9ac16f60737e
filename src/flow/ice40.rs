//! The open flow for iCE40: Yosys, nextpnr and IceStorm.

use super::nextpnr::route;
use super::site::{Built, Site};
use super::yosys::synthesize;
use crate::job::{FlowError, Tool};

pub(super) fn build(site: &Site) -> Result<Built, FlowError> {
    let (fpga, pins) = (&site.folder.board.fpga, site.folder.constraints_name());
    let [layout, packed] = ["routed.asc", "bitstream.tmp"].map(|it| site.work(it));
    let (netlist, area) = synthesize(site, "synth_ice40", "SB_LUT4", "SB_DFF")?;

    let nextpnr = site
        .job(Tool::NextpnrIce40, "nextpnr.log")
        .with([&format!("--{}", fpga.device), "--package", &fpga.package])
        .with(["--pcf", &pins, "--asc", &layout]);
    let routed = route(site, nextpnr, netlist, &layout)?;

    site.runner.announce("Packing the bitstream");
    let icepack = site
        .job(Tool::Icepack, "icepack.log")
        .with([&layout, &packed]);
    let done = site
        .runner
        .run(icepack.reading(layout, routed.layout).handing_back(&packed))?;
    Ok(Built::unchecked(
        done.succeeded()?.take(packed)?,
        Some(area),
        routed.fmax_mhz,
    ))
}
