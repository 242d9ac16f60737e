//! What can go wrong between a design's files and the board.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rust_hdl_bsp_arty::Board;

use super::Tool;
use crate::bench::BenchError;
use crate::config::ConfigError;
use crate::emit::{EmitError, WriteError};

/// Why a build, an install or the programming of a board stopped.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum FlowError {
    #[error("{} is not installed: {}", .0.name(), .0.advice())]
    Missing(Tool),
    #[error("cannot find {what}: set {variable} to its folder, or run `lcdgen doctor --install`")]
    MissingData {
        what: &'static str,
        variable: &'static str,
    },
    #[error(
        "Project X-Ray's database here has no {0}: build with --toolchain vivado, or set PRJXRAY_DB_DIR to a whole one"
    )]
    NoSuchPart(String),
    #[error("cannot start {program:?}: {cause}")]
    Start { program: PathBuf, cause: io::Error },
    #[error("{tool} failed: {line}\nIts log is {log:?}")]
    Failed {
        tool: String,
        line: String,
        log: PathBuf,
    },
    #[error("{tool} had not finished after {} s, and was stopped", limit.as_secs_f64())]
    TimedOut { tool: String, limit: Duration },
    #[error("cannot read {path:?}: {cause}")]
    Read { path: PathBuf, cause: io::Error },
    /// A tool's words on an error in the user's own source.
    #[error("{0}")]
    BadVerilog(String),
    #[error(transparent)]
    Config(#[from] ConfigError),
    #[error(transparent)]
    Bench(#[from] BenchError),
    #[error(transparent)]
    Emit(#[from] EmitError),
    #[error("{0} has no pins, so it has no bitstream")]
    NoPins(String),
    #[error(
        "timing failed: the design reaches {fmax_mhz:.1} MHz and its clock is {clock_mhz:.1} MHz\nThe slowest path is in {log:?}"
    )]
    Timing {
        fmax_mhz: f64,
        clock_mhz: f64,
        log: PathBuf,
    },
    /// Which step changed the design's meaning, and where.
    #[error("{0}: {1}\nA tool has miscompiled the design, so no bitstream is left")]
    Miscompiled(&'static str, String),
    #[error(transparent)]
    Fasm(#[from] FasmError),
    #[error("{path:?} {problem}")]
    BadBitstream {
        path: PathBuf,
        problem: BitstreamError,
    },
    #[error("no board answers ({line})\n{causes}")]
    NoBoard { line: String, causes: &'static str },
    #[error(
        "the bitstream is for {file}, but the board is an {chip}: build it with --board {chip}"
    )]
    WrongBoard { file: Board, chip: Board },
    #[error("the chip with IDCODE {0:#010x} is not an Arty A7's FPGA")]
    UnknownChip(u32),
    #[error("the chip with IDCODE {idcode:#010x} is not the FPGA of the {board}")]
    OtherChip { idcode: u32, board: String },
    #[error(transparent)]
    Install(#[from] InstallError),
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl FlowError {
    /// Whether the request was at fault, and not a tool, the machine or the board.
    pub fn is_bad_input(&self) -> bool {
        use FlowError::*;
        matches!(
            self,
            BadVerilog(_)
                | Config(_)
                | Bench(_)
                | Emit(_)
                | NoPins(_)
                | BadBitstream { .. }
                | WrongBoard { .. }
                | Write(_)
                | Install(InstallError::BadMirror(_))
        )
    }

    /// For `map_err`.
    pub(crate) fn reading<E: Into<io::Error>>(path: &Path) -> impl FnOnce(E) -> FlowError {
        move |cause| FlowError::Read {
            path: path.to_owned(),
            cause: cause.into(),
        }
    }
}

/// Why an install cannot begin.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum InstallError {
    #[error(
        "lcdgen installs tools only on x86-64 Linux with apt, such as Debian or Ubuntu.\nTo build, put Vivado on the PATH, or Yosys, nextpnr and Project X-Ray (the openXC7 toolchain has all three). To program, get openFPGALoader. `sim` and `emit` need none of them."
    )]
    UnsupportedSystem,
    #[error(
        "apt names no Debian mirror on this machine, as is usual on Ubuntu: give one with --mirror URL"
    )]
    NoMirror,
    #[error("{0:?} is not a mirror's address: give a URL that starts with http:// or https://")]
    BadMirror(String),
    #[error("Debian's signing keys are missing: install the debian-archive-keyring package")]
    NoKeyring,
    #[error(
        "reading your own design, and building for iCE40 or Gowin, need Python 3.9 or later, with pip: install it"
    )]
    NoPython,
    #[error("there is no cache folder to install in: set HOME or XDG_CACHE_HOME")]
    NoCache,
    #[error("another lcdgen is installing tools; try again when it has finished")]
    Busy,
}

/// Why FASM cannot become frames.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum FasmError {
    #[error("cannot read line {line} of the FASM: {text:?}")]
    Syntax { line: usize, text: String },
    #[error("Project X-Ray's database has no feature {0}")]
    UnknownFeature(String),
    #[error("the FASM feature {0} has a bit outside its tile")]
    OutsideTile(String),
    #[error("the FASM features {0} and {1} need opposite values of one bit")]
    Conflict(String, String),
    #[error("the FASM feature {0} is for a low-voltage bank, which the open tools cannot build")]
    LowVoltageBank(String),
    #[error("the tristate pin in {0} has no output driver")]
    UndrivenTristate(String),
    #[error("the FASM sets no bit")]
    Empty,
}

/// Why a file is not a [`Bitstream`](crate::flow::Bitstream).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BitstreamError {
    #[error("cannot be read: {0}")]
    Unreadable(io::Error),
    #[error("is not a .bit file")]
    Foreign,
    #[error("is cut short")]
    Truncated,
    #[error("is for the part {0:?}, which no Arty A7 has: name its board with --board")]
    OtherPart(String),
    #[error("is not a bitstream for the {0}")]
    OtherBoard(String),
}

impl BitstreamError {
    pub(crate) fn in_file(self, path: &Path) -> FlowError {
        FlowError::BadBitstream {
            path: path.to_owned(),
            problem: self,
        }
    }
}
