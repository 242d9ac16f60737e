//! The files that the page holds: as a disk, as what was dropped, and as a zip file.

use std::collections::HashMap;
use std::ffi::OsString;
use std::io::{self, Cursor, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Deserialize;
use serde_json::json;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Answer;
use super::errands::emitted;
use super::refusal::Refusal;
use crate::config::disk::{Disk, Entry, Stream};
use crate::config::file::{MOST_SOURCE_MEGABYTES, as_lines, decode, encode_like};
use crate::config::mount::Mount;
use crate::config::user_design::{Source, UserDesign};
use crate::source::project::archive::is_archive;
use crate::source::project::typed;
use crate::task::World;
use crate::xc7::is_bitstream;

/// Of all that is dropped at once. It is the most that a trace may unpack to.
pub const MOST_MEGABYTES: u64 = 1000;
pub const NEEDS_THE_COMMAND: &str = "A bitstream needs the command for now. Run:\n  lcdgen play";

/// The files that the editor opens.
const EDITED: &str = "v sv vh svh vhd vhdl xdc qsf ucf pcf cst mem hex mif toml";

/// What a request says of the files that follow it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Folder {
    pub names: Vec<String>,
    /// The text that is to stand for a file's own.
    edits: HashMap<String, String>,
}

struct Nothing;

impl Disk for Nothing {
    fn open(&self, _: &Path) -> io::Result<Box<dyn Stream>> {
        Err(ErrorKind::NotFound.into())
    }

    fn list(&self, _: &Path) -> Vec<(OsString, Entry)> {
        Vec::new()
    }

    fn resolve(&self, _: &Path) -> io::Result<(PathBuf, Entry)> {
        Err(ErrorKind::NotFound.into())
    }
}

impl Folder {
    pub fn disk(&self, mut files: Vec<Vec<u8>>) -> Arc<dyn Disk> {
        for (name, bytes) in self.names.iter().zip(&mut files) {
            if let Some(text) = self.edits.get(name) {
                *bytes = encode_like(bytes, text);
            }
        }
        let numbered = self.names.iter().map(PathBuf::from).zip(0..);
        let ways = ["", "/"].map(PathBuf::from);
        Arc::new(Mount::new(Arc::new(Nothing), ways, numbered, move |it| {
            Ok(files[it].clone())
        }))
    }
}

pub fn skeleton(world: &World) -> Result<Answer, Refusal> {
    let top = (
        "lab5.v".to_owned(),
        include_bytes!("../../examples/lab5/lab5.v").to_vec(),
    );
    let core = emitted(world, vec!["lcd-module".to_owned()])?
        .1
        .into_iter()
        .take(1);
    Ok(project([top].into_iter().chain(core).collect()))
}

/// Tells a project from a trace and a scenario, and unpacks it.
pub fn sort(disk: Arc<dyn Disk>, names: &[String]) -> Result<Answer, Refusal> {
    let is_scenario = |name: &&String| {
        let text = || disk.read(name.as_ref(), 1 << 20).unwrap_or_default();
        !name.contains('/')
            && Source::built_in(name).has_extension("toml")
            && decode(&text()).contains("[[test")
    };
    match (names, names.iter().find(is_scenario)) {
        (_, Some(name)) => return Ok(json!({ "kind": "scenario", "name": name }).into()),
        ([name], _) if is_bitstream(name.as_ref()) => {
            return Err(Refusal::saying(format!(
                "{NEEDS_THE_COMMAND} {}",
                typed(name)
            )));
        }
        ([name], _)
            if !is_archive(name.as_ref()) && !Source::built_in(name).has_extension(EDITED) =>
        {
            return Ok(json!({ "kind": "trace", "name": name }).into());
        }
        _ => {}
    }
    let mut design = UserDesign::new(disk, &[".".into()], None, &[], None)?;
    design.open_archives()?;
    let (disk, mut root) = (design.disk, PathBuf::new());
    while let [(name, Entry::Folder)] = &disk.list(&root)[..] {
        root.push(name);
    }
    let (mut folders, mut files) = (vec![PathBuf::new()], Vec::new());
    while let Some(folder) = folders.pop() {
        for (name, entry) in disk.list(&root.join(&folder)) {
            let path = folder.join(name);
            match entry {
                Entry::Folder => folders.push(path),
                _ => files.push((path.display().to_string(), read(&*disk, &root.join(path))?)),
            }
        }
    }
    Ok(project(files))
}

fn project(files: Vec<(String, Vec<u8>)>) -> Answer {
    let is_edited = |it: &&(String, Vec<u8>)| {
        Source::built_in(&it.0).has_extension(EDITED)
            && it.1.len() as u64 <= MOST_SOURCE_MEGABYTES * 1_000_000
    };
    let texts: HashMap<_, _> = (files.iter().filter(is_edited))
        .filter_map(|(name, bytes)| Some((name.clone(), as_lines(&decode(bytes)).ok()?)))
        .collect();
    let (names, files): (Vec<_>, _) = files.into_iter().unzip();
    Answer(
        json!({ "kind": "project", "names": names, "texts": texts }),
        files,
    )
}

pub fn zip(disk: &dyn Disk, names: &[String]) -> Result<Answer, Refusal> {
    let files = names
        .iter()
        .map(|it| Ok((it.clone(), read(disk, it.as_ref())?)));
    Ok(Answer(
        json!({}),
        vec![zipped(&files.collect::<Result<Vec<_>, Refusal>>()?)?],
    ))
}

pub fn zipped(files: &[(String, Vec<u8>)]) -> Result<Vec<u8>, Refusal> {
    let write = || -> io::Result<_> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, bytes) in files {
            zip.start_file(name, SimpleFileOptions::default())?;
            zip.write_all(bytes)?;
        }
        Ok(zip.finish()?.into_inner())
    };
    write().map_err(Refusal::saying)
}

fn read(disk: &dyn Disk, path: &Path) -> Result<Vec<u8>, Refusal> {
    disk.read_whole(path, MOST_MEGABYTES)
        .map_err(|cause| Refusal::saying(format!("{}: {cause}", path.display())))
}
