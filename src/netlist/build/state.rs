//! Registers, memories and pins, and the finished circuit.

use super::nodes::levels;
use super::{Builder, Bus, LOW, Wire};
use crate::config::ConfigError;
use crate::hdl::Port;
use crate::netlist::circuit::{
    Circuit, Domain, Memory, Op, Pad, Register, Trigger, Update, WORD, WritePort,
};
use crate::netlist::counters;

/// The machine follows a chain of operands on the stack.
const DEEPEST: usize = 5_000;
const MOST_NODES: usize = 2_000_000;

/// A wire whose rise makes a register take its next value.
#[derive(Clone, Copy)]
pub(crate) enum Edge {
    Clock(Wire),
    Reset(Wire),
}

/// A memory of any width, as memories of a word or less.
#[derive(Clone)]
pub(crate) struct Banks(std::ops::Range<u32>);

/// A port of the bench, with its wires.
pub(crate) struct Terminal {
    pub port: Port,
    /// A register that nothing updates, or no wires.
    pub input: Bus,
    /// Its level, of at most a word, and whether anything drives it.
    pub output: Option<(Bus, Wire)>,
    pub is_watched: bool,
}

impl Builder {
    /// A register that starts at the constant `first`, and stays there unless it is connected.
    pub fn register(&mut self, name: &str, first: &[Wire]) -> Bus {
        let mut wires = Bus::new();
        for word in first.chunks(WORD) {
            let node = self.node(Op::Register, word.len() as u8);
            let (name, first) = (name.to_owned(), levels(word));
            self.registers.push(Register { node, name, first });
            wires.extend(self.wires(node));
        }
        wires
    }

    pub(super) fn start_at(&mut self, register: Wire, level: Wire) {
        let node = self.word(&[register]);
        for register in self
            .registers
            .iter_mut()
            .filter(|register| register.node == node)
        {
            register.first = levels(&[level]);
        }
    }

    /// Makes `register` take `next` at each of `edges`.
    pub fn connect(&mut self, register: &[Wire], next: &[Wire], edges: &[Edge]) {
        let updates = self.updates(register, next);
        self.domain(edges).updates.extend(updates);
    }

    /// Makes `register` follow `next` at all times.
    pub fn connect_latch(&mut self, register: &[Wire], next: &[Wire]) {
        let updates = self.updates(register, next);
        self.latches.extend(updates);
    }

    fn updates(&mut self, register: &[Wire], next: &[Wire]) -> Vec<Update> {
        let words = register.chunks(WORD).zip(next.chunks(WORD));
        let updates = words.map(|(register, next)| Update {
            register: self.word(register),
            next: self.word(next),
        });
        updates.collect()
    }

    fn domain(&mut self, edges: &[Edge]) -> &mut Domain {
        let triggers: Vec<_> = edges.iter().map(|&edge| self.trigger(edge)).collect();
        let known = (self.domains.iter()).position(|domain| domain.triggers == triggers);
        let index = known.unwrap_or_else(|| {
            self.domains.push(Domain {
                triggers,
                ..Domain::default()
            });
            self.domains.len() - 1
        });
        &mut self.domains[index]
    }

    fn trigger(&mut self, edge: Edge) -> usize {
        let (Edge::Clock(wire) | Edge::Reset(wire)) = edge;
        let (signal, is_reset) = (self.word(&[wire]), matches!(edge, Edge::Reset(_)));
        let is_same = |known: &Trigger| (known.signal, known.is_reset) == (signal, is_reset);
        self.triggers.iter().position(is_same).unwrap_or_else(|| {
            let was = self.register("", &[LOW]);
            let was = self.word(&was);
            self.triggers.push(Trigger {
                signal,
                was,
                is_reset,
            });
            self.triggers.len() - 1
        })
    }

    /// A memory of `words` words, which `first` gives by address and bit.
    pub fn memory(
        &mut self,
        words: usize,
        width: usize,
        first: impl Fn(usize, usize) -> bool,
    ) -> Banks {
        let first_bank = self.memories.len() as u32;
        for low in (0..width).step_by(WORD) {
            let bits = low..width.min(low + WORD);
            self.memories.push(Memory {
                start: self.cells.len(),
                words,
                width: bits.len() as u8,
                is_written: false,
            });
            self.cells.extend((0..words).map(|address| {
                (bits.clone().rev()).fold(0, |word, bit| word << 1 | u64::from(first(address, bit)))
            }));
        }
        Banks(first_bank..self.memories.len() as u32)
    }

    pub fn read(&mut self, banks: &Banks, address: &[Wire]) -> Bus {
        let address = self.word(address);
        let words = banks.0.clone().flat_map(|memory| {
            let width = self.memories[memory as usize].width;
            let node = self.node(Op::Read { memory, address }, width);
            self.wires(node)
        });
        words.collect()
    }

    /// At each rise of `clock`, stores those bits of `data` that are high in `mask`.
    pub fn write(
        &mut self,
        banks: &Banks,
        clock: Wire,
        address: &[Wire],
        mask: &[Wire],
        data: &[Wire],
    ) {
        let address = self.word(address);
        for (memory, (mask, data)) in
            (banks.0.clone()).zip(mask.chunks(WORD).zip(data.chunks(WORD)))
        {
            let mask = match mask.iter().all(|&wire| wire == mask[0]) {
                true => self.mux(
                    mask[0],
                    &vec![LOW; mask.len()],
                    &vec![super::HIGH; mask.len()],
                ),
                false => mask.to_vec(),
            };
            let (mask, data) = (self.word(&mask), self.word(data));
            self.memories[memory as usize].is_written = true;
            let port = WritePort {
                memory,
                address,
                mask,
                data,
            };
            self.domain(&[Edge::Clock(clock)]).writes.push(port);
        }
    }

    /// Fails once the circuit has outgrown the machine.
    pub fn check_size(&self) -> Result<(), ConfigError> {
        match self.nodes.len() > MOST_NODES {
            true => Err(crate::netlist::too_large(MOST_NODES, "operations")),
            false => Ok(()),
        }
    }

    pub fn finish(mut self, terminals: Vec<Terminal>) -> Result<Circuit, ConfigError> {
        let (clock, ticks_per_cycle) = self.drive_clocks()?;
        let mut probes = Vec::new();
        let pads = terminals.iter().map(|terminal| Pad {
            inputs: terminal
                .input
                .chunks(WORD)
                .map(|word| self.word(word))
                .collect(),
            output: terminal.output.as_ref().map(|(level, driven)| {
                [&level[..], &[*driven]].map(|bus| match terminal.is_watched {
                    true => {
                        let probe = self.register("", &vec![LOW; bus.len()]);
                        probes.extend(self.updates(&probe, bus));
                        self.word(&probe)
                    }
                    false => self.word(bus),
                })
            }),
            is_watched: terminal.is_watched,
        });
        let pads = pads.collect();
        if self.depths.iter().any(|&depth| depth > DEEPEST) {
            return Err(crate::netlist::too_large(
                DEEPEST,
                "operations in a row between two registers",
            ));
        }
        let mut circuit = Circuit {
            ports: terminals
                .into_iter()
                .map(|terminal| terminal.port)
                .collect(),
            pads,
            nodes: self.nodes,
            controls: self.registers,
            counters: Vec::new(),
            clock,
            ticks_per_cycle,
            triggers: self.triggers,
            domains: self.domains,
            latches: self.latches,
            probes,
            memories: self.memories,
            cells: self.cells,
            orbits: Vec::new(),
            origins: Default::default(),
        };
        counters::set_apart(&mut circuit);
        Ok(circuit)
    }
}
