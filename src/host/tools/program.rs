//! Finding a tool's program, and asking it about itself.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use super::cache::{LAUNCHERS, XRAY_VERSION, toolchain_folder, wheel_folder};
use super::child;
use super::tool::{ANY_FAMILY_NEXTPNR, Source};
use crate::job::{FlowError, Limits, Tool};

/// The variable that keeps the PATH from standing in for what `doctor --install` brings from Debian.
const INSTALLED_ONLY: &str = "LCDGEN_INSTALLED_TOOLS";

/// Older ones cannot write Verilog for common designs.
const OLDEST_GHDL: u32 = 4;

impl Tool {
    /// Looks on the PATH, and then among what lcdgen has installed.
    pub fn find(self) -> Result<Program, FlowError> {
        (self.find_beside_yosys())
            .or_else(|| self.find_on_path())
            .or_else(|| self.find_installed())
            .ok_or_else(|| self.missing())
    }

    /// A Yosys that was unpacked somewhere has its ABC there, even if only a link is on the PATH.
    fn find_beside_yosys(self) -> Option<Program> {
        let yosys = (self == Tool::Abc).then(|| Tool::Yosys.find().ok())??;
        self.at(yosys.path.canonicalize().ok()?.with_file_name(self.name()))
    }

    fn find_on_path(self) -> Option<Program> {
        // Users' sources must mean the same on every machine.
        let is_pinned = self == Tool::PortableYosys
            || (Tool::DEBIAN.contains(&self) && std::env::var_os(INSTALLED_ONLY).is_some());
        (self.facts().names.iter().filter(|_| !is_pinned))
            .filter_map(|name| which::which(name).ok())
            // Tools run in the output folder, where a relative entry of the PATH means another place.
            .filter_map(|path| self.at(std::path::absolute(path).ok()?))
            .find(Program::is_usable)
    }

    pub(crate) fn find_installed(self) -> Option<Program> {
        let (folder, python_packages) = match self.facts().source {
            Source::Python(wheel) => (wheel_folder(wheel)?.join("bin"), wheel_folder(wheel)),
            _ => (toolchain_folder()?.join(LAUNCHERS), None),
        };
        let program = (self.facts().names.iter())
            .find_map(|name| self.at(folder.join(format!("{name}{EXE_SUFFIX}"))))?;
        Some(Program {
            python_packages,
            ..program
        })
    }

    fn at(self, path: PathBuf) -> Option<Program> {
        path.is_file().then_some(Program {
            tool: self,
            path,
            python_packages: None,
        })
    }
}

/// A [`Tool`] that was found.
#[derive(Clone, Debug)]
pub struct Program {
    tool: Tool,
    path: PathBuf,
    /// Where an installed Python program has its packages.
    python_packages: Option<PathBuf>,
}

impl Program {
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// A command with no arguments yet.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.path);
        if let Some(folder) = &self.python_packages {
            command.env("PYTHONPATH", folder);
            command.env("YOWASP_CACHE_DIR", folder.join("compiled"));
        }
        if self.tool == Tool::PortableYosys {
            // Its working folder is all that it sees of the disk.
            command.env("YOWASP_MOUNT", "/=.");
        }
        command
    }

    /// Its version, if it tells.
    pub fn version(&self) -> Option<String> {
        version_in(&match (self.tool, self.tool.facts().version_flag) {
            (_, Some(flag)) => self.ask(&[flag]),
            // These have no such flag, so an install notes their package's version beside them.
            (Tool::Frames2Bit | Tool::Bitread, _) => {
                fs::read_to_string(self.path.with_file_name(XRAY_VERSION)).ok()?
            }
            _ => return None,
        })
    }

    fn is_usable(&self) -> bool {
        let major = || self.version()?.split('.').next()?.parse().ok();
        let has_family = |family| {
            !self.is_named(ANY_FAMILY_NEXTPNR) || self.ask(&["--list-uarch"]).contains(family)
        };
        match self.tool {
            Tool::Nextpnr => has_family("xilinx"),
            Tool::NextpnrGowin => has_family("gowin"),
            Tool::Ghdl => major() >= Some(OLDEST_GHDL),
            _ => true,
        }
    }

    pub(crate) fn is_named(&self, name: &str) -> bool {
        self.path.file_stem().is_some_and(|stem| stem == name)
    }

    /// All that it prints when it is run with `arguments`.
    pub(crate) fn ask(&self, arguments: &[&str]) -> String {
        answer(self.command().args(arguments)).unwrap_or_default()
    }
}

/// All that `command` prints, for a question that is not worth a log.
pub(crate) fn answer(command: &mut Command) -> io::Result<String> {
    let (mut file, mut bytes) = (tempfile::tempfile()?, Vec::new());
    command.stdout(file.try_clone()?).stderr(file.try_clone()?);
    child::run(command.stdin(Stdio::null()), Limits::default())?;
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The first word such as `0.23`, `v2023.2` or `nextpnr-0.7-12-gabc`, from its first digit on.
fn version_in(answer: &str) -> Option<String> {
    // Quartus opens with its name, and a WebAssembly program with news of its first start.
    let words = (answer.lines().take(2)).flat_map(|line| line.split([' ', '(', ')']));
    words
        .map(|word| word.trim_start_matches("nextpnr-").trim_start_matches('v'))
        .find(|word| {
            word.starts_with(|c: char| c.is_ascii_digit())
                && word.chars().all(|c| c.is_ascii_graphic())
        })
        .map(str::to_owned)
}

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
            (
                "Quartus Prime Shell\nVersion 20.1.1 Build 720",
                Some("20.1.1"),
            ),
            ("error while loading shared libraries", None),
        ] {
            assert_eq!(version_in(answer).as_deref(), version);
        }
    }
}
