//! What the bench runs.

use num_bigint::BigUint;

use super::BenchError;
use crate::hdl::Port;

/// A clocked design seen from outside. Ports go by their index in [`Device::ports`].
pub trait Device {
    fn ports(&self) -> &[Port];

    /// Sets an input, or what the outside drives onto a bidirectional port.
    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError>;

    /// What the design drives on a port, or `None` if it drives nothing.
    fn get(&self, port: usize) -> Option<u64>;

    /// Gives up to `cycles` rising edges, and returns how many. It stops after any edge that
    /// changes an output, and gives at least one.
    fn run(&mut self, cycles: u64) -> Result<u64, BenchError>;

    /// Why it runs far slower than it could, if it does.
    fn why_slow(&self) -> Option<String> {
        None
    }

    /// Roughly how many nanoseconds of work it has done, as counted and not as timed.
    fn effort(&self) -> u64 {
        0
    }

    /// What is running it, as `--engine` names it.
    fn engine(&self) -> &'static str {
        "netlist"
    }
}

impl Device for Box<dyn Device> {
    fn ports(&self) -> &[Port] {
        (**self).ports()
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        (**self).set(port, value)
    }

    fn get(&self, port: usize) -> Option<u64> {
        (**self).get(port)
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        (**self).run(cycles)
    }

    fn why_slow(&self) -> Option<String> {
        (**self).why_slow()
    }

    fn effort(&self) -> u64 {
        (**self).effort()
    }

    fn engine(&self) -> &'static str {
        (**self).engine()
    }
}
