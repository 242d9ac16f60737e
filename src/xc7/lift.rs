//! A decoded circuit as the word-wide netlist that the simulator takes, with no need for Yosys.

use std::collections::BTreeMap;

use super::gates::{Block, Circuit, Memory, Net, Node, Table, Word};
use crate::config::ConfigError;
use crate::hdl::PortDirection::{Bidirectional, Input, Output};
use crate::hdl::flat::Operator;
use crate::netlist::json::{Cell, Net as Wire};
use crate::netlist::{Netlist, Parts, PowerUp, UserPort};

struct Lifter<'a> {
    nodes: &'a [Node],
    /// For each node, the lowest bit of a counter that it follows. Higher ones change less often.
    calm: Vec<usize>,
    /// How many wires there are, those of the nodes first.
    wires: usize,
    cells: Vec<Cell>,
    signals: Vec<(String, Vec<Wire>)>,
    power_up: PowerUp,
}

/// Its ports have the names of the circuit's pads.
pub fn netlist(circuit: &Circuit) -> Result<Netlist, ConfigError> {
    let mut circuit = circuit.clone();
    let words = circuit.words();
    let outputs: Vec<Net> = (0..circuit.registers.len())
        .map(|register| circuit.logic.state(register))
        .collect();
    let mut lifter = Lifter {
        nodes: circuit.logic.nodes(),
        calm: vec![usize::MAX; circuit.logic.nodes().len()],
        cells: Vec::new(),
        signals: Vec::new(),
        wires: circuit.logic.nodes().len(),
        power_up: PowerUp::default(),
    };
    for word in words.iter().filter(|word| word.registers.len() > 1) {
        for (place, &register) in word.registers.iter().enumerate() {
            lifter.calm[outputs[register].node()] = place;
        }
    }

    let (mut ports, mut fetches) = (BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
    for (index, node) in lifter.nodes.iter().enumerate() {
        match node {
            Node::Input(name) => _ = ports.insert(name, (Input, wire(index))),
            Node::Lut(table, inputs) => {
                let calm = inputs.iter().map(|net| lifter.calm[net.node()]).min();
                lifter.calm[index] = calm.unwrap_or_default();
                // Each bit that a comparison has makes a match half as frequent.
                if let Some((_, terms)) = lifter.terms(*table, inputs) {
                    let counted = terms
                        .iter()
                        .filter(|it| lifter.calm[it.node()] != usize::MAX);
                    lifter.calm[index] = lifter.calm[index].max(counted.count());
                }
                lifter.look_up(*table, inputs, Some(wire(index)));
            }
            Node::Fetch(nets) => {
                let memory = circuit.logic.register_of(nets[0]);
                fetches
                    .entry(memory)
                    .or_default()
                    .push((wire(index), &nets[1..]));
            }
            _ => {}
        }
    }
    for (number, reads) in fetches {
        if let Some(Block::Memory(memory)) = &circuit.registers[number].block {
            lifter.memory(memory, &reads);
        }
    }
    for (name, pad) in &circuit.pads {
        let (value, enable) = (lifter.bit(pad.value), lifter.bit(pad.enable));
        let port = match ports.remove(name) {
            Some((_, level)) => (Bidirectional, level),
            None if pad.enable == Net::HIGH => {
                ports.insert(name, (Output, value));
                continue;
            }
            None => (Output, lifter.fresh()),
        };
        lifter.choose(enable, [Wire::FLOATING, value], port.1);
        ports.insert(name, port);
    }
    for word in &words {
        let held = word.registers.iter().map(|&it| wire(outputs[it].node()));
        lifter.register(&circuit, word, held.collect());
    }

    let ports = ports.into_iter().map(|(name, (direction, wire))| {
        let port = UserPort {
            name: name.clone(),
            direction,
            low: 0,
            width: 1,
            ascending: false,
            is_nameless: true,
        };
        (port, vec![wire])
    });
    Netlist::new(Parts {
        ports: ports.collect(),
        cells: lifter.cells,
        signals: lifter.signals,
        power_up: lifter.power_up,
        pulled_up: Vec::new(),
    })
}

fn wire(node: usize) -> Wire {
    Wire(Wire::HIGH.0 + 1 + node as u32)
}

/// If a LUT has one level for just one value of its inputs: that level, and the nets that are then all high.
fn conjunction(table: Table, inputs: &[Net]) -> Option<(bool, Vec<Net>)> {
    let read = (0..inputs.len()).filter(|&it| table.reads(it));
    let mask: usize = read.clone().map(|it| 1 << it).sum();
    [true, false].into_iter().find_map(|level| {
        let mut values =
            (0..=mask).filter(|value| value & !mask == 0 && (table.0 >> value & 1 == 1) == level);
        let only = values.next().filter(|_| values.next().is_none())?;
        Some((
            level,
            read.clone()
                .map(|it| inputs[it].inverted_if(only >> it & 1 == 0))
                .collect(),
        ))
    })
}

impl Lifter<'_> {
    fn fresh(&mut self) -> Wire {
        self.wires += 1;
        wire(self.wires - 1)
    }

    fn choose(&mut self, select: Wire, [low, high]: [Wire; 2], result: Wire) {
        self.cells.push(Cell::new(
            "$mux",
            &[
                ("A", &[low]),
                ("B", &[high]),
                ("S", &[select]),
                ("Y", &[result]),
            ],
        ));
    }

    fn bit(&mut self, net: Net) -> Wire {
        match net.level() {
            Some(level) => Wire::at(level),
            None if net.is_inverted() => self.look_up(Table(0x5555_5555_5555_5555), &[!net], None),
            None => wire(net.node()),
        }
    }

    /// The same as [`conjunction`] for a whole tree of ANDs on a counter's bits, which synthesis groups in any order.
    fn terms(&self, table: Table, inputs: &[Net]) -> Option<(bool, Vec<Net>)> {
        const MOST_TERMS: usize = 128;
        let (level, mut open) = conjunction(table, inputs)?;
        let mut terms = Vec::new();
        while let Some(net) = open.pop() {
            let inner = match &self.nodes[net.node()] {
                Node::Lut(table, inputs) if terms.len() + open.len() < MOST_TERMS => {
                    conjunction(*table, inputs)
                }
                _ => None,
            };
            match inner.filter(|it| it.0 != net.is_inverted()) {
                Some((_, more)) => open.extend(more),
                None => terms.push(net),
            }
        }
        (terms.len() > 1 && terms.iter().any(|it| self.calm[it.node()] != usize::MAX))
            .then_some((level, terms))
    }

    /// A tree of multiplexers that looks at the calmest inputs first, and so at the others seldom.
    fn look_up(&mut self, table: Table, inputs: &[Net], result: Option<Wire>) -> Wire {
        let read = (0..inputs.len()).filter(|&input| table.reads(input));
        let Some(input) = read.max_by_key(|&input| self.calm[inputs[input].node()]) else {
            return Wire::at(table.0 & 1 == 1);
        };
        if let Some((level, terms)) = self.terms(table, inputs) {
            let (wires, levels): (Vec<_>, Vec<_>) = terms
                .iter()
                .map(|it| (wire(it.node()), Wire::at(!it.is_inverted())))
                .unzip();
            let (test, result) = (
                if level {
                    Operator::Equal
                } else {
                    Operator::Unequal
                },
                result.unwrap_or_else(|| self.fresh()),
            );
            self.cells.push(Cell::new(
                test.cell(),
                &[("A", &wires), ("B", &levels), ("Y", &[result])],
            ));
            return result;
        }
        let arms =
            [false, true].map(|level| self.look_up(table.holding(input, level), inputs, None));
        let (select, result) = (
            self.bit(inputs[input]),
            result.unwrap_or_else(|| self.fresh()),
        );
        self.choose(select, arms, result);
        result
    }

    /// Each of `reads` is a wire and its address.
    fn memory(&mut self, Memory { contents, writes }: &Memory, reads: &[(Wire, &[Net])]) {
        let mut cell = Cell::new(
            "$mem_v2",
            &[("RD_DATA", &Vec::from_iter(reads.iter().map(|it| it.0)))],
        );
        let ports: [(_, Vec<_>); 5] = [
            (
                "RD_ADDR",
                reads.iter().flat_map(|it| it.1).copied().collect(),
            ),
            (
                "WR_ADDR",
                writes.iter().flat_map(|it| &it.address).copied().collect(),
            ),
            ("WR_CLK", writes.iter().map(|it| it.clock).collect()),
            ("WR_EN", writes.iter().map(|it| it.enable).collect()),
            ("WR_DATA", writes.iter().map(|it| it.data).collect()),
        ];
        for (port, nets) in ports {
            cell.connections.insert(
                port.to_owned(),
                nets.into_iter().map(|it| self.bit(it)).collect(),
            );
        }
        for (name, value) in [
            ("WIDTH", 1),
            ("SIZE", contents.len()),
            ("ABITS", reads[0].1.len()),
        ] {
            cell.set_number(name, value as u64);
        }
        cell.set_digits(
            "INIT",
            &Vec::from_iter(contents.iter().map(|&it| Wire::at(it))),
        );
        cell.set_digits("WR_CLK_POLARITY", &vec![Wire::HIGH; writes.len()]);
        self.cells.push(cell);
    }

    fn register(&mut self, circuit: &Circuit, word: &Word, held: Vec<Wire>) {
        let registers = || word.registers.iter().map(|&it| &circuit.registers[it]);
        let lowest = &circuit.registers[word.registers[0]];
        let (mut data, mut enable, mut resets) = (
            vec![self.bit(lowest.drive.data)],
            lowest.drive.enable,
            lowest.drive.reset.when,
        );
        if let Some(count) = &word.count {
            data = count.next.iter().map(|&it| self.bit(it)).collect();
            (enable, resets) = (count.may_change, lowest.drive.reset.immediately());
            let [sum, next] = [(); 2].map(|()| Vec::from_iter(held.iter().map(|_| self.fresh())));
            let (step, when) = (
                if count.is_down {
                    Operator::Subtract
                } else {
                    Operator::Add
                },
                self.bit(count.when),
            );
            self.cells.push(Cell::new(
                step.cell(),
                &[("A", &held), ("B", &[Wire::HIGH]), ("Y", &sum)],
            ));
            self.cells.push(Cell::new(
                "$mux",
                &[("A", &data), ("B", &sum), ("S", &[when]), ("Y", &next)],
            ));
            data = next;
        }
        let (kind, reset, reset_value) = match lowest.drive.reset.is_immediate && resets != Net::LOW
        {
            true => ("$adffe", "ARST", "ARST_VALUE"),
            false => ("$sdffe", "SRST", "SRST_VALUE"),
        };
        let value = Vec::from_iter(registers().map(|it| Wire::at(it.drive.reset.to)));
        let mut cell = Cell::new(kind, &[(reset_value, &value), ("D", &data), ("Q", &held)]);
        for (port, net) in [("CLK", lowest.drive.clock), ("EN", enable), (reset, resets)] {
            cell.connections
                .insert(port.to_owned(), vec![self.bit(net)]);
            cell.set_number(&format!("{port}_POLARITY"), 1);
        }
        self.cells.push(cell);
        let high = registers().zip(&held).filter(|it| it.0.first);
        self.power_up.high.extend(high.map(|it| it.1));
        self.signals
            .push((format!("{}.{}", lowest.name, word.registers[0]), held));
    }
}
