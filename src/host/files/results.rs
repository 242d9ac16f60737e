//! What a build leaves: `TOP.report.json`, and the bitstream that it describes.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};

use super::ownership::{foreign, holds_something, text_of};
use super::remove_if_present;
use crate::job::FlowError;

/// The extensions of the other families' bitstreams, which users' own files may have too.
const OTHER_BITSTREAMS: [&str; 5] = ["bin", "fs", "sof", "pof", "svf"];

/// The SHA-256 of each file that a bitstream is made from, by a name that counts from its folder.
pub type Digests = BTreeMap<String, String>;

pub struct Results {
    pub report: PathBuf,
    stem: PathBuf,
}

impl Results {
    pub fn of(folder: &Path, top: &str) -> Results {
        Results {
            report: folder.join(format!("{top}.report.json")),
            stem: folder.join(top),
        }
    }

    /// Whether lcdgen has built this top here.
    pub fn exist(&self) -> bool {
        text_of(&self.report).contains("\"payload_sha256\"")
    }

    /// Refuses if a build that makes `bitstream` would replace a file of the user's.
    pub fn check_way_for(&self, bitstream: &Path) -> Result<(), FlowError> {
        let files = [
            (self.report.as_path(), self.exist()),
            (
                bitstream,
                self.bitstreams().iter().any(|ours| ours == bitstream),
            ),
        ];
        match (files.iter()).find(|(path, is_ours)| !is_ours && holds_something(path)) {
            Some((path, _)) => Err(foreign(path)),
            None => Ok(()),
        }
    }

    pub fn digests(&self, names: impl IntoIterator<Item = String>) -> Digests {
        let digest = |name: &str| digest_of(&self.stem.with_file_name(name)).unwrap_or_default();
        names
            .into_iter()
            .map(|it| (it.clone(), digest(&it)))
            .collect()
    }

    /// Removes them if a file that they were made from has changed, or is not one of `sources`.
    pub fn remove_if_outdated(&self, sources: Option<&Digests>) -> Result<(), FlowError> {
        let report: serde_json::Value =
            serde_json::from_str(&text_of(&self.report)).unwrap_or_default();
        let recorded = serde_json::from_value::<Digests>(report["sources"].clone());
        let is_current = recorded.is_ok_and(|it| match sources {
            Some(sources) => it == *sources,
            None => it == self.digests(it.keys().cloned()),
        });
        match self.exist() && !is_current {
            true => self.remove(),
            false => Ok(()),
        }
    }

    pub fn remove(&self) -> Result<(), FlowError> {
        let report = self.exist().then(|| self.report.clone());
        (self.bitstreams().into_iter().chain(report)).try_for_each(|path| remove_if_present(&path))
    }

    /// `TOP.bit` needs no report, as `build.tcl` makes it without one.
    fn bitstreams(&self) -> Vec<PathBuf> {
        let report = text_of(&self.report);
        let is_reported = |path: &PathBuf| digest_of(path).is_some_and(|it| report.contains(&it));
        let others = OTHER_BITSTREAMS.map(|extension| self.stem.with_extension(extension));
        (others.into_iter().filter(is_reported))
            .chain([self.stem.with_extension("bit")])
            .collect()
    }
}

pub(super) fn digest_of(path: &Path) -> Option<String> {
    let bytes = path.is_file().then(|| fs::read(path).ok())??;
    Some(format!("{:x}", Sha256::digest(bytes)))
}
