//! Files and folders that must not outlive the run, however it ends.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, io, mem};

static LIVE: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A path that is removed when this is dropped, or by [`Temporary::remove_all`].
#[derive(Debug)]
pub struct Temporary(PathBuf);

impl Temporary {
    /// Takes charge of what `make` creates.
    pub fn new(make: impl FnOnce() -> io::Result<PathBuf>) -> io::Result<Temporary> {
        let mut live = live();
        let path = make()?;
        live.push(path.clone());
        Ok(Temporary(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Lets it stay after all.
    pub fn keep(&self) {
        live().retain(|path| *path != self.0);
    }

    /// For a process that is about to end: a thread that then touches a temporary waits for ever.
    pub fn remove_all() {
        let live = live();
        live.iter().for_each(|path| remove(path));
        mem::forget(live);
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        (live().extract_if(.., |path| *path == self.0)).for_each(|path| remove(&path));
    }
}

fn live() -> MutexGuard<'static, Vec<PathBuf>> {
    LIVE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A program that was just killed may still add a last file to a folder.
fn remove(path: &Path) {
    const TRIES: usize = 3;
    let once = || fs::remove_file(path).or_else(|_| fs::remove_dir_all(path));
    (0..TRIES).any(|_| once().is_ok());
}
