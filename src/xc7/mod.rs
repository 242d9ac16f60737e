//! Bitstreams of the 7 series: assembled from FASM, read back into a circuit, and proved.

mod block_ram;
pub(crate) mod database;
pub(crate) mod fasm;
mod file;
mod gates;
pub(crate) mod hard_blocks;
mod lift;
mod load;
pub(crate) mod prove;
mod read;

pub use self::file::{Bitstream, read_bitstream};
pub(crate) use self::load::{is_bitstream, load};
