//! A netlist's clock managers and DSP slices.

use super::reader::{Output, Reader};
use crate::netlist::json::Cell;
use crate::xc7::gates::Net;
use crate::xc7::hard_blocks::*;

impl<'a> Reader<'a> {
    pub fn hard_block(
        &mut self,
        kind: &'static str,
        Output {
            name,
            cell,
            port,
            bit,
        }: Output<'a>,
    ) -> Net {
        let block = self.hard_blocks.get(name).copied().unwrap_or_else(|| {
            let block = self
                .storage(name, [false], move |reader, cells| {
                    reader.connect(kind, cell, cells.start)
                })
                .start;
            self.hard_blocks.insert(name, block);
            block
        });
        let is_bus = ["P", "CARRYOUT", "ACOUT", "BCOUT", "PCOUT", "DO"].contains(&port);
        let pin = pin_name(port, is_bus.then_some(bit));
        let settings = &mut self.circuit.hard_block(block).settings;
        settings.extend(
            counter_of(&pin)
                .into_iter()
                .flat_map(|it| counter(cell, it)),
        );
        if detects_pattern(&pin) {
            for (name, width) in [("PATTERN", 48), ("MASK", MASK_BITS)] {
                let value = cell.number(name) & ((1 << width) - 1);
                settings.insert(name.to_owned(), format!("{value:#x}"));
            }
        }
        self.circuit.logic.output(block, &pin)
    }

    fn connect(&mut self, kind: &'static str, cell: &Cell, block: usize) {
        let (mut nets, mut settings) = (std::collections::BTreeMap::new(), Settings::new());
        for (port, bit) in inputs(kind) {
            let net = self.bit_or(cell, port, bit.unwrap_or(0), (port == "CLKINSEL").into());
            nets.insert(pin_name(port, bit), net);
        }
        drop_idle(kind, &mut nets);
        if kind == DSP {
            let tied = nets.iter().filter(|it| is_only_tied(it.0));
            settings.extend(tied.map(|(pin, net)| (format!("the input {pin}"), tie(net.level()))));
            let numbers = DSP_REGISTERS.iter().chain(&["AREG", "BREG"]);
            settings.extend(numbers.map(|&it| (it.to_owned(), cell.number(it).to_string())));
            let words = [
                "A_INPUT",
                "B_INPUT",
                "USE_DPORT",
                "USE_SIMD",
                "SEL_MASK",
                "AUTORESET_PATDET",
            ];
            settings.extend(words.map(|it| (it.to_owned(), cell.text(it).to_owned())));
        } else {
            settings.extend(
                ["DIVCLK", "CLKFBOUT"]
                    .into_iter()
                    .flat_map(|it| counter(cell, it)),
            );
        }
        let block = self.circuit.hard_block(block);
        (block.kind, block.inputs) = (kind, nets);
        block.settings.extend(settings);
    }
}

fn counter(cell: &Cell, name: &str) -> Settings {
    let real = |name: &str, ends: &[&str]| {
        ends.iter()
            .find_map(|end| cell.real(&format!("{name}_{end}")))
    };
    let divisor = |name| real(name, &["DIVIDE", "DIVIDE_F", "MULT", "MULT_F"]).unwrap_or(1.0);
    let is_cascaded = name == "CLKOUT4" && cell.text("CLKOUT4_CASCADE") == "TRUE";
    let period = (8.0 * divisor(name) * if is_cascaded { divisor("CLKOUT6") } else { 1.0 }).round();
    let counter = Counter {
        period: period as u32,
        high: (period * real(name, &["DUTY_CYCLE"]).unwrap_or(0.5)).round() as u32,
        delay: (real(name, &["PHASE"]).unwrap_or(0.0).rem_euclid(360.0) / 360.0 * period) as u32,
    };
    counter.settings(name)
}
