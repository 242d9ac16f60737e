//! What the user asked for, parsed and checked.

pub(crate) mod file;
mod lcd;
mod message;
pub(crate) mod options;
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
pub(crate) mod wiring;
pub(crate) mod xdc;

pub use lcd::{Init, LcdConfig};
pub(crate) use message::read_message;
pub(crate) use reel_order::ReelOrder;
pub use script::Script;
pub use serial::Baud;
pub(crate) use serial::Protocol;
pub use text::Glyph;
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
