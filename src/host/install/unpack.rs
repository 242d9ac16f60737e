//! Turning downloaded packages into a folder of programs that run where they lie.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use super::remove_tree;
use crate::host::files::{create_folder, remove_if_present, write_whole};
use crate::host::tools::cache::{LAUNCHERS, XRAY_VERSION};
use crate::host::tools::run_logged;
use crate::host::tools::xray::{DATABASE, DIE_FILES, FAMILY, INSTALLED_DEVICES};
use crate::job::{FlowError, Limits, Tool};

const LIBRARIES: &str = "lib/x86_64-linux-gnu";
const LOADER: &str = "ld-linux-x86-64.so.2";

/// Unpacks `archives` into `root`, with a launcher for each of `tools`.
pub fn unpack(
    archives: &[PathBuf],
    tools: &[Tool],
    root: &Path,
    log: &Path,
) -> Result<(), FlowError> {
    extract(archives, root, log)?;
    drop_other_chips(&root.join("usr"))?;

    // A program finds its data at `../share` from the running file, which is now the loader.
    let launchers = root.join(LAUNCHERS);
    let loader = launchers.join(LOADER);
    create_folder(&launchers)?;
    fs::copy(root.join("usr").join(LIBRARIES).join(LOADER), &loader)
        .map_err(FlowError::writing(&loader))?;
    let executable = fs::metadata(&loader)
        .map_err(FlowError::reading(&loader))?
        .permissions();

    let yosys_helper = tools.contains(&Tool::Yosys).then_some(&Tool::Abc);
    for name in tools.iter().chain(yosys_helper).map(|tool| tool.name()) {
        let path = launchers.join(name);
        write_whole(&path, launcher(name))?;
        fs::set_permissions(&path, executable.clone()).map_err(FlowError::writing(&path))?;
    }
    if let Some(version) = archives.iter().find_map(|archive| xray_version(archive)) {
        write_whole(launchers.join(XRAY_VERSION), version)?;
    }
    Ok(())
}

pub fn extract(archives: &[PathBuf], root: &Path, log: &Path) -> Result<(), FlowError> {
    archives.iter().try_for_each(|archive| {
        let mut dpkg = Command::new("dpkg-deb");
        dpkg.arg("--extract").arg(archive).arg(root);
        run_logged(&mut dpkg, log, Limits::default())?
            .succeeded()
            .map(drop)
    })
}

/// An archive is named `PACKAGE_VERSION_ARCHITECTURE.deb`.
fn xray_version(archive: &Path) -> Option<&str> {
    archive
        .file_name()?
        .to_str()?
        .strip_prefix("prjxray_")?
        .split('_')
        .next()
}

/// A script that starts `name` on the libraries that came with it. It holds no absolute path.
fn launcher(name: &str) -> String {
    format!(
        r#"#!/bin/sh
usr=${{0%/*}}/..
export PYTHONHOME="$usr" OPENFPGALOADER_SOJ_DIR="$usr/share/openFPGALoader"
export GHDL_PREFIX="$usr/lib/ghdl/mcode/vhdl"
exec "$usr/run/{LOADER}" --library-path "$usr/{LIBRARIES}" "$usr/bin/{name}" "$@"
"#
    )
}

/// Three quarters of the unpacked size describes chips that none of our boards has.
fn drop_other_chips(usr: &Path) -> Result<(), FlowError> {
    let is_ours = |name: &str| (INSTALLED_DEVICES.iter()).any(|device| name.starts_with(device));
    keep_only(&usr.join("share/nextpnr/himbaechel/xilinx"), |name| {
        is_ours(name.trim_start_matches("chipdb-").trim_end_matches(".bin"))
    })?;
    keep_only(&usr.join(DATABASE), |name| name == FAMILY)?;

    let family = usr.join(DATABASE).join(FAMILY);
    keep_only(&family, |name| {
        let is_table = name.starts_with("segbits_") || name.starts_with("ppips_");
        is_ours(name) || (is_table && !name.contains("origin_info"))
    })?;
    (INSTALLED_DEVICES.iter())
        .try_for_each(|die| keep_only(&family.join(die), |name| DIE_FILES.contains(&name)))
}

/// A folder that is absent belongs to a package that was not needed.
fn keep_only(folder: &Path, is_kept: impl Fn(&str) -> bool) -> Result<(), FlowError> {
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        match entry.path() {
            _ if is_kept(&entry.file_name().to_string_lossy()) => {}
            path if path.is_dir() => remove_tree(&path)?,
            path => remove_if_present(&path)?,
        }
    }
    Ok(())
}
