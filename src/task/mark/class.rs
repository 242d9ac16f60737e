//! Telling the students apart in what a teacher has downloaded.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::config::ConfigError;
use crate::config::disk::{Disk, Entry};
use crate::config::mount::Mount;
use crate::source::project::archive::{MOST_MEGABYTES, is_archive, open_along, open_to_list};

/// One student's work.
#[derive(Clone)]
#[cfg_attr(feature = "cli", derive(serde::Serialize, serde::Deserialize))]
pub struct Submission {
    /// For loose files, that of a folder which is not there.
    path: OsString,
    pub name: String,
    pub id: Option<String>,
    /// Loose files, each with the name that the student gave it.
    files: Vec<(OsString, String)>,
}

pub struct Class {
    pub submissions: Vec<Submission>,
    /// How they were told apart, a sentence each.
    pub notes: Vec<String>,
}

/// What a course's site has made of the name of a file or a folder.
struct Label<'a> {
    site: &'static str,
    name: &'a str,
    id: &'a str,
    /// Empty for a student's folder.
    file: &'a str,
}

impl<'a> Label<'a> {
    fn of(path: &'a Path) -> Option<Self> {
        let text = path.file_name()?.to_str()?;
        let is_number = |it: &str| !it.is_empty() && it.bytes().all(|it| it.is_ascii_digit());
        if let Some((student, rest)) = text.split_once("_assignsubmission_") {
            let (name, id) = student.rsplit_once('_').filter(|it| is_number(it.1))?;
            let file = rest.strip_prefix("file_").unwrap_or_default();
            return Some(Self {
                site: "Moodle",
                name,
                id,
                file,
            });
        }
        let (name, rest) = text.split_once('_')?;
        let rest = rest
            .strip_prefix("LATE_")
            .or(rest.strip_prefix("late_"))
            .unwrap_or(rest);
        let [id, upload, file] = Vec::from_iter(rest.splitn(3, '_'))[..] else {
            return None;
        };
        (is_number(id) && is_number(upload) && file.contains('.')).then_some(Self {
            site: "Canvas",
            name,
            id,
            file,
        })
    }

    /// Canvas numbers a file that is handed in again, as in `lab5-2.v`.
    fn own_name(&self) -> String {
        let numbered = self
            .file
            .rsplit_once('.')
            .and_then(|(stem, kind)| Some((stem.rsplit_once('-')?, kind)));
        match numbered {
            Some(((stem, number), kind))
                if self.site == "Canvas" && number.parse::<u8>().is_ok() =>
            {
                format!("{stem}.{kind}")
            }
            _ => self.file.to_owned(),
        }
    }
}

impl Class {
    /// Each of `paths` is a submission, a part of one, or a whole class.
    pub fn at(disk: &Arc<dyn Disk>, paths: &[PathBuf]) -> Self {
        let mut class = Self {
            submissions: Vec::new(),
            notes: Vec::new(),
        };
        let (mut sites, mut places) = (BTreeMap::<_, usize>::new(), BTreeMap::new());
        for given in paths {
            let members = members(disk, given).filter(|_| Label::of(given).is_none());
            if let Some(zips) = members.as_ref().filter(|it| Label::of(&it[0]).is_none()) {
                class.notes.push(format!(
                    "Took each of the {} zip files in {} for a submission.",
                    zips.len(),
                    given.display()
                ));
            }
            for path in members.unwrap_or(vec![given.clone()]) {
                let Some(label) = Label::of(&path) else {
                    class.submissions.push(Submission::at(path));
                    continue;
                };
                let student = (
                    path.parent().map(Path::to_owned),
                    label.name.to_owned(),
                    label.id.to_owned(),
                );
                let place = *places.entry(student).or_insert_with(|| {
                    *sites.entry(label.site).or_default() += 1;
                    let folder = if label.file.is_empty() {
                        path.clone()
                    } else {
                        path.with_file_name(format!("{}_{}", label.name, label.id))
                    };
                    class.submissions.push(Submission {
                        name: label.name.to_owned(),
                        id: Some(label.id.to_owned()),
                        ..Submission::at(folder)
                    });
                    class.submissions.len() - 1
                });
                let own = (!label.file.is_empty()).then(|| (path.clone().into(), label.own_name()));
                class.submissions[place].files.extend(own);
            }
        }
        let told = sites.iter().map(|(site, count)| {
            format!("Found {count} student(s) by the names that {site} gives their files.")
        });
        class.notes.extend(told);
        class
    }
}

/// The folders or files of a class, if that is what `path` holds, perhaps in a folder or two.
fn members(disk: &Arc<dyn Disk>, path: &Path) -> Option<Vec<PathBuf>> {
    let disk = if is_archive(path) && disk.is(Entry::File, path) {
        open_to_list(disk, path).ok()?
    } else {
        disk.clone()
    };
    let mut folder = path.to_owned();
    for _ in 0..3 {
        let mut entries = disk.list(&folder);
        entries.retain(|it| !it.0.as_encoded_bytes().starts_with(b".") && it.0 != "__MACOSX");
        entries.sort_by(|one, other| one.0.cmp(&other.0));
        let paths = Vec::from_iter(entries.iter().map(|it| folder.join(&it.0)));
        // A student's comment on the page is no work.
        let is_remark = |it: &PathBuf| {
            it.to_string_lossy()
                .contains("_assignsubmission_onlinetext")
        };
        let labelled = Vec::from_iter(
            paths
                .iter()
                .filter(|it| Label::of(it).is_some() && !is_remark(it))
                .cloned(),
        );
        let is_moodle_s = labelled
            .iter()
            .any(|it| Label::of(it).is_some_and(|it| it.site == "Moodle"));
        match &entries[..] {
            _ if is_moodle_s || 2 * labelled.len() > paths.len() => return Some(labelled),
            [(name, Entry::Folder)] => folder.push(name),
            _ => {
                return (paths.len() > 1 && paths.iter().all(|it| is_archive(it))).then_some(paths);
            }
        }
    }
    None
}

impl Submission {
    pub fn at(path: PathBuf) -> Self {
        let name = if is_archive(&path) {
            path.file_stem()
        } else {
            path.file_name()
        };
        let name = name
            .unwrap_or(path.as_os_str())
            .to_string_lossy()
            .into_owned();
        Self {
            path: path.into(),
            name,
            id: None,
            files: Vec::new(),
        }
    }

    pub fn path(&self) -> &Path {
        self.path.as_ref()
    }

    /// What to give `--source` for it.
    pub(super) fn sources(&self) -> Vec<&Path> {
        match &self.files[..] {
            [] => vec![self.path()],
            files => files.iter().map(|it| it.0.as_ref()).collect(),
        }
    }

    /// A disk on which it is a folder or a zip file, with nobody else's work in it.
    pub(super) fn open(&self, disk: &Arc<dyn Disk>) -> Result<Arc<dyn Disk>, ConfigError> {
        if self.files.is_empty() {
            return open_along(disk, self.path());
        }
        let loose = self
            .sources()
            .into_iter()
            .map(|it| Ok((open_along(disk, it)?, it.to_owned())));
        let loose = loose.collect::<Result<Vec<_>, ConfigError>>()?;
        let read = move |number: usize| {
            loose[number]
                .0
                .read_whole(&loose[number].1, MOST_MEGABYTES)
                .map_err(io::Error::other)
        };
        // Of two uploads of one file, the later counts.
        let files = self
            .files
            .iter()
            .enumerate()
            .rev()
            .map(|(number, it)| (PathBuf::from(&it.1), number));
        let real = Path::new(std::path::MAIN_SEPARATOR_STR)
            .join(self.path().file_name().unwrap_or_default());
        Ok(Arc::new(Mount::new(
            disk.clone(),
            [self.path().to_owned(), real],
            files,
            read,
        )))
    }
}
