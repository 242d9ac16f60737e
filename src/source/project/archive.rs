//! Zip files that are read as folders.

use std::io::{self, BufReader, Read};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use zip::ZipArchive;

use crate::config::disk::{Disk, Entry};
use crate::config::mount::{Mount, plain};
use crate::config::user_design::{Source, UserDesign};
use crate::config::{ConfigError, quoted};

/// For all of a design's archives together.
const MOST_FILES: usize = 10_000;
pub(crate) const MOST_MEGABYTES: u64 = 200;
const MOST_ARCHIVES: usize = 16;

/// What has been unpacked so far.
#[derive(Default)]
struct Tally {
    archives: usize,
    files: usize,
    bytes: u64,
}

pub(crate) fn is_archive(path: &Path) -> bool {
    path.extension()
        .is_some_and(|it| it.eq_ignore_ascii_case("zip"))
}

impl UserDesign {
    /// Makes a folder of each zip file among the sources, and of those inside a folder that has no source beside them.
    pub(crate) fn open_archives(&mut self) -> Result<(), ConfigError> {
        let mut tally = Tally::default();
        for source in &mut self.sources {
            let mut due = Vec::from_iter(
                (!source.is_folder && is_archive(&source.path)).then(|| source.path.clone()),
            );
            source.is_folder |= !due.is_empty();
            if !source.is_folder {
                continue;
            }
            loop {
                for path in due {
                    self.disk = unzip(&self.disk, &path, Path::new(""), Some(&mut tally))?;
                }
                match contents(&*self.disk, &source.path) {
                    (archives, false) if !archives.is_empty() => due = archives,
                    _ => break,
                }
            }
        }
        Ok(())
    }
}

/// The zip files below `folder`, and whether there is any source.
pub(crate) fn contents(disk: &dyn Disk, folder: &Path) -> (Vec<PathBuf>, bool) {
    let (mut folders, mut archives, mut has_source, mut seen) = (
        vec![folder.to_owned()],
        Vec::new(),
        false,
        0..10 * MOST_FILES,
    );
    while let Some(folder) = folders.pop() {
        let entries = disk
            .list(&folder)
            .into_iter()
            .filter(|it| !it.0.as_encoded_bytes().starts_with(b"."));
        for ((name, entry), _) in entries.zip(&mut seen) {
            let path = folder.join(&name);
            match entry {
                Entry::Folder => folders.push(path),
                Entry::File if is_archive(&path) => archives.push(path),
                _ => {
                    has_source |=
                        Source::built_in(&name.to_string_lossy()).has_extension("v sv vhd vhdl")
                }
            }
        }
    }
    archives.sort();
    (archives, has_source)
}

/// A disk on which `path` can lead through zip files, as `class.zip/ada` does. The limits hold for what is below it.
pub(crate) fn open_along(disk: &Arc<dyn Disk>, path: &Path) -> Result<Arc<dyn Disk>, ConfigError> {
    let (mut disk, mut tally) = (disk.clone(), Tally::default());
    for archive in Vec::from_iter(path.ancestors().skip(1).filter(|it| is_archive(it)))
        .into_iter()
        .rev()
    {
        if disk.is(Entry::File, archive) {
            disk = unzip(
                &disk,
                archive,
                path.strip_prefix(archive).unwrap_or(path),
                Some(&mut tally),
            )?;
        }
    }
    Ok(disk)
}

/// To see what a whole class's archive holds. Only each file has a limit.
pub(crate) fn open_to_list(
    disk: &Arc<dyn Disk>,
    path: &Path,
) -> Result<Arc<dyn Disk>, ConfigError> {
    unzip(disk, path, Path::new(""), None)
}

/// The disk with the zip file as a folder of those of its plain files that are in `part`.
fn unzip(
    disk: &Arc<dyn Disk>,
    path: &Path,
    part: &Path,
    tally: Option<&mut Tally>,
) -> Result<Arc<dyn Disk>, ConfigError> {
    let file = Source::new(&**disk, path)?;
    let mount = mounted(disk, &file, part, tally)
        .map_err(|cause| ConfigError::new(&file.name, format!("cannot unpack it: {cause}")))?;
    Ok(Arc::new(mount))
}

fn mounted(
    disk: &Arc<dyn Disk>,
    file: &Source,
    part: &Path,
    mut tally: Option<&mut Tally>,
) -> io::Result<Mount> {
    let refuse = |cause: String| Err(io::Error::other(cause));
    let mut zip = ZipArchive::new(BufReader::new(disk.open(&file.real)?))?;
    if let Some(Tally { archives, .. }) = tally.as_deref_mut() {
        *archives += 1;
        if *archives > MOST_ARCHIVES {
            return refuse(format!("there are more than {MOST_ARCHIVES} zip files"));
        }
    }
    let mut files = Vec::new();
    for index in 0..zip.len() {
        // Windows writes `\`, and has drives.
        let name = zip
            .name_for_index(index)
            .unwrap_or_default()
            .replace('\\', "/");
        let stays_in = name.get(1..2) != Some(":") && name.split('/').all(|it| it != "..");
        let path = plain(Path::new(&name)).filter(|_| stays_in);
        if !(path.as_deref().unwrap_or(Path::new(&name)).ancestors()).any(|it| {
            it == part || part.as_os_str().is_empty() || (is_archive(it) && part.starts_with(it))
        }) {
            continue;
        }
        let entry = zip.by_index_raw(index)?;
        if let Some(tally) = tally.as_deref_mut() {
            (tally.files, tally.bytes) =
                (tally.files + 1, tally.bytes.saturating_add(entry.size()));
            match () {
                _ if path.is_none() => {
                    return refuse(format!(
                        "{} would lie outside its folder",
                        quoted(entry.name())
                    ));
                }
                _ if tally.files > MOST_FILES => {
                    return refuse(format!("it holds more than {MOST_FILES} files"));
                }
                _ if tally.bytes > MOST_MEGABYTES * 1_000_000 => {
                    return refuse(format!("it holds more than {MOST_MEGABYTES} MB"));
                }
                _ => {}
            }
        }
        // macOS adds a twin of each file there, with its name and none of its text.
        let path =
            path.filter(|it| !(entry.is_dir() || entry.is_symlink() || it.starts_with("__MACOSX")));
        files.extend(path.map(|it| (it, index)));
    }
    let zip = Mutex::new(zip);
    let read = move |index| {
        let mut zip = zip.lock().unwrap_or_else(PoisonError::into_inner);
        let file = zip.by_index(index)?;
        let (most, mut bytes) = (file.size().min(MOST_MEGABYTES * 1_000_000), Vec::new());
        match file.take(most + 1).read_to_end(&mut bytes)? as u64 > most {
            true => Err(io::Error::other("it is larger than its zip file states")),
            false => Ok(bytes),
        }
    };
    Ok(Mount::new(
        disk.clone(),
        [file.path.clone(), file.real.clone()],
        files,
        read,
    ))
}
