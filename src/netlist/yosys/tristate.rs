//! Rewriting a netlist to do without Z.
//!
//! A net that floats reads as 0. Each cell that can pass a Z on gets a twin, which passes on whether
//! the net is driven. A net with several drivers becomes the OR of them all.

use std::collections::{BTreeMap, HashMap};

use super::{FAULT, Netlist, OUTPUTS, Pin, is_vendors, outputs};
use crate::hdl::PortDirection;
use crate::netlist::json::{Cell, Net};

/// The kind of a cell that passes its input on, or 1 while that floats.
pub(crate) const PULL_UP: &str = "$pull_up";

/// The inputs whose Z reaches a cell's output.
fn passed_on(cell: &Cell) -> &'static [&'static str] {
    match cell.kind.as_str() {
        _ if is_vendors(cell) => &[],
        "$mux" | "$pmux" | "$pos" => &["A", "B"],
        _ => &["D", "AD", "ARST_VALUE", "SRST_VALUE"],
    }
}

struct Resolver {
    last_net: u32,
    /// For each net that can float, the net that says when it does not.
    enables: HashMap<Net, Net>,
    /// Where each of a net's several drivers is in the source.
    places: HashMap<Net, String>,
}

pub(super) fn resolve(netlist: &mut Netlist, port_nets: &[Vec<Net>]) {
    let connected = netlist
        .cells
        .iter()
        .flat_map(|cell| cell.connections.values());
    let nets = connected
        .chain(port_nets)
        .chain(netlist.signals.iter().map(|it| &it.1))
        .flatten()
        .filter(|net| !net.is_constant());
    let mut resolver = Resolver {
        last_net: nets.fold(Net::HIGH.0, |last, net| last.max(net.0)),
        enables: HashMap::from([(Net::FLOATING, Net::LOW)]),
        places: HashMap::new(),
    };

    let mut pads = BTreeMap::new();
    for (port, nets) in netlist.ports.iter().zip(port_nets) {
        let outside: Vec<_> = nets.iter().map(|_| resolver.fresh()).collect();
        match port.direction {
            PortDirection::Input => netlist
                .cells
                .push(Cell::new("$pos", &[("A", &outside), ("Y", nets)])),
            PortDirection::Bidirectional => {
                let pairs = nets
                    .iter()
                    .zip(&outside)
                    .filter(|(net, _)| !net.is_constant());
                pads.extend(pairs.map(|(net, &outside)| (net.0, outside)));
            }
            _ => {}
        }
        let pins = (nets.iter().zip(outside)).map(|(&level, outside)| Pin {
            outside,
            level,
            driven: Net::HIGH,
        });
        netlist.pins.push(pins.collect());
    }

    let shared = resolver.part_drivers(netlist, &pads, port_nets);
    resolver.find_floating(&netlist.cells, &shared, &pads);
    resolver.add_twins(netlist);
    for cell in netlist.cells.iter_mut().filter(|it| it.kind == PULL_UP) {
        let (input, output) = (cell.port("A"), cell.port("Y"));
        let select = [resolver.enable(input[0])];
        *cell = Cell::new(
            "$mux",
            &[
                ("A", &[Net::HIGH]),
                ("B", input),
                ("S", &select),
                ("Y", output),
            ],
        );
    }
    let pad_enables = resolver.join_drivers(netlist, &shared, &pads);
    for pin in netlist.pins.iter_mut().flatten() {
        pin.driven = pad_enables
            .get(&pin.level)
            .copied()
            .unwrap_or(resolver.enable(pin.level));
    }
}

/// By a net's number, so that the cells come out in the same order each time.
type ByNet<T> = BTreeMap<u32, T>;

impl Resolver {
    fn fresh(&mut self) -> Net {
        self.last_net += 1;
        Net(self.last_net)
    }

    fn enable(&self, net: Net) -> Net {
        self.enables.get(&net).copied().unwrap_or(Net::HIGH)
    }

    /// Gives a net of its own to each driver of a pad or of a net with several, and lists them.
    /// A port that nothing drives has an empty list.
    fn part_drivers(
        &mut self,
        netlist: &mut Netlist,
        pads: &ByNet<Net>,
        port_nets: &[Vec<Net>],
    ) -> ByNet<Vec<Net>> {
        let of_ports = port_nets.iter().flatten().map(|&net| (net, 0));
        let mut counts: HashMap<Net, usize> = of_ports.collect();
        for net in netlist.cells.iter().flat_map(outputs) {
            *counts.entry(net).or_default() += 1;
        }
        counts
            .retain(|&net, count| !net.is_constant() && (*count != 1 || pads.contains_key(&net.0)));
        let mut shared: ByNet<_> = counts.keys().map(|net| (net.0, Vec::new())).collect();
        for cell in &mut netlist.cells {
            let ports = cell
                .connections
                .iter_mut()
                .filter(|(port, _)| OUTPUTS.contains(&port.as_str()));
            for net in ports.flat_map(|(_, nets)| nets) {
                if let Some(drivers) = shared.get_mut(&net.0) {
                    let own = self.fresh();
                    if netlist.power_up.high.contains(net) {
                        netlist.power_up.high.insert(own);
                    }
                    self.places.insert(own, cell.attributes.src.clone());
                    drivers.push(own);
                    *net = own;
                }
            }
        }
        shared
    }

    fn find_floating(&mut self, cells: &[Cell], shared: &ByNet<Vec<Net>>, pads: &ByNet<Net>) {
        loop {
            let floats = |net: &Net| self.enables.contains_key(net);
            let passing = cells.iter().filter(|cell| {
                passed_on(cell)
                    .iter()
                    .flat_map(|port| cell.port(port))
                    .any(floats)
            });
            let released = (shared.iter())
                .filter(|(net, drivers)| !pads.contains_key(net) && drivers.iter().all(floats));
            let found = passing
                .flat_map(outputs)
                .chain(released.map(|(&net, _)| Net(net)));
            let found: Vec<_> = found
                .filter(|&net| !net.is_constant() && !floats(&net))
                .collect();
            if found.is_empty() {
                return;
            }
            for net in found {
                let enable = self.fresh();
                self.enables.insert(net, enable);
            }
        }
    }

    fn add_twins(&self, netlist: &mut Netlist) {
        let floating = (netlist.cells.iter())
            .filter(|cell| outputs(cell).any(|net| self.enables.contains_key(&net)));
        let mut twins: Vec<_> = floating.cloned().collect();
        for twin in &mut twins {
            for port in passed_on(twin).iter().chain(&OUTPUTS) {
                for net in twin.connections.get_mut(*port).into_iter().flatten() {
                    *net = self.enable(*net);
                }
            }
            netlist.power_up.high.extend(twin.port("Q"));
        }
        netlist.cells.extend(twins);
    }

    /// Returns, for each pad, the net that says when the design drives it.
    fn join_drivers(
        &mut self,
        netlist: &mut Netlist,
        shared: &ByNet<Vec<Net>>,
        pads: &ByNet<Net>,
    ) -> HashMap<Net, Net> {
        let mut pad_enables = HashMap::new();
        for (&net, drivers) in shared {
            let net = Net(net);
            let enables: Vec<_> = drivers.iter().map(|&driver| self.enable(driver)).collect();
            let mut firm = drivers.iter().filter(|&&it| self.enable(it) == Net::HIGH);
            if let (Some(first), Some(second)) = (firm.next(), firm.next()) {
                let mut fault = Cell::new(FAULT, &[("Y", &[net])]);
                fault.set_text("OTHER", &self.places[first]);
                fault.attributes.src.clone_from(&self.places[second]);
                netlist.cells.push(fault);
                continue;
            }
            let (mut level, mut enable) = (net, self.enable(net));
            if let Some(&outside) = pads.get(&net.0) {
                (level, enable) = (self.fresh(), self.fresh());
                pad_enables.insert(net, if drivers.is_empty() { Net::LOW } else { enable });
                let ports = [
                    ("A", &[outside][..]),
                    ("B", &[level]),
                    ("S", &[enable]),
                    ("Y", &[net]),
                ];
                netlist.cells.push(Cell::new("$mux", &ports));
            }
            for (inputs, output) in [(drivers, level), (&enables, enable)] {
                netlist
                    .cells
                    .push(Cell::new("$reduce_or", &[("A", inputs), ("Y", &[output])]));
            }
        }
        pad_enables
    }
}
