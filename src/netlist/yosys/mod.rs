//! Reading the flat netlist of word-wide cells that Yosys writes as JSON.

mod edges;
mod lower;
mod storage;
mod tristate;

use std::collections::{HashMap, HashSet};

pub(crate) use self::edges::ClockUse;
use super::json::{Cell, File, Module, Net};
use super::{Bit, NetlistError, UserPort};
use crate::hdl::PortDirection;

/// The cell that stands for an output of a PLL.
const CLOCK_CELL: &str = "lcdgen_clock";

/// The ports on which cells have their results.
const OUTPUTS: [&str; 4] = ["Y", "Q", "RD_DATA", "clock"];

/// A design that is not yet on a bench.
pub(crate) struct Netlist {
    ports: Vec<UserPort>,
    /// For each port, from its least significant bit.
    pins: Vec<Vec<Pin>>,
    /// No two of them drive one net, and none reads a Z.
    cells: Vec<Cell>,
    starting_high: HashSet<Net>,
    /// The outputs that are constants, or that nothing drives.
    fixed: Vec<Bit>,
    /// The signals that the user named, the plainest names first.
    signals: Vec<(String, Vec<Net>)>,
}

/// One bit of a port.
#[derive(Clone, Copy)]
struct Pin {
    /// What the outside drives. No cell drives this net.
    outside: Net,
    level: Net,
    driven: Net,
}

impl Netlist {
    /// The module to simulate.
    pub const DESIGN: &str = "lcdgen_design";
    /// If there is such a module, its signals give their first values to their namesakes.
    pub const FIRST_VALUES: &str = "lcdgen_first_values";

    pub fn parse(json: &str) -> Result<Self, NetlistError> {
        let malformed = |cause: String| NetlistError::Malformed(cause);
        let mut file: File =
            serde_json::from_str(json).map_err(|error| malformed(error.to_string()))?;
        let design = file.modules.remove(Self::DESIGN);
        let mut design = design.ok_or_else(|| malformed(format!("it has no {}", Self::DESIGN)))?;
        (design.ports.0.iter_mut()).for_each(|(_, port)| define(&mut port.bits));
        let starting_high = starting_high(&design, file.modules.get(Self::FIRST_VALUES));

        let mut cells = Vec::new();
        for (name, mut cell) in design.cells.0 {
            if !cell.kind.starts_with('$') && cell.kind != CLOCK_CELL {
                let kind = cell.kind;
                return Err(NetlistError::UnknownCell { name, kind });
            }
            if cell.kind == "$tribuf" {
                let [data, enable, pins] = ["A", "EN", "Y"].map(|port| cell.port(port));
                let released = vec![Net::FLOATING; data.len()];
                let ports = [("A", &*released), ("B", data), ("S", enable), ("Y", pins)];
                cell = Cell::new("$mux", &ports);
            }
            if never_equal(&cell) {
                let unlike = [("A", Net::LOW), ("B", Net::HIGH)];
                (cell.connections).extend(unlike.map(|(port, net)| (port.to_owned(), vec![net])));
            }
            // A register may be reset to Z, so these are data like any other.
            for value in ["ARST_VALUE", "SRST_VALUE"] {
                cell.connections
                    .insert(value.to_owned(), cell.digits(value));
            }
            cell.connections.values_mut().for_each(|it| define(it));
            cells.push(cell);
        }
        let ports = design.ports.0.iter().map(|(name, port)| UserPort {
            name: name.clone(),
            direction: match port.direction.as_str() {
                "input" => PortDirection::Input,
                "output" => PortDirection::Output,
                _ => PortDirection::Bidirectional,
            },
            low: port.offset,
            width: port.bits.len(),
            ascending: port.upto != 0,
            is_nameless: false,
        });
        let signals = design
            .netnames
            .0
            .into_iter()
            .filter(|(_, signal)| signal.hide_name == 0);
        let mut signals: Vec<_> = signals.map(|(name, signal)| (name, signal.bits)).collect();
        signals.sort_by_key(|(name, _)| (name.matches('.').count(), name.len()));

        let mut netlist = Self {
            ports: ports.collect(),
            pins: Vec::new(),
            cells,
            starting_high,
            fixed: Vec::new(),
            signals,
        };
        let port_nets: Vec<_> = design
            .ports
            .0
            .into_iter()
            .map(|(_, port)| port.bits)
            .collect();
        netlist.fixed = netlist.fixed_outputs(&port_nets);
        tristate::resolve(&mut netlist, &port_nets);
        Ok(netlist)
    }

    fn fixed_outputs(&self, port_nets: &[Vec<Net>]) -> Vec<Bit> {
        let inputs = self
            .ports
            .iter()
            .zip(port_nets)
            .filter(|it| !it.0.is_driven());
        let mut moving: HashSet<_> = self.cells.iter().flat_map(outputs).collect();
        moving.extend(inputs.flat_map(|(_, nets)| nets));
        let bits = (0..self.ports.len()).flat_map(|port| Bit::all_of(&self.ports, port));
        bits.filter(|bit| !moving.contains(&port_nets[bit.port][bit.position(&self.ports)]))
            .collect()
    }

    pub fn is_fixed(&self, bit: Bit) -> bool {
        self.fixed.contains(&bit)
    }

    pub fn with_nameless_ports(mut self) -> Self {
        (self.ports.iter_mut()).for_each(|port| port.is_nameless = true);
        self
    }

    pub fn ports(&self) -> &[UserPort] {
        &self.ports
    }

    /// Each named signal that is wired straight to outputs, with those from its least significant bit.
    pub fn signals_on_outputs(&self) -> Vec<(&str, Vec<Bit>)> {
        let mut bits = HashMap::new();
        for (port, it) in self.ports.iter().enumerate().filter(|it| it.1.is_driven()) {
            let own = self.signals.iter().find(|(name, _)| *name == it.name);
            let net_of = |bit: Bit| Some((*own?.1.get(bit.position(&self.ports))?, bit));
            bits.extend(Bit::all_of(&self.ports, port).filter_map(net_of));
        }
        bits.retain(|net: &Net, _| !net.is_constant());
        let bits_of = |nets: &[Net]| {
            nets.iter()
                .map(|net| bits.get(net).copied())
                .collect::<Option<_>>()
        };
        (self.signals.iter())
            .filter_map(|(name, nets)| Some((name.as_str(), bits_of(nets)?)))
            .collect()
    }

    fn pin(&self, bit: Bit) -> Pin {
        self.pins[bit.port][bit.position(&self.ports)]
    }
}

/// Whether it tests a signal against such as `4'b1x0x`. An X by itself may only be a loose wire.
fn never_equal(cell: &Cell) -> bool {
    let [a, b] = ["A", "B"].map(|port| cell.port(port));
    let is_constant = |nets: &[Net]| nets.iter().all(|net| net.is_constant());
    let pattern = if is_constant(a) { a } else { b };
    let unknown = pattern.iter().filter(|net| net.level().is_none()).count();
    is_constant(a) != is_constant(b)
        && match cell.kind.as_str() {
            "$eq" | "$ne" => {
                (1..pattern.len()).contains(&unknown) || pattern.contains(&Net::FLOATING)
            }
            "$eqx" | "$nex" => unknown > 0,
            _ => false,
        }
}

/// Takes each X as 0.
fn define(nets: &mut [Net]) {
    let undefined = nets.iter_mut().filter(|net| **net == Net::UNDEFINED);
    undefined.for_each(|net| *net = Net::LOW);
}

fn outputs(cell: &Cell) -> impl Iterator<Item = Net> {
    OUTPUTS.iter().flat_map(|port| cell.port(port)).copied()
}

fn starting_high(design: &Module, first_values: Option<&Module>) -> HashSet<Net> {
    let mut high = design.starting_high();
    let Some(other) = first_values else {
        return high;
    };
    let mut high_there = other.starting_high();
    // A register that can only ever be 1 may have become that constant.
    high_there.insert(Net::HIGH);
    let namesakes = other
        .netnames
        .0
        .iter()
        .map(|(name, signal)| (name, &signal.bits));
    let namesakes: HashMap<_, _> = namesakes.collect();
    for (name, signal) in &design.netnames.0 {
        let pairs = signal
            .bits
            .iter()
            .zip(namesakes.get(name).copied().into_iter().flatten());
        high.extend(pairs.filter_map(|(&here, there)| high_there.contains(there).then_some(here)));
    }
    high
}
