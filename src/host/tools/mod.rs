//! Finds and runs outside programs. No other code starts one.

pub(super) mod cache;
pub(crate) mod child;
mod log;
mod program;
mod scratch;
pub(super) mod tool;
pub(super) mod xray;

pub use self::cache::cache_folder;
pub(crate) use self::log::run_logged;
pub(super) use self::program::answer;
pub(crate) use self::scratch::Scratch;
pub use self::xray::xray_database;

/// Told what is about to happen, such as `Synthesising with Yosys`.
pub type Progress<'a> = &'a mut (dyn FnMut(&str) + Send);
