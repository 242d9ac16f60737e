//! A ready-made design as a project, which opens with the command that made it.

use super::Project;
use super::signature::{CLOSING, sealed};
use crate::designs::Design;
use crate::hdl::PrintError;

impl Design {
    /// Its files, with the top module named `top` or else as usual.
    pub fn project(&self, top: Option<&str>) -> Result<Project, PrintError> {
        let mut command = format!("lcdgen emit {}", self.entry.name);
        let renamed = top.map(|top| ("top".to_owned(), Some(top.to_owned())));
        for (option, value) in self.typed.iter().chain(&renamed) {
            command += &format!(" --{option}");
            command.extend(
                value
                    .as_deref()
                    .map(|value| format!(" {}", shell_word(value))),
            );
        }
        let (top, version) = (top.unwrap_or(self.entry.top), env!("CARGO_PKG_VERSION"));
        let verilog = format!(
            "// {command}\n//\n// {}, for a {} clock.\n\
             // Written by lcdgen {version} from rust-hdl blocks. {CLOSING}\n\
             // Anyone may use this file, for any purpose, with or without this notice.\n\
             // SPDX-License-Identifier: 0BSD\n\n{}",
            self.entry.summary,
            self.lcd.clock,
            self.top.verilog_with(
                &self.top.table,
                top,
                self.pins.is_none().then_some(self.lcd.clock)
            )?,
        );
        let pins = (self.pins.as_ref()).filter(|_| self.why_not_for_the_board().is_none());
        let mut project = Project::of(
            &self.desk.board,
            top,
            sealed(&verilog),
            self.top.ports(),
            pins.cloned(),
        );
        (project.is_core, project.has_register) = (self.pins.is_none(), self.has_register);
        project.is_ready_made = true;
        project.asynchronous = self.top.asynchronous_ports(&self.top.table);
        Ok(project)
    }

    /// Why it cannot run on the board as it is, if it cannot.
    pub(crate) fn why_not_for_the_board(&self) -> Option<String> {
        if self.pins.is_none() {
            return Some(format!("{} is a core, with no pins", self.entry.name));
        }
        let (clock, board_clock) = (self.lcd.clock, self.desk.board.clock);
        (clock != board_clock).then(|| {
            format!("its waits are counted for {clock} and the board's clock is {board_clock}")
        })
    }
}

/// `text` as one word for a shell, in ASCII that no Verilog tool can take for more than a comment.
fn shell_word(text: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.,:=+/".contains(c);
    let is_inert = |c: char| (c == ' ' || c.is_ascii_graphic()) && !"'`*".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        return text.to_owned();
    }
    if text.chars().all(is_inert) {
        return format!("'{text}'");
    }
    let escaped = text.bytes().map(|byte| match char::from(byte) {
        c if is_inert(c) && c != '\\' => c.to_string(),
        _ => format!("\\x{byte:02x}"),
    });
    format!("$'{}'", escaped.collect::<String>())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;
    use std::path::Path;
    use std::{env, fs};

    use super::*;
    use crate::designs::CATALOGUE;

    #[test]
    fn the_committed_constraints_are_current() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("constraints");
        let mut current = BTreeMap::new();
        for entry in CATALOGUE.iter().filter(|entry| entry.has_pins) {
            let script = concat!(
                "--script=",
                env!("CARGO_MANIFEST_DIR"),
                "/examples/blink.script"
            );
            let design =
                Design::new(entry.name, (entry.name == "script").then_some(script)).unwrap();
            let name = format!("{}.xdc", entry.top);
            let (_, files) = design.project(None).unwrap().files(&folder).unwrap();
            let (_, xdc) = files.into_iter().find(|it| it.0 == name).unwrap();
            current.insert(folder.join(name), sealed(&xdc.unwrap()));
        }
        if env::var_os("LCDGEN_WRITE_CONSTRAINTS").is_some() {
            current
                .iter()
                .for_each(|(path, xdc)| fs::write(path, xdc).unwrap());
        }

        let paths = fs::read_dir(&folder)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let committed: BTreeMap<_, _> = paths
            .map(|path| {
                (
                    path.clone(),
                    fs::read_to_string(path).unwrap().replace('\r', ""),
                )
            })
            .collect();
        assert_eq!(
            committed, current,
            "run `make constraints`, and delete any file whose design is gone"
        );
    }

    #[test]
    fn text_cannot_leave_its_comment() {
        assert_eq!(shell_word("12MHz"), "12MHz");
        assert_eq!(shell_word(""), "''");
        assert_eq!(shell_word("[exec z]; %d"), "'[exec z]; %d'");
        assert_eq!(
            shell_word("\"*/ `x\n°\\"),
            r#"$'"\x2a/ \x60x\x0a\xc2\xb0\x5c'"#
        );
    }
}
