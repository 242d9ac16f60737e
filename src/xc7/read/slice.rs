//! A slice: four LUTs, their wide multiplexers, a carry chain and eight flip-flops.

use super::fabric::Wire;
use super::tracer::Tracer;
use crate::xc7::gates::{Drive, Net, Reset};

/// How a slice's wires begin, and how its features do.
const SLICES: [(&str, &str); 4] = [
    ("CLBLL_LL_", "SLICEL_X0"),
    ("CLBLL_L_", "SLICEL_X1"),
    ("CLBLM_M_", "SLICEM_X0"),
    ("CLBLM_L_", "SLICEL_X1"),
];

#[derive(Clone, Copy)]
pub struct Slice<'a> {
    pub tile: &'a str,
    wires: &'static str,
    site: &'static str,
}

pub fn output<'a>(tracer: &mut Tracer<'a>, wire: &Wire<'a>) -> Option<Net> {
    let (slice, port) = SLICES.iter().find_map(|&(wires, site)| {
        let tile = wire.tile;
        Some((Slice { tile, wires, site }, wire.name.strip_prefix(wires)?))
    })?;
    let letter = port.chars().next().filter(|c| ('A'..='D').contains(c))?;
    Some(match &port[1..] {
        "" => slice.o6(tracer, letter),
        "Q" => slice.flip_flop(tracer, letter, "FF"),
        "MUX" => slice.chosen(tracer, letter, "OUTMUX"),
        "OUT" => slice.carry_out(tracer, 'D'),
        _ => return None,
    })
}

impl<'a> Slice<'a> {
    /// The whole name of one of its features.
    pub fn feature(self, name: &str) -> String {
        format!("{}.{name}", self.site)
    }

    pub fn has(self, tracer: &Tracer, name: &str) -> bool {
        tracer.features.is_on(self.tile, &self.feature(name))
    }

    pub fn pin(self, tracer: &mut Tracer<'a>, name: &str) -> Net {
        tracer.net(self.tile, format!("{}{name}", self.wires))
    }

    pub fn clock(self, tracer: &mut Tracer<'a>) -> Net {
        let is_inverted = self.has(tracer, "CLKINV");
        self.pin(tracer, "CLK").inverted_if(is_inverted)
    }

    pub fn cannot_explain(self, tracer: &mut Tracer, what: &str, part: &str) -> Net {
        let (tile, name) = (self.tile, self.feature(part));
        tracer.cannot_explain(what, &Wire { tile, name })
    }

    /// What the multiplexer `mux` of the position `letter` is set to pass.
    fn chosen(self, tracer: &mut Tracer<'a>, letter: char, mux: &str) -> Net {
        let mux = format!("{letter}{mux}");
        match tracer.features.choices(self.tile, &self.feature(&mux))[..] {
            ["O6"] => self.o6(tracer, letter),
            ["O5" | "IN_A"] => self.o5(tracer, letter),
            ["AX" | "BX" | "CX" | "DX" | "IN_B"] => self.pin(tracer, &format!("{letter}X")),
            ["A5Q" | "B5Q" | "C5Q" | "D5Q"] => self.flip_flop(tracer, letter, "5FF"),
            ["F7" | "F8"] => self.wide(tracer, letter),
            ["MC31"] => self.shifted_out(tracer, 'A'),
            ["CY"] => self.carry_out(tracer, letter),
            ["XOR"] => {
                let (sum, carry) = (self.o6(tracer, letter), self.carry_in(tracer, letter));
                tracer.circuit.logic.xor(sum, carry)
            }
            _ => self.cannot_explain(tracer, "the setting of", &mux),
        }
    }

    /// A and C have the multiplexers of two LUTs, and B has the one of those two.
    fn wide(self, tracer: &mut Tracer<'a>, letter: char) -> Net {
        let [low, high] = match letter {
            'A' => ['B', 'A'].map(|letter| self.o6(tracer, letter)),
            'C' => ['D', 'C'].map(|letter| self.o6(tracer, letter)),
            _ => ['C', 'A'].map(|letter| self.wide(tracer, letter)),
        };
        let select = self.pin(tracer, &format!("{letter}X"));
        tracer.circuit.logic.choose(select, low, high)
    }

    fn carry_in(self, tracer: &mut Tracer<'a>, letter: char) -> Net {
        if let Some(below) = ('A'..letter).next_back() {
            return self.carry_out(tracer, below);
        }
        match tracer
            .features
            .choices(self.tile, &self.feature("PRECYINIT"))[..]
        {
            ["C0"] => Net::LOW,
            ["C1"] => Net::HIGH,
            [pin @ ("AX" | "CIN")] => self.pin(tracer, pin),
            _ => self.cannot_explain(tracer, "the setting of", "PRECYINIT"),
        }
    }

    fn carry_out(self, tracer: &mut Tracer<'a>, letter: char) -> Net {
        let generated = match self.has(tracer, &format!("CARRY4.{letter}CY0")) {
            true => self.o5(tracer, letter),
            false => self.pin(tracer, &format!("{letter}X")),
        };
        let (propagates, carry) = (self.o6(tracer, letter), self.carry_in(tracer, letter));
        tracer.circuit.logic.choose(propagates, generated, carry)
    }

    /// The output of the flip-flop `FF` or `5FF` of a position.
    fn flip_flop(self, tracer: &mut Tracer<'a>, letter: char, kind: &'static str) -> Net {
        let name = format!("{}.{}", self.tile, self.feature(&format!("{letter}{kind}")));
        let first = !self.has(tracer, &format!("{letter}{kind}.ZINI"));
        let cells = tracer.storage(name, [first], move |tracer, cells| {
            let mut control = |pin: &str, unused| match self.has(tracer, &format!("{pin}USEDMUX")) {
                true => self.pin(tracer, pin),
                false => unused,
            };
            let (enable, when) = (control("CE", Net::HIGH), control("SR", Net::LOW));
            tracer.circuit.registers[cells.start].drive = Drive {
                clock: self.clock(tracer),
                enable,
                data: self.chosen(tracer, letter, &format!("{kind}MUX")),
                reset: Reset {
                    when,
                    to: !self.has(tracer, &format!("{letter}{kind}.ZRST")),
                    is_immediate: !self.has(tracer, "FFSYNC"),
                },
            };
        });
        tracer.circuit.logic.state(cells.start)
    }
}
