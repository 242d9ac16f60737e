//! Verilator, going on from where the netlist simulator has come to.
//!
//! It runs the same circuit, printed as Verilog, so the two cannot read a source differently.

use num_bigint::BigUint;

use super::model::Model;
use super::{GENERATED, cache};
use crate::bench::{BenchError, Device};
use crate::hdl::Port;
use crate::host::tools::Scratch;
use crate::host::workshop::Workshop;
use crate::job::{FlowError, Job, Runner, Tool};
use crate::netlist::{Machine, Place, Snapshot};

const ARGUMENTS: &str =
    "--cc --prefix Vmodel -O3 --x-assign fast --x-initial fast -Wno-fatal -Wno-lint -Wno-style";

/// A run comes back after this many ticks, so that its caller stays in charge.
const MOST_TICKS_AT_ONCE: u64 = 1 << 20;

pub(crate) struct Successor {
    model: Model,
    ports: Vec<Port>,
    places: Vec<Place>,
    ticks_per_cycle: u64,
}

impl Successor {
    pub fn of(machine: &mut Machine) -> Result<Self, FlowError> {
        const SOURCE: &str = "lcdgen_circuit.v";
        let (scratch, snapshot) = (Scratch::new()?, machine.snapshot("lcdgen_circuit"));
        let job = Job::new(Tool::Verilator, "verilator.log")
            .with(ARGUMENTS.split(' '))
            .with(["--Mdir", GENERATED, SOURCE]);
        let job = snapshot.files.into_iter().fold(
            job.reading(SOURCE, snapshot.verilog),
            |job, (name, text)| job.reading(name, text),
        );
        let quiet = &mut |_: &str| {};
        let workshop = Workshop::new(Some(scratch.path()), quiet);
        let library = workshop
            .run(job)?
            .succeeded()
            .and_then(|_| cache::library(&workshop, scratch.path()));
        let mut model = Model::load(&scratch.keep_for_log(library)?, scratch.path())?;
        for (bit, &level) in snapshot.inputs.iter().enumerate() {
            model.inputs.set_bit(bit, level);
        }
        let circuit = machine.circuit();
        let mut successor = Self {
            model,
            ports: circuit.ports.clone(),
            places: snapshot.places,
            ticks_per_cycle: circuit.ticks_per_cycle,
        };
        successor.tick(0)?;
        Ok(successor)
    }

    /// Takes in the inputs, and runs up to `most` ticks. Returns how many.
    fn tick(&mut self, most: u64) -> Result<u64, BenchError> {
        *self.model.inputs.first_word() = most as u32;
        self.model.run();
        match self.model.outputs.bit(Snapshot::OSCILLATES) {
            true => Err(BenchError::LogicLoop),
            false => Ok((*self.model.outputs.first_word()).into()),
        }
    }
}

fn readable_width(port: &Port) -> usize {
    port.width.min(u64::BITS as usize)
}

impl Device for Successor {
    fn ports(&self) -> &[Port] {
        &self.ports
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        if let Some(first) = self.places[port].input {
            for bit in 0..self.ports[port].width {
                self.model
                    .inputs
                    .set_bit(first + bit, value.bit(bit as u64));
            }
        }
        self.tick(0).map(drop)
    }

    fn get(&self, port: usize) -> Option<u64> {
        let (first, width) = (self.places[port].output?, readable_width(&self.ports[port]));
        let level = |bit| u64::from(self.model.outputs.bit(first + bit)) << bit;
        self.model
            .outputs
            .bit(first + width)
            .then(|| (0..width).map(level).sum())
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        let wanted = cycles.saturating_mul(self.ticks_per_cycle);
        let mut ticks = self.tick(wanted.min(MOST_TICKS_AT_ONCE))?;
        let end = ticks.next_multiple_of(self.ticks_per_cycle);
        while ticks < end {
            ticks += self.tick(end - ticks)?;
        }
        Ok(end / self.ticks_per_cycle)
    }

    fn engine(&self) -> &'static str {
        "verilator"
    }
}
