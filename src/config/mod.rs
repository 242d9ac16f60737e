//! What the user asked for, parsed and checked.

pub(crate) mod file;
mod lcd;
mod message;
mod reel_order;
mod script;
mod script_file;
mod serial;
pub(crate) mod stimulus;
pub(crate) mod template;
mod text;
pub(crate) mod units;
pub(crate) mod user_design;
pub(crate) mod verilog_name;

pub use lcd::{I2c, Init, LcdConfig};
pub(crate) use message::read_message;
pub(crate) use reel_order::ReelOrder;
pub use script::Script;
pub use serial::Baud;
pub(crate) use serial::Protocol;
pub use text::Glyph;
pub(crate) use text::composed;
pub use units::Frequency;

/// A request that cannot be met: where it was made, and why not.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{place}: {cause}")]
pub struct ConfigError {
    place: String,
    cause: String,
}

impl ConfigError {
    pub(crate) fn new(place: impl ToString, cause: impl ToString) -> Self {
        Self {
            place: place.to_string(),
            cause: cause.to_string(),
        }
    }

    /// With `advice` on a line of its own, if there is any.
    pub(crate) fn advising(mut self, advice: Option<&str>) -> Self {
        self.cause.extend(advice.map(|it| format!("\n{it}")));
        self
    }

    /// Whether the fault is in what a file holds, and not in how the command was typed.
    pub(crate) fn is_in_a_file(&self) -> bool {
        let without_line = self.place.rsplit_once(':').map(|(file, _)| file);
        (without_line.into_iter().chain([self.place.as_str()]))
            .any(|file| std::path::Path::new(file).is_file())
    }
}

/// A user's text in backquotes, shortened, and with nothing in it that a terminal would obey.
pub(crate) fn quoted(text: &str) -> String {
    const LONGEST: usize = 48;
    let mut shown = String::new();
    for character in text.chars().take(LONGEST) {
        match character {
            '\\' | '\'' | '"' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    let more = if text.chars().nth(LONGEST).is_some() {
        "..."
    } else {
        ""
    };
    format!("`{shown}{more}`")
}
