//! Which of a folder's files are lcdgen's. It replaces and removes no other, and keeps any edits.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use super::{Results, Staged, create_folder, remove_if_present, write_whole};
use crate::config::ConfigError;
use crate::emit::signature::{Signed, sealed};
use crate::emit::{Files, Folder};
use crate::job::FlowError;

impl Folder {
    /// Writes all of `files` or none, and removes those with no text. If that changes the design, its
    /// old bitstream goes.
    pub(crate) fn write_all(&mut self, files: Files) -> Result<(), FlowError> {
        let (mut due, mut outdated, mut edited, mut is_changed) =
            (Vec::new(), Vec::new(), Vec::new(), false);
        for (name, text) in files {
            let (path, text) = (self.path.join(&name), text.as_deref().map(sealed));
            let old = text_of(&path);
            // Tops in one folder share the Tcl scripts. Any other file with another top's banner is a
            // copy that the user has made their own.
            let is_shared = text.is_some() && !name.starts_with(&format!("{}.", self.top));
            match Signed::of(&old).filter(|it| is_shared || it.is_for(&self.top)) {
                None if text.is_some() && holds_something(&path) => {
                    return Err(foreign(&path));
                }
                None => {}
                Some(old) => {
                    let new = text.as_deref().and_then(Signed::of);
                    let differs = new.is_none_or(|it| !it.says_the_same_as(&old));
                    is_changed |= differs && text.is_some() && old.is_for(&self.top);
                    edited.extend((differs && old.is_edited()).then(|| path.clone()));
                    outdated.extend(text.is_none().then(|| path.clone()));
                }
            }
            due.extend(text.map(|it| (path, it)));
        }

        create_folder(&self.path)?;
        let staged = due
            .iter()
            .map(|(path, text)| Staged::with(path, text.as_bytes()));
        let staged = staged.collect::<Result<Vec<_>, _>>()?;
        self.kept = edited
            .iter()
            .map(|it| keep_copy(it))
            .collect::<Result<_, _>>()?;
        if is_changed {
            Results::of(&self.path, &self.top).remove()?;
        }
        staged.into_iter().try_for_each(Staged::commit)?;
        outdated.iter().try_for_each(|it| remove_if_present(it))?;
        self.written = due.into_iter().map(|it| it.0).collect();
        Ok(())
    }
}

/// As `NAME.edited`, or with a number after that. No tool takes such a file for a source.
pub(super) fn keep_copy(path: &Path) -> Result<PathBuf, FlowError> {
    let bytes = fs::read(path).map_err(FlowError::writing(path))?;
    let numbers = std::iter::once(String::new()).chain((2..).map(|it: u64| it.to_string()));
    let mut names = numbers.map(|number| {
        let mut name = path.as_os_str().to_owned();
        name.push(format!(".edited{number}"));
        PathBuf::from(name)
    });
    let copy = names
        .find(|it| it.symlink_metadata().is_err())
        .expect("there is no last number");
    write_whole(&copy, bytes).map(|()| copy)
}

pub(super) fn foreign(path: &Path) -> FlowError {
    let cause =
        "it was not written by lcdgen, so it is left alone: move it, or choose another --out";
    ConfigError::new(format!("{path:?}"), cause).into()
}

pub(super) fn holds_something(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() || found.len() > 0)
}

/// Empty for anything but a readable file. One that is cut short here counts as edited.
pub(crate) fn text_of(path: &Path) -> String {
    const LONGEST: u64 = 1 << 26;
    let mut bytes = Vec::new();
    if path.is_file() {
        let _ = File::open(path).and_then(|file| file.take(LONGEST).read_to_end(&mut bytes));
    }
    String::from_utf8_lossy(&bytes).into_owned()
}
