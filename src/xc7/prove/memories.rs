//! A netlist's block RAMs, and the memories of a source.

use std::rc::Rc;

use super::reader::{Output, Reader};
use crate::netlist::json::{Cell, Net as Bit};
use crate::xc7::block_ram::*;
use crate::xc7::gates::{Net, Write};

/// One 18 Kb half of a cell. Of 36 Kb, the lower has every even bit and the upper every odd one.
#[derive(Clone, Copy)]
struct Half<'a> {
    cell: &'a Cell,
    halves: usize,
    place: usize,
}

impl<'a> Reader<'a> {
    pub fn block_ram(
        &mut self,
        Output {
            name,
            cell,
            port,
            bit,
        }: Output<'a>,
    ) -> Net {
        let halves = 1 + usize::from(cell.kind == "RAMB36E1");
        let half = Half {
            cell,
            halves,
            place: bit % halves,
        };
        let width = |side: usize| cell.number(["READ_WIDTH_A", "READ_WIDTH_B"][side]);
        // The one parity bit of nine goes back and forth between the halves.
        let found = output_pin(port, bit / halves)
            .filter(|it| it.1 < PINS && (halves == 1 || kind_of(it.1).0 == 0 || width(it.0) != 9));
        let Some((side, pin)) = found else {
            return self
                .circuit
                .cannot_explain(format!("the output {port} of {}", cell.kind));
        };
        let ram = self
            .block_rams
            .get(&(name, half.place))
            .cloned()
            .unwrap_or_else(|| {
                let ram = Rc::new(BlockRam::new(&mut self.circuit, name, half.settings()));
                self.block_rams.insert((name, half.place), ram.clone());
                let connected = ram.clone();
                self.later(move |reader| {
                    let pins = [0, 1].map(|side| half.pins(reader, side));
                    connected.connect(&mut reader.circuit, &pins);
                });
                ram
            });
        ram.output(&mut self.circuit, side, pin)
    }

    /// A bit that is read from Yosys's `$mem_v2`, which has no clocked reads.
    pub fn source_memory(
        &mut self,
        Output {
            name, cell, bit, ..
        }: Output<'a>,
    ) -> Net {
        let [width, words, address_bits] =
            ["WIDTH", "SIZE", "ABITS"].map(|it| cell.number(it) as usize);
        if cell.number("OFFSET") != 0 || cell.digits("RD_CLK_ENABLE").contains(&Bit::HIGH) {
            return self.circuit.cannot_explain(format!("the memory {name}"));
        }
        let (port, column) = (bit / width, bit % width);
        let needed = address_bits.min(words.next_power_of_two().ilog2() as usize);
        // The bits that pick a word, and whether the others are all 0.
        let address = move |reader: &mut Self, name: &str, port: usize| {
            let wires = &cell.port(name)[port * address_bits..][..address_bits];
            let mut nets = Vec::from_iter(wires.iter().map(|&it| reader.net(it)));
            let spare = nets.split_off(needed);
            (nets, reader.circuit.logic.selects(Net::HIGH, &spare, 0))
        };
        let memory = self
            .columns
            .get(&(name, column))
            .copied()
            .unwrap_or_else(|| {
                let contents = (0..1 << needed)
                    .map(|word| cell.parameter("INIT", word * width + column) == Some(true));
                let memory = self.circuit.add_memory(name, contents.collect());
                self.columns.insert((name, column), memory);
                self.later(move |reader| {
                    for (port, &clock) in cell.port("WR_CLK").iter().enumerate() {
                        let clock = reader
                            .net(clock)
                            .inverted_if(cell.parameter("WR_CLK_POLARITY", port) != Some(true));
                        let [asked, data] = ["WR_EN", "WR_DATA"]
                            .map(|it| reader.net(cell.port(it)[port * width + column]));
                        let (address, is_near) = address(reader, "WR_ADDR", port);
                        let enable = reader.circuit.logic.and(asked, is_near);
                        reader.circuit.add_write(
                            memory,
                            Write {
                                clock,
                                enable,
                                data,
                                address,
                            },
                        );
                    }
                });
                memory
            });
        let (address, is_near) = address(self, "RD_ADDR", port);
        let logic = &mut self.circuit.logic;
        let is_whole = Net::from(words == 1 << needed);
        let is_inside = address
            .iter()
            .enumerate()
            .fold(Net::LOW, |is_below, (bit, &net)| match words >> bit & 1 {
                0 => logic.and(!net, is_below),
                _ => logic.or(!net, is_below),
            });
        let is_inside = logic.or(is_whole, is_inside);
        let (is_inside, beyond, word) = (
            logic.and(is_inside, is_near),
            logic.undefined(),
            logic.fetch(memory, &address),
        );
        logic.choose(is_inside, beyond, word)
    }
}

impl Half<'_> {
    /// Where the cell has this half's bit.
    fn spread(self, bit: usize) -> usize {
        bit * self.halves + self.place
    }

    fn settings(self) -> Settings {
        let cell = self.cell;
        let contents = |stem: &str, size: usize| {
            let rows = (0..size * self.halves / 256).flat_map(|row| {
                let mut digits = cell.digits(&format!("{stem}_{row:02X}"));
                digits.resize(256, Bit::LOW);
                digits
            });
            rows.skip(self.place)
                .step_by(self.halves)
                .map(|it| it == Bit::HIGH)
                .collect()
        };
        let ports = ["A", "B"].map(|side| {
            let width =
                |what| (cell.number(&format!("{what}_WIDTH_{side}")) as usize / self.halves).max(1);
            // Its parity comes straight after as much data as the port has.
            let data_bits = self.halves * if width("READ") == 9 { 8 } else { 16 };
            let levels = |what| {
                std::array::from_fn(|pin| {
                    let (kind, bit) = kind_of(pin);
                    cell.parameter(
                        &format!("{what}_{side}"),
                        kind * data_bits + self.spread(bit),
                    ) == Some(true)
                })
            };
            PortSettings {
                read_width: width("READ"),
                write_width: width("WRITE"),
                mode: match cell.text(&format!("WRITE_MODE_{side}")) {
                    "READ_FIRST" => WriteMode::ReadFirst,
                    "NO_CHANGE" => WriteMode::NoChange,
                    _ => WriteMode::WriteFirst,
                },
                has_register: cell.number(&format!("DO{side}_REG")) != 0,
                enable_is_first: cell.text(&format!("RSTREG_PRIORITY_{side}")) == "REGCE",
                initial: levels("INIT"),
                reset_to: levels("SRVAL"),
            }
        });
        Settings {
            contents: [contents("INIT", DATA_BITS), contents("INITP", PARITY_BITS)],
            ports,
            is_upper: self.place == 1,
        }
    }

    fn pins(self, reader: &mut Reader, side: usize) -> PortPins {
        let mut pin = |port: &str, bit| reader.bit_or(self.cell, port, bit, Net::LOW);
        let mut controls = CONTROLS[side].map(|port| pin(port, 0));
        controls[3] = controls[0];
        let bytes =
            (self.cell.number(["WRITE_WIDTH_A", "WRITE_WIDTH_B"][side]) as usize / 9).max(1);
        PortPins {
            controls,
            address: (0..ADDRESS_BITS)
                .map(|bit| pin(ADDRESSES[side], bit + self.halves - 1))
                .collect(),
            data: (0..PINS)
                .map(kind_of)
                .map(|(kind, bit)| pin(INPUTS[side][kind], self.spread(bit)))
                .collect(),
            write_enables: (0..8)
                .map(|lane| pin(WRITE_ENABLES[side], lane * self.halves / 2 % bytes))
                .collect(),
        }
    }
}
