//! The files at the paths that the user gave, and the search for one that a source names.

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use crate::config::ConfigError;
use crate::config::disk::{Disk, Entry};
use crate::config::file::{MOST_SOURCE_MEGABYTES, as_lines, decode, unmarked};
use crate::config::user_design::{COPIES_END, Source, UserDesign};

pub const MOST_FILES: usize = 100_000;

/// Where Vivado, Quartus, ISE, simulators and lcdgen keep what they generate.
const GENERATED_FOLDERS: &str = "db incremental_db output_files greybox_tmp xst isim netgen _ngo \
    xsim.dir rtl_work qsim obj_dir node_modules __macosx";
const GENERATED_FOLDER_ENDS: &str = ".runs .cache .sim .hw .ip_user_files .work";
/// Empty shells and templates that come with generated cores.
const GENERATED_STEM_ENDS: &str = "_bb _inst _stub _sim_netlist _funcsim";

pub(crate) struct Files {
    pub disk: Arc<dyn Disk>,
    /// Those that were named one by one.
    pub(super) given: Vec<Rc<Source>>,
    /// Those in the folders, in the order of their paths.
    pub found: Vec<Rc<Source>>,
    /// Those of them that a course provides.
    pub(super) provided: Vec<Rc<Source>>,
    /// Where a relative name is tried, after the folder of the file that has it.
    folders: Vec<PathBuf>,
    /// Whether the working folder comes before all, as for a tool that is given files.
    starts_here: bool,
    bounds: Option<PathBuf>,
}

impl Files {
    pub(super) fn of(design: &UserDesign) -> Result<Self, ConfigError> {
        let mut files = Self {
            given: Vec::new(),
            found: Vec::new(),
            provided: design.provided.iter().cloned().map(Rc::new).collect(),
            folders: Vec::new(),
            starts_here: true,
            bounds: design.confined_to.clone(),
            disk: design.disk.clone(),
        };
        for source in &design.sources {
            let is_folder = source.is_folder;
            let folder = if is_folder {
                &source.path
            } else {
                source.folder()
            };
            if !is_folder {
                files.given.extend(files.at(&source.path));
            }
            if is_folder || super::manifest::is_manifest(source) {
                files.starts_here = false;
                files.walk(folder, source)?;
            }
            files.folders.push(folder.to_owned());
        }
        files.found.sort_by(|one, next| one.path.cmp(&next.path));
        files.found.dedup_by(|one, next| one.real == next.real);
        // A build leaves copies, which count only when they are all that there is.
        let is_copy = |file: &Rc<Source>| {
            file.folder()
                .iter()
                .any(|it| it.as_encoded_bytes().ends_with(COPIES_END.as_bytes()))
        };
        if files
            .found
            .iter()
            .any(|it| it.has_extension("v sv vhd vhdl") && !is_copy(it))
        {
            files.found.retain(|it| !is_copy(it));
        }
        files.found.extend(files.provided.iter().cloned());
        Ok(files)
    }

    fn walk(&mut self, root: &Path, given: &Source) -> Result<(), ConfigError> {
        let (mut folders, mut seen) = (vec![root.to_owned()], 0);
        while let Some(folder) = folders.pop() {
            for (name, entry) in self.disk.list(&folder) {
                seen += 1;
                if seen > MOST_FILES {
                    let cause =
                        format!("it has over {MOST_FILES} files; name the project's folder");
                    return Err(ConfigError::new(&given.name, cause));
                }
                let path = folder.join(&name);
                let name = name.to_string_lossy().to_ascii_lowercase();
                let (stem, _) = name.rsplit_once('.').unwrap_or((&name, ""));
                let ends = |text: &str, ends: &str| ends.split(' ').any(|end| text.ends_with(end));

                // A link to a folder is not followed, as it may lead round in a circle.
                match entry == Entry::Folder {
                    _ if name.starts_with('.') => {}
                    true if GENERATED_FOLDERS.split_whitespace().any(|it| it == name) => {}
                    true if ends(&name, GENERATED_FOLDER_ENDS) => {}
                    true => folders.push(path),
                    false
                        if ends(stem, GENERATED_STEM_ENDS) && is_twin(&*self.disk, &path, stem) => {
                    }
                    false => self.found.extend(self.at(&path)),
                }
            }
        }
        Ok(())
    }

    /// The plain file at `path`, if it may be read.
    fn at(&self, path: &Path) -> Option<Rc<Source>> {
        let file = Source::new(&*self.disk, path)
            .ok()
            .filter(|it| !it.is_folder)?;
        (self.bounds.iter().all(|it| file.real.starts_with(it))).then(|| file.into())
    }

    /// The file that `name` means in `from`. A path from its author's machine finds the nearest
    /// file of that name, as a vendor's project does.
    pub fn find(&self, name: &str, from: &Source) -> Option<Rc<Source>> {
        let name = name.replace('\\', "/");
        let here = self.starts_here.then_some(Path::new(""));
        let others = self.folders.iter().map(PathBuf::as_path);
        let mut folders = here.into_iter().chain([from.folder()]).chain(others);
        let last = name.rsplit('/').next().unwrap_or_default();
        let namesakes = self.given.iter().chain(&self.found).filter(|file| {
            (file.path.file_name()).is_some_and(|name| name.eq_ignore_ascii_case(last))
        });
        (folders.find_map(|folder| self.at(&folder.join(&name))))
            .or_else(|| namesakes.rev().max_by_key(|it| it.nearness(from)).cloned())
    }

    /// What to add to the news that a file is missing.
    pub fn bounds(&self) -> &'static str {
        match self.bounds {
            Some(_) => " from the design's own folder",
            None => "",
        }
    }

    pub fn is_confined(&self) -> bool {
        self.bounds.is_some()
    }

    /// With a `char` for each byte. UTF-16 gives the bytes of UTF-8.
    pub fn text(&self, file: &Source) -> Result<String, String> {
        let bytes = self.disk.read_whole(&file.real, MOST_SOURCE_MEGABYTES)?;
        as_lines(&encoding_rs::mem::decode_latin1(&unmarked(&bytes)))
    }

    /// As an editor would show it.
    pub(super) fn decoded(&self, file: &Source) -> Option<String> {
        as_lines(&decode(
            &self
                .disk
                .read_whole(&file.real, MOST_SOURCE_MEGABYTES)
                .ok()?,
        ))
        .ok()
    }
}

/// Whether the core that such as `rom_bb.v` would belong to is beside it, as `rom.v` or `rom.xci`.
fn is_twin(disk: &dyn Disk, path: &Path, stem: &str) -> bool {
    let mut ends = GENERATED_STEM_ENDS.split(' ');
    let length = ends.find_map(|end| stem.strip_suffix(end)).map(str::len);
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let core = name.get(..length.unwrap_or_default()).unwrap_or_default();
    (["v", "vhd", "xci", "qip", "xml", "dcp"].iter())
        .any(|kind| disk.is(Entry::File, &path.with_file_name(format!("{core}.{kind}"))))
}
