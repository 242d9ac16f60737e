//! Registers and pads around a network of look-up tables.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::logic::{Logic, Net, Node};

#[derive(Clone, Debug, Default)]
pub struct Circuit {
    pub logic: Logic,
    pub registers: Vec<Register>,
    /// By name. One that is absent is never driven.
    pub pads: BTreeMap<String, Pad>,
    /// The pads that have a pull-up. Only a bitstream tells.
    pub pulled_up: BTreeSet<String>,
    /// What its reader could not explain, and the undefined net that stands for it, if one does.
    doubts: Vec<(String, Option<Net>)>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Pad {
    pub value: Net,
    pub enable: Net,
}

#[derive(Clone, Debug)]
pub struct Register {
    pub name: String,
    pub first: bool,
    pub drive: Drive,
    /// What it stands for, if it is no flip-flop. Then it has no drive.
    pub block: Option<Block>,
}

#[derive(Clone, Debug)]
pub enum Block {
    Memory(Memory),
    Hard(HardBlock),
}

/// One bit of each of a memory's words.
#[derive(Clone, Debug, Default)]
pub struct Memory {
    /// As many as the addresses can reach.
    pub contents: Vec<bool>,
    /// Of two at one edge, the later wins.
    pub writes: Vec<Write>,
}

#[derive(Clone, Debug)]
pub struct Write {
    pub clock: Net,
    pub enable: Net,
    pub data: Net,
    pub address: Vec<Net>,
}

/// A cell with no model. Two that have the same settings and inputs are taken to do the same.
#[derive(Clone, Debug, Default)]
pub struct HardBlock {
    pub kind: &'static str,
    pub settings: BTreeMap<String, String>,
    pub inputs: BTreeMap<String, Net>,
}

impl Memory {
    pub(super) fn inputs(&self) -> Vec<Net> {
        let writes = self.writes.iter();
        writes
            .flat_map(|it| [&[it.enable, it.data], &it.address[..]].concat())
            .collect()
    }
}

impl Register {
    pub(super) fn clocks(&self) -> Vec<Net> {
        match &self.block {
            None => vec![self.drive.clock],
            Some(Block::Memory(memory)) => memory.writes.iter().map(|it| it.clock).collect(),
            Some(Block::Hard(_)) => Vec::new(),
        }
    }

    /// All that it reads, but for its clocks.
    pub(super) fn inputs(&self) -> Vec<Net> {
        match &self.block {
            None => vec![self.drive.enable, self.drive.data, self.drive.reset.when],
            Some(Block::Memory(memory)) => memory.inputs(),
            Some(Block::Hard(block)) => block.inputs.values().copied().collect(),
        }
    }
}

/// A register's inputs. It takes `data` as `clock` rises, if `enable` is high.
#[derive(Clone, Copy, Debug, Default)]
pub struct Drive {
    pub clock: Net,
    pub enable: Net,
    pub data: Net,
    pub reset: Reset,
}

/// While `when` is high, it overrides the enable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Reset {
    pub when: Net,
    pub to: bool,
    pub is_immediate: bool,
}

impl Reset {
    /// When it acts with no clock.
    pub fn immediately(self) -> Net {
        match self.is_immediate {
            true => self.when,
            false => Net::LOW,
        }
    }
}

impl Circuit {
    /// A circuit of which nothing is known.
    pub fn unknown(what: String) -> Circuit {
        let mut circuit = Circuit::default();
        circuit.doubt(what);
        circuit
    }

    /// Notes something that has no known meaning, and could affect anything.
    pub fn doubt(&mut self, what: String) {
        self.doubts.push((what, None));
    }

    /// A net with no known meaning. It matters only if it can affect a pad.
    pub fn cannot_explain(&mut self, what: String) -> Net {
        let net = self.logic.undefined();
        self.doubts.push((what, Some(net)));
        net
    }

    /// Each doubt that matters.
    pub fn unexplained(&self) -> impl Iterator<Item = &str> {
        let is_live = self.live_nodes();
        let doubts = self.doubts.iter();
        let live = doubts.filter(move |(_, net)| net.is_none_or(|net| is_live[net.node()]));
        live.map(|(what, _)| what.as_str())
    }

    /// Adds a register for each initial value, to be driven later. Returns their numbers.
    pub fn add(&mut self, name: &str, firsts: impl IntoIterator<Item = bool>) -> Range<usize> {
        let start = self.registers.len();
        let registers = firsts.into_iter().map(|first| Register {
            name: name.to_owned(),
            first,
            drive: Drive::default(),
            block: None,
        });
        self.registers.extend(registers);
        start..self.registers.len()
    }

    /// Adds a memory that nothing writes yet. Returns its number.
    pub fn add_memory(&mut self, name: &str, contents: Vec<bool>) -> usize {
        let number = self.add(name, [false]).start;
        self.registers[number].block = Some(Block::Memory(Memory {
            contents,
            writes: Vec::new(),
        }));
        number
    }

    pub fn add_write(&mut self, memory: usize, write: Write) {
        if let Some(Block::Memory(memory)) = &mut self.registers[memory].block
            && write.enable != Net::LOW
        {
            memory.writes.push(write);
        }
    }

    /// Makes a register a hard block, unless it is one.
    pub fn hard_block(&mut self, register: usize) -> &mut HardBlock {
        match self.registers[register]
            .block
            .get_or_insert(Block::Hard(HardBlock::default()))
        {
            Block::Hard(block) => block,
            Block::Memory(_) => unreachable!("a memory has another name"),
        }
    }

    /// Those that can affect a pad, each with its name.
    pub fn hard_blocks(&self) -> Vec<(&str, &HardBlock)> {
        let live = self
            .live_registers()
            .into_iter()
            .map(|it| &self.registers[it]);
        let blocks = live.filter_map(|register| match &register.block {
            Some(Block::Hard(block)) => Some((register.name.as_str(), block)),
            _ => None,
        });
        blocks.collect()
    }

    /// The one of `cells` that `address`, lowest bit first, picks.
    pub fn read(&mut self, cells: Range<usize>, address: &[Net]) -> Net {
        let held = Vec::from_iter(cells.map(|cell| self.logic.state(cell)));
        self.logic.pick(&held, address)
    }

    /// Makes `cells` a LUT RAM, in which `drive` reaches the one at `address`.
    pub fn write(&mut self, cells: Range<usize>, address: &[Net], drive: Drive) {
        for (place, cell) in cells.enumerate() {
            let enable = self.logic.selects(drive.enable, address, place);
            self.registers[cell].drive = Drive { enable, ..drive };
        }
    }

    /// Makes `cells` a shift register, which `drive` feeds at the first.
    pub fn shift(&mut self, cells: Range<usize>, mut drive: Drive) {
        for cell in cells {
            self.registers[cell].drive = drive;
            drive.data = self.logic.state(cell);
        }
    }

    /// What the chip reads on a pad: its own level while it drives, and otherwise the outside's.
    pub fn sense(&mut self, name: &str, pad: Pad) -> Net {
        let outside = self.logic.input(name);
        self.logic.choose(pad.enable, outside, pad.value)
    }

    /// What a register holds after its clock has risen.
    pub(super) fn next(&mut self, register: usize) -> Net {
        let drive = self.registers[register].drive;
        let held = self.logic.state(register);
        let loaded = self.logic.choose(drive.enable, held, drive.data);
        (self.logic).choose(drive.reset.when, loaded, drive.reset.to.into())
    }

    /// Which nodes can affect a pad.
    pub fn live_nodes(&self) -> Vec<bool> {
        let pads = self.pads.values().flat_map(|pad| [pad.value, pad.enable]);
        self.logic.cone(pads.collect(), |register| {
            [
                self.registers[register].clocks(),
                self.registers[register].inputs(),
            ]
            .concat()
        })
    }

    pub(super) fn live_registers(&self) -> Vec<usize> {
        let nodes = self.logic.nodes().iter().zip(self.live_nodes());
        let registers = nodes.filter_map(|(node, is_live)| match node {
            Node::State(register) if is_live => Some(*register),
            _ => None,
        });
        registers.collect()
    }
}

impl Pad {
    pub fn driving(value: Net) -> Pad {
        let enable = Net::HIGH;
        Pad { value, enable }
    }

    /// The pad `name` of `circuit` in another network, with its value 0 while it floats.
    pub(super) fn moved(circuit: &Circuit, name: &str, nodes: &[Net], logic: &mut Logic) -> Pad {
        let pad = circuit.pads.get(name).copied().unwrap_or_default();
        let enable = pad.enable.moved(nodes);
        let value = logic.and(enable, pad.value.moved(nodes));
        Pad { value, enable }
    }
}
