//! From FASM to a `.bit`, with Project X-Ray's database and its `xc7frames2bit`.

use std::env;
use std::path::{self, Path, PathBuf};

use rust_hdl_bsp_arty::Board;

use super::tool::toolchain_folder;
use super::work::{WorkFile, run_in};
use super::{Bitstream, FlowError, Tool, fasm};
use crate::emit::{Folder, remove_if_present, write_whole};

/// The `artix7` folder of Project X-Ray's database: under `$PRJXRAY_DB_DIR`, beside
/// `xc7frames2bit`, or where [`install`](super::install) put it.
pub fn xray_database() -> Result<PathBuf, FlowError> {
    const VARIABLE: &str = "PRJXRAY_DB_DIR";
    let chosen = env::var_os(VARIABLE).and_then(|folder| path::absolute(folder).ok());
    let prefixes = [
        (Tool::Frames2Bit.find().ok())
            .and_then(|tool| Some(tool.path().parent()?.parent()?.to_owned())),
        toolchain_folder().map(|folder| folder.join("usr")),
    ];
    (chosen.into_iter())
        .chain(
            prefixes
                .into_iter()
                .flatten()
                .map(|prefix| prefix.join(DATABASE)),
        )
        .map(|folder| folder.join(FAMILY))
        .find(|folder| {
            Board::ALL
                .iter()
                .any(|board| part_file(folder, *board).is_file())
        })
        .ok_or(FlowError::MissingData {
            what: "Project X-Ray's database",
            variable: VARIABLE,
        })
}

/// Under a prefix such as `/usr`.
pub(super) const DATABASE: &str = "share/prjxray/database";
pub(super) const FAMILY: &str = "artix7";

/// The die inside the board's FPGA. A 35T is a 50T that Vivado will not fill.
pub(super) fn fabric(board: Board) -> &'static str {
    match board {
        Board::A7_100 => "xc7a100t",
        Board::A7_35 => "xc7a50t",
    }
}

fn part_file(database: &Path, board: Board) -> PathBuf {
    database.join(board.part()).join("part.yaml")
}

/// Assembles `fasm`, exactly as given, for the folder's board. Only the work folder is written.
pub fn assemble(folder: &Folder, fasm: &str) -> Result<Bitstream, FlowError> {
    let mut frames2bit = Tool::Frames2Bit.find()?.command();
    let database = xray_database()?;
    let frames = WorkFile::fresh(folder, "frames.txt")?;
    let output = WorkFile::fresh(folder, "bitstream.tmp")?;
    write_whole(
        &frames.path,
        fasm::assemble(fasm, &database, fabric(folder.board))?.to_string(),
    )?;

    frames2bit
        .arg("--part_file")
        .arg(part_file(&database, folder.board));
    frames2bit.args(["--part_name", folder.board.part()]);
    frames2bit.args([
        "--frm_file",
        &frames.argument,
        "--output_file",
        &output.argument,
    ]);
    let log = run_in(folder, &mut frames2bit, "xc7frames2bit.log")?.succeeded()?;

    // It exits with 0 even when it has written nothing.
    let bitstream =
        Bitstream::read(&output.path).map_err(|error| log.failure(&error.to_string()))?;
    remove_if_present(&output.path)?;
    Ok(bitstream)
}
