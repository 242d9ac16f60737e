//! Running Yosys on a design's sources, for any family.

use std::collections::BTreeMap;
use std::path::Path;

use serde::de::Error;

use super::report::Area;
use super::work::{WorkFile, run_in};
use crate::board::Family;
use crate::emit::Folder;
use crate::netlist::json::{File, Module};
use crate::tools::{FlowError, Log, Tool};

/// In the work folder: what Yosys leaves for nextpnr.
pub(super) const NETLIST: &str = "netlist.json";

/// In the work folder: a user's design, as the simulator runs it.
pub(super) const DESIGN: &str = "design.json";

/// The machine's own Yosys, which starts quicker, or else the one that runs wherever Python does.
pub(super) fn any_yosys() -> Tool {
    Tool::Yosys
        .find()
        .map_or(Tool::PortableYosys, |_| Tool::Yosys)
}

/// Runs the command `synth`, which leaves the netlist for nextpnr. Returns its area: the cells
/// whose types start with one of `luts`, and with `flip_flop`.
pub(super) fn synthesize(
    folder: &Folder,
    synth: &str,
    luts: &[&str],
    flip_flop: &str,
) -> Result<Area, FlowError> {
    let (top, netlist) = (&folder.top, WorkFile::fresh(folder, NETLIST)?);
    let script = format!("{synth} -top {top} -json {}", netlist.argument);
    run(folder, &script, "yosys.log")?.succeeded()?;

    let cells = cell_counts(&read_module(&netlist.path, top)?);
    let count = |kinds: &[&str]| {
        let is_counted = |cell: &str| kinds.iter().any(|kind| cell.starts_with(kind));
        (cells.iter().filter(|(cell, _)| is_counted(cell))).fold(0, |sum, (_, count)| sum + count)
    };
    Ok(Area {
        luts: count(luts),
        flip_flops: count(&[flip_flop]),
    })
}

pub(super) fn read_module(path: &Path, top: &str) -> Result<Module, FlowError> {
    let json = std::fs::read(path).map_err(FlowError::reading(path))?;
    let module = serde_json::from_slice(&json).and_then(|File { mut modules }| {
        (modules.remove(top)).ok_or_else(|| Error::custom(format!("it has no module {top}")))
    });
    module.map_err(FlowError::reading(path))
}

/// How many cells there are of each kind. Those with a `$` are Yosys's bookkeeping.
pub(super) fn cell_counts(module: &Module) -> BTreeMap<String, u64> {
    let mut counts = BTreeMap::new();
    for (_, cell) in (module.cells.0.iter()).filter(|(_, cell)| !cell.kind.starts_with('$')) {
        *counts.entry(cell.kind.clone()).or_default() += 1;
    }
    counts
}

/// Reads the sources, and runs `script`.
pub(super) fn run(folder: &Folder, script: &str, log_name: &str) -> Result<Log, FlowError> {
    let mut yosys = match folder.platform().fpga.family {
        _ if folder.users.is_some() => Tool::PortableYosys,
        Family::Ice40 | Family::Gowin => any_yosys(),
        _ => Tool::Yosys,
    }
    .find()?
    .command();
    yosys.args(["-p", script]);
    // Sources are arguments, not part of the script, and the `./` keeps one from being an option.
    yosys.args(
        folder
            .sources
            .iter()
            .map(|source| Path::new(".").join(source)),
    );
    run_in(folder, &mut yosys, log_name)
}
