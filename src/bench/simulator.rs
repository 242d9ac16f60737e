use num_bigint::BigUint;

use super::{BenchError, Device, Leaper};
use crate::hdl::{Port, Top};
use crate::netlist::Circuit;

/// Runs a [`Top`]'s own Rust blocks, and jumps over the stretches that only repeat.
pub struct Simulator(Runner);

enum Runner {
    Leaping(Box<Leaper>),
    Stepping(Box<Stepper>),
}

/// rust-hdl's own simulation, which is the reference.
struct Stepper {
    top: Top,
    outputs: Vec<Option<u64>>,
    stepped: u64,
    /// What kept the design from being made a circuit.
    hindrance: Option<String>,
}

impl Simulator {
    pub fn new(top: Top) -> Result<Self, BenchError> {
        Ok(Self(match circuit_of(&top) {
            Ok(circuit) => Runner::Leaping(Leaper::new(circuit.into(), None)?.into()),
            Err(hindrance) => Runner::Stepping(Stepper::new(top, Some(hindrance))?.into()),
        }))
    }

    /// One whose blocks work out every cycle. The result is the same, thousands of times later.
    pub fn without_skipping(top: Top) -> Result<Self, BenchError> {
        Ok(Self(Runner::Stepping(Stepper::new(top, None)?.into())))
    }

    /// How many cycles have been worked out, and neither looked up nor skipped.
    pub fn cycles_stepped(&self) -> u64 {
        match &self.0 {
            Runner::Leaping(leaper) => leaper.machine.borrow().steps_worked_out(),
            Runner::Stepping(stepper) => stepper.stepped,
        }
    }

    fn device(&self) -> &dyn Device {
        match &self.0 {
            Runner::Leaping(leaper) => &**leaper,
            Runner::Stepping(stepper) => &**stepper,
        }
    }

    fn device_mut(&mut self) -> &mut dyn Device {
        match &mut self.0 {
            Runner::Leaping(leaper) => &mut **leaper,
            Runner::Stepping(stepper) => &mut **stepper,
        }
    }
}

/// The error says what stands in the way.
fn circuit_of(top: &Top) -> Result<Circuit, String> {
    const NAME: &str = "core";
    let flat = top.flat(NAME).map_err(|error| error.hindrance())?;
    if let Some(widget) = flat.widgets.first() {
        let blocks = flat.sections[widget.section]
            .path
            .iter()
            .chain([&widget.name]);
        let path = blocks.fold(NAME.to_owned(), |path, block| format!("{path}.{block}"));
        return Err(format!("`{path}` keeps state that the bench cannot see"));
    }
    Circuit::of_blocks(&flat, top.ports()).map_err(|error| error.to_string())
}

impl Device for Simulator {
    fn ports(&self) -> &[Port] {
        self.device().ports()
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        self.device_mut().set(port, value)
    }

    fn get(&self, port: usize) -> Option<u64> {
        self.device().get(port)
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        self.device_mut().run(cycles)
    }

    fn why_slow(&self) -> Option<String> {
        self.device().why_slow()
    }
}

impl Stepper {
    fn new(mut top: Top, hindrance: Option<String>) -> Result<Self, BenchError> {
        top.settle().ok_or(BenchError::LogicLoop)?;
        Ok(Self {
            outputs: top.outputs(),
            top,
            stepped: 0,
            hindrance,
        })
    }
}

impl Device for Stepper {
    fn ports(&self) -> &[Port] {
        self.top.ports()
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        self.top.set(port, value);
        self.top.settle().ok_or(BenchError::LogicLoop)?;
        self.outputs = self.top.outputs();
        Ok(())
    }

    fn get(&self, port: usize) -> Option<u64> {
        self.outputs[port]
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        for done in 1..=cycles {
            self.top.clock_edge().ok_or(BenchError::LogicLoop)?;
            self.stepped += 1;
            if std::mem::replace(&mut self.outputs, self.top.outputs()) != self.outputs {
                return Ok(done);
            }
        }
        Ok(cycles)
    }

    fn why_slow(&self) -> Option<String> {
        Some(format!(
            "{}. So every cycle is simulated; with its state in `Register`, `Counter` and `Ram`, \
             a design that can be printed skips time",
            self.hindrance.as_ref()?
        ))
    }
}
