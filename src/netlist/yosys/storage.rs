//! Yosys's flip-flops, latches and memories.

use super::lower::{Driver, Lowering, part};
use crate::config::ConfigError;
use crate::netlist::build::{Banks, Bus, Edge, Wire, resized};
use crate::netlist::circuit::{Binary, WORD};
use crate::netlist::json::{Cell, Net};

const MOST_MEMORY_WORDS: usize = 1 << 22;

impl Lowering<'_> {
    /// What a cell with state puts out, or `None` for an unknown kind.
    pub(super) fn stored(&mut self, driver: Driver) -> Result<Option<Bus>, ConfigError> {
        let cell = &self.netlist.cells[driver.cell];
        Ok(match cell.kind.as_str() {
            "$dff" | "$adff" | "$adffe" | "$aldff" | "$sdffe" | "$dffsr" => {
                self.unconnected.push(driver.cell);
                Some(self.register(driver))
            }
            "$dlatch" => {
                let held = self.register(driver);
                let next = self.next_value(cell, &held, &mut Vec::new());
                self.builder.connect_latch(&held, &next);
                Some(next)
            }
            "$mem_v2" => {
                let banks = self.banks(driver.cell)?;
                let address = self.address(cell, "RD_ADDR", driver.port);
                Some(self.builder.read(&banks, &address))
            }
            _ => None,
        })
    }

    /// Makes the logic that feeds a flip-flop or a memory.
    pub(super) fn connect(&mut self, index: usize) -> Result<(), ConfigError> {
        let cell = &self.netlist.cells[index];
        let inputs = [
            "CLK", "D", "EN", "SRST", "ARST", "ALOAD", "AD", "SET", "CLR", "WR_CLK", "WR_EN",
            "WR_ADDR", "WR_DATA",
        ];
        for port in inputs {
            self.bus(cell.port(port))?;
        }
        if let Some(banks) = self.memories.get(&index).cloned() {
            let polarities = cell.digits("WR_CLK_POLARITY");
            for (port, clock) in self.known(cell.port("WR_CLK")).into_iter().enumerate() {
                let is_rising = polarities.get(port) == Some(&Net::HIGH);
                let clock = if is_rising {
                    clock
                } else {
                    self.builder.not(clock)
                };
                let address = self.address(cell, "WR_ADDR", port);
                let [mask, data] =
                    ["WR_EN", "WR_DATA"].map(|name| self.known(part(cell, name, "WIDTH", port)));
                self.builder.write(&banks, clock, &address, &mask, &data);
            }
            return Ok(());
        }
        let held = self.known(cell.port("Q"));
        let mut edges: Vec<_> = self
            .active(cell, "CLK")
            .into_iter()
            .map(Edge::Clock)
            .collect();
        let next = self.next_value(cell, &held, &mut edges);
        self.builder.connect(&held, &next, &edges);
        Ok(())
    }

    /// Adds the cell's asynchronous inputs to `edges`.
    fn next_value(&mut self, cell: &Cell, held: &[Wire], edges: &mut Vec<Edge>) -> Bus {
        let mut next = self.known(cell.port("D"));
        if let [enable] = self.active(cell, "EN")[..] {
            next = self.builder.mux(enable, held, &next);
        }
        for (control, value) in [
            ("SRST", "SRST_VALUE"),
            ("ARST", "ARST_VALUE"),
            ("ALOAD", "AD"),
        ] {
            if let [load] = self.active(cell, control)[..] {
                let value = resized(&self.known(cell.port(value)), held.len(), false);
                next = self.builder.mux(load, &next, &value);
                edges.extend((control != "SRST").then_some(Edge::Reset(load)));
            }
        }
        if !cell.port("SET").is_empty() {
            let [set, clear] = ["SET", "CLR"].map(|port| self.active(cell, port));
            let kept = self.builder.invert(&clear);
            next = self.builder.bitwise(Binary::Or, &next, &set);
            next = self.builder.bitwise(Binary::And, &next, &kept);
            edges.extend(set.into_iter().chain(clear).map(Edge::Reset));
        }
        next
    }

    /// A control input, as wires that are high when it acts.
    fn active(&mut self, cell: &Cell, port: &str) -> Bus {
        let wires = self.known(cell.port(port));
        match cell.number(&format!("{port}_POLARITY")) {
            0 => self.builder.invert(&wires),
            _ => wires,
        }
    }

    fn banks(&mut self, index: usize) -> Result<Banks, ConfigError> {
        if let Some(banks) = self.memories.get(&index) {
            return Ok(banks.clone());
        }
        let cell = &self.netlist.cells[index];
        let [words, width] = ["SIZE", "WIDTH"].map(|name| cell.number(name) as usize);
        if words.saturating_mul(width.div_ceil(WORD)) > MOST_MEMORY_WORDS {
            return Err(crate::netlist::too_large(
                MOST_MEMORY_WORDS,
                "words in one memory",
            ));
        }
        let contents = cell.digits("INIT");
        let first = |address, bit| contents.get(address * width + bit) == Some(&Net::HIGH);
        let banks = self.builder.memory(words, width, first);
        self.memories.insert(index, banks.clone());
        self.unconnected.push(index);
        Ok(banks)
    }

    fn address(&self, cell: &Cell, name: &str, port: usize) -> Bus {
        self.known(part(cell, name, "ABITS", port))
    }
}
