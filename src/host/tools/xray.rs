//! Where Project X-Ray's database is.

use std::env;
use std::path::{self, Path, PathBuf};

use super::cache::toolchain_folder;
use crate::board::Board;
use crate::job::{FlowError, Tool};

/// The `artix7` folder of Project X-Ray's database: under `$PRJXRAY_DB_DIR`, beside
/// `xc7frames2bit`, or where the installer put it.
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
            Board::built_in()
                .iter()
                .any(|board| has_part(folder, &board.fpga.part))
        })
        .ok_or_else(|| missing_data("Project X-Ray's database", VARIABLE))
}

/// The file of `part` for openXC7's nextpnr.
pub(crate) fn openxc7_chip_database(part: &str) -> Result<PathBuf, FlowError> {
    const VARIABLE: &str = "ARTIX7_CHIPDB";
    let name = format!("{}.bin", part.split('-').next().unwrap_or(part));
    env::var_os(VARIABLE)
        .and_then(|folder| path::absolute(PathBuf::from(folder).join(name)).ok())
        .filter(|file| file.is_file())
        .ok_or_else(|| missing_data("nextpnr-xilinx's chip database for this board", VARIABLE))
}

fn missing_data(what: &str, variable: &str) -> FlowError {
    FlowError::Unable(format!(
        "cannot find {what}: set {variable} to its folder, or run `lcdgen doctor --install`"
    ))
}

/// Under a prefix such as `/usr`.
pub(crate) const DATABASE: &str = "share/prjxray/database";
pub(crate) const FAMILY: &str = "artix7";

/// An install keeps the parts of these, in every package and grade.
pub(crate) const INSTALLED_DEVICES: [&str; 3] = ["xc7a35t", "xc7a50t", "xc7a100t"];
/// A die's tiles, which a build needs, and their wires, which reading a bitstream back does.
pub(crate) const DIE_FILES: [&str; 2] = ["tilegrid.json", "tileconn.json"];

pub(crate) fn has_part(database: &Path, part: &str) -> bool {
    database.join(part).join("part.yaml").is_file()
}
