//! The controller in layers, and the blocks that feed it.
//!
//! [`Controller`] has one way in, a stream of words. A [`ScriptPlayer`] feeds it from a ROM, and
//! a refresher from a screen. [`Panel`] is the controller and the refresher together.

mod cell_steps;
mod controller;
mod handover;
mod link;
mod pacer;
mod panel;
mod poller;
mod ports;
mod refresher;
mod routine;
mod script_player;
mod shift_order;
mod start_up;
mod typewriter;
mod word_latch;

pub use controller::Controller;
pub(crate) use pacer::Pace;
pub(crate) use pacer::Wait;
pub use panel::Panel;
pub use ports::{I2cPort, LcdPort, ScreenReader, ScreenSource, WordSink, WordSource};
pub(crate) use refresher::Refresher;
pub use script_player::ScriptPlayer;
pub(crate) use typewriter::Typewriter;
pub(crate) use word_latch::WordLatch;
