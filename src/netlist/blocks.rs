//! Making a circuit of a design's rust-hdl blocks, with no outside program.

use std::collections::HashMap;

use super::build::{Banks, Builder, Bus, Edge, HIGH, LOW, Terminal, big_constant};
use super::{Circuit, Ratio};
use crate::config::ConfigError;
use crate::hdl::flat::{Driver, Expr, Flat, NetId, Node};
use crate::hdl::{Port, PortDirection};

enum Progress {
    /// Its logic is being made. If that comes back to it, this register cuts the loop.
    Open(Option<Bus>),
    Made(Bus),
}

struct Lowering<'a> {
    flat: &'a Flat,
    builder: Builder,
    nets: HashMap<NetId, Progress>,
    memories: HashMap<NetId, Banks>,
    /// The registers and memories that are read, and whose inputs are still to be made.
    unconnected: Vec<NetId>,
}

impl Circuit {
    /// `flat` has no widget, and a fixed clock rate. All inputs start at 0; all outputs are watched.
    pub(crate) fn of_blocks(flat: &Flat, ports: &[Port]) -> Result<Self, ConfigError> {
        let mut lowering = Lowering {
            flat,
            builder: Builder::default(),
            nets: HashMap::new(),
            memories: HashMap::new(),
            unconnected: Vec::new(),
        };
        let mut terminals = Vec::new();
        for (port, pad) in ports.iter().zip(&flat.pads) {
            let mut input = Bus::new();
            if let Some(net) = pad.sensed {
                let wires = match port.direction {
                    PortDirection::Clock => vec![lowering.builder.clock(Ratio::ONE)],
                    _ => {
                        input = lowering.builder.register("", &vec![LOW; port.width]);
                        input.clone()
                    }
                };
                lowering.nets.insert(net, Progress::Made(wires));
            }
            terminals.push(Terminal {
                port: port.clone(),
                input,
                output: None,
                is_watched: true,
            });
        }
        for (terminal, pad) in terminals.iter_mut().zip(&flat.pads) {
            let driven = pad
                .released
                .clone()
                .map_or(HIGH, |released| lowering.bus(&released.not())[0]);
            terminal.output = pad.driven.as_ref().map(|level| {
                let level = lowering.bus(level);
                (
                    lowering
                        .builder
                        .mux(driven, &vec![LOW; level.len()], &level),
                    driven,
                )
            });
        }
        while let Some(net) = lowering.unconnected.pop() {
            lowering.connect(net);
        }
        lowering.builder.finish(terminals)
    }
}

impl Lowering<'_> {
    fn net(&mut self, net: NetId) -> Bus {
        match self.nets.get_mut(&net) {
            Some(Progress::Made(wires)) => wires.clone(),
            Some(Progress::Open(cut)) => {
                let first = vec![LOW; self.flat.nets[net].width];
                cut.get_or_insert_with(|| self.builder.register("", &first))
                    .clone()
            }
            None => {
                self.nets.insert(net, Progress::Open(None));
                let wires = self.drive(net);
                if let Some(Progress::Open(Some(cut))) =
                    self.nets.insert(net, Progress::Made(wires.clone()))
                {
                    self.builder.connect_latch(&cut, &wires);
                }
                wires
            }
        }
    }

    fn drive(&mut self, id: NetId) -> Bus {
        let net = &self.flat.nets[id];
        match &net.driver {
            Driver::Constant(value) => big_constant(value, net.width),
            Driver::Logic(value) => self.bus(value),
            Driver::Register { first, .. } => {
                self.unconnected.push(id);
                (self.builder).register(
                    &net.path.join(".").replace('$', "_"),
                    &big_constant(first, net.width),
                )
            }
            Driver::Rom { address, table } => {
                let contents = |address: usize, bit| table.words[address] >> bit & 1 == 1;
                let banks = self.builder.memory(table.words.len(), net.width, contents);
                let address = self.bus(address);
                self.builder.read(&banks, &address)
            }
            Driver::Ram {
                first,
                read_address,
                ..
            } => {
                let banks = (self.builder).memory(1 << read_address.width, net.width, |_, bit| {
                    first.bit(bit as u64)
                });
                self.memories.insert(id, banks.clone());
                self.unconnected.push(id);
                let address = self.bus(read_address);
                self.builder.read(&banks, &address)
            }
            Driver::Outside | Driver::Removed | Driver::Prescaler { .. } | Driver::Span(_) => {
                unreachable!("only a widget or an adjustable tick leaves such a net to be read")
            }
        }
    }

    fn connect(&mut self, net: NetId) {
        match &self.flat.nets[net].driver {
            Driver::Register { clock, next, .. } => {
                let (held, [clock, next]) = (self.net(net), [clock, next].map(|it| self.bus(it)));
                self.builder.connect(&held, &next, &[Edge::Clock(clock[0])]);
            }
            Driver::Ram {
                clock,
                write,
                write_address,
                write_data,
                ..
            } => {
                let [clock, write, address, data] =
                    [clock, write, write_address, write_data].map(|it| self.bus(it));
                let mask = write.repeat(data.len());
                self.builder
                    .write(&self.memories[&net], clock[0], &address, &mask, &data);
            }
            _ => {}
        }
    }

    fn bus(&mut self, expr: &Expr) -> Bus {
        match &*expr.node {
            Node::Read { net, low } => self.net(*net)[*low..][..expr.width].to_vec(),
            Node::Number(value) => big_constant(value, expr.width),
            Node::Signed(inner) => self.bus(inner),
            Node::Concat(parts) => parts.iter().rev().flat_map(|part| self.bus(part)).collect(),
            Node::Choice {
                test,
                then,
                otherwise,
            } => {
                let [test, then, otherwise] = [test, then, otherwise].map(|part| self.bus(part));
                self.builder.mux(test[0], &otherwise, &then)
            }
            Node::Unary(operator, inner) => {
                let inner = self.bus(inner);
                self.builder
                    .operate(*operator, [(&inner, false), (&[], false)], expr.width)
            }
            Node::Binary(left, operator, right) => {
                let signed = matches!(*left.node, Node::Signed(_));
                let [left, right] = [left, right].map(|side| self.bus(side));
                self.builder
                    .operate(*operator, [(&left, signed), (&right, signed)], expr.width)
            }
        }
    }
}
