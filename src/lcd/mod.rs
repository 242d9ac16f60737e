//! The controller in layers, and the blocks that feed it.
//!
//! [`Controller`] has one way in, a stream of words. A [`ScriptPlayer`] feeds it from a ROM.

mod bus;
mod controller;
mod pacer;
mod poller;
mod ports;
mod script_player;
mod start_up;

pub use bus::Bus;
pub use controller::Controller;
pub(crate) use pacer::Pace;
pub use pacer::Wait;
pub use ports::{LcdPort, WordSink, WordSource};
pub use script_player::ScriptPlayer;
pub use start_up::StartUp;
