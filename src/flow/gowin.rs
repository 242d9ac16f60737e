//! The open flow for Gowin: Yosys, nextpnr and Apicula.

use super::nextpnr::route;
use super::site::{Built, Site};
use super::yosys::synthesize;
use crate::job::{FlowError, Tool};

/// Yosys wastes LUTs on wide multiplexers. An ALU cell saves none, as it takes a LUT's place, and
/// Apicula can read back neither that nor a block RAM.
pub const SYNTH: &str = "synth_gowin -nowidelut -noalu -nobram";

pub(super) fn build(site: &Site) -> Result<Built, FlowError> {
    let (fpga, pins) = (&site.folder.board.fpga, site.folder.constraints_name());
    let [layout, packed] = ["routed.json", "bitstream.tmp"].map(|it| site.work(it));
    let (netlist, area) = synthesize(site, SYNTH, "LUT", "DFF")?;

    let nextpnr = site
        .job(Tool::NextpnrGowin, "nextpnr.log")
        .with(["--device", &fpga.part, "--write", &layout])
        .with(["--vopt", &format!("family={}", fpga.device)])
        .with(["--vopt", &format!("cst={pins}")]);
    let routed = route(site, nextpnr, netlist, &layout)?;

    site.runner.announce("Packing the bitstream");
    let pack = site.job(Tool::GowinPack, "gowin_pack.log").with([
        "-d",
        &fpga.device,
        "-o",
        &packed,
        &layout,
    ]);
    let done = site
        .runner
        .run(pack.reading(layout, routed.layout).handing_back(&packed))?;
    Ok(Built::unchecked(
        done.succeeded()?.take(packed)?,
        Some(area),
        routed.fmax_mhz,
    ))
}
