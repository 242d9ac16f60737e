//! Installs open tools in the user's cache folder, without root.
//!
//! Most come from a Debian suite that is newer than most systems, so each brings its own C library
//! and the system stays as it is. Work happens in a side folder that one rename makes current: an
//! interrupted install changes nothing, and the next one keeps what was already downloaded.

mod apt;
mod pip;
mod unpack;

use std::fs::{self, File};
use std::io;
use std::path::Path;

use fs4::fs_std::FileExt;

use self::apt::Apt;
use super::files::create_folder;
use super::tools::cache::toolchain_folder;
use super::tools::tool::Source;
use super::tools::{Progress, xray_database};
use crate::job::{FlowError, Tool};

const NO_CACHE: &str = "there is no cache folder to install in: set HOME or XDG_CACHE_HOME";

fn unable(why: &str) -> FlowError {
    FlowError::Unable(why.to_owned())
}

/// Installs those of `tools` that cannot be found. Debian's packages come from `mirror` or else
/// the mirror that apt uses, and Python's from where pip looks. Returns whether there was anything
/// to do.
pub fn install(
    tools: &[Tool],
    mirror: Option<&str>,
    progress: Progress,
) -> Result<bool, FlowError> {
    mirror.map(apt::check_mirror).transpose()?;
    let missing = || tools.iter().copied().filter(|&tool| is_missing(tool));
    if missing().next().is_none() {
        return Ok(false);
    }
    if let Some(tool) = missing().find(|tool| matches!(tool.facts().source, Source::Elsewhere(_))) {
        return Err(tool.missing());
    }
    let destination = toolchain_folder().ok_or_else(|| unable(NO_CACHE))?;
    let _lock = lock(&destination.with_extension("lock"), progress)?;

    // A system may have only one of pip and apt, so each is tried.
    let wheels = missing().try_for_each(|tool| {
        if let Source::Python(wheel) = tool.facts().source {
            pip::install(wheel, mirror, progress)?;
            progress("Compiling it for this machine, which takes about a minute, and only once");
            tool.find()?.version();
        }
        Ok(())
    });
    let from_debian: Vec<Tool> = missing()
        .filter(|tool| Tool::DEBIAN.contains(tool))
        .collect();
    if !from_debian.is_empty() {
        install_from_debian(&from_debian, &destination, mirror, progress)?;
    }
    wheels.map(|()| true)
}

fn install_from_debian(
    missing: &[Tool],
    destination: &Path,
    mirror: Option<&str>,
    progress: Progress,
) -> Result<(), FlowError> {
    // The folder is replaced whole, as all of its programs must suit one C library.
    let is_wanted = |tool: &Tool| missing.contains(tool) || tool.find_installed().is_some();
    let tools: Vec<Tool> = Tool::DEBIAN.into_iter().filter(is_wanted).collect();
    let packages = tools.iter().flat_map(|tool| match tool.facts().source {
        Source::Debian(packages) => packages.to_vec(),
        _ => Vec::new(),
    });

    let staging = destination.with_extension("partial");
    let apt = Apt::new(&staging, mirror)?;
    let names: Vec<&str> = missing.iter().map(|tool| tool.name()).collect();
    announce(&names.join(", "), destination, progress);
    let archives = apt.download(&Vec::from_iter(packages), progress)?;

    progress("Unpacking");
    let unpacked = staging.join("root");
    remove_tree(&unpacked)?;
    unpack::unpack(&archives, &tools, &unpacked, &staging.join("unpack.log"))?;
    make_current(&unpacked, destination, &staging)
}

fn announce(what: &str, destination: &Path, progress: Progress) {
    progress(&format!(
        "Installing {what} in {destination:?}, with no change to the system"
    ));
}

/// Moves `finished` out of `staging`, which then goes with whatever stood at `destination`.
fn make_current(finished: &Path, destination: &Path, staging: &Path) -> Result<(), FlowError> {
    let replaced = staging.join("replaced");
    remove_tree(&replaced)?;
    if destination.exists() {
        fs::rename(destination, &replaced).map_err(FlowError::writing(destination))?;
    }
    fs::rename(finished, destination).map_err(FlowError::writing(destination))?;
    remove_tree(staging)
}

fn is_missing(tool: Tool) -> bool {
    tool.find().is_err() || (tool == Tool::Frames2Bit && xray_database().is_err())
}

/// Held until the file is dropped, or the process ends in any way.
fn lock(path: &Path, progress: Progress) -> Result<File, FlowError> {
    path.parent().map(create_folder).transpose()?;
    let file = File::create(path).map_err(FlowError::writing(path))?;
    if !file
        .try_lock_exclusive()
        .map_err(FlowError::writing(path))?
    {
        progress("Waiting for another lcdgen to finish installing");
        file.lock_exclusive().map_err(FlowError::writing(path))?;
    }
    Ok(file)
}

fn remove_tree(path: &Path) -> Result<(), FlowError> {
    match fs::remove_dir_all(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(()),
        outcome => outcome.map_err(FlowError::writing(path)),
    }
}
