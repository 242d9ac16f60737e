//! A whole build, by either toolchain, and its report.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;

use serde::Serialize;
use sha2::{Digest, Sha256};

use super::work::WorkFile;
use super::{Bitstream, FlowError, Progress, Tool, fasm, nextpnr, vivado, xray, yosys};
use crate::emit::{Folder, remove_if_present, write_whole};

/// The programs that make a bitstream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Toolchain {
    /// The open toolchain if it is installed, and otherwise Vivado.
    #[default]
    Auto,
    /// Yosys, nextpnr and Project X-Ray.
    Open,
    /// AMD Vivado.
    Vivado,
}

impl Toolchain {
    /// The open toolchain's programs.
    pub const OPEN_TOOLS: [Tool; 3] = [Tool::Yosys, Tool::Nextpnr, Tool::Frames2Bit];

    /// Checks that it is all there, and settles [`Toolchain::Auto`] on one of the others.
    pub fn find(self) -> Result<Toolchain, FlowError> {
        match self {
            Toolchain::Auto => {
                (Toolchain::Open.find()).or_else(|lack| Toolchain::Vivado.find().or(Err(lack)))
            }
            Toolchain::Open => {
                for tool in Toolchain::OPEN_TOOLS {
                    tool.find()?;
                }
                xray::xray_database().and(Ok(self))
            }
            Toolchain::Vivado => Tool::Vivado.find().and(Ok(self)),
        }
    }
}

/// The logic that a design takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Area {
    pub luts: u64,
    pub flip_flops: u64,
}

/// What a build made, and with what. It is also saved as `TOP.report.json`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    #[serde(skip)]
    pub bitstream: PathBuf,
    pub board: &'static str,
    /// `None` if Vivado's own report could not be read.
    pub area: Option<Area>,
    /// `None` if no path runs between two registers.
    pub fmax_mhz: Option<f64>,
    pub payload_sha256: String,
    /// The version of each program that tells it.
    pub versions: BTreeMap<String, String>,
}

/// What either toolchain hands back.
pub(super) struct Built {
    pub bitstream: Bitstream,
    pub area: Option<Area>,
    pub fmax_mhz: Option<f64>,
}

/// Builds `TOP.bit`. After any failure, timing included, there is no such file, not even an old one.
pub fn build(
    folder: &Folder,
    toolchain: Toolchain,
    progress: Progress,
) -> Result<Report, FlowError> {
    if !folder.path.join(folder.xdc_name()).is_file() {
        return Err(FlowError::NoPins(folder.top.clone()));
    }
    let report_path = folder.path.join(format!("{}.report.json", folder.top));
    remove_if_present(&folder.bitstream())?;
    remove_if_present(&report_path)?;

    let (built, tools) = match toolchain.find()? {
        Toolchain::Vivado => (vivado::build(folder, progress)?, &[Tool::Vivado][..]),
        _ => (open_build(folder, progress)?, &Toolchain::OPEN_TOOLS[..]),
    };
    let report = Report {
        bitstream: folder.bitstream(),
        board: folder.board.name(),
        area: built.area,
        fmax_mhz: built.fmax_mhz,
        payload_sha256: format!("{:x}", Sha256::digest(built.bitstream.payload())),
        versions: versions(tools),
    };
    write_whole(&report_path, format!("{:#}\n", serde_json::json!(report)))?;
    write_whole(&report.bitstream, built.bitstream.file())?;
    Ok(report)
}

fn open_build(folder: &Folder, progress: Progress) -> Result<Built, FlowError> {
    progress("Synthesising with Yosys");
    let netlist = yosys::synthesize(folder)?;

    progress("Placing and routing with nextpnr");
    let routed = nextpnr::place_and_route(folder, None)?;

    progress("Assembling the bitstream");
    let fasm_path = WorkFile::new(folder, nextpnr::FASM).path;
    let fasm = fs::read_to_string(&fasm_path).map_err(FlowError::reading(&fasm_path))?;
    let repaired = fasm::repair_tristates(&fasm)?;
    write_whole(&fasm_path, &repaired)?;
    let bitstream = xray::assemble(folder, &repaired)?;
    Ok(Built {
        bitstream,
        area: Some(netlist.area()),
        fmax_mhz: routed.fmax_mhz,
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
