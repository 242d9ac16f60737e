//! Reading a 7-series bitstream: its frames, their features, and the circuit that those make.

mod block_rams;
mod clocks;
mod decode;
mod fabric;
mod features;
mod frames;
mod hard_blocks;
mod lut;
mod pads;
mod slice;
mod tracer;

pub use decode::decode;
