//! Writing files whole, and only over those that are lcdgen's.

#[cfg(feature = "cli")]
mod copies;
mod ownership;
mod results;
mod staged;
mod temporary;

pub(crate) use self::ownership::text_of;
pub use self::results::{Digests, Results};
pub use self::staged::{Staged, create_folder, remove_if_present, write_whole};
pub use self::temporary::Temporary;
