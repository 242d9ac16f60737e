//! What can go wrong between a design's files and the board.

use std::io;
use std::path::{Path, PathBuf};

use rust_hdl_bsp_arty::Board;

use super::{BitstreamError, FasmError, InstallError, Tool};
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
    #[error("cannot start {program:?}: {cause}")]
    Start { program: PathBuf, cause: io::Error },
    #[error("{tool} failed: {line}\nIts log is {log:?}")]
    Failed {
        tool: String,
        line: String,
        log: PathBuf,
    },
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
    pub(super) fn reading<E: Into<io::Error>>(path: &Path) -> impl FnOnce(E) -> FlowError {
        move |cause| FlowError::Read {
            path: path.to_owned(),
            cause: cause.into(),
        }
    }
}
