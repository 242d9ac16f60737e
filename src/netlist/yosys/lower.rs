//! Making a circuit of all that the bench can see of a netlist. The rest is left out.

use std::collections::HashMap;

use super::{CLOCK_CELL, Netlist};
use crate::config::ConfigError;
use crate::hdl::flat::Operator;
use crate::hdl::{Port, PortDirection};
use crate::netlist::build::{Banks, Builder, Bus, Edge, HIGH, LOW, Terminal, Wire, big_constant};
use crate::netlist::circuit::{Binary, Circuit, NodeId, WORD};
use crate::netlist::json::{Cell, Net};
use crate::netlist::{Plug, Ratio, Socket, Tap};

/// A cell, or one read port of a memory.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Driver {
    pub cell: usize,
    pub port: usize,
}

pub(super) struct Lowering<'a> {
    pub netlist: &'a Netlist,
    pub builder: Builder,
    drivers: HashMap<Net, Driver>,
    names: HashMap<Net, &'a str>,
    wires: HashMap<Net, Wire>,
    pub memories: HashMap<usize, Banks>,
    /// The flip-flops and memories that are read, and whose inputs are still to be made.
    pub unconnected: Vec<usize>,
    is_intel: bool,
    origins: HashMap<NodeId, String>,
}

impl Netlist {
    pub fn circuit(&self, plug: &Plug) -> Result<Circuit, ConfigError> {
        let mut lowering = Lowering::new(self, plug.is_intel);
        let (multiply, divide) = (1, plug.cycles_per_period);
        let main_clock = Ratio { multiply, divide };
        for &(bit, ratio) in &plug.other_clocks {
            let outside = self.pin(bit).outside;
            let ratio = ratio.times(main_clock).filter(|_| self.reads(outside));
            let clock = ratio.map_or(LOW, |ratio| lowering.builder.clock(ratio));
            lowering.wires.insert(outside, clock);
        }
        let inputs: Vec<_> = plug
            .sockets
            .iter()
            .map(|socket| lowering.input(socket, main_clock))
            .collect();
        let mut terminals = Vec::new();
        for (socket, input) in plug.sockets.iter().zip(inputs) {
            terminals.push(Terminal {
                port: socket.port.clone(),
                input,
                output: socket
                    .port
                    .is_driven()
                    .then(|| lowering.output(socket))
                    .transpose()?,
                is_watched: plug.watches(&socket.port),
            });
        }
        for tap in &plug.taps {
            terminals.extend(lowering.tap(tap)?);
        }
        while let Some(cell) = lowering.unconnected.pop() {
            lowering.connect(cell)?;
        }
        let mut circuit = lowering.builder.finish(terminals)?;
        circuit.origins = lowering.origins;
        Ok(circuit)
    }

    /// Whether the design has any use for an input. A spare clock would only slow the run.
    fn reads(&self, outside: Net) -> bool {
        let pin = self
            .pins
            .iter()
            .flatten()
            .find(|pin| pin.outside == outside);
        let ends = self
            .cells
            .iter()
            .flat_map(|cell| cell.connections.values().flatten());
        pin.is_some_and(|pin| ends.filter(|&&net| net == pin.level).count() > 1)
    }
}

impl<'a> Lowering<'a> {
    fn new(netlist: &'a Netlist, is_intel: bool) -> Self {
        let mut drivers = HashMap::new();
        for (index, cell) in netlist.cells.iter().enumerate() {
            let width = match cell.port("RD_DATA") {
                [] => usize::MAX,
                _ => cell.number("WIDTH").max(1) as usize,
            };
            for (bit, net) in super::outputs(cell).enumerate() {
                drivers.insert(
                    net,
                    Driver {
                        cell: index,
                        port: bit / width,
                    },
                );
            }
        }
        let signals = netlist.signals.iter().rev();
        let names = signals.flat_map(|(name, nets)| nets.iter().map(|&net| (net, name.as_str())));
        Self {
            netlist,
            builder: Builder::default(),
            drivers,
            names: names.collect(),
            wires: HashMap::from([(Net::LOW, LOW), (Net::HIGH, HIGH), (Net::FLOATING, LOW)]),
            memories: HashMap::new(),
            unconnected: Vec::new(),
            is_intel,
            origins: HashMap::new(),
        }
    }

    fn input(&mut self, Socket { port, bits }: &Socket, main_clock: Ratio) -> Bus {
        let wires = match port.direction {
            PortDirection::Clock => vec![self.builder.clock(main_clock)],
            PortDirection::Output => vec![Wire::Level(port.pull_up); port.width],
            _ => self
                .builder
                .register("", &big_constant(&port.rest(), port.width)),
        };
        for (bit, &wire) in bits.iter().zip(&wires) {
            if let Some(bit) = bit {
                self.wires
                    .entry(self.netlist.pin(*bit).outside)
                    .or_insert(wire);
            }
        }
        match port.direction {
            PortDirection::Clock | PortDirection::Output => Bus::new(),
            _ => wires,
        }
    }

    fn output(&mut self, Socket { port, bits }: &Socket) -> Result<(Bus, Wire), ConfigError> {
        let pins = bits.iter().take(WORD).map(|bit| {
            let bit = bit.filter(|bit| self.netlist.ports[bit.port].is_driven());
            let pin = bit.map(|bit| self.netlist.pin(bit));
            pin.map_or((Net::LOW, Net::LOW), |pin| (pin.level, pin.driven))
        });
        let (levels, driven): (Vec<_>, Vec<_>) = pins.unzip();
        let (levels, mut driven) = (self.bus(&levels)?, self.bus(&driven)?);
        let pulled = [Wire::Level(port.pull_up)];
        let levels = levels.iter().zip(&driven);
        let levels =
            levels.flat_map(|(&level, &driven)| self.builder.mux(driven, &pulled, &[level]));
        let levels = levels.collect();
        driven.push(Wire::Level(port.floats_high()));
        Ok((levels, self.builder.reduce(Binary::Or, &driven)))
    }

    fn tap(&mut self, tap: &Tap) -> Result<Vec<Terminal>, ConfigError> {
        let (mut level, zeros) = (self.bus(&tap.nets)?, vec![LOW; tap.nets.len()]);
        let mut muting = self.builder.register("", &zeros[..zeros.len().min(WORD)]);
        level = self.builder.mux(muting[0], &level, &zeros);
        if let Some((clock, is_rising)) = tap.edge {
            let (clock, held) = (self.bus(&[clock])?[0], self.builder.register("", &zeros));
            let clock = if is_rising {
                clock
            } else {
                self.builder.not(clock)
            };
            let first = self.bus(&tap.nets[..1])?;
            let runs = self.builder.mux(muting[0], &first, &[LOW])[0];
            level[0] = self.builder.not(held[0]);
            let next = self.builder.mux(runs, &held, &level);
            self.builder.connect(&held, &next, &[Edge::Clock(clock)]);
            level = held;
        }
        let terminal = |word: &[Wire]| Terminal {
            port: Port {
                direction: PortDirection::Bidirectional,
                ..Port::new("", word.len(), "a tap")
            },
            input: std::mem::take(&mut muting),
            output: Some((word.to_vec(), HIGH)),
            is_watched: tap.is_timed,
        };
        Ok(level.chunks(WORD).map(terminal).collect())
    }

    /// The wires of `nets`, with all the logic that they need. That may be too deep to recurse on.
    pub fn bus(&mut self, nets: &[Net]) -> Result<Bus, ConfigError> {
        let mut path = vec![(None, nets.to_vec())];
        // The drivers on the path, each with the register that cuts a loop through it.
        let mut open = HashMap::<Driver, Option<Bus>>::new();
        while let Some((driver, needs)) = path.last_mut() {
            let Some(net) = needs.pop() else {
                if let Some(driver) = *driver {
                    let result = self.work_out(driver)?;
                    if let Some(cut) = open.remove(&driver).flatten() {
                        self.builder.connect_latch(&cut, &result);
                    }
                    self.define(driver, result);
                    self.builder.check_size()?;
                }
                path.pop();
                continue;
            };
            let Some(&driver) = self
                .drivers
                .get(&net)
                .filter(|_| !self.wires.contains_key(&net))
            else {
                continue;
            };
            if open.insert(driver, None).is_some() {
                let cut = self.register(driver);
                self.define(driver, cut.clone());
                open.insert(driver, Some(cut));
            } else {
                path.push((Some(driver), self.needs(driver)));
            }
        }
        Ok(self.known(nets))
    }

    /// The wires of `nets`, whose logic is made. One that nothing drives is 0.
    pub fn known(&self, nets: &[Net]) -> Bus {
        (nets.iter().map(|net| *self.wires.get(net).unwrap_or(&LOW))).collect()
    }

    fn define(&mut self, driver: Driver, wires: Bus) {
        let pairs = self.outputs(driver).iter().copied().zip(wires);
        self.wires
            .extend(pairs.filter(|(net, _)| !net.is_constant()));
    }

    /// A register with the name and the initial value of a driver's outputs.
    pub fn register(&mut self, driver: Driver) -> Bus {
        let nets = self.outputs(driver);
        let is_high = |&net| Wire::Level(self.netlist.power_up.is_high(net, self.is_intel));
        let name = self.name(nets).unwrap_or_default();
        let wires = (self.builder).register(name, &Bus::from_iter(nets.iter().map(is_high)));
        let place = &self.netlist.cells[driver.cell].attributes.src;
        for word in wires.chunks(WORD).filter(|_| !place.is_empty()) {
            if let Wire::Of(node, _) = word[0] {
                self.origins.insert(node, place.clone());
            }
        }
        wires
    }

    pub fn name(&self, nets: &[Net]) -> Option<&'a str> {
        nets.iter().find_map(|net| self.names.get(net).copied())
    }

    fn outputs(&self, Driver { cell, port }: Driver) -> &'a [Net] {
        let cell = &self.netlist.cells[cell];
        let whole = ["Y", "Q", "clock"].map(|port| cell.port(port));
        (whole.into_iter().find(|nets| !nets.is_empty()))
            .unwrap_or_else(|| part(cell, "RD_DATA", "WIDTH", port))
    }

    /// The nets that reach a driver's outputs with no clock between.
    fn needs(&self, Driver { cell, port }: Driver) -> Vec<Net> {
        let cell = &self.netlist.cells[cell];
        let ports: &[_] = match cell.kind.as_str() {
            "$mem_v2" => return part(cell, "RD_ADDR", "ABITS", port).to_vec(),
            "$dlatch" => &["D", "EN"],
            _ => &["A", "B", "S", "source"],
        };
        ports
            .iter()
            .flat_map(|port| cell.port(port))
            .copied()
            .collect()
    }

    fn work_out(&mut self, driver: Driver) -> Result<Bus, ConfigError> {
        let cell = &self.netlist.cells[driver.cell];
        let name = self
            .name(self.outputs(driver))
            .unwrap_or("a signal")
            .to_owned();
        let result = match cell.kind.as_str() {
            CLOCK_CELL => {
                let ratio = Ratio {
                    multiply: cell.number("MULTIPLY"),
                    divide: cell.number("DIVIDE"),
                };
                let source = self.known(cell.port("source")).pop();
                let clock = source.and_then(|source| self.builder.clock_from(source, ratio));
                let cause = format!("the PLL that makes {name} is not fed straight from a clock");
                return clock
                    .map(|it| vec![it])
                    .ok_or_else(|| ConfigError::in_source(&cell.attributes.src, cause));
            }
            _ if cell.port("Y").is_empty() => self.stored(driver)?,
            "$mux" | "$pmux" => {
                let [default, arms, selects] =
                    ["A", "B", "S"].map(|port| self.known(cell.port(port)));
                let arms: Vec<_> = arms.chunks(default.len()).collect();
                Some(self.builder.choose(&selects, &arms, &default))
            }
            kind => {
                let [a, b] = ["A", "B"].map(|port| self.known(cell.port(port)));
                let operands = [(&a[..], "A_SIGNED"), (&b[..], "B_SIGNED")]
                    .map(|(bus, sign)| (bus, cell.number(sign) != 0));
                Operator::of_cell(kind)
                    .map(|it| self.builder.operate(it, operands, cell.port("Y").len()))
            }
        };
        let cause = || format!("{name} is a `{}`, which lcdgen has no model of", cell.kind);
        result.ok_or_else(|| ConfigError::in_source(&cell.attributes.src, cause()))
    }
}

/// One memory port's share of `port`, whose width is the parameter `width`.
pub(super) fn part<'a>(cell: &'a Cell, port: &str, width: &str, index: usize) -> &'a [Net] {
    let mut parts = cell.port(port).chunks(cell.number(width).max(1) as usize);
    parts.nth(index).unwrap_or_default()
}
