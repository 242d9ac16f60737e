//! Installing a pinned Python package in a folder of its own.

use std::ffi::OsString;
use std::fs;
use std::path::Path;
use std::process::Command;

use super::apt::Apt;
use super::unpack::extract;
use super::{NO_CACHE, announce, make_current, remove_tree, unable};
use crate::host::files::create_folder;
use crate::host::tools::cache::wheel_folder;
use crate::host::tools::tool::Wheel;
use crate::host::tools::{Progress, answer, run_logged};
use crate::job::{FlowError, Limits};

const NO_PYTHON: &str = "reading your own design, and building for iCE40 or Gowin, need Python 3.9 or later, with pip: install it";

/// What runs the WebAssembly programs.
const RUNTIME: [&str; 2] = ["yowasp-runtime==1.96", "wasmtime==47.0.1"];

pub fn install(wheel: Wheel, mirror: Option<&str>, progress: Progress) -> Result<(), FlowError> {
    let python = (["python3", "python"].iter())
        .find_map(|name| which::which(name).ok())
        .ok_or_else(|| unable(NO_PYTHON))?;
    let destination = wheel_folder(wheel).ok_or_else(|| unable(NO_CACHE))?;
    let staging = destination.with_file_name("partial");
    let Wheel { name, version, .. } = wheel;
    announce(&format!("{name} {version}"), &destination, progress);

    let packages = staging.join("packages");
    remove_tree(&packages)?;
    create_folder(&staging)?;
    let mut pip = Command::new(&python);
    pip.args(pip_arguments(&python, &staging, mirror, progress)?);
    // Only wheels, so that no package's own code runs while it is installed.
    pip.args([
        "install",
        "--only-binary",
        ":all:",
        "--no-user",
        "--no-compile",
        "--target",
    ]);
    pip.arg(&packages).arg(format!("{name}=={version}"));
    run_logged(
        pip.args(RUNTIME),
        &staging.join("pip.log"),
        Limits::default(),
    )?
    .succeeded()?;
    make_current(&packages, &destination, &staging)
}

/// What makes `python` run pip. Debian's comes without it, but can run it from its wheel.
fn pip_arguments(
    python: &Path,
    staging: &Path,
    mirror: Option<&str>,
    progress: Progress,
) -> Result<Vec<OsString>, FlowError> {
    const PACKAGE: &str = "python3-pip-whl";
    let version = answer(Command::new(python).args(["-m", "pip", "--version"]));
    if version.is_ok_and(|text| text.lines().any(|line| line.starts_with("pip "))) {
        return Ok(vec!["-m".into(), "pip".into()]);
    }
    let apt = Apt::new(staging, mirror).or(Err(unable(NO_PYTHON)))?;
    let mut archives = apt.download(&[PACKAGE], progress)?;
    archives.retain(|archive| archive.to_string_lossy().contains(PACKAGE));
    extract(&archives, staging, &staging.join("unpack.log"))?;
    let folder = staging.join("usr/share/python-wheels");
    let mut wheels = fs::read_dir(&folder).map_err(FlowError::reading(&folder))?;
    let wheel = wheels
        .find_map(Result::ok)
        .ok_or_else(|| unable(NO_PYTHON))?;
    Ok(vec![wheel.path().join("pip").into()])
}
