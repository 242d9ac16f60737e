//! The library's calls that reach the disk.

use std::ffi::OsString;
use std::path::Path;

use clap::{Args, Command, FromArgMatches};

use super::RealDisk;
use super::files::text_of;
use crate::board::Board;
use crate::config::ConfigError;
use crate::designs::{Design, GivenOptions, reading_boards};
use crate::emit::{Folder, Project};
use crate::job::FlowError;

impl Board {
    /// The built-in board `name`, or the one in that file if `name` ends in `.toml`.
    pub fn named(name: &str) -> Result<Self, ConfigError> {
        Self::find(&RealDisk, name)
    }
}

impl Design {
    /// Builds the design `name`, as in `Design::new("hello", ["--clock", "12MHz"])`.
    pub fn new(
        name: &str,
        options: impl IntoIterator<Item = impl Into<OsString> + Clone>,
    ) -> Result<Self, ConfigError> {
        let command = GivenOptions::augment_args(Command::new("lcdgen").no_binary_name(true));
        let options = reading_boards(command, &RealDisk::shared())
            .try_get_matches_from(options)
            .and_then(|matches| GivenOptions::from_arg_matches(&matches))
            .map_err(|error| ConfigError::new(name, error))?;
        Self::with_options(&RealDisk, name, &options)
    }
}

impl Project {
    /// Writes the files into the folder `path`, which is created if need be: all of them, or none.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Folder, FlowError> {
        let (mut folder, mut files) = self.files(path.as_ref())?;
        // A project file as Quartus saves it serves as well as ours.
        let is_saved_by_quartus = |name: &str| {
            let text = text_of(&folder.path.join(name));
            text.contains("QUARTUS_VERSION")
                && text.contains(&format!("PROJECT_REVISION = \"{}\"", self.top))
        };
        files.retain(|(name, _)| !(name.ends_with(".qpf") && is_saved_by_quartus(name)));
        folder.write_all(files)?;
        Ok(folder)
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::hdl::Port;

    fn project() -> Project {
        Project::from_verilog(
            &Board::A7_35,
            "blink",
            "module blink; endmodule\n",
            &[Port::clock(), Port::leds("")],
        )
        .unwrap()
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
                "blink.core",
                "blink.v",
                "blink.vivado.xdc",
                "blink.xdc",
                "build.tcl",
                "project.tcl"
            ]
        );

        fs::write(dir.path().join("project.tcl"), "# mine\n").unwrap();
        let slower = Design::new("hello", ["--clock", "12MHz"]).unwrap();
        slower
            .project(Some("blink"))
            .unwrap()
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
        assert!(
            error
                .to_string()
                .contains("build.tcl\": it was not written by lcdgen"),
            "{error}"
        );
        assert_eq!(listing(dir.path()), ["build.tcl"]);
    }

    #[test]
    fn a_bad_top_or_another_board_s_pins_write_nothing() {
        let dir = tempfile::tempdir().unwrap();
        let (mut escaping, mut moved) = (project(), project());
        escaping.top = "../blink".into();
        moved.board = Board::named("nexys-a7-100").unwrap();
        for (project, words) in [
            (escaping, "cannot name a top"),
            (moved, "has the pins of the arty-a7-35"),
        ] {
            let said = project
                .write(dir.path().join("out"))
                .unwrap_err()
                .to_string();
            assert!(said.contains(words), "{said}");
        }
        assert!(listing(dir.path()).is_empty());
    }
}
