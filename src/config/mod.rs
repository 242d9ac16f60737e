//! What the user asked for, parsed and checked.

pub(crate) mod disk;
mod error;
pub(crate) mod file;
mod lcd;
mod message;
pub mod mount;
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

pub use error::ConfigError;
pub(crate) use error::quoted;
pub use lcd::{I2c, Init, LcdConfig};
pub(crate) use message::read_message;
pub(crate) use reel_order::ReelOrder;
pub use script::Script;
pub use serial::Baud;
pub(crate) use serial::Protocol;
pub use text::Glyph;
pub(crate) use text::composed;
pub use units::Frequency;
