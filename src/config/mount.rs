//! Files from anywhere, as a folder on top of a disk.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io::{self, Cursor, ErrorKind};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use super::disk::{Disk, Entry, Stream};

/// Gives a file's bytes by its number.
type Reader = Box<dyn Fn(usize) -> io::Result<Vec<u8>> + Send + Sync>;

pub struct Mount {
    outer: Arc<dyn Disk>,
    /// The folder's path as it is reached, and its real one.
    ways: [PathBuf; 2],
    /// Each file's number. A folder has none.
    entries: BTreeMap<PathBuf, Option<usize>>,
    read: Reader,
}

impl Mount {
    /// Each of `files` has its path from the folder, and its number. One that leads out of it is left out.
    pub fn new(
        outer: Arc<dyn Disk>,
        ways: [PathBuf; 2],
        files: impl IntoIterator<Item = (PathBuf, usize)>,
        read: impl Fn(usize) -> io::Result<Vec<u8>> + Send + Sync + 'static,
    ) -> Self {
        let mut entries = BTreeMap::from([(PathBuf::new(), None)]);
        for (path, number) in files
            .into_iter()
            .filter_map(|(path, number)| Some((plain(&path)?, number)))
        {
            entries.extend(path.ancestors().skip(1).map(|it| (it.to_owned(), None)));
            entries.entry(path).or_insert(Some(number));
        }
        let ways = ways.map(|it| without_dots(&it));
        Self {
            outer,
            ways,
            entries,
            read: Box::new(read),
        }
    }

    /// Where in the folder `path` leads, if it is in there at all.
    fn inner(&self, path: &Path) -> Option<PathBuf> {
        let path = without_dots(path);
        self.ways
            .iter()
            .find_map(|it| plain(path.strip_prefix(it).ok()?))
    }

    fn entry(&self, inner: &Path) -> io::Result<Option<usize>> {
        self.entries
            .get(inner)
            .copied()
            .ok_or(ErrorKind::NotFound.into())
    }
}

impl Disk for Mount {
    fn open(&self, path: &Path) -> io::Result<Box<dyn Stream>> {
        let Some(inner) = self.inner(path) else {
            return self.outer.open(path);
        };
        let number = self.entry(&inner)?.ok_or(ErrorKind::IsADirectory)?;
        Ok(Box::new(Cursor::new((self.read)(number)?)))
    }

    fn list(&self, folder: &Path) -> Vec<(OsString, Entry)> {
        let Some(inner) = self.inner(folder) else {
            let mut entries = self.outer.list(folder);
            let own = entries
                .iter_mut()
                .filter(|it| self.inner(&folder.join(&it.0)).is_some());
            own.for_each(|it| it.1 = Entry::Folder);
            return entries;
        };
        let below = self
            .entries
            .range(inner.clone()..)
            .take_while(|it| it.0.starts_with(&inner));
        let own = below.filter(|it| it.0.parent() == Some(&inner));
        own.filter_map(|(path, number)| Some((path.file_name()?.to_owned(), kind(*number))))
            .collect()
    }

    fn resolve(&self, path: &Path) -> io::Result<(PathBuf, Entry)> {
        match self.inner(path) {
            Some(inner) => Ok((
                self.ways[1]
                    .components()
                    .chain(inner.components())
                    .collect(),
                kind(self.entry(&inner)?),
            )),
            None => self.outer.resolve(path),
        }
    }
}

fn kind(number: Option<usize>) -> Entry {
    number.map_or(Entry::Folder, |_| Entry::File)
}

fn without_dots(path: &Path) -> PathBuf {
    path.components()
        .filter(|it| *it != Component::CurDir)
        .collect()
}

/// `path` with no `.` or `..` in it, unless it climbs out or starts from a root.
pub(crate) fn plain(path: &Path) -> Option<PathBuf> {
    path.components()
        .try_fold(PathBuf::new(), |mut plain, part| match part {
            Component::Normal(name) => Some(plain.join(name)),
            Component::CurDir => Some(plain),
            Component::ParentDir => plain.pop().then_some(plain),
            _ => None,
        })
}
