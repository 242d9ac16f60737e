//! Running Yosys on a design's sources, for any family.

use std::collections::BTreeMap;
use std::path::Path;

use super::report::Area;
use super::site::Site;
use crate::job::{FlowError, Job};
use crate::netlist::json::{File, Module};

/// In the work folder: what Yosys leaves for nextpnr.
pub const NETLIST: &str = "netlist.json";

/// In the work folder: a user's design, as the simulator runs it.
pub const DESIGN: &str = "design.json";

/// Runs the command `synth`. Returns the netlist for nextpnr, and its area: the cells whose types
/// start with `lut`, and with `flip_flop`.
pub(super) fn synthesize(
    site: &Site,
    synth: &str,
    lut: &str,
    flip_flop: &str,
) -> Result<(Vec<u8>, Area), FlowError> {
    site.runner.announce("Synthesising with Yosys");
    let (top, name) = (&site.folder.top, site.work(NETLIST));
    let yosys = job(
        site,
        &format!("{synth} -top {top} -json {name}"),
        "yosys.log",
    )?;
    let netlist = site
        .runner
        .run(yosys.writing(&name))?
        .succeeded()?
        .take(name)?;

    let cells = cell_counts(&module_of(&netlist, top)?);
    let count = |kind| {
        cells
            .iter()
            .filter(|it| it.0.starts_with(kind))
            .map(|it| it.1)
            .sum()
    };
    Ok((
        netlist,
        Area {
            luts: count(lut),
            flip_flops: count(flip_flop),
            block_rams: 0,
        },
    ))
}

pub(crate) fn module_of(json: &[u8], top: &str) -> Result<Module, FlowError> {
    let file = serde_json::from_slice::<File>(json).map_err(|it| it.to_string());
    let module = file.and_then(|mut it| {
        it.modules
            .remove(top)
            .ok_or(format!("it has no module {top}"))
    });
    module.map_err(|cause| FlowError::Unable(format!("cannot read Yosys's netlist: {cause}")))
}

/// How many cells there are of each kind. Those with a `$` are Yosys's bookkeeping.
pub(super) fn cell_counts(module: &Module) -> BTreeMap<String, u64> {
    let mut counts = BTreeMap::new();
    for (_, cell) in (module.cells.0.iter()).filter(|(_, cell)| !cell.kind.starts_with('$')) {
        *counts.entry(cell.kind.clone()).or_default() += 1;
    }
    counts
}

/// A job that reads the folder's sources, and runs `script`.
pub(super) fn job(site: &Site, script: &str, log: &str) -> Result<Job, FlowError> {
    let yosys = site.job(site.yosys, log).with(["-p", script]);
    site.folder.sources.iter().try_fold(yosys, |yosys, source| {
        // Sources are arguments, not part of the script, and the `./` keeps one from being an option.
        Ok(yosys
            .with([Path::new(".").join(source)])
            .reading(source, site.read(source)?))
    })
}
