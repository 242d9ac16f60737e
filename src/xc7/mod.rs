//! Bitstreams of the 7 series: assembled from FASM, read back into a circuit, and proved.

pub(crate) mod database;
pub(crate) mod fasm;
mod file;
mod gates;
mod lift;
mod load;
pub(crate) mod prove;
mod read;

pub use self::file::{Bitstream, read_bitstream};
pub(crate) use self::load::{is_bitstream, load};
