//! Keeping one run from harming its own inputs, or another run's outputs.

use std::fs::{self, File};
use std::io::{ErrorKind, Read};
use std::path::{self, Component, Path, PathBuf};

use anyhow::bail;
use clap::ArgMatches;
use fs4::fs_std::FileExt;

use super::output::{note, printable};
use crate::host::build::Toolchain;
use crate::host::files::create_folder;
use crate::job::FlowError;
use crate::view::picture;

/// The options that name a file to write. Every other path is read.
const OUTPUTS: [&str; 3] = ["vcd", "image", "csv"];

/// Refuses an output that would replace an input, another output, or a file that is not of its kind.
pub fn check_outputs(matches: &ArgMatches) -> anyhow::Result<()> {
    let Some((_, given)) = matches.subcommand() else {
        return Ok(());
    };
    let paths_of = |id| given.try_get_many::<PathBuf>(id).ok().flatten();
    let paths: Vec<(&str, &PathBuf)> = (given.ids().map(clap::Id::as_str))
        .flat_map(|id| (paths_of(id).into_iter().flatten()).map(move |path| (id, path)))
        .collect();
    for &(option, output) in paths.iter().filter(|(id, _)| OUTPUTS.contains(id)) {
        // A terminal or a pipe loses nothing.
        if fs::metadata(output).is_ok_and(|found| !found.is_file()) {
            continue;
        }
        let clash = (paths.iter()).find(|(id, path)| *id != option && place(path) == place(output));
        let role = match clash {
            Some((id, _)) if OUTPUTS.contains(id) => format!("the file of --{id}"),
            Some(_) => "one of this command's inputs".to_owned(),
            None if !is_replaceable(option, output) => {
                "a file that lcdgen did not write".to_owned()
            }
            None => continue,
        };
        bail!("--{option} {output:?} would replace {role}: choose another name");
    }
    Ok(())
}

/// Whether the file is absent or empty, or opens as lcdgen's do for this option.
fn is_replaceable(option: &str, path: &Path) -> bool {
    const HEAD_BYTES: u64 = 256;
    let mut head = Vec::new();
    if let Err(error) = File::open(path).and_then(|it| it.take(HEAD_BYTES).read_to_end(&mut head)) {
        return error.kind() != ErrorKind::PermissionDenied;
    }
    let text = String::from_utf8_lossy(&head);
    head.is_empty()
        || match option {
            "vcd" => text
                .split_whitespace()
                .take(3)
                .eq(["$version", "lcdgen", "$end"]),
            "csv" => text
                .trim_start_matches('\u{feff}')
                .starts_with("submission,points,"),
            _ => picture::is_ours(&head),
        }
}

/// Refuses what a file of options could do to someone who has only downloaded it: to write outside the
/// working folder, or to have Vivado run a project's constraints, which are Tcl.
pub fn check_found_options(
    matches: &ArgMatches,
    is_found: impl Fn(&str) -> bool,
) -> anyhow::Result<()> {
    const ADVICE: &str = "To trust this file, name it with --config";
    let Some((_, given)) = matches.subcommand() else {
        return Ok(());
    };
    for option in OUTPUTS
        .into_iter()
        .chain(["out", "feedback"])
        .filter(|it| is_found(it))
    {
        let path = given.try_get_one::<PathBuf>(option).ok().flatten();
        if let Some(path) = path.filter(|it| !is_in_working_folder(it)) {
            bail!("--{option}: {path:?} is outside this folder. {ADVICE}");
        }
    }
    let has_sources = given.try_contains_id("source").unwrap_or(false);
    if is_found("toolchain")
        && has_sources
        && given.get_one("toolchain") == Some(&Toolchain::Vivado)
    {
        bail!("--toolchain: Vivado runs the project's constraints as a script. {ADVICE}");
    }
    Ok(())
}

/// Links are followed as far as the path exists, and what is left of it may not climb.
fn is_in_working_folder(path: &Path) -> bool {
    let path = Path::new(".").join(path);
    let there = path.ancestors().find(|it| it.symlink_metadata().is_ok());
    there.is_some_and(|there| {
        let mut rest = path.components().skip(there.components().count());
        let real = there
            .canonicalize()
            .ok()
            .zip(Path::new(".").canonicalize().ok());
        real.is_some_and(|(real, here)| real.starts_with(here))
            && rest.all(|it| it != Component::ParentDir)
    })
}

/// The same for every way to name one file, whether or not it exists yet.
fn place(file: &Path) -> PathBuf {
    let file = path::absolute(file).unwrap_or_else(|_| file.to_owned());
    let in_real_folder = || Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?));
    (file.canonicalize().ok().or_else(in_real_folder)).unwrap_or(file)
}

/// Sole use of an output folder, until this is dropped or the process ends in any way.
pub struct FolderLock {
    /// The folder itself is locked, so that no file is left in it.
    _folder: Option<File>,
    /// Innermost first. They go again if nothing was written.
    created: Vec<PathBuf>,
}

impl FolderLock {
    /// Waits for any other lcdgen that is at work there. Where folders cannot be locked, as on
    /// Windows and some network drives, the run goes ahead.
    pub fn take(path: &Path) -> Result<FolderLock, FlowError> {
        loop {
            let is_new = |folder: &&Path| !folder.as_os_str().is_empty() && !folder.exists();
            let created = path
                .ancestors()
                .take_while(is_new)
                .map(Into::into)
                .collect();
            create_folder(path)?;
            let folder = path.is_dir().then(|| File::open(path).ok()).flatten();
            let is_busy = |folder: &&File| matches!(folder.try_lock_exclusive(), Ok(false));
            let Some(busy) = folder.as_ref().filter(is_busy) else {
                return Ok(FolderLock {
                    _folder: folder,
                    created,
                });
            };
            let name = printable(path);
            note(format_args!("Waiting for another lcdgen in {name} ..."));
            // The other run may remove the folder as it ends, so start over.
            busy.lock_exclusive().map_err(FlowError::writing(path))?;
        }
    }
}

impl Drop for FolderLock {
    fn drop(&mut self) {
        let _ = self.created.iter().try_for_each(fs::remove_dir);
    }
}
