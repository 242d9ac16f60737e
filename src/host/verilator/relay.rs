//! Handing a run over from the netlist simulator to Verilator.

use num_bigint::BigUint;

use super::successor::Successor;
use crate::bench::{BenchError, Device, Leaper};
use crate::hdl::Port;
use crate::hookup::Engine;
use crate::job::FlowError;

/// How far the netlist simulator may fall behind Verilator, in nanoseconds, before that is worth
/// compiling for.
const PATIENCE: u64 = 1_000_000_000;

pub(crate) fn start(leaper: Leaper, engine: Engine) -> Result<Box<dyn Device>, FlowError> {
    Ok(match engine {
        Engine::Netlist => Box::new(leaper),
        Engine::Verilator => Box::new(Successor::of(&mut leaper.machine.borrow_mut())?),
        Engine::Auto => Box::new(Relay {
            leaper,
            lag: 0,
            successor: None,
        }),
    })
}

/// The netlist simulator, and Verilator from the moment that the former has fallen too far behind.
struct Relay {
    leaper: Leaper,
    lag: u64,
    /// Without one that works, the run goes on as it was.
    successor: Option<Result<Successor, FlowError>>,
}

impl Relay {
    fn runner(&self) -> &dyn Device {
        match &self.successor {
            Some(Ok(successor)) => successor,
            _ => &self.leaper,
        }
    }
}

impl Device for Relay {
    fn ports(&self) -> &[Port] {
        self.leaper.ports()
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        match &mut self.successor {
            Some(Ok(successor)) => successor.set(port, value),
            _ => self.leaper.set(port, value),
        }
    }

    fn get(&self, port: usize) -> Option<u64> {
        self.runner().get(port)
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        let machine = self.leaper.machine.get_mut();
        if self.lag > PATIENCE {
            self.successor.get_or_insert_with(|| Successor::of(machine));
        }
        if let Some(Ok(successor)) = &mut self.successor {
            return successor.run(cycles);
        }
        let (before, rival) = (machine.effort(), machine.circuit().compiled_effort());
        let done = self.leaper.run(cycles)?;
        self.lag += self.leaper.machine.get_mut().effort() - before;
        self.lag = self.lag.saturating_sub(done.saturating_mul(rival));
        Ok(done)
    }

    fn why_slow(&self) -> Option<String> {
        let unrest = self.leaper.unrest();
        match &self.successor {
            None => self.leaper.why_slow(),
            Some(Ok(_)) => Some(format!(
                "{unrest}, so Verilator took over after {} cycles",
                self.leaper.cycles
            )),
            Some(Err(error)) => Some(format!("{unrest}. Verilator would be quicker, but {error}")),
        }
    }

    fn engine(&self) -> &'static str {
        self.runner().engine()
    }
}
