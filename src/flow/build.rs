//! A whole build, by any toolchain, and its report.

use std::collections::BTreeMap;

use sha2::{Digest, Sha256};

use super::family::Flow;
use super::gowin::Gowin;
use super::ice40::Ice40;
use super::quartus::Quartus;
use super::report::Report;
use super::vivado;
use super::xilinx::{self, Xilinx};
use crate::board::{Family, Platform};
use crate::config::ConfigError;
use crate::emit::{Folder, Results, Staged};
use crate::tools::{FlowError, Progress, Tool};

/// The programs that make a bitstream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Toolchain {
    /// The open toolchain if it is installed, and otherwise the vendor's.
    #[default]
    Auto,
    /// Yosys, nextpnr, and Project X-Ray, IceStorm or Apicula.
    Open,
    /// AMD Vivado.
    Vivado,
}

impl Toolchain {
    /// The open toolchain's programs for the Arty.
    pub const OPEN_TOOLS: [Tool; 3] = xilinx::TOOLS;

    /// Checks that it is all there for the Arty, and settles [`Toolchain::Auto`] on one of the others.
    pub fn find(self) -> Result<Toolchain, FlowError> {
        self.find_for(&Platform::default())
    }

    /// The same for any board. Quartus has no name but `Auto`.
    pub(crate) fn find_for(self, board: &Platform) -> Result<Toolchain, FlowError> {
        self.installed(board).map(|(toolchain, _)| toolchain)
    }

    /// The programs that a build would use, or else the first choice. Refuses a board that this
    /// toolchain can never build for.
    pub(crate) fn tools_for(self, board: &Platform) -> Result<&'static [Tool], FlowError> {
        let first = self.flows(board)?[0];
        Ok(self.installed(board).unwrap_or(first).1.tools())
    }

    fn installed(self, board: &Platform) -> Result<Choice, FlowError> {
        let flows = self.flows(board)?;
        let found = flows.iter().find(|(_, flow)| flow.find().is_ok());
        (found.copied()).map_or_else(|| flows[0].1.find().and(Ok(flows[0])), Ok)
    }

    /// At least one, the first choice first.
    fn flows(self, board: &Platform) -> Result<Vec<Choice>, ConfigError> {
        use Toolchain::*;
        let (all, builder): (&[Choice], _) = match board.fpga.family {
            Family::Xc7 => (&[(Open, &Xilinx), (Vivado, &vivado::Vivado)], ""),
            Family::Ice40 => (&[(Open, &Ice40)], "the open toolchain builds for it"),
            Family::Gowin => (&[(Open, &Gowin)], "the open toolchain builds for it"),
            Family::Intel => (&[(Auto, &Quartus)], "Quartus builds for it"),
            Family::Spartan => (&[], "ISE builds for it, from the files of `lcdgen emit`"),
        };
        let flows = (all.iter().copied()).filter(|(name, _)| self == Auto || self == *name);
        let hint = if all.is_empty() {
            ""
        } else {
            ": leave out --toolchain"
        };
        Some(Vec::from_iter(flows))
            .filter(|flows| !flows.is_empty())
            .ok_or_else(|| ConfigError::new(board, format!("only {builder}{hint}")))
    }
}

type Choice = (Toolchain, &'static dyn Flow);

/// Builds [`Folder::bitstream`]. An old one stays until the new one is whole, unless its sources have
/// changed.
pub fn build(
    folder: &Folder,
    toolchain: Toolchain,
    progress: Progress,
) -> Result<Report, FlowError> {
    let board = folder.platform();
    toolchain.flows(&board)?;
    if !folder.path.join(folder.constraints_name()).is_file() {
        return Err(FlowError::NoPins(folder.top.clone()));
    }
    let results = Results::of(&folder.path, &folder.top);
    results.check_way_for(&folder.bitstream())?;
    let sources = results.digests(folder.inputs());
    match results.exist() {
        true => results.remove_if_outdated(Some(&sources))?,
        // Nothing says what such a bitstream was made from.
        false => results.remove()?,
    }

    let (_, flow) = toolchain.installed(&board)?;
    flow.prepare(&board, progress)?;
    let built = flow.build(folder, progress)?;
    let pinned = |&tool: &Tool| match tool {
        Tool::Yosys if folder.users.is_some() => Tool::PortableYosys,
        _ => tool,
    };
    let tools = Vec::from_iter(flow.tools().iter().map(pinned));
    let versions = versions(&tools);
    let remark = |tool: &Tool| tool.remark_on(versions.get(tool.name())?);
    let report = Report {
        bitstream: folder.bitstream(),
        board: board.name,
        area: built.area,
        fmax_mhz: built.fmax_mhz,
        payload_sha256: format!("{:x}", Sha256::digest(built.payload)),
        remarks: tools.iter().filter_map(remark).collect(),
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
