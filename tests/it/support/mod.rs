//! What the tests of the designs share.

pub mod evidence;
pub mod replay;
pub mod rig;
#[cfg(unix)]
pub mod session;
