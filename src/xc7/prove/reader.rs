//! Following a netlist's wires back from its ports, to make a circuit of it.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::rc::Rc;

use super::cells::{is_known, is_output};
use crate::netlist::json::{Cell, Module, Net as Bit};
use crate::xc7::block_ram::BlockRam;
use crate::xc7::gates::{Circuit, Net, Pad};

/// One bit of a cell's output.
#[derive(Clone, Copy)]
pub struct Output<'a> {
    pub name: &'a str,
    pub cell: &'a Cell,
    pub port: &'a str,
    pub bit: usize,
}

type Unfinished<'a> = Box<dyn FnOnce(&mut Reader<'a>) + 'a>;

pub struct Reader<'a> {
    pub circuit: Circuit,
    drivers: HashMap<Bit, Output<'a>>,
    /// The name of each port bit that the outside can drive.
    outside: HashMap<Bit, String>,
    names: HashMap<Bit, String>,
    pub starting_high: HashSet<Bit>,
    /// `None` while a wire is being followed.
    nets: HashMap<Bit, Option<Net>>,
    unfinished: Vec<Unfinished<'a>>,
    /// Those that have been met, by their cells' names, and by the half or the column.
    pub block_rams: HashMap<(&'a str, usize), Rc<BlockRam>>,
    pub columns: HashMap<(&'a str, usize), usize>,
    pub hard_blocks: HashMap<&'a str, usize>,
}

/// The circuit of a flat module, with its pads named as its port bits.
pub fn circuit(module: &Module) -> Circuit {
    let mut reader = Reader {
        circuit: Circuit::default(),
        drivers: HashMap::new(),
        outside: HashMap::new(),
        names: module.net_names(),
        starting_high: module.starting_high(),
        nets: HashMap::new(),
        unfinished: Vec::new(),
        block_rams: HashMap::new(),
        columns: HashMap::new(),
        hard_blocks: HashMap::new(),
    };
    for (name, cell) in &module.cells.0 {
        reader.enter(name, cell);
    }
    let inputs = module
        .port_bits()
        .filter(|(.., direction)| *direction != "output");
    (reader.outside).extend(inputs.map(|(bit, name, _)| (bit, name)));

    for (bit, name, _) in module
        .port_bits()
        .filter(|(.., direction)| *direction != "input")
    {
        let pad = reader.pad(bit, &name);
        reader.circuit.pads.insert(name, pad);
    }
    while let Some(finish) = reader.unfinished.pop() {
        finish(&mut reader);
    }
    reader.circuit
}

impl<'a> Reader<'a> {
    /// Notes which wires a cell drives.
    fn enter(&mut self, name: &'a str, cell: &'a Cell) {
        if !is_known(&cell.kind) {
            self.circuit.doubt(format!("the cell {}", cell.kind));
        }
        for (port, bits) in &cell.connections {
            let driven = bits.iter().filter(|_| is_output(&cell.kind, port));
            for (bit, &wire) in driven.enumerate() {
                let output = Output {
                    name,
                    cell,
                    port,
                    bit,
                };
                if !wire.is_constant() && self.drivers.insert(wire, output).is_some() {
                    let name = self.name(wire, name);
                    self.circuit.doubt(format!("two drivers of {name}"));
                }
            }
        }
    }

    pub fn name(&self, wire: Bit, otherwise: &str) -> String {
        self.names.get(&wire).map_or(otherwise, |name| name).into()
    }

    fn pad(&mut self, wire: Bit, name: &str) -> Pad {
        // An output that shares its wire with another port repeats that port's pin.
        let is_own = self.outside.get(&wire).map(|owner| owner == name);
        let driver = self.drivers.get(&wire).copied();
        let tristate = (driver.filter(|_| is_own != Some(false))).and_then(|it| self.tristate(it));
        let floats = driver.is_none() && (wire == Bit::FLOATING || is_own == Some(true));
        match (tristate, floats) {
            (Some(pad), _) => pad,
            (None, true) => Pad::default(),
            (None, false) => Pad::driving(self.net(wire)),
        }
    }

    pub fn net(&mut self, wire: Bit) -> Net {
        match (wire.level(), self.nets.get(&wire)) {
            (Some(level), _) => return level.into(),
            _ if wire.is_constant() => return self.circuit.logic.undefined(),
            (_, Some(Some(net))) => return *net,
            (_, Some(None)) => {
                let name = self.name(wire, "a wire");
                return (self.circuit).cannot_explain(format!("a loop of logic through {name}"));
            }
            _ => self.nets.insert(wire, None),
        };
        let outside = self.outside.get(&wire).cloned();
        let net = match (self.drivers.get(&wire).copied(), outside) {
            (None, Some(name)) => self.circuit.logic.input(&name),
            (None, None) => self.circuit.logic.undefined(),
            (Some(output), outside) => match (self.tristate(output), outside) {
                (Some(pad), Some(name)) => self.circuit.sense(&name, pad),
                (Some(pad), None) => {
                    let floating = self.circuit.logic.undefined();
                    self.circuit.logic.choose(pad.enable, floating, pad.value)
                }
                (None, _) => self.output(wire, output),
            },
        };
        self.nets.insert(wire, Some(net));
        net
    }

    pub fn bus(&mut self, cell: &Cell, port: &str) -> Vec<Net> {
        (cell.bus(port).into_iter().map(|wire| self.net(wire))).collect()
    }

    /// Bit `bit` of an input. One with nothing on it is undefined.
    pub fn bit(&mut self, cell: &Cell, port: &str, bit: usize) -> Net {
        let wire = cell.bus(port).get(bit).copied();
        let is_inverted = cell.parameter(&format!("IS_{port}_INVERTED"), 0) == Some(true);
        (self.net(wire.unwrap_or(Bit::UNDEFINED))).inverted_if(is_inverted)
    }

    /// Bit `bit` of an input that reads as `open` with nothing on it. Each bit can be inverted.
    pub fn bit_or(&mut self, cell: &Cell, port: &str, bit: usize, open: Net) -> Net {
        let is_inverted = cell.parameter(&format!("IS_{port}_INVERTED"), bit) == Some(true);
        let wire = cell.port(port).get(bit);
        wire.map_or(open, |&wire| self.net(wire))
            .inverted_if(is_inverted)
    }

    pub fn pin(&mut self, cell: &Cell, port: &str) -> Net {
        self.bit(cell, port, 0)
    }

    /// A kind that ends in `_1` takes the falling edge.
    pub fn clock(&mut self, cell: &Cell, port: &str) -> Net {
        self.pin(cell, port).inverted_if(cell.kind.ends_with("_1"))
    }

    /// Adds registers, which `finish` drives once their outputs are in place.
    pub fn storage(
        &mut self,
        name: &str,
        firsts: impl IntoIterator<Item = bool>,
        finish: impl FnOnce(&mut Self, Range<usize>) + 'a,
    ) -> Range<usize> {
        let cells = self.circuit.add(name, firsts);
        let later = cells.clone();
        self.later(|reader| finish(reader, later));
        cells
    }

    /// For the inputs of something whose outputs may feed them.
    pub fn later(&mut self, finish: impl FnOnce(&mut Self) + 'a) {
        self.unfinished.push(Box::new(finish));
    }
}
