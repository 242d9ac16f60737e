//! A zip file that is read as a folder.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, BufReader, Cursor, ErrorKind, Read};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use zip::ZipArchive;

use crate::config::disk::{Disk, Entry, Stream};
use crate::config::user_design::{Source, UserDesign};
use crate::config::{ConfigError, quoted};

const MOST_FILES: usize = 10_000;
const MOST_MEGABYTES: u64 = 200;

/// The disk that it lies on, with the zip file as a folder of its plain files.
struct Archive {
    outer: Arc<dyn Disk>,
    file: Source,
    zip: Mutex<ZipArchive<BufReader<Box<dyn Stream>>>>,
    /// Each file's number in the zip. A folder has none.
    entries: BTreeMap<PathBuf, Option<usize>>,
}

impl UserDesign {
    /// Makes a folder of each zip file among the sources.
    pub(crate) fn open_archives(&mut self) -> Result<(), ConfigError> {
        for source in self
            .sources
            .iter_mut()
            .filter(|it| !it.is_folder && it.has_extension("zip"))
        {
            let archive = Archive::open(self.disk.clone(), source.clone());
            let refusal =
                |cause| ConfigError::new(&source.name, format!("cannot unpack it: {cause}"));
            self.disk = Arc::new(archive.map_err(refusal)?);
            source.is_folder = true;
        }
        Ok(())
    }
}

impl Archive {
    fn open(outer: Arc<dyn Disk>, file: Source) -> io::Result<Self> {
        let refuse = |cause: String| Err(io::Error::other(cause));
        let mut zip = ZipArchive::new(BufReader::new(outer.open(&file.real)?))?;
        if zip.len() > MOST_FILES {
            return refuse(format!("it holds more than {MOST_FILES} files"));
        }
        let (mut entries, mut size) = (BTreeMap::from([(PathBuf::new(), None)]), 0);
        for index in 0..zip.len() {
            let entry = zip.by_index_raw(index)?;
            // Windows writes `\`, and has drives.
            let name = entry.name().replace('\\', "/");
            let stays_in = name.get(1..2) != Some(":") && name.split('/').all(|it| it != "..");
            let Some(path) = plain(Path::new(&name)).filter(|_| stays_in) else {
                return refuse(format!(
                    "{} would lie outside its folder",
                    quoted(entry.name())
                ));
            };
            size = entry.size().saturating_add(size);
            // macOS adds a twin of each file there, with its name and none of its text.
            if !(entry.is_dir() || entry.is_symlink() || path.starts_with("__MACOSX")) {
                entries.extend(path.ancestors().skip(1).map(|it| (it.to_owned(), None)));
                entries.entry(path).or_insert(Some(index));
            }
        }
        if size > MOST_MEGABYTES * 1_000_000 {
            return refuse(format!("it holds more than {MOST_MEGABYTES} MB"));
        }
        Ok(Self {
            outer,
            file,
            zip: Mutex::new(zip),
            entries,
        })
    }

    /// Where in the zip `path` leads, if it is in the zip at all.
    fn inner(&self, path: &Path) -> Option<PathBuf> {
        let mut ways = [&self.file.path, &self.file.real].into_iter();
        plain(ways.find_map(|it| path.strip_prefix(it).ok())?)
    }

    fn entry(&self, inner: &Path) -> io::Result<Option<usize>> {
        self.entries
            .get(inner)
            .copied()
            .ok_or(ErrorKind::NotFound.into())
    }
}

impl Disk for Archive {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        let Some(inner) = self.inner(path) else {
            return self.outer.open(path);
        };
        let mut zip = self.zip.lock().unwrap_or_else(PoisonError::into_inner);
        let file = zip.by_index(self.entry(&inner)?.ok_or(ErrorKind::IsADirectory)?)?;
        let (stated, mut bytes) = (file.size(), Vec::new());
        match file.take(stated + 1).read_to_end(&mut bytes)? as u64 > stated {
            true => Err(io::Error::other("it is larger than its zip file states")),
            false => Ok(Box::new(Cursor::new(bytes))),
        }
    }

    fn list(&self, folder: &Path) -> Vec<(OsString, Entry)> {
        let Some(inner) = self.inner(folder) else {
            return self.outer.list(folder);
        };
        let below = self
            .entries
            .range(inner.clone()..)
            .take_while(|it| it.0.starts_with(&inner));
        let own = below.filter(|it| it.0.parent() == Some(&inner));
        own.filter_map(|(path, index)| Some((path.file_name()?.to_owned(), kind(*index))))
            .collect()
    }

    fn resolve(&self, path: &Path) -> io::Result<(PathBuf, Entry)> {
        match self.inner(path) {
            Some(inner) => Ok((self.file.real.join(&inner), kind(self.entry(&inner)?))),
            None => self.outer.resolve(path),
        }
    }
}

fn kind(index: Option<usize>) -> Entry {
    index.map_or(Entry::Folder, |_| Entry::File)
}

/// `path` with no `.` or `..` in it, unless it climbs out or starts from a root.
fn plain(path: &Path) -> Option<PathBuf> {
    path.components()
        .try_fold(PathBuf::new(), |mut plain, part| match part {
            Component::Normal(name) => Some(plain.join(name)),
            Component::CurDir => Some(plain),
            Component::ParentDir => plain.pop().then_some(plain),
            _ => None,
        })
}
