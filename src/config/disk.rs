//! The one way by which files come in. `host` has the real disk, and a zip file can lie over it.

use std::ffi::OsString;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};

/// What a path leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    File,
    Folder,
    /// Such as a device, a pipe, or a link that has not been followed.
    Other,
}

pub trait Stream: Read + Seek + Send {}

impl<T: Read + Seek + Send> Stream for T {}

/// Files that can be read. An empty path is the working folder.
pub trait Disk: Send + Sync {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>>;

    /// What a folder holds, in any order. Links are not followed.
    fn list(&self, folder: &Path) -> Vec<(OsString, Entry)>;

    /// The one path that has no link and no `..` in it, and what is there.
    fn resolve(&self, path: &Path) -> io::Result<(PathBuf, Entry)>;

    /// Up to `most` bytes from the start of a file.
    fn read(&self, path: &Path, most: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.open(path)?.take(most).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// A whole file. One past the limit is refused at once, however long it is.
    fn read_whole(&self, path: &Path, most_megabytes: u64) -> Result<Vec<u8>, String> {
        let most = most_megabytes * 1_000_000;
        match self.read(path, most + 1) {
            Err(error) => Err(format!("cannot read it: {error}")),
            Ok(bytes) if bytes.len() as u64 > most => {
                Err(format!("it is larger than {most_megabytes} MB"))
            }
            Ok(bytes) => Ok(bytes),
        }
    }

    fn is(&self, entry: Entry, path: &Path) -> bool {
        self.resolve(path).is_ok_and(|found| found.1 == entry)
    }
}
