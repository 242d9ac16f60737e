//! A model as the bench sees it.

use num_bigint::BigUint;

use super::model::Model;
use super::wrapper::Wrapper;
use crate::bench::{BenchError, Device};
use crate::hdl::Port;
use crate::netlist::{Bit, Plug};

/// The places of one of the design's bits in the model's vectors.
#[derive(Clone, Copy)]
struct Wire {
    input: Option<usize>,
    /// Its level, and whether it floats.
    output: Option<[usize; 2]>,
}

pub(crate) struct VerilatedDevice {
    model: Model,
    ports: Vec<Port>,
    /// For each bit of each of those ports.
    wires: Vec<Vec<Option<Wire>>>,
}

impl VerilatedDevice {
    /// Powers the model up with its inputs at rest, so that the start makes no edges.
    pub(super) fn new(model: Model, wrapper: &Wrapper, plug: &Plug) -> Result<Self, BenchError> {
        let wire = |bit: Bit| {
            let (port, position) = (&wrapper.ports[bit.port], bit.position(wrapper.ports));
            let level = wrapper.output_offset(bit.port) + position;
            Wire {
                input: port
                    .is_read()
                    .then(|| wrapper.input_offset(bit.port) + position),
                output: port.is_driven().then_some([level, level + port.width]),
            }
        };
        let wires =
            (plug.sockets.iter()).map(|it| it.bits.iter().map(|bit| bit.map(wire)).collect());
        let mut device = Self {
            wires: wires.collect(),
            ports: plug
                .sockets
                .iter()
                .map(|socket| socket.port.clone())
                .collect(),
            model,
        };
        for (index, socket) in plug.sockets.iter().enumerate() {
            let rest = socket.port.rest();
            device.drive(index, |bit| rest.bit(bit as u64));
            let wires = device.wires[index].iter().flatten();
            for bit in wires.filter_map(|wire| wire.output).flatten() {
                device
                    .model
                    .watched
                    .set_bit(bit, plug.watches(&socket.port));
            }
        }
        device.model.settle()?;
        Ok(device)
    }

    fn drive(&mut self, port: usize, level: impl Fn(usize) -> bool) {
        for (bit, wire) in self.wires[port].iter().enumerate() {
            if let Some(input) = wire.and_then(|wire| wire.input) {
                self.model.inputs.set_bit(input, level(bit));
            }
        }
    }
}

impl Device for VerilatedDevice {
    fn ports(&self) -> &[Port] {
        &self.ports
    }

    fn set(&mut self, port: usize, value: &BigUint) -> Result<(), BenchError> {
        self.drive(port, |bit| value.bit(bit as u64));
        self.model.settle()
    }

    fn get(&self, port: usize) -> Option<u64> {
        let Port { pull_up, .. } = self.ports[port];
        if !self.ports[port].is_driven() {
            return None;
        }
        let (mut value, mut is_driven) = (0, false);
        for (bit, wire) in self.wires[port].iter().enumerate() {
            let output = wire.and_then(|wire| wire.output);
            let driven = output.filter(|&[_, floats]| !self.model.outputs.bit(floats));
            value |= u64::from(driven.map_or(pull_up, |[level, _]| self.model.outputs.bit(level)))
                << bit;
            is_driven |= driven.is_some();
        }
        (is_driven || self.ports[port].floats_high()).then_some(value)
    }

    fn run(&mut self, cycles: u64) -> Result<u64, BenchError> {
        self.model.run(cycles)
    }

    fn engine(&self) -> &'static str {
        "verilator"
    }
}
