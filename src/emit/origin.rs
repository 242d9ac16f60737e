//! A ready-made design as a project, which opens with the command that made it.

use super::Project;
use crate::config::Frequency;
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
             // Written by lcdgen {version} from rust-hdl blocks. Edits are lost when it runs again.\n\
             //\n{}",
            self.entry.summary,
            self.lcd.clock,
            self.top.verilog(top)?,
        );
        let on_board_clock = self.lcd.clock == Frequency::default();
        let ports = self.pins.clone().filter(|_| on_board_clock);
        Ok(Project {
            top: top.to_owned(),
            verilog,
            board: self.board,
            ports,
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
    use super::shell_word;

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
