//! What a block RAM of 18 Kb does, for a netlist's and a bitstream's alike. One of 36 Kb is two of these.

use std::ops::Range;

use super::gates::{Circuit, Drive, Net, Reset, Write};

pub const DATA_BITS: usize = 16384;
pub const PARITY_BITS: usize = 2048;
pub const ADDRESS_BITS: usize = 14;
/// A port's data pins. Two of parity follow them.
const DATA_PINS: usize = 16;
pub const PINS: usize = DATA_PINS + 2;

/// The names of each port's clock, enable, latch reset, register clock, register enable and register reset.
pub const CONTROLS: [[&str; 6]; 2] = [
    [
        "CLKARDCLK",
        "ENARDEN",
        "RSTRAMARSTRAM",
        "REGCLKARDRCLK",
        "REGCEAREGCE",
        "RSTREGARSTREG",
    ],
    [
        "CLKBWRCLK",
        "ENBWREN",
        "RSTRAMB",
        "REGCLKB",
        "REGCEB",
        "RSTREGB",
    ],
];
pub const ADDRESSES: [&str; 2] = ["ADDRARDADDR", "ADDRBWRADDR"];
pub const WRITE_ENABLES: [&str; 2] = ["WEA", "WEBWE"];
/// Each port's data and parity.
pub const INPUTS: [[&str; 2]; 2] = [["DIADI", "DIPADIP"], ["DIBDI", "DIPBDIP"]];
pub const OUTPUTS: [[&str; 2]; 2] = [["DOADO", "DOPADOP"], ["DOBDO", "DOPBDOP"]];

/// Whether a pin is of parity, as 0 or 1, and its place among its kind.
pub fn kind_of(pin: usize) -> (usize, usize) {
    (pin / DATA_PINS, pin % DATA_PINS)
}

/// The port and the pin that an output's name and bit mean.
pub fn output_pin(name: &str, bit: usize) -> Option<(usize, usize)> {
    let place = OUTPUTS.as_flattened().iter().position(|it| *it == name)?;
    Some((place / 2, place % 2 * DATA_PINS + bit))
}

#[derive(Clone, Copy, PartialEq)]
pub enum WriteMode {
    WriteFirst,
    ReadFirst,
    NoChange,
}

pub struct Settings {
    /// The data, and the parity.
    pub contents: [Vec<bool>; 2],
    pub ports: [PortSettings; 2],
    /// Of 36 Kb, the upper half has the parity of the odd bytes.
    pub is_upper: bool,
}

pub struct PortSettings {
    /// 1, 2, 4, 9 or 18. At 36, which only A reads and only B writes, a port has the other's pins too.
    pub read_width: usize,
    pub write_width: usize,
    pub mode: WriteMode,
    pub has_register: bool,
    /// Whether the register's reset waits for its enable.
    pub enable_is_first: bool,
    pub initial: [bool; PINS],
    pub reset_to: [bool; PINS],
}

pub struct PortPins {
    /// As in [`CONTROLS`].
    pub controls: [Net; 6],
    pub address: Vec<Net>,
    pub data: Vec<Net>,
    /// One for every four bits of data.
    pub write_enables: Vec<Net>,
}

/// Its cells in a circuit. Each column is a memory of its own, so one that is never read is not compared.
pub struct BlockRam {
    ports: [PortSettings; 2],
    is_upper: bool,
    /// The data's columns and the parity's, as many as the widest port has bits.
    columns: [Vec<usize>; 2],
    latches: [Range<usize>; 2],
    registers: [Range<usize>; 2],
}

/// For each column of data and of parity: whether a port writes there while it is enabled, and what.
type Stores = [Vec<(Net, Net)>; 2];

/// How many bits of data and of parity a port of this width has.
fn bits_of(width: usize) -> [usize; 2] {
    [width - width / 9, width / 9]
}

impl BlockRam {
    /// Its inputs are connected later.
    pub fn new(circuit: &mut Circuit, name: &str, settings: Settings) -> Self {
        let Settings {
            contents,
            ports,
            is_upper,
        } = settings;
        let widest = ports
            .iter()
            .map(|it| it.read_width.max(it.write_width))
            .fold(1, usize::max);
        let columns = [0, 1].map(|kind| {
            let count = bits_of(widest)[kind];
            let column = |place| {
                contents[kind]
                    .iter()
                    .copied()
                    .skip(place)
                    .step_by(count)
                    .collect()
            };
            (0..count)
                .map(|place| circuit.add_memory(name, column(place)))
                .collect()
        });
        let mut stage =
            |what| [0, 1].map(|port| circuit.add(&format!("{name}'s {what}"), ports[port].initial));
        let (latches, registers) = (stage("output"), stage("output register"));
        Self {
            ports,
            is_upper,
            columns,
            latches,
            registers,
        }
    }

    /// The port that drives the outputs of `port`.
    fn reader(&self, port: usize) -> usize {
        if self.ports[0].read_width == 36 {
            0
        } else {
            port
        }
    }

    pub fn output(&self, circuit: &mut Circuit, port: usize, pin: usize) -> Net {
        let stage = if self.ports[self.reader(port)].has_register {
            &self.registers
        } else {
            &self.latches
        };
        circuit.logic.state(stage[port].start + pin)
    }

    pub fn connect(&self, circuit: &mut Circuit, pins: &[PortPins; 2]) {
        let stores = [0, 1].map(|port| self.write(circuit, pins, port));
        for port in 0..2 {
            let reader = self.reader(port);
            let [
                clock,
                enable,
                reset,
                register_clock,
                register_enable,
                register_reset,
            ] = pins[reader].controls;
            let settings = &self.ports[reader];
            let logic = &mut circuit.logic;
            let writes = stores[reader]
                .iter()
                .flatten()
                .fold(Net::LOW, |any, it| logic.or(any, it.0));
            let loads = logic.and(
                enable,
                if settings.mode == WriteMode::NoChange {
                    !writes
                } else {
                    Net::HIGH
                },
            );
            let resets = logic.and(enable, reset);
            let register_resets = logic.and(
                register_reset,
                if settings.enable_is_first {
                    register_enable
                } else {
                    Net::HIGH
                },
            );
            let collides = self.collides(circuit, pins, reader);
            for pin in 0..PINS {
                let data = self.read(circuit, pins, (port, pin), &stores, collides);
                let reset = |when| Reset {
                    when,
                    to: self.ports[port].reset_to[pin],
                    is_immediate: false,
                };
                let latch = self.latches[port].start + pin;
                circuit.registers[latch].drive = Drive {
                    clock,
                    enable: loads,
                    data,
                    reset: reset(resets),
                };
                circuit.registers[self.registers[port].start + pin].drive = Drive {
                    clock: register_clock,
                    enable: register_enable,
                    data: circuit.logic.state(latch),
                    reset: reset(register_resets),
                };
            }
        }
    }

    /// The bits of `address` that pick a port's word within a row, and those that pick the row.
    fn split<'a>(&self, address: &'a [Net], width: usize) -> (&'a [Net], &'a [Net]) {
        let (within, row) = address.split_at(self.columns[0].len().ilog2() as usize);
        (&within[bits_of(width)[0].ilog2() as usize..], row)
    }

    fn write(&self, circuit: &mut Circuit, pins: &[PortPins; 2], port: usize) -> Stores {
        let (own, width) = (&pins[port], self.ports[port].write_width);
        if port == 0 && self.ports[1].write_width == 36 {
            return Default::default();
        }
        let (within, row) = self.split(&own.address, width);
        // A narrow port needs all its enables alike, since its word may be anywhere in a row.
        let lanes = bits_of(width)[0].div_ceil(4);
        let is_alike =
            (0..4).all(|lane| own.write_enables[lane] == own.write_enables[lane % lanes]);
        [0, 1].map(|kind| {
            let bits = bits_of(width)[kind];
            let columns = self.columns[kind].iter().enumerate().filter(|_| bits > 0);
            let stores = columns.map(|(place, &column)| {
                let (bit, each) = (place % bits, bits_of(18)[kind]);
                let source = if width == 36 { &pins[bit / each] } else { own };
                let data = source.data[kind * DATA_PINS + bit % each];
                let lane = if kind == 0 {
                    bit / 4
                } else {
                    2 * bit + usize::from(self.is_upper)
                };
                let asked = match is_alike {
                    true => own.write_enables[lane],
                    false => {
                        circuit.cannot_explain("a narrow block RAM's unlike write enables".into())
                    }
                };
                let reaches = circuit.logic.selects(asked, within, place / bits);
                let enable = circuit.logic.and(reaches, own.controls[1]);
                circuit.add_write(
                    column,
                    Write {
                        clock: own.controls[0],
                        enable,
                        data,
                        address: row.to_vec(),
                    },
                );
                (reaches, data)
            });
            stores.collect()
        })
    }

    /// Whether the other port is at the reader's row, and would spoil what it writes there. With two
    /// clocks, that is for the design to avoid.
    fn collides(&self, circuit: &mut Circuit, pins: &[PortPins; 2], reader: usize) -> Net {
        let (own, other) = (&pins[reader], &pins[1 - reader]);
        let is_unsafe = self.ports[1 - reader].mode != WriteMode::ReadFirst
            && own.controls[0] == other.controls[0];
        let logic = &mut circuit.logic;
        let pairs = self
            .split(&own.address, 1)
            .1
            .iter()
            .zip(self.split(&other.address, 1).1);
        pairs.fold(
            logic.and(other.controls[1], is_unsafe.into()),
            |all, (&one, &other)| {
                let differs = logic.xor(one, other);
                logic.and(all, !differs)
            },
        )
    }

    /// What a pin of a port's latch takes at an edge.
    fn read(
        &self,
        circuit: &mut Circuit,
        pins: &[PortPins; 2],
        (port, pin): (usize, usize),
        stores: &[Stores; 2],
        collides: Net,
    ) -> Net {
        let reader = self.reader(port);
        let (settings, (kind, bit)) = (&self.ports[reader], kind_of(pin));
        let bits = bits_of(settings.read_width)[kind];
        let bit = bit + (port - reader) * bits_of(18)[kind];
        if bit >= bits {
            return circuit.cannot_explain("an output beyond a block RAM's width".into());
        }
        let (within, row) = self.split(&pins[reader].address, settings.read_width);
        let columns = self.columns[kind]
            .iter()
            .enumerate()
            .skip(bit)
            .step_by(bits);
        let words = columns.map(|(place, &column)| {
            // What is spoilt reads as its opposite, so that a design which relies on it is caught.
            let is_overwritten = stores[1 - reader][kind]
                .get(place)
                .map_or(Net::LOW, |it| it.0);
            let is_spoilt = circuit.logic.and(collides, is_overwritten);
            let held = circuit.logic.fetch(column, row);
            let old = circuit.logic.xor(held, is_spoilt);
            match stores[reader][kind]
                .get(place)
                .filter(|_| settings.mode == WriteMode::WriteFirst)
            {
                Some(&(is_written, new)) => circuit.logic.choose(is_written, old, new),
                None => old,
            }
        });
        let words = Vec::from_iter(words);
        circuit.logic.pick(&words, within)
    }
}
