//! From gates, registers and memories to the cells of a netlist.

use std::collections::HashSet;

use super::hierarchy::Item;
use super::logic::{Bits, Function, Kind, is_constant, runs};
use super::process::{Load, Register, Trigger};
use super::storage::address_bits;
use super::tree::Node;
use super::types::Shape;
use super::wiring::Resolution;
use super::{Elaborator, Result, literal};
use crate::config::quoted;
use crate::hdl::PortDirection;
use crate::hdl::flat::Operator;
use crate::netlist::json::{Cell, Net};
use crate::netlist::{Bit, FAULT, PULL_UP, Parts, Print, UserPort};
use crate::source::cells;

/// Larger arrays' words have no names in the netlist.
const MOST_NAMED_WORDS: usize = 256;

impl<'a> Elaborator<'a> {
    /// The top's ports, with their nets. An output that is an array goes to no pin.
    pub(super) fn top_ports(&mut self, top: Node<'a>) -> Result<Vec<(UserPort, Bits)>> {
        let mut ports = Vec::new();
        for port in top
            .list("members")
            .filter(|it| it.kind().ends_with("Port") && !it.flag("isNullPort"))
        {
            self.logic.line = self
                .text
                .line_of(top.name(), port.name())
                .unwrap_or(self.logic.line);
            let Some(nets) = self.port_nets(port) else {
                return self
                    .refuse("only bits and vectors can go to pins, and this port is neither");
            };
            let ty = self.type_of(port)?;
            let direction = match port.text("direction") {
                "In" => PortDirection::Input,
                "Out" => PortDirection::Output,
                _ => PortDirection::Bidirectional,
            };
            let range = match (&ty.shape, ty.elements()) {
                (Shape::Unpacked(..), _) if direction == PortDirection::Output => continue,
                (Shape::Unpacked(..), _) => {
                    let name = port.name();
                    return self.refuse(format!(
                        "its port {name} is an array; only bits and vectors can go to pins"
                    ));
                }
                (_, (range, stride)) => Some(range).filter(|_| stride == 1),
            };
            if direction != PortDirection::Output {
                nets.iter().for_each(|&it| self.wiring.add_pad(it));
            }
            let port = UserPort {
                name: port.name().to_owned(),
                direction,
                low: range.map_or(0, |it| it.low() as i32),
                width: ty.width,
                ascending: range.is_some_and(|it| it.is_ascending()),
                is_nameless: false,
            };
            ports.push((port, nets));
        }
        Ok(ports)
    }

    /// Makes a cell of an instance that stays whole. Its inputs are settled later.
    pub(super) fn add_cell(
        &mut self,
        Item {
            node, path, scope, ..
        }: &Item<'a>,
    ) -> Result<()> {
        let body = node.get("body");
        let mut cell = self.cell(body.name(), self.logic.line, &[]);
        for parameter in body
            .list("members")
            .filter(|it| it.kind() == "Parameter" && !it.flag("isLocal"))
        {
            let (ty, text) = (self.type_of(parameter)?, parameter.text("value"));
            let bits = literal::parse(text, &ty).unwrap_or_default();
            let is_text = parameter.get("initializer").unconverted().kind() == "StringLiteral";
            match literal::text(&bits).filter(|_| is_text) {
                Some(text) => cell.set_text(parameter.name(), &text),
                None if ty.is_real() => {
                    let real = literal::real(&bits).unwrap_or_default();
                    cell.set_text(parameter.name(), &format!("{real:.6}"));
                }
                None => cell.set_digits(parameter.name(), &bits),
            }
        }
        for connection in node
            .list("connections")
            .filter(|it| it.optional("expr").is_some())
        {
            let port = connection.get("port");
            let mut nets = self.port_nets(port).unwrap_or_default();
            match port.text("direction") {
                "Out" => {
                    let [own, buffered] = [(); 2].map(|()| self.logic.fresh(nets.len()));
                    for (&net, &source) in nets.iter().zip(&buffered) {
                        self.wiring.drive(net, source, self.logic.line);
                    }
                    // Only Yosys's own cells are known to drive anything.
                    self.cells
                        .push(Cell::new("$pos", &[("A", &own), ("Y", &buffered)]));
                    nets = own;
                }
                "InOut" => nets.iter().for_each(|&it| self.wiring.add_pad(it)),
                _ => {}
            }
            cell.connections.insert(port.name().to_owned(), nets);
        }
        // A refusal names the cell that the user instantiated.
        let scopes = std::iter::successors(Some(scope), |it| it.parent.as_ref());
        let stand_in = scopes
            .map(|it| it.body.name())
            .find(|it| !it.starts_with("lcdgen_"));
        cell.name = stand_in
            .filter(|_| cell.parameters.contains_key("WHAT"))
            .unwrap_or(path)
            .to_owned();
        self.cells.push(cell);
        Ok(())
    }

    fn cell(&self, kind: &str, line: u32, connections: &[(&str, &[Net])]) -> Cell {
        let mut cell = Cell::new(kind, connections);
        cell.attributes.src = self.text.place(line).to_string();
        for (port, _) in connections
            .iter()
            .filter(|it| ["EN", "ARST", "ALOAD", "SET", "CLR"].contains(&it.0))
        {
            cell.set_number(&format!("{port}_POLARITY"), 1);
        }
        cell
    }

    pub(super) fn finish(&mut self, mut ports: Vec<(UserPort, Bits)>) -> Result<Parts> {
        self.resolve_drivers()?;
        for (port, nets) in ports.iter_mut().filter(|it| it.0.is_driven()) {
            if nets.iter().any(|it| self.wiring.pads.contains(it)) {
                port.direction = PortDirection::Bidirectional;
            }
        }
        let registers = std::mem::take(&mut self.registers);
        let [inputs, outputs] = [false, true].map(|is_driven| {
            let ports = ports.iter().filter(|it| it.0.is_driven() == is_driven);
            Bits::from_iter(ports.flat_map(|it| it.1.clone()))
        });
        let power_up = self.power_up(&registers, &inputs, &outputs);
        self.find_races(&registers);

        let (user_ports, mut pulled_up) = (
            Vec::from_iter(ports.iter().map(|it| it.0.clone())),
            Vec::new(),
        );
        for (index, (_, nets)) in ports.iter_mut().enumerate() {
            pulled_up.extend(Bit::all_of(&user_ports, index).filter(|bit| {
                let net = self.wiring.root(nets[bit.position(&user_ports)]);
                self.wiring.pads.contains(&net)
                    && self.wiring.resolutions.get(&net) == Some(&Resolution::PullUp)
            }));
            *nets = self.settle(nets);
        }
        let signals = self.signals();
        let mut prints = std::mem::take(&mut self.prints);
        for Print { tap, .. } in &mut prints {
            tap.nets = self.settle(&tap.nets);
            tap.edge = tap
                .edge
                .map(|(clock, is_rising)| (self.settle(&[clock])[0], is_rising));
        }
        prints.sort_by_key(|it| !it.is_once);
        self.prints = prints;
        let mut cells = self.whole_cells()?;
        for register in &registers {
            cells.extend(self.register_cells(register));
        }
        for (net, driver) in std::mem::take(&mut self.settled.shared) {
            let source = self.settle(&[driver.source]);
            cells.push(self.cell("$pos", driver.line, &[("A", &source), ("Y", &[net])]));
        }
        let mut memories = Vec::from_iter((0..self.memories.len()).map(|it| self.memory_cell(it)));
        while let Some(gate) = self.settled.needed.pop() {
            let (outputs, line) = (
                self.logic.gates[gate].outputs(),
                self.logic.gates[gate].line,
            );
            let Function { kind, inputs, .. } = self.logic.gates[gate].function.clone();
            let inputs = Vec::from_iter(inputs.iter().map(|it| self.settle(it)));
            let name = match kind {
                Kind::Operator(operator, _) => operator.cell(),
                Kind::Mux => "$mux",
                Kind::Choice => "$pmux",
                Kind::PullUp => PULL_UP,
                Kind::Read(memory) => {
                    let connections = &mut memories[memory].connections;
                    connections
                        .entry("RD_ADDR".into())
                        .or_default()
                        .extend(&inputs[0]);
                    connections
                        .entry("RD_DATA".into())
                        .or_default()
                        .extend(outputs);
                    continue;
                }
            };
            let inputs = ["A", "B", "S"]
                .into_iter()
                .zip(inputs.iter().map(Vec::as_slice));
            let connections = inputs
                .filter(|it| !it.1.is_empty())
                .chain([("Y", &outputs[..])]);
            let mut cell = self.cell(name, line, &Vec::from_iter(connections));
            if let Kind::Operator(operator, true) = kind {
                cell.set_number("A_SIGNED", 1);
                cell.set_number("B_SIGNED", (operator != Operator::ShiftSigned).into());
            }
            cells.push(cell);
        }
        cells.extend(
            memories
                .into_iter()
                .filter(|it| !it.port("RD_DATA").is_empty()),
        );
        Ok(Parts {
            ports,
            cells,
            signals,
            power_up,
            pulled_up,
        })
    }

    fn signals(&mut self) -> Vec<(String, Bits)> {
        let (mut signals, mut names) = (Vec::new(), HashSet::new());
        for variable in self
            .variables
            .iter()
            .filter(|it| it.is_named_by_user && it.memory.is_none() && it.words <= MOST_NAMED_WORDS)
        {
            for word in 0..variable.words {
                let (mut indices, mut rest) = (String::new(), word);
                for range in variable.dimensions.iter().rev() {
                    indices.insert_str(
                        0,
                        &format!("[{}]", range.low() + (rest % range.count()) as i64),
                    );
                    rest /= range.count();
                }
                let name = variable.name_from_top() + &indices;
                signals.extend(
                    names
                        .insert(name.clone())
                        .then(|| (name, Bits::from_iter(variable.nets(word)))),
                );
            }
        }
        (signals
            .into_iter()
            .map(|(name, nets)| (name, self.settle(&nets))))
        .collect()
    }

    fn whole_cells(&mut self) -> Result<Vec<Cell>> {
        let mut kept = Vec::new();
        for mut cell in std::mem::take(&mut self.cells) {
            cell.connections
                .values_mut()
                .for_each(|nets| *nets = self.settle(nets));
            cell.connections
                .retain(|_, nets| nets.iter().any(|&it| it != Net::FLOATING));
            let cause = || cells::why_unmodelled(&cell.name, cell.text("WHAT"));
            match cell.kind.as_str() {
                cells::REFUSAL
                    if cell
                        .port("when")
                        .iter()
                        .all(|&it| it.is_constant() && it != Net::HIGH) => {}
                cells::REFUSAL => {
                    return Err(crate::config::ConfigError::in_source(
                        &cell.attributes.src,
                        cause(),
                    ));
                }
                cells::UNMODELLED => {
                    let mut fault = Cell::new(FAULT, &[("Y", cell.port("value"))]);
                    fault.set_text("CAUSE", &cause());
                    fault.attributes = cell.attributes;
                    kept.push(fault);
                }
                _ => kept.push(cell),
            }
        }
        Ok(kept)
    }

    fn register_cells(&mut self, register: &Register) -> Vec<Cell> {
        let (Register { q, line, .. }, d) = (register, self.settle(&register.d));
        let (clock, load) = match &register.trigger {
            Trigger::Edge(clock, load) => (clock, load),
            Trigger::Level(enable) => {
                let enable = self.settle(&[*enable]);
                return vec![self.cell("$dlatch", *line, &[("EN", &enable), ("D", &d), ("Q", q)])];
            }
        };
        let clock_net = self.settle(&[clock.net]);
        let flip_flop =
            |this: &Self, kind, bits: std::ops::Range<usize>, more: &[(&str, &[Net])]| {
                let usual = [
                    ("CLK", &clock_net[..]),
                    ("D", &d[bits.clone()]),
                    ("Q", &q[bits]),
                ];
                let mut cell = this.cell(kind, *line, &[&usual, more].concat());
                cell.set_number("CLK_POLARITY", clock.is_rising.into());
                cell
            };
        match load {
            Load::Never => vec![flip_flop(self, "$dff", 0..d.len(), &[])],
            Load::SetOrClear { set, clear } => {
                let (set, clear) = (self.settle(set), self.settle(clear));
                vec![flip_flop(
                    self,
                    "$dffsr",
                    0..d.len(),
                    &[("SET", &set), ("CLR", &clear)],
                )]
            }
            Load::Value { when, value } => {
                let (when, value) = (self.settle(&[*when]), self.settle(value));
                let variable = self.owner(register.nets[0]).map(|it| it.0);
                if let Some(variable) =
                    variable.filter(|it| it.is_written_by_user && !is_constant(&value))
                {
                    let message = format!(
                        "the asynchronous reset loads {} from a signal, which an FPGA's flip-flop cannot do. It runs as in a simulator; a vendor's tool adds a latch, or refuses it.",
                        quoted(variable.symbol.name())
                    );
                    self.findings
                        .push(self.text.place(*line).finding("asynchronous-load", message));
                }
                let runs = runs(d.len(), |bit| value[bit].is_constant()).into_iter();
                let cells = runs.map(|bits| {
                    let value = &value[bits.clone()];
                    match is_constant(value) {
                        true => flip_flop(
                            self,
                            "$adff",
                            bits,
                            &[("ARST", &when), ("ARST_VALUE", value)],
                        ),
                        false => {
                            flip_flop(self, "$aldff", bits, &[("ALOAD", &when), ("AD", value)])
                        }
                    }
                });
                cells.collect()
            }
        }
    }

    /// With no read ports yet.
    fn memory_cell(&mut self, index: usize) -> Cell {
        let memory = &self.memories[index];
        let variable = memory.variable.map(|it| &self.variables[it]);
        let mut cell = self.cell(
            "$mem_v2",
            variable.map_or(self.logic.line, |it| it.line),
            &[],
        );
        cell.name = variable.map_or(format!("lcdgen_table_{index}"), |it| it.path.clone());
        for attribute in variable.iter().flat_map(|it| it.symbol.list("attributes")) {
            let ty = super::types::Type {
                width: 256,
                ..Default::default()
            };
            let text =
                literal::parse(attribute.text("value"), &ty).and_then(|it| literal::text(&it));
            cell.attributes.style.extend(
                text.filter(|_| attribute.name().ends_with("style"))
                    .map(|it| (attribute.name().to_owned(), it)),
            );
        }
        let words = memory.contents.len() / memory.width;
        for (name, value) in [
            ("SIZE", words),
            ("WIDTH", memory.width),
            ("ABITS", address_bits(words)),
        ] {
            cell.set_number(name, value as u64);
        }
        cell.set_digits(
            "INIT",
            &Bits::from_iter(memory.contents.iter().map(|&it| Net::at(it == Net::HIGH))),
        );
        let polarities = Bits::from_iter(memory.writes.iter().map(|it| Net::at(it.1)));
        cell.set_digits("WR_CLK_ENABLE", &vec![Net::HIGH; polarities.len()]);
        cell.set_digits("WR_CLK_POLARITY", &polarities);
        let mut ports = [const { Bits::new() }; 4];
        for (clock, _, write) in &memory.writes {
            let parts = [&[*clock], &write.address[..], &write.mask, &write.data];
            (ports.iter_mut().zip(parts)).for_each(|(port, part)| port.extend(part));
        }
        for (name, nets) in ["WR_CLK", "WR_ADDR", "WR_EN", "WR_DATA"]
            .into_iter()
            .zip(ports)
        {
            cell.connections.insert(name.to_owned(), self.settle(&nets));
        }
        cell
    }
}
