//! What every flow is given, and what it hands back.

use std::path::PathBuf;

use super::report::{Area, Verified};
use crate::config::disk::Disk;
use crate::emit::Folder;
use crate::job::{FlowError, Job, Runner, Tool};

/// A design's folder, and what runs tools in it.
pub struct Site<'a> {
    pub folder: &'a Folder,
    pub disk: &'a dyn Disk,
    pub runner: &'a dyn Runner,
    pub yosys: Tool,
    /// Project X-Ray's, for the open flow of the 7 series.
    pub database: PathBuf,
    /// The chip's file, if that flow has openXC7's nextpnr.
    pub chip_database: Option<PathBuf>,
}

impl Site<'_> {
    /// A file in the work folder. The name holds nothing of the user's path, and is safe in a script.
    pub(crate) fn work(&self, name: &str) -> String {
        format!("{}/{name}", self.folder.work_name())
    }

    pub(super) fn job(&self, tool: Tool, log: &str) -> Job {
        Job::new(tool, self.work(log))
    }

    /// One of the folder's files.
    pub(crate) fn read(&self, name: &str) -> Result<Vec<u8>, FlowError> {
        let path = self.folder.path.join(name);
        self.disk
            .read(&path, u64::MAX)
            .map_err(FlowError::reading(&path))
    }
}

/// What a flow hands back.
pub struct Built {
    pub file: Vec<u8>,
    /// The part of the file that the chip receives.
    pub payload: Vec<u8>,
    pub area: Option<Area>,
    pub fmax_mhz: Option<f64>,
    pub verified: Verified,
    pub remarks: Vec<String>,
}

impl Built {
    /// For a file that has no header.
    pub(super) fn unchecked(file: Vec<u8>, area: Option<Area>, fmax_mhz: Option<f64>) -> Built {
        Built {
            payload: file.clone(),
            file,
            area,
            fmax_mhz,
            verified: Verified::default(),
            remarks: Vec::new(),
        }
    }
}
