//! Where a design's files are, and what they are called.

use std::path::PathBuf;

use super::user_design::UsersOwn;
use crate::board::Board;

/// A design on disk.
#[derive(Clone, Debug)]
pub struct Folder {
    pub path: PathBuf,
    /// Known to be an identifier, and so safe in any script.
    pub(crate) top: String,
    pub board: Board,
    /// The Verilog and SystemVerilog files, each absolute or relative to `path`.
    pub sources: Vec<String>,
    /// The files that lcdgen wrote there.
    pub written: Vec<PathBuf>,
    /// Its copies of those that had been edited.
    pub kept: Vec<PathBuf>,
    /// Such a design has short paths, and leaves the 7 series' block RAM to others.
    pub(crate) is_ready_made: bool,
    /// The rest of a user's own design, for Vivado.
    pub(crate) users: Option<UsersOwn>,
}

impl Folder {
    /// Where a build leaves the bitstream.
    pub fn bitstream(&self) -> PathBuf {
        let kind = self.board.fpga.bitstream();
        self.path.join(format!("{}.{kind}", self.top))
    }

    /// What places the pins. A user's own file may well be called `TOP.xdc`, and stand in this folder.
    pub(crate) fn constraints_name(&self) -> String {
        let kind = self.board.fpga.family.constraints();
        match self.users {
            Some(_) => format!("{}/pins.{kind}", self.work_name()),
            None => format!("{}.{kind}", self.top),
        }
    }

    /// The files that a bitstream is made from, each absolute or relative to `path`.
    #[doc(hidden)]
    pub fn inputs(&self) -> Vec<String> {
        match &self.users {
            Some(it) => it.originals.clone(),
            None => [&self.sources[..], &[self.constraints_name()]].concat(),
        }
    }

    /// The subfolder for logs and intermediate files.
    pub(crate) fn work_name(&self) -> String {
        format!("{}.work", self.top)
    }
}
