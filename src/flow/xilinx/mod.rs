//! The open flow for the 7 series: Yosys, nextpnr and Project X-Ray.

mod refusals;
pub(crate) mod workarounds;
mod yosys;

use self::workarounds::Workaround;
pub use self::yosys::{Synthesised, synthesize};
use super::nextpnr::{Routed, route};
use super::report::Verified;
use super::site::{Built, Site};
use crate::board::constraints::Constraints;
use crate::config::user_design::Source;
use crate::job::{FlowError, Tool};
use crate::xc7::database::{XRay, die};
use crate::xc7::prove::{self, Prover};
use crate::xc7::{Bitstream, fasm};

pub(crate) const FASM: &str = "routed.fasm";

pub(crate) fn build(site: &Site, workarounds: &[Workaround]) -> Result<Built, FlowError> {
    let prover = Prover {
        runner: site.runner,
        work: &site.folder.work_name(),
    };
    site.runner.announce("Synthesising with Yosys");
    let (made, source) = beside(
        site,
        || yosys::synthesize_with(site, workarounds),
        || yosys::as_gates(site),
    )?;
    let netlist = prove::circuit(&made.module);
    let (routed, synthesis) = beside(
        site,
        || route_within_hold_times(site, &made),
        || prove::synthesis(&source, &netlist, prover),
    )?;

    site.runner.announce("Assembling the bitstream");
    let mut fasm = String::from_utf8_lossy(&routed.layout).into_owned();
    if workarounds.contains(&Workaround::Tristates) {
        fasm = fasm::repair_tristates(&fasm)?;
    }
    if workarounds.contains(&Workaround::Fractions) {
        fasm = fasm::repair_fractions(&fasm)?;
    }
    let bits = assemble(site, &fasm)?;

    site.runner.announce("Reading the bitstream back");
    let xdc = Source::new(
        site.disk,
        &site.folder.path.join(site.folder.constraints_name()),
    )?;
    let xdc = Constraints::read(site.disk, &xdc)?.checked()?;
    let chip = (site.xray(), &site.folder.board.fpga);
    let bitstream = prove::bitstream(&netlist, &made.module, bits.payload(), &xdc, chip, prover)?;
    Ok(Built {
        file: bits.file().to_vec(),
        payload: bits.payload().to_vec(),
        area: Some(made.area()),
        fmax_mhz: routed.fmax_mhz,
        verified: Verified {
            bitstream,
            synthesis,
            trusted: prove::taken_on_trust(&netlist),
        },
        remarks: Vec::from_iter(made.remark()),
    })
}

impl Site<'_> {
    pub(crate) fn xray(&self) -> XRay<'_> {
        XRay {
            disk: self.disk,
            folder: &self.database,
        }
    }
}

/// nextpnr does not repair a hold time that it misses, but another placement may meet it.
fn route_within_hold_times(site: &Site, netlist: &Synthesised) -> Result<Routed, FlowError> {
    (2..=4).fold(
        place_and_route(site, netlist, None),
        |routed, seed| match routed {
            Err(FlowError::Failed { line, .. }) if line.contains("Hold/min") => {
                place_and_route(site, netlist, Some(seed))
            }
            routed => routed,
        },
    )
}

/// The same `seed`, or none, always gives the same result.
pub fn place_and_route(
    site: &Site,
    netlist: &Synthesised,
    seed: Option<u32>,
) -> Result<Routed, FlowError> {
    let (xdc, fasm) = (site.folder.constraints_name(), site.work(FASM));
    let nextpnr = site.job(Tool::Nextpnr, "nextpnr.log");
    let nextpnr = match &site.chip_database {
        Some(file) => nextpnr
            .with(["--chipdb"])
            .with([file])
            .with(["--xdc", &xdc, "--fasm", &fasm]),
        // A constraint that it does not understand is only a warning.
        None => nextpnr
            .with(["--device", &site.folder.board.fpga.part, "--Werror"])
            .with(["-o", &format!("xdc={xdc}"), "-o", &format!("fasm={fasm}")]),
    };
    let seed = seed
        .iter()
        .flat_map(|it| ["--seed".to_owned(), it.to_string()]);
    route(site, nextpnr.with(seed), netlist.json.clone(), &fasm)
}

/// Assembles `fasm`, exactly as given, for the folder's board. That text stays in the work folder.
pub fn assemble(site: &Site, fasm: &str) -> Result<Bitstream, FlowError> {
    let fpga = &site.folder.board.fpga;
    let [part, frames, output] =
        ["part.yaml", "frames.txt", "bitstream.tmp"].map(|it| site.work(it));
    let job = site
        .job(Tool::Frames2Bit, "xc7frames2bit.log")
        .with(["--part_file", &part, "--part_name", &fpga.part])
        .with(["--frm_file", &frames, "--output_file", &output])
        .reading(site.work(FASM), fasm)
        .reading(
            frames,
            fasm::assemble(fasm, site.xray(), die(fpga))?.to_string(),
        )
        .reading(part, site.xray().text(&format!("{}/part.yaml", fpga.part))?);
    Bitstream::made_by(
        &mut site.runner.run(job.handing_back(&output))?.succeeded()?,
        &output,
    )
}

/// Does a check while a tool runs. The tool's failure is the one that is reported.
fn beside<T, C: Send>(
    site: &Site,
    tool: impl Fn() -> Result<T, FlowError>,
    check: impl Fn() -> Result<C, FlowError> + Sync,
) -> Result<(T, C), FlowError> {
    let (mut made, mut checked) = (None, None);
    site.runner
        .side_by_side(&mut || made = Some(tool()), &mut || checked = Some(check()));
    let (made, checked) = made.zip(checked).expect("both have been done");
    Ok((made?, checked?))
}
