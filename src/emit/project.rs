//! Which files a design becomes, and the rules for putting them in a folder.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use rust_hdl_bsp_arty::{Board, PinError, PortPins};

use super::file::{Staged, WriteError, create_folder, remove_if_present};
use super::vivado;

/// Every file that lcdgen writes opens with a comment that holds this word. It replaces no other.
const SIGNATURE: &str = "lcdgen";

/// A design, ready to be written out.
#[derive(Clone, Debug)]
pub struct Project {
    /// The name of the top module, and of the files.
    pub top: String,
    pub verilog: String,
    pub board: Board,
    /// `None` for a core, or for a clock that the board lacks: then only the Verilog is written.
    pub ports: Option<Vec<PortPins>>,
}

/// A design on disk.
#[derive(Clone, Debug)]
pub struct Folder {
    pub path: PathBuf,
    /// Known to be an identifier, and so safe in any script.
    pub(crate) top: String,
    pub board: Board,
    /// The Verilog and SystemVerilog files, each absolute or relative to `path`.
    pub sources: Vec<String>,
    /// The files that lcdgen wrote there.
    pub written: Vec<PathBuf>,
}

/// Why a project was not written. Nothing on disk has changed, save after [`EmitError::Write`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum EmitError {
    #[error("{0:?} cannot name a top: use letters, digits and `_`, and no digit first")]
    BadTop(String),
    #[error(
        "{0:?} was not written by lcdgen, so it is left alone: move it, or choose another --out"
    )]
    Foreign(PathBuf),
    #[error(transparent)]
    Pins(#[from] PinError),
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl Project {
    /// The text of `TOP.xdc`, for a design with pins. It is the same for both boards.
    pub fn xdc(&self) -> Result<Option<String>, PinError> {
        let lines = self
            .ports
            .as_deref()
            .map(rust_hdl_bsp_arty::xdc)
            .transpose()?;
        Ok(lines.map(|lines| format!("# {}\n\n{lines}", banner(&self.top))))
    }

    /// Writes the files into the folder `path`, which is created if need be: all of them, or none.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Folder, EmitError> {
        if !rust_hdl_bsp_arty::is_identifier(&self.top) {
            return Err(EmitError::BadTop(self.top.clone()));
        }
        let source = format!("{}.v", self.top);
        let mut folder = Folder {
            path: path.as_ref().to_owned(),
            top: self.top.clone(),
            board: self.board,
            sources: vec![source.clone()],
            written: Vec::new(),
        };

        let mut files = vec![(source, self.signed_verilog())];
        let scripts = vivado::files(&folder)
            .map(|(name, text)| (name, format!("# {}\n{text}", banner(&self.top))));
        let mut outdated = Vec::new();
        match self.xdc()? {
            Some(xdc) => files.extend([(folder.xdc_name(), xdc)].into_iter().chain(scripts)),
            // Left from an earlier run, these would build the new Verilog at the wrong clock.
            None => outdated.extend(
                [folder.xdc_name()]
                    .into_iter()
                    .chain(scripts.map(|(name, _)| name)),
            ),
        }

        folder.written = write_all(&folder.path, &files)?;
        for name in outdated {
            let path = folder.path.join(name);
            if first_line(&path).contains(&banner(&self.top)) {
                remove_if_present(&path)?;
            }
        }
        Ok(folder)
    }

    fn signed_verilog(&self) -> String {
        match self.verilog.lines().next() {
            Some(line) if line.contains(SIGNATURE) => self.verilog.clone(),
            _ => format!("// {}\n{}", banner(&self.top), self.verilog),
        }
    }
}

impl Folder {
    /// Where a build leaves the bitstream.
    pub fn bitstream(&self) -> PathBuf {
        self.path.join(format!("{}.bit", self.top))
    }

    pub(crate) fn xdc_name(&self) -> String {
        format!("{}.xdc", self.top)
    }

    /// The subfolder for logs and intermediate files.
    pub(crate) fn work_name(&self) -> String {
        format!("{}.work", self.top)
    }
}

fn banner(top: &str) -> String {
    format!("Written by {SIGNATURE} for {top}. Edits are lost when it runs again.")
}

fn write_all(folder: &Path, files: &[(String, String)]) -> Result<Vec<PathBuf>, EmitError> {
    let paths: Vec<PathBuf> = files.iter().map(|(name, _)| folder.join(name)).collect();
    if let Some(path) = paths.iter().find(|path| is_foreign(path)) {
        return Err(EmitError::Foreign(path.clone()));
    }
    create_folder(folder)?;
    let staged = (paths.iter().zip(files))
        .map(|(path, (_, text))| Staged::new(path, text.as_bytes()))
        .collect::<Result<Vec<_>, _>>()?;
    staged.into_iter().try_for_each(Staged::commit)?;
    Ok(paths)
}

fn is_foreign(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|found| !found.is_file() || found.len() > 0)
        && !first_line(path).contains(SIGNATURE)
}

/// Empty for anything but a readable text file.
fn first_line(path: &Path) -> String {
    const LONGEST: u64 = 4096;
    let file = path.is_file().then(|| File::open(path).ok()).flatten();
    file.and_then(|file| BufReader::new(file.take(LONGEST)).lines().next()?.ok())
        .unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use rust_hdl_bsp_arty::{CLOCK, LEDS};

    use super::*;

    fn project() -> Project {
        Project {
            top: "blink".into(),
            verilog: "module blink; endmodule\n".into(),
            board: Board::A7_35,
            ports: Some(vec![
                PortPins::new("clk", &[CLOCK]),
                PortPins::new("led", &LEDS),
            ]),
        }
    }

    fn listing(dir: &Path) -> Vec<String> {
        let entries = fs::read_dir(dir).unwrap();
        let mut names: Vec<_> = entries
            .map(|e| e.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    #[test]
    fn losing_its_pins_takes_a_design_s_own_scripts_away_and_nothing_else() {
        let dir = tempfile::tempdir().unwrap();
        project().write(dir.path()).unwrap();
        assert_eq!(
            listing(dir.path()),
            [
                "blink.v",
                "blink.vivado.xdc",
                "blink.xdc",
                "build.tcl",
                "project.tcl"
            ]
        );

        fs::write(dir.path().join("project.tcl"), "# mine\n").unwrap();
        Project {
            ports: None,
            ..project()
        }
        .write(dir.path())
        .unwrap();
        assert_eq!(listing(dir.path()), ["blink.v", "project.tcl"]);
    }

    #[test]
    fn someone_else_s_file_stops_every_write() {
        let dir = tempfile::tempdir().unwrap();
        let theirs = dir.path().join("build.tcl");
        fs::write(&theirs, "# mine\n").unwrap();
        let error = project().write(dir.path()).unwrap_err();
        assert!(matches!(error, EmitError::Foreign(path) if path == theirs));
        assert_eq!(listing(dir.path()), ["build.tcl"]);
    }

    #[test]
    fn a_bad_top_or_a_shared_pin_writes_nothing() {
        let dir = tempfile::tempdir().unwrap();
        let out = dir.path().join("out");
        let escaping = Project {
            top: "../blink".into(),
            ..project()
        };
        assert!(matches!(escaping.write(&out), Err(EmitError::BadTop(_))));

        let ports = Some(vec![
            PortPins::new("a", &[CLOCK]),
            PortPins::new("b", &[CLOCK]),
        ]);
        assert!(matches!(
            Project { ports, ..project() }.write(&out),
            Err(EmitError::Pins(_))
        ));
        assert!(listing(dir.path()).is_empty());
    }
}
