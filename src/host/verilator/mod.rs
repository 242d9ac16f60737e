//! Verilator, for a circuit in which the simulator finds little to skip.
//!
//! It is only ever given the circuit as lcdgen prints it, so no user's source runs as native code.
//! Its C++ is compiled with a fixed harness into a library, which is cached and loaded.

mod cache;
mod model;
mod relay;
mod successor;

pub(crate) use self::relay::start;

/// The subfolder for the model's C++.
const GENERATED: &str = "generated";
