//! A whole build, by any toolchain, and its report.

#[cfg(test)]
mod tests;
mod toolchain;

use std::collections::BTreeMap;
use std::fs;

use sha2::{Digest, Sha256};

pub use self::toolchain::Toolchain;
use super::RealDisk;
use super::files::{Results, Staged, remove_if_present, write_whole};
use super::tools::tool::OPENXC7_NEXTPNR;
use super::tools::xray::{has_part, openxc7_chip_database};
use super::tools::{Progress, xray_database};
use crate::config::ConfigError;
use crate::emit::Folder;
use crate::flow::Report;
use crate::flow::family::Flow;
use crate::flow::site::{Built, Site};
use crate::host::workshop::Workshop;
use crate::job::{FlowError, Tool};

/// Builds [`Folder::bitstream`]. An old one stays until the new one is whole, unless its sources have
/// changed.
pub fn build(
    folder: &Folder,
    toolchain: Toolchain,
    progress: Progress,
) -> Result<Report, FlowError> {
    let board = &folder.board;
    toolchain.flows(board)?;
    if !folder.path.join(folder.constraints_name()).is_file() {
        let cause =
            "it has no pins, so it has no bitstream: it is a core, or its clock is not the board's";
        return Err(ConfigError::new(&folder.top, cause).into());
    }
    let results = Results::of(&folder.path, &folder.top);
    results.check_way_for(&folder.bitstream())?;
    let sources = results.digests(folder.inputs());
    match results.exist() {
        true => results.remove_if_outdated(Some(&sources))?,
        // Nothing says what such a bitstream was made from.
        false => results.remove()?,
    }

    let flow = toolchain.installed(board)?;
    let built = keeping_svf(folder, || {
        at_site(folder, flow, progress, |site| flow.build(site))
    })?;
    let tools = flow.tools(folder.users.is_some());
    let versions = versions(&tools);
    let remark = |tool: &Tool| tool.remark_on(versions.get(tool.name())?);
    let report = Report {
        bitstream: folder.bitstream(),
        board: board.name.clone(),
        area: built.area,
        fmax_mhz: built.fmax_mhz,
        payload_sha256: format!("{:x}", Sha256::digest(built.payload)),
        remarks: tools
            .iter()
            .filter_map(remark)
            .chain(built.remarks)
            .collect(),
        versions,
        verified: built.verified,
        sources,
    };
    let text = format!("{:#}\n", serde_json::json!(report));
    let files = [
        Staged::with(&results.report, text.as_bytes())?,
        Staged::with(&report.bitstream, &built.file)?,
    ];
    // One for another family would outlive its report.
    if !report.bitstream.exists() {
        results.remove()?;
    }
    files.into_iter().try_for_each(Staged::commit)?;
    Ok(report)
}

/// Does `work` with what `flow` needs of this machine.
pub fn at_site<T>(
    folder: &Folder,
    flow: Flow,
    progress: Progress,
    work: impl FnOnce(&Site) -> Result<T, FlowError>,
) -> Result<T, FlowError> {
    let mut site = Site {
        folder,
        disk: &RealDisk,
        runner: &Workshop::new(Some(&folder.path), progress),
        yosys: flow.tools(folder.users.is_some())[0],
        database: Default::default(),
        chip_database: None,
    };
    if flow == Flow::Xilinx {
        let part = &folder.board.fpga.part;
        site.database = xray_database()?;
        if !has_part(&site.database, part) {
            return Err(FlowError::Unable(format!(
                "Project X-Ray's database here has no {part}: build with --toolchain vivado, or set PRJXRAY_DB_DIR to a whole one"
            )));
        }
        let is_openxc7 = Tool::Nextpnr.find()?.is_named(OPENXC7_NEXTPNR);
        site.chip_database = is_openxc7
            .then(|| openxc7_chip_database(part))
            .transpose()?;
    }
    work(&site)
}

/// A bitstream of Quartus's that stays is loaded from its SVF, which Quartus writes in place.
fn keeping_svf(
    folder: &Folder,
    build: impl FnOnce() -> Result<Built, FlowError>,
) -> Result<Built, FlowError> {
    let svf = folder
        .path
        .join(folder.work_name())
        .join(format!("{}.svf", folder.top));
    let last = fs::read(&svf).ok().filter(|_| folder.bitstream().exists());
    build().or_else(|error| {
        last.map_or_else(|| remove_if_present(&svf), |bytes| write_whole(&svf, bytes))
            .and(Err(error))
    })
}

fn versions(tools: &[Tool]) -> BTreeMap<String, String> {
    let programs = tools
        .iter()
        .filter_map(|tool| Some((tool.name(), tool.find().ok()?)));
    let mut versions: BTreeMap<_, _> = programs
        .filter_map(|(name, program)| Some((name.to_owned(), program.version()?)))
        .collect();
    versions.insert(
        env!("CARGO_PKG_NAME").to_owned(),
        env!("CARGO_PKG_VERSION").to_owned(),
    );
    versions
}
