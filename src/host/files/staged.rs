//! Writing a file so that a reader never sees half of it.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::temporary::Temporary;
use crate::job::FlowError;

/// Replaces `path` with `bytes`, or leaves it as it was. Its folder must exist.
pub fn write_whole(path: impl AsRef<Path>, bytes: impl AsRef<[u8]>) -> Result<(), FlowError> {
    Staged::with(path.as_ref(), bytes.as_ref())?.commit()
}

/// A file that is written beside its destination. Dropped, it leaves nothing behind.
pub struct Staged {
    pub file: File,
    /// `None` for a device or a pipe, such as /dev/stdout, which a rename would replace.
    temporary: Option<Temporary>,
    destination: PathBuf,
}

impl Staged {
    pub fn new(path: &Path) -> Result<Staged, FlowError> {
        // Through a symbolic link, it is the target that changes.
        let destination = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let beside = || {
            let folder = destination.parent().unwrap_or(Path::new("."));
            // `make_in`, unlike `tempfile_in`, gives the permissions of any other new file.
            let made = (tempfile::Builder::new().prefix(".lcdgen"))
                .make_in(folder, |name| File::create_new(name))?;
            Ok(made.keep()?.1)
        };
        let is_special = fs::metadata(path).is_ok_and(|found| !found.is_file());
        let temporary = (!is_special).then(|| Temporary::new(beside));
        let temporary = temporary.transpose().map_err(FlowError::writing(path))?;
        let file = File::create(temporary.as_ref().map_or(path, Temporary::path));
        Ok(Staged {
            file: file.map_err(FlowError::writing(path))?,
            temporary,
            destination,
        })
    }

    pub fn with(path: &Path, bytes: &[u8]) -> Result<Staged, FlowError> {
        let mut staged = Staged::new(path)?;
        staged
            .file
            .write_all(bytes)
            .map_err(FlowError::writing(path))?;
        Ok(staged)
    }

    pub fn commit(self) -> Result<(), FlowError> {
        // Windows cannot rename a file that is open.
        let Self {
            temporary,
            destination,
            ..
        } = { self };
        (temporary.iter())
            .try_for_each(|temporary| fs::rename(temporary.path(), &destination))
            .map_err(FlowError::writing(&destination))
    }
}

pub fn create_folder(path: &Path) -> Result<(), FlowError> {
    fs::create_dir_all(path).map_err(FlowError::writing(path))
}

pub fn remove_if_present(path: &Path) -> Result<(), FlowError> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome.map_err(FlowError::writing(path)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_replaced_and_nothing_else_is_left() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("out.txt");
        write_whole(&path, "a longer first version").unwrap();
        write_whole(&path, "second").unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "second");
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 1);
    }

    #[test]
    fn a_failure_names_the_path_that_was_asked_for() {
        let dir = tempfile::tempdir().unwrap();
        for path in [dir.path().join("absent/out.txt"), dir.path().to_owned()] {
            let error = write_whole(&path, "text").unwrap_err();
            assert!(matches!(error, FlowError::Write { path: named, .. } if named == path));
        }
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_a_link_and_permissions_are_ordinary() {
        let dir = tempfile::tempdir().unwrap();
        let [target, link] = ["target", "link"].map(|name| dir.path().join(name));
        fs::write(&target, "old").unwrap();
        let ordinary = fs::metadata(&target).unwrap().permissions();
        std::os::unix::fs::symlink(&target, &link).unwrap();
        write_whole(&link, "new").unwrap();
        assert_eq!(fs::read_to_string(&target).unwrap(), "new");
        assert_eq!(fs::metadata(&target).unwrap().permissions(), ordinary);
    }
}
