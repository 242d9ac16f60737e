//! A machine with only the programs that a test gives it.

use std::ffi::OsStr;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

/// A name that a shell, Tcl or a Yosys script would each take apart.
pub const AWKWARD_FOLDER: &str = "my out; [exec z] $x {\"µ";

/// An empty working folder, an empty cache, and a PATH of one folder.
pub struct Machine {
    root: TempDir,
}

impl Machine {
    pub fn bare() -> Machine {
        let root = tempfile::tempdir().unwrap();
        for folder in ["bin", "cache", "work"] {
            fs::create_dir(root.path().join(folder)).unwrap();
        }
        Machine { root }
    }

    /// Puts the real machine's program `name` on the PATH.
    pub fn with_real(self, name: &str) -> Machine {
        let program = which::which(name).unwrap_or_else(|_| panic!("{name} is not installed"));
        self.link(&program, "bin")
    }

    /// Puts the script `name`, from beside this file, on the PATH.
    pub fn with_stand_in(self, name: &str) -> Machine {
        self.link(&stand_in(name), "bin")
    }

    /// Puts that script where `doctor --install` would.
    pub fn with_installed(self, name: &str) -> Machine {
        self.link(&stand_in(name), "cache/lcdgen/toolchain/usr/run")
    }

    fn link(self, program: &Path, folder: &str) -> Machine {
        let folder = self.root.path().join(folder);
        fs::create_dir_all(&folder).unwrap();
        symlink(program, folder.join(program.file_name().unwrap())).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// A path in the working folder.
    pub fn path(&self, name: &str) -> PathBuf {
        self.root.path().join("work").join(name)
    }

    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.env_clear().current_dir(self.path(""));
        command.env("PATH", self.root.path().join("bin"));
        command.env("XDG_CACHE_HOME", self.root.path().join("cache"));
        command.env("TMPDIR", self.root.path());
        command
    }

    pub fn lcdgen(&self) -> Command {
        self.command(env!("CARGO_BIN_EXE_lcdgen"))
    }

    /// In this machine's working folder, but with the real machine's programs.
    pub fn lcdgen_with_real_tools(&self) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lcdgen"));
        command.current_dir(self.path(""));
        command
    }
}

fn stand_in(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/it/stand_ins")
        .join(name)
}

pub trait Outcome {
    /// Runs to the end, checks the exit status, and returns all that was printed.
    fn exits(&mut self, status: i32) -> String;
}

impl Outcome for Command {
    #[track_caller]
    fn exits(&mut self, status: i32) -> String {
        let output = self.output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{self:?}\n{said}");
        said
    }
}
