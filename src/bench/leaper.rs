//! A netlist on the bench.

use std::cell::RefCell;
use std::rc::Rc;

use num_bigint::BigUint;

use super::{BenchError, Device};
use crate::config::ConfigError;
use crate::hdl::Port;
use crate::netlist::{Circuit, Machine, NeverSettles};

/// A run is slow if a cycle takes more nanoseconds than this: real time at 100 MHz.
const SLOW_CYCLE: u64 = 10;

/// Nobody waits for a run that has taken fewer nanoseconds than this.
const NOTICEABLE: u64 = 500_000_000;

/// Runs a circuit, and leaps over the stretches that only repeat.
pub struct Leaper {
    circuit: Rc<Circuit>,
    /// An output that is not watched is worked out when it is read.
    pub machine: RefCell<Machine>,
    pub cycles: u64,
    /// What to say if the logic never settles, where that is known beforehand.
    loop_error: Option<ConfigError>,
}

impl Leaper {
    pub fn new(circuit: Rc<Circuit>, loop_error: Option<ConfigError>) -> Result<Self, BenchError> {
        Ok(Self {
            machine: Machine::new(Rc::clone(&circuit))
                .map_err(unsettled(&loop_error))?
                .into(),
            loop_error,
            circuit,
            cycles: 0,
        })
    }

    /// What keeps time from being skipped, as a clause.
    pub fn unrest(&self) -> String {
        match &self.machine.borrow().busiest()[..] {
            [] => "the design seldom repeats itself".to_owned(),
            names => format!("the design is kept busy by {}", names.join(", ")),
        }
    }
}

fn unsettled(known: &Option<ConfigError>) -> impl FnOnce(NeverSettles) -> BenchError {
    |NeverSettles(place)| {
        let there = place.map(|it| ConfigError::in_source(&it, BenchError::LogicLoop));
        known
            .clone()
            .or(there)
            .map_or(BenchError::LogicLoop, BenchError::LogicLoopAt)
    }
}

impl Device for Leaper {
    fn ports(&self) -> &[Port] {
        &self.circuit.ports
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        self.machine
            .get_mut()
            .set(port, value.iter_u64_digits())
            .map_err(unsettled(&self.loop_error))
    }

    fn get(&self, port: usize) -> Option<u64> {
        self.machine.borrow_mut().get(port)
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        let done = self
            .machine
            .get_mut()
            .run(cycles)
            .map_err(unsettled(&self.loop_error))?;
        self.cycles += done;
        Ok(done)
    }

    fn effort(&self) -> u64 {
        self.machine.borrow().effort()
    }

    fn why_slow(&self) -> Option<String> {
        let effort = self.effort();
        (effort > NOTICEABLE && effort / SLOW_CYCLE > self.cycles).then(|| self.unrest())
    }
}
