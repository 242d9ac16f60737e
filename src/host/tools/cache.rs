//! Where installed tools and compiled models are kept.

use std::env;
use std::path::PathBuf;

use super::tool::Wheel;

/// lcdgen's folder in the user's cache: `$XDG_CACHE_HOME/lcdgen`, or `~/.cache/lcdgen`.
pub fn cache_folder() -> Option<PathBuf> {
    let chosen = env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .filter(|path| path.is_absolute());
    Some(
        chosen
            .or_else(|| Some(env::home_dir()?.join(".cache")))?
            .join("lcdgen"),
    )
}

/// Where a Python package is installed, with all that it needs.
pub(crate) fn wheel_folder(Wheel { name, version, .. }: Wheel) -> Option<PathBuf> {
    Some(cache_folder()?.join(format!("python/{name}-{version}")))
}

/// Where Debian's packages are unpacked.
pub(crate) fn toolchain_folder() -> Option<PathBuf> {
    Some(cache_folder()?.join("toolchain"))
}

/// In that folder, the scripts that start each program.
pub(crate) const LAUNCHERS: &str = "usr/run";
/// Among the launchers, the version of Project X-Ray and of its database.
pub(crate) const XRAY_VERSION: &str = "prjxray.version";
