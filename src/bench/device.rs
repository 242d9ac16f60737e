//! What the bench runs, and the rust-hdl kind of it.

use num_bigint::BigUint;

use super::BenchError;
use super::skipper::Skipper;
use crate::hdl::{Port, Top};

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
}

/// Runs a [`Top`]'s own Rust blocks, and jumps over the stretches that only repeat.
pub struct Simulator {
    top: Top,
    outputs: Vec<Option<u64>>,
    skipper: Option<Skipper>,
    stepped: u64,
}

impl Simulator {
    pub fn new(top: Top) -> Result<Self, BenchError> {
        let mut simulator = Self {
            outputs: vec![None; top.ports().len()],
            skipper: top.state().ok().map(Skipper::new),
            stepped: 0,
            top,
        };
        simulator.settle()?;
        Ok(simulator)
    }

    /// Simulates every cycle. The result is the same, thousands of times later.
    pub fn without_skipping(self) -> Self {
        Self {
            skipper: None,
            ..self
        }
    }

    /// Why this design cannot skip time, if it cannot.
    pub fn why_slow(&self) -> Option<String> {
        let block = self.top.state().err()?;
        Some(format!(
            "`{block}` keeps state that the bench cannot see, so every cycle is simulated; \
             lcdgen's `Register`, `Counter` and `Ram` let it skip time"
        ))
    }

    /// How many cycles were simulated, and not jumped over.
    pub fn cycles_stepped(&self) -> u64 {
        self.stepped
    }

    /// Lets the logic settle, and says whether an output changed.
    fn settle(&mut self) -> Result<bool, BenchError> {
        if !self.top.circuit.settle() {
            return Err(BenchError::LogicLoop);
        }
        let mut changed = false;
        for (port, output) in self.outputs.iter_mut().enumerate() {
            let now = self.top.circuit.get(port);
            changed |= std::mem::replace(output, now) != now;
        }
        Ok(changed)
    }
}

impl Device for Simulator {
    fn ports(&self) -> &[Port] {
        self.top.ports()
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        self.top.circuit.set(port, value);
        self.skipper.iter_mut().for_each(Skipper::forget);
        self.settle().map(drop)
    }

    fn get(&self, port: usize) -> Option<u64> {
        self.outputs[port]
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        let mut done = 0;
        while done < cycles {
            self.top.circuit.pulse_clock();
            self.stepped += 1;
            done += 1;
            if self.settle()? {
                self.skipper.iter_mut().for_each(Skipper::forget);
                break;
            }
            if let Some(skipper) = &mut self.skipper {
                done += skipper.after_cycle(cycles - done);
            }
        }
        Ok(done)
    }
}
