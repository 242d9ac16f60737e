//! A user's folder, with `tiny.v` in it: a sender that writes `H` and the letter that it is given.

use std::fs;
use std::process::Command;

use super::{assert_says, fixture};
use crate::stand_ins::{Machine, Outcome};

/// The ports of a top by their usual names.
pub const PORTS: &str = "input clk, output lcd_e, output lcd_rs, output [7:0] lcd_d";

/// A module that shows `H` and `letter`, and has `body` besides.
pub fn showing(name: &str, letter: &str, body: &str) -> String {
    format!(
        "module {name} ({PORTS});\n{body}\ntiny u (clk, 1'b1, {letter}, lcd_e, lcd_rs, lcd_d);\nendmodule\n"
    )
}

pub struct Folder(pub Machine);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self(Machine::bare());
        folder.write("tiny.v", fixture("tiny.v"));
        files
            .iter()
            .for_each(|(name, text)| folder.write(name, text));
        folder
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.0.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
    }

    pub fn sim(&self, options: &str) -> Command {
        let mut command = self.0.lcdgen_with_real_tools();
        command.args(["sim", "--source", "."]);
        command.args(shlex::split(options).unwrap());
        command
    }

    /// Checks that the first row ends up as `row`, and returns all that was said.
    #[track_caller]
    pub fn shows(&self, options: &str, row: &str) -> String {
        self.sim(options).args(["--expect", row]).exits(0)
    }

    #[track_caller]
    pub fn refuses(&self, options: &str, words: &str) {
        assert_says(&self.sim(options).exits(2), words);
    }
}
