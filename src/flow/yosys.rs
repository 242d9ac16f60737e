//! Running Yosys on a design's sources, for any family.

use std::collections::BTreeMap;
use std::path::Path;

use serde::de::Error;

use super::report::Area;
use super::work::{WorkFile, run_in};
use crate::board::Family;
use crate::emit::{Folder, write_whole};
use crate::import::Verilog;
use crate::import::lowering::{FIRST_VALUES, FIRST_VALUES_MAP, processes};
use crate::netlist::json::{File, Module};
use crate::tools::{FlowError, Log, Tool};

/// In the work folder: what Yosys leaves for nextpnr.
pub(super) const NETLIST: &str = "netlist.json";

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
    let first_values = first_values(folder, "first_values.v")?;
    let script = format!(
        "{first_values}{synth} -top {top} -json {}",
        netlist.argument
    );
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

/// The commands that start a user's registers as `sim` does. Ours all state their first values.
pub(super) fn first_values(folder: &Folder, map_name: &str) -> Result<String, FlowError> {
    if folder.users.is_none() {
        return Ok(String::new());
    }
    let ((name, text), map) = (FIRST_VALUES_MAP, WorkFile::fresh(folder, map_name)?);
    write_whole(&map.path, text)?;
    // The rest start at 0, or synthesis would choose whichever level saves logic.
    let commands = processes(false)
        + &format!("{FIRST_VALUES}dffunmap\ntechmap -max_iter 1 -map {name} t:$dff\n");
    let commands = commands.replace(name, &map.argument).replace('\n', "; ");
    Ok(format!("hierarchy -top {}; {commands}", folder.top))
}

/// The name of each bit of the top's ports, as nextpnr will know it. An error in the sources shows
/// here, as the user's.
pub(super) fn port_bits(folder: &Folder, verilog: &Verilog) -> Result<Vec<String>, FlowError> {
    let file = WorkFile::fresh(folder, "ports.json")?;
    let check = if verilog.has_vendors_cells() {
        ""
    } else {
        "-check"
    };
    let script = format!(
        "hierarchy {check} -top {}; proc; write_json {}",
        folder.top, file.argument
    );
    let log = run(folder, &script, "ports.log")?;
    if log.status.code() == Some(1) && log.complaint().contains("ERROR") {
        return Err(verilog.refusal(&log));
    }
    verilog.check_names(&log.succeeded()?)?;

    let module = read_module(&file.path, &folder.top)?;
    Ok(module.port_bits().map(|(_, name, _)| name).collect())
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
