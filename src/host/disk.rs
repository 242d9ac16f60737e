//! The machine's own files.

use std::ffi::OsString;
use std::fs::{self, File, FileType};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::config::disk::{Disk, Entry, Stream};

pub struct RealDisk;

impl RealDisk {
    pub fn shared() -> Arc<dyn Disk> {
        Arc::new(Self)
    }
}

impl Disk for RealDisk {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        Ok(Box::new(File::open(path)?))
    }

    fn list(&self, folder: &Path) -> Vec<(OsString, Entry)> {
        let entries = fs::read_dir(Path::new(".").join(folder))
            .into_iter()
            .flatten()
            .flatten();
        entries
            .map(|it| (it.file_name(), it.file_type().map_or(Entry::Other, entry)))
            .collect()
    }

    fn resolve(&self, path: &Path) -> io::Result<(PathBuf, Entry)> {
        let real = path.canonicalize()?;
        let kind = fs::metadata(&real)?.file_type();
        Ok((real, entry(kind)))
    }
}

fn entry(kind: FileType) -> Entry {
    match (kind.is_file(), kind.is_dir()) {
        (true, _) => Entry::File,
        (_, true) => Entry::Folder,
        _ => Entry::Other,
    }
}
