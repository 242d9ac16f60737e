//! A flat netlist of Yosys's word-wide cells.

mod edges;
mod export;
mod faults;
mod feedback;
mod lower;
mod storage;
mod tristate;

use std::collections::{HashMap, HashSet};

pub(crate) use self::edges::ClockUse;
pub(crate) use self::faults::{FAULT, two_drivers};
pub(crate) use self::feedback::Feedback;
pub(crate) use self::tristate::PULL_UP;
use super::json::{Cell, Net};
use super::{Bit, UserPort};
use crate::config::ConfigError;

/// The cell that stands for an output of a PLL.
const CLOCK_CELL: &str = "lcdgen_clock";

/// The ports on which cells have their results.
const OUTPUTS: [&str; 4] = ["Y", "Q", "RD_DATA", "clock"];

/// A design that is not yet on a bench.
pub struct Netlist {
    ports: Vec<UserPort>,
    /// For each port, from its least significant bit.
    pins: Vec<Vec<Pin>>,
    /// No two of them drive one net, and none reads a Z.
    cells: Vec<Cell>,
    /// Those that no pin depends on.
    unread: Vec<Cell>,
    power_up: PowerUp,
    /// The pins that the design itself pulls up.
    pub pulled_up: Vec<Bit>,
    /// The outputs that are constants, or that nothing drives.
    fixed: Vec<Bit>,
    /// The output that each net is wired straight to.
    on_outputs: HashMap<Net, Bit>,
    /// The signals that the user named, the plainest names first.
    signals: Vec<(String, Vec<Net>)>,
}

/// What a netlist is made from. Several cells may drive one net, and any may read a Z.
pub(crate) struct Parts {
    /// Each with its nets, from its least significant bit.
    pub ports: Vec<(UserPort, Vec<Net>)>,
    pub cells: Vec<Cell>,
    pub signals: Vec<(String, Vec<Net>)>,
    pub power_up: PowerUp,
    pub pulled_up: Vec<Bit>,
}

/// The outputs of registers that start at 1.
#[derive(Default)]
pub(crate) struct PowerUp {
    pub high: HashSet<Net>,
    /// Those that only a synchronous reset says so of. Quartus starts them at 0.
    pub high_unless_intel: HashSet<Net>,
}

impl PowerUp {
    fn is_high(&self, net: Net, is_intel: bool) -> bool {
        self.high.contains(&net) || (!is_intel && self.high_unless_intel.contains(&net))
    }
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
    pub(crate) fn new(parts: Parts) -> Result<Self, ConfigError> {
        let (ports, mut port_nets): (Vec<_>, Vec<_>) = parts.ports.into_iter().unzip();
        let (mut cells, mut signals) = (parts.cells, parts.signals);
        let connections = cells.iter_mut().flat_map(|it| it.connections.values_mut());
        connections.chain(&mut port_nets).for_each(|it| define(it));
        signals.sort_by_key(|(name, _)| (name.matches('.').count(), name.len()));
        let mut netlist = Self {
            ports,
            pins: Vec::new(),
            cells,
            unread: Vec::new(),
            power_up: parts.power_up,
            pulled_up: parts.pulled_up,
            fixed: Vec::new(),
            on_outputs: HashMap::new(),
            signals,
        };
        netlist.fixed = netlist.fixed_outputs(&port_nets);
        netlist.on_outputs = netlist.wires_to_outputs(&port_nets);
        tristate::resolve(&mut netlist, &port_nets);
        netlist.drop_unread_cells()?;
        Ok(netlist)
    }

    /// The first register that starts at 0 on an Intel part, and at 1 elsewhere, and its place.
    pub fn first_needing_reset(&self) -> Option<(&str, &str)> {
        self.cells.iter().find_map(|cell| {
            let mut nets = cell.port("Q").iter();
            let net = nets.find(|it| self.power_up.high_unless_intel.contains(it))?;
            Some((self.name_of(*net), cell.attributes.src.as_str()))
        })
    }

    fn name_of(&self, net: Net) -> &str {
        let signal = self.signals.iter().find(|it| it.1.contains(&net));
        signal.map_or("a signal", |it| &it.0)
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

    fn wires_to_outputs(&self, port_nets: &[Vec<Net>]) -> HashMap<Net, Bit> {
        let outputs = (0..self.ports.len()).filter(|&it| self.ports[it].is_driven());
        let bits = outputs.flat_map(|port| Bit::all_of(&self.ports, port));
        let mut wires =
            HashMap::from_iter(bits.map(|it| (port_nets[it.port][it.position(&self.ports)], it)));
        // A pad has its driver behind a buffer.
        for buffer in self.cells.iter().filter(|it| it.kind == "$pos") {
            for (&source, pad) in buffer.port("A").iter().zip(buffer.port("Y")) {
                wires.extend(wires.get(pad).map(|&bit| (source, bit)));
            }
        }
        wires.retain(|net: &Net, _| !net.is_constant());
        wires
    }

    pub fn is_fixed(&self, bit: Bit) -> bool {
        self.fixed.contains(&bit)
    }

    pub fn ports(&self) -> &[UserPort] {
        &self.ports
    }

    pub(crate) fn signals(&self) -> &[(String, Vec<Net>)] {
        &self.signals
    }

    /// The net on a pin.
    pub(crate) fn level(&self, bit: Bit) -> Net {
        self.pin(bit).level
    }

    /// Each named signal that is wired straight to outputs, with those from its least significant bit.
    pub fn signals_on_outputs(&self) -> Vec<(&str, Vec<Bit>)> {
        let bits_of = |nets: &[Net]| {
            nets.iter()
                .map(|net| self.on_outputs.get(net).copied())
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

/// Takes each X as 0.
fn define(nets: &mut [Net]) {
    let undefined = nets.iter_mut().filter(|net| **net == Net::UNDEFINED);
    undefined.for_each(|net| *net = Net::LOW);
}

fn is_vendors(cell: &Cell) -> bool {
    !cell.kind.starts_with('$') && cell.kind != CLOCK_CELL
}

fn outputs(cell: &Cell) -> impl Iterator<Item = Net> {
    OUTPUTS.iter().flat_map(|port| cell.port(port)).copied()
}
