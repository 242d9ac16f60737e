//! Which outside programs there are, and where to look for them.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

use super::FlowError;

/// An outside program that lcdgen can use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Tool {
    Yosys,
    Nextpnr,
    /// Project X-Ray's writer of `.bit` files.
    Frames2Bit,
    /// Project X-Ray's reader of them.
    Bitread,
    OpenFpgaLoader,
    Vivado,
    Verilator,
    /// The C++ compiler, for Verilator's models.
    Compiler,
}

/// Upstream's one program for many FPGA families, often built without Xilinx's.
const ANY_FAMILY_NEXTPNR: &str = "nextpnr-himbaechel";
pub(super) const OPENXC7_NEXTPNR: &str = "nextpnr-xilinx";

impl Tool {
    /// The name of its program.
    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    pub(super) fn names(self) -> &'static [&'static str] {
        match self {
            Tool::Yosys => &["yosys"],
            Tool::Nextpnr => &[
                "nextpnr-himbaechel-xilinx",
                ANY_FAMILY_NEXTPNR,
                OPENXC7_NEXTPNR,
            ],
            Tool::Frames2Bit => &["xc7frames2bit"],
            Tool::Bitread => &["bitread"],
            Tool::OpenFpgaLoader => &["openFPGALoader"],
            Tool::Vivado => &["vivado"],
            Tool::Verilator => &["verilator"],
            Tool::Compiler => &["g++", "clang++"],
        }
    }

    /// How to get it.
    pub fn advice(self) -> &'static str {
        match self {
            Tool::Vivado => "install AMD Vivado, and put its bin folder on the PATH",
            Tool::Verilator => "install the verilator package",
            Tool::Compiler => "install the g++ package",
            _ => "run `lcdgen doctor --install`",
        }
    }

    /// Looks on the PATH, and then among what [`install`](super::install) has installed.
    pub fn find(self) -> Result<Program, FlowError> {
        (self.find_on_path().or_else(|| self.find_installed())).ok_or(FlowError::Missing(self))
    }

    fn find_on_path(self) -> Option<Program> {
        (self
            .names()
            .iter()
            .filter_map(|name| which::which(name).ok()))
        // Tools run in the output folder, where a relative entry of the PATH means another place.
        .filter_map(|path| std::path::absolute(path).ok())
        .map(|path| Program { tool: self, path })
        .find(|program| {
            !program.is_named(ANY_FAMILY_NEXTPNR)
                || program.ask(&["--list-uarch"]).contains("xilinx")
        })
    }

    pub(super) fn find_installed(self) -> Option<Program> {
        let path = toolchain_folder()?.join(LAUNCHERS).join(self.name());
        path.is_file().then_some(Program { tool: self, path })
    }
}

/// A [`Tool`] that was found.
#[derive(Clone, Debug)]
pub struct Program {
    tool: Tool,
    path: PathBuf,
}

impl Program {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A command with no arguments yet.
    pub fn command(&self) -> Command {
        Command::new(&self.path)
    }

    /// Its version, if it tells.
    pub fn version(&self) -> Option<String> {
        let flag = match self.tool {
            Tool::Yosys | Tool::Nextpnr | Tool::OpenFpgaLoader | Tool::Verilator => "-V",
            Tool::Vivado => "-version",
            Tool::Compiler => "-dumpversion",
            // These have no such flag, so an install notes their package's version beside them.
            Tool::Frames2Bit | Tool::Bitread => {
                return version_in(
                    &fs::read_to_string(self.path.with_file_name(XRAY_VERSION)).ok()?,
                );
            }
        };
        version_in(&self.ask(&[flag]))
    }

    pub(super) fn is_named(&self, name: &str) -> bool {
        self.path.file_stem().is_some_and(|stem| stem == name)
    }

    /// All that it prints when it is run with `arguments`.
    pub(super) fn ask(&self, arguments: &[&str]) -> String {
        let answer = self.command().args(arguments).stdin(Stdio::null()).output();
        let bytes = answer.map(|answer| [answer.stdout, answer.stderr].concat());
        String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
    }
}

/// The first word such as `0.23`, `v2023.2` or `nextpnr-0.7-12-gabc`, from its first digit on.
fn version_in(answer: &str) -> Option<String> {
    let words = answer.lines().next()?.split([' ', '(', ')']);
    words
        .map(|word| word.trim_start_matches("nextpnr-").trim_start_matches('v'))
        .find(|word| {
            word.starts_with(|c: char| c.is_ascii_digit())
                && word.chars().all(|c| c.is_ascii_graphic())
        })
        .map(str::to_owned)
}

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

/// Where the installed packages are unpacked.
pub(super) fn toolchain_folder() -> Option<PathBuf> {
    Some(cache_folder()?.join("toolchain"))
}

/// In that folder, the scripts that start each program.
pub(super) const LAUNCHERS: &str = "usr/run";
/// Among the launchers, the version of Project X-Ray and of its database.
pub(super) const XRAY_VERSION: &str = "prjxray.version";

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_tool_s_way_to_state_its_version_is_read() {
        for (answer, version) in [
            ("Yosys 0.23 (git sha1 7ce5011c24b)", Some("0.23")),
            (
                "\"nextpnr\" -- Next Generation Place and Route (Version 0.11.1+dfsg-5)",
                Some("0.11.1+dfsg-5"),
            ),
            (
                "nextpnr-xilinx -- Next Generation Place and Route (Version nextpnr-0.8.2)",
                Some("0.8.2"),
            ),
            (
                "vivado v2023.2 (64-bit)\nTool Version Limit: 2023.10",
                Some("2023.2"),
            ),
            ("error while loading shared libraries", None),
        ] {
            assert_eq!(version_in(answer).as_deref(), version);
        }
    }
}
