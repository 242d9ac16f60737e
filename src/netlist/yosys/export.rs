//! The netlist as Yosys's JSON, so that a build starts from just what the simulator runs.

use std::collections::{HashMap, HashSet};

use serde_json::{Map, Value, json};

use super::{Netlist, Pin, is_vendors};
use crate::hdl::PortDirection;
use crate::netlist::UserPort;
use crate::netlist::json::{Cell, Net};

impl Netlist {
    pub fn to_json(&self, top: &str) -> String {
        let mut cells = self.cells.clone();
        let is_plain = |port: &UserPort, pin: &Pin| {
            port.direction == PortDirection::Output && pin.driven == Net::HIGH
        };
        for (port, pins) in self
            .ports
            .iter()
            .zip(&self.pins)
            .filter(|it| it.0.is_driven())
        {
            let floating = pins.iter().filter(|it| !is_plain(port, it));
            floating.for_each(|pin| add_buffer(&mut cells, *pin));
        }
        let sources = take_out_wires(&mut cells);
        let through = |nets: &[Net]| Vec::from_iter(nets.iter().map(|&it| source_of(it, &sources)));

        let (mut ports, mut signals) = (Vec::new(), Map::new());
        for (port, pins) in self.ports.iter().zip(&self.pins) {
            let nets = pins.iter().map(|it| {
                if is_plain(port, it) {
                    it.level
                } else {
                    it.outside
                }
            });
            let nets = through(&Vec::from_iter(nets));
            let direction = match port.direction {
                PortDirection::Input => "input",
                PortDirection::Output => "output",
                _ => "inout",
            };
            let signal = json!({
                "direction": direction, "bits": bits(&nets), "offset": port.low, "upto": u8::from(port.ascending),
            });
            ports.push(format!("{}: {signal}", json!(port.name)));
        }

        let used: HashSet<_> = cells
            .iter()
            .flat_map(|it| it.connections.values().flatten())
            .collect();
        for (name, nets) in &self.signals {
            let nets = &through(nets);
            let is_there = nets.iter().all(|it| it.is_constant() || used.contains(it));
            if is_there && self.ports.iter().all(|port| port.name != *name) {
                signals.insert(name.clone(), json!({ "bits": bits(nets) }));
            }
        }
        let mut named = Map::new();
        for (number, cell) in cells.iter().enumerate() {
            if let (false, q @ [_, ..]) = (is_vendors(cell), cell.port("Q")) {
                let levels = q
                    .iter()
                    .rev()
                    .map(|&it| Net::at(self.power_up.is_high(it, false)));
                let mut init = String::from_iter(levels.map(Net::digit));
                // An iCE40's latch is a loop through a LUT, which takes no initial value and starts at 0.
                if cell.kind == "$dlatch" {
                    init = init.replace('0', "x");
                }
                let signal =
                    json!({ "hide_name": 1, "bits": bits(q), "attributes": { "init": init } });
                signals.insert(format!("$state{number}"), signal);
            }
            let is_free = !(cell.name.is_empty()
                || named.contains_key(&cell.name)
                || signals.contains_key(&cell.name));
            let name = if is_free {
                cell.name.clone()
            } else {
                format!("$cell{number}")
            };
            named.insert(name.clone(), exported(cell, &name));
        }
        // Ports have an order, which a map would lose.
        format!(
            r#"{{"modules": {{{}: {{"ports": {{{}}}, "cells": {}, "netnames": {}}}}}}}"#,
            json!(top),
            ports.join(", "),
            Value::from(named),
            Value::from(signals)
        )
    }
}

/// A vendor's pad must be on the port's own net. Returns what each of the wires passed on.
fn take_out_wires(cells: &mut Vec<Cell>) -> HashMap<Net, Net> {
    let wires = cells.extract_if(.., |it| it.kind == "$pos");
    let sources = HashMap::from_iter(
        wires.flat_map(|it| it.port("Y").to_vec().into_iter().zip(it.port("A").to_vec())),
    );
    let connections = cells.iter_mut().flat_map(|it| it.connections.values_mut());
    connections
        .flatten()
        .for_each(|net| *net = source_of(*net, &sources));
    sources
}

fn source_of(net: Net, sources: &HashMap<Net, Net>) -> Net {
    let steps = std::iter::successors(Some(net), |it| sources.get(it).copied());
    steps.take(sources.len() + 1).last().unwrap_or(net)
}

/// Drives a pin that can float, and has an `inout` read the pin itself.
fn add_buffer(cells: &mut Vec<Cell>, pin: Pin) {
    let (mut level, outside) = (pin.level, [pin.outside]);
    if let Some(reader) = cells
        .iter_mut()
        .find(|it| it.kind == "$mux" && it.port("A") == outside)
    {
        level = reader.port("B")[0];
        *reader = Cell::new("$pos", &[("A", &outside), ("Y", reader.port("Y"))]);
    }
    if pin.driven != Net::LOW {
        let ports = [("A", &[level][..]), ("EN", &[pin.driven]), ("Y", &outside)];
        cells.push(Cell::new("$tribuf", &ports));
    }
}

/// With the parameters that Yosys wants, and that follow from the connections.
fn exported(cell: &Cell, name: &str) -> Value {
    let mut cell = cell.clone();
    let width = |cell: &Cell, port| cell.port(port).len() as u64;
    match cell.kind.as_str() {
        _ if is_vendors(&cell) => {}
        "$mem_v2" => complete_memory(&mut cell, name),
        "$mux" | "$pmux" | "$tribuf" => {
            cell.set_number("WIDTH", width(&cell, "Y"));
            if cell.kind == "$pmux" {
                cell.set_number("S_WIDTH", width(&cell, "S"));
            }
        }
        _ if width(&cell, "Q") > 0 => {
            cell.set_number("WIDTH", width(&cell, "Q"));
            if let Some(value) = cell.connections.remove("ARST_VALUE") {
                cell.set_digits(
                    "ARST_VALUE",
                    &Vec::from_iter(value.iter().map(|&it| Net::at(it == Net::HIGH))),
                );
            }
        }
        _ => {
            cell.set_number("Y_WIDTH", width(&cell, "Y"));
            for port in ["A", "B"]
                .into_iter()
                .filter(|&it| cell.connections.contains_key(it))
                .collect::<Vec<_>>()
            {
                let sign = format!("{port}_SIGNED");
                cell.set_number(&sign, cell.number(&sign));
                cell.set_number(&format!("{port}_WIDTH"), width(&cell, port));
            }
        }
    }
    let mut attributes = Map::from_iter(
        cell.attributes
            .style
            .into_iter()
            .map(|(name, it)| (name, it.into())),
    );
    attributes.insert("src".to_owned(), cell.attributes.src.into());
    let connections = cell
        .connections
        .iter()
        .map(|(port, nets)| (port.clone(), bits(nets)));
    json!({
        "type": cell.kind,
        "parameters": json!(cell.parameters),
        "attributes": attributes,
        "connections": Map::from_iter(connections),
    })
}

/// Its reads have no clock, and of two writes at one edge the later wins.
fn complete_memory(cell: &mut Cell, name: &str) {
    let width = cell.number("WIDTH") as usize;
    let (reads, clocks) = (
        cell.port("RD_DATA").len() / width,
        cell.port("WR_CLK").to_vec(),
    );
    let (writes, polarities) = (clocks.len(), cell.digits("WR_CLK_POLARITY"));
    cell.set_text("MEMID", &format!("\\{name}"));
    for (name, value) in [("OFFSET", 0), ("RD_PORTS", reads), ("WR_PORTS", writes)] {
        cell.set_number(name, value as u64);
    }
    for (names, net, count) in [
        (
            "RD_CLK_ENABLE RD_CLK_POLARITY RD_CE_OVER_SRST RD_WIDE_CONTINUATION",
            Net::LOW,
            reads,
        ),
        (
            "RD_TRANSPARENCY_MASK RD_COLLISION_X_MASK",
            Net::LOW,
            reads * writes,
        ),
        (
            "RD_ARST_VALUE RD_SRST_VALUE RD_INIT_VALUE",
            Net::UNDEFINED,
            reads * width,
        ),
        ("WR_WIDE_CONTINUATION", Net::LOW, writes),
    ] {
        names
            .split(' ')
            .for_each(|name| cell.set_digits(name, &vec![net; count.max(1)]));
    }
    let edge = |port: usize| (clocks[port], polarities[port]);
    let wins =
        |at: usize| Net::at(at % writes < at / writes && edge(at % writes) == edge(at / writes));
    cell.set_digits(
        "WR_PRIORITY_MASK",
        &Vec::from_iter((0..writes * writes).map(wins)),
    );
    for name in ["WR_CLK_ENABLE", "WR_CLK_POLARITY", "WR_PRIORITY_MASK"]
        .iter()
        .filter(|_| writes == 0)
    {
        cell.set_digits(name, &[Net::LOW]);
    }
    for (port, net) in [
        ("RD_CLK", Net::LOW),
        ("RD_EN", Net::HIGH),
        ("RD_ARST", Net::LOW),
        ("RD_SRST", Net::LOW),
    ] {
        cell.connections.insert(port.to_owned(), vec![net; reads]);
    }
}

/// Inside the chip, what floats is 0.
fn bits(nets: &[Net]) -> Value {
    let bit = |&net: &Net| match net.is_constant() {
        true => json!(Net::at(net == Net::HIGH).digit()),
        false => json!(net.0),
    };
    nets.iter().map(bit).collect()
}
