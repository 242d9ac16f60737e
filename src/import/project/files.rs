//! The files at the paths that the user gave, and the search for one that a source names.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::config::ConfigError;
use crate::config::file::TextFile;
use crate::config::user_design::{Source, UserDesign};

const MOST_FILES: usize = 100_000;
const LARGEST_BYTES: u64 = 16_000_000;

/// Where Vivado, Quartus, ISE, simulators and lcdgen keep what they generate.
const GENERATED_FOLDERS: &str = "db incremental_db output_files greybox_tmp xst isim netgen _ngo \
    xsim.dir rtl_work qsim obj_dir node_modules __macosx";
const GENERATED_FOLDER_ENDS: &str = ".runs .cache .sim .hw .ip_user_files .work";
/// Empty shells and templates that come with generated cores.
const GENERATED_STEM_ENDS: &str = "_bb _inst _stub _sim_netlist _funcsim";

pub(in crate::import) struct Files {
    /// Those that were named one by one.
    pub(super) given: Vec<Rc<Source>>,
    /// Those in the folders, in the order of their paths.
    pub found: Vec<Rc<Source>>,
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
            folders: Vec::new(),
            starts_here: true,
            bounds: (design.confined_to.as_ref()).map(|it| it.canonicalize().unwrap_or(it.clone())),
        };
        for source in &design.sources {
            let is_folder = source.real.is_dir();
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
        Ok(files)
    }

    fn walk(&mut self, root: &Path, given: &Source) -> Result<(), ConfigError> {
        let (mut folders, mut seen) = (vec![root.to_owned()], 0);
        while let Some(folder) = folders.pop() {
            let entries = fs::read_dir(Path::new(".").join(&folder));
            for entry in entries.into_iter().flatten().flatten() {
                seen += 1;
                if seen > MOST_FILES {
                    let cause =
                        format!("it has over {MOST_FILES} files; name the project's folder");
                    return Err(ConfigError::new(&given.name, cause));
                }
                let name = entry.file_name().to_string_lossy().to_ascii_lowercase();
                let (stem, _) = name.rsplit_once('.').unwrap_or((&name, ""));
                let ends = |text: &str, ends: &str| ends.split(' ').any(|end| text.ends_with(end));
                let path = folder.join(entry.file_name());
                // A link to a folder is not followed, as it may lead round in a circle.
                match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    _ if name.starts_with('.') => {}
                    true if GENERATED_FOLDERS.split_whitespace().any(|it| it == name) => {}
                    true if ends(&name, GENERATED_FOLDER_ENDS) => {}
                    true => folders.push(path),
                    false if ends(stem, GENERATED_STEM_ENDS) && is_twin(&path, stem) => {}
                    false => self.found.extend(self.at(&path)),
                }
            }
        }
        Ok(())
    }

    /// The plain file at `path`, if it may be read.
    fn at(&self, path: &Path) -> Option<Rc<Source>> {
        let file = Source::new(path).ok().filter(|it| it.real.is_file())?;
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
        let mut bytes = Vec::new();
        File::open(&file.real)
            .and_then(|file| file.take(LARGEST_BYTES + 1).read_to_end(&mut bytes))
            .map_err(|error| format!("cannot read it: {error}"))?;
        if bytes.len() as u64 > LARGEST_BYTES {
            return Err(format!(
                "it is larger than {} MB",
                LARGEST_BYTES / 1_000_000
            ));
        }
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
        let text = TextFile::from_bytes(String::new(), bytes);
        let text = text.map_err(|_| "it is not a text file")?.text;
        let is_latin_1 = !bytes.contains(&0) && str::from_utf8(bytes).is_err();
        Ok(match is_latin_1 {
            true => text,
            false => text.bytes().map(char::from).collect(),
        })
    }
}

/// Whether the core that such as `rom_bb.v` would belong to is beside it, as `rom.v` or `rom.xci`.
fn is_twin(path: &Path, stem: &str) -> bool {
    let mut ends = GENERATED_STEM_ENDS.split(' ');
    let length = ends.find_map(|end| stem.strip_suffix(end)).map(str::len);
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let core = name.get(..length.unwrap_or_default()).unwrap_or_default();
    (["v", "vhd", "xci", "qip", "xml", "dcp"].iter())
        .any(|kind| path.with_file_name(format!("{core}.{kind}")).exists())
}
