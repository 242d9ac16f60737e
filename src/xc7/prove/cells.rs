//! What each cell of a netlist does: the 7 series' primitives, and Yosys's own gates.

use super::reader::{Output, Reader};
use crate::netlist::json::Net as Bit;
use crate::xc7::gates::{Drive, Net, Pad, Reset, Table};
use crate::xc7::hard_blocks;

/// The ports that are outputs, on whichever cell below has them.
const OUTPUTS: [&str; 15] = [
    "RD_DATA", "O", "O5", "O6", "CO", "Y", "Q", "Q31", "IO", "DOA", "DOB", "DOC", "DOD", "SPO",
    "DPO",
];

pub const BLOCK_RAMS: [&str; 2] = ["RAMB18E1", "RAMB36E1"];

const BUFFER: u64 = 0b10;
const MULTIPLEXER: u64 = 0b1100_1010;

/// Cells with a fixed function: their kinds, its table, and its inputs.
const GATES: [(&[&str], u64, &[&str]); 10] = [
    (&["BUFG", "IBUF", "IBUFG", "OBUF"], BUFFER, &["I"]),
    (&["IOBUF"], BUFFER, &["IO"]),
    (&["INV"], !BUFFER, &["I"]),
    (&["MUXF7", "MUXF8"], MULTIPLEXER, &["I", "S"]),
    (&["$_BUF_"], BUFFER, &["A"]),
    (&["$_NOT_"], !BUFFER, &["A"]),
    (&["$_AND_"], 0b1000, &["A", "B"]),
    (&["$_OR_"], 0b1110, &["A", "B"]),
    (&["$_XOR_"], 0b0110, &["A", "B"]),
    (&["$_MUX_"], MULTIPLEXER, &["A", "B", "S"]),
];

/// The primitive flip-flops: kind, reset port, the level that it gives, and whether at once.
const FLIP_FLOPS: [(&str, &str, bool, bool); 4] = [
    ("FDRE", "R", false, false),
    ("FDSE", "S", true, false),
    ("FDCE", "CLR", false, true),
    ("FDPE", "PRE", true, true),
];

impl<'a> Reader<'a> {
    pub fn tristate(&mut self, Output { cell, port, .. }: Output) -> Option<Pad> {
        let (value, enable) = match (cell.kind.as_str(), port) {
            ("$_TBUF_", _) => (self.pin(cell, "A"), self.pin(cell, "E")),
            ("OBUFT", _) | ("IOBUF", "IO") => (self.pin(cell, "I"), !self.pin(cell, "T")),
            _ => return None,
        };
        Some(Pad { value, enable })
    }

    pub fn output(&mut self, wire: Bit, output: Output<'a>) -> Net {
        let Output { cell, port, .. } = output;
        let kind = cell.kind.as_str();
        if let Some((_, table, ports)) = GATES.iter().find(|gate| gate.0.contains(&kind)) {
            let inputs: Vec<Net> = ports.iter().flat_map(|port| self.bus(cell, port)).collect();
            return self.circuit.logic.lut(Table(*table), &inputs);
        }
        if let Some(kind) = hard_blocks::kind_of(kind) {
            return self.hard_block(kind, output);
        }
        match kind.get(..3) {
            _ if BLOCK_RAMS.contains(&kind) => self.block_ram(output),
            Some("$me") => self.source_memory(output),
            _ if !is_known(kind) => self.circuit.logic.undefined(),
            Some("LUT") => {
                let ones = (0..64).filter(|&row| cell.parameter("INIT", row) == Some(true));
                let mut inputs = self.bus(cell, "I");
                inputs.truncate(if port == "O5" { 5 } else { 6 });
                (self.circuit.logic).lut(Table(ones.map(|row| 1 << row).sum()), &inputs)
            }
            Some("CAR") => self.carry(output),
            Some("RAM") => self.memory(output),
            Some("SRL") => self.shift_register(output),
            _ => self.flip_flop(wire, output),
        }
    }

    fn carry(
        &mut self,
        Output {
            cell, port, bit, ..
        }: Output,
    ) -> Net {
        // Whichever is not in use may be left open.
        let entries = ["CI", "CYINIT"].into_iter().flat_map(|port| cell.bus(port));
        let entries: Vec<Net> = entries.map(|wire| self.net(wire)).collect();
        let logic = &mut self.circuit.logic;
        let mut carry = (entries.into_iter()).fold(Net::LOW, |any, one| logic.or(any, one));
        for stage in 0..=bit {
            let propagates = self.bit(cell, "S", stage);
            if stage == bit && port == "O" {
                return self.circuit.logic.xor(propagates, carry);
            }
            let generated = self.bit(cell, "DI", stage);
            carry = self.circuit.logic.choose(propagates, generated, carry);
        }
        carry
    }

    fn flip_flop(&mut self, wire: Bit, Output { name, cell, .. }: Output<'a>) -> Net {
        let primitive = FLIP_FLOPS.iter().find(|kind| cell.kind.starts_with(kind.0));
        let first = match primitive {
            Some(&(_, _, to, _)) => cell.parameter("INIT", 0).unwrap_or(to),
            None => self.starting_high.contains(&wire),
        };
        let cells = self.storage(&self.name(wire, name), [first], move |reader, cells| {
            let mut drive = Drive {
                clock: reader.clock(cell, "C"),
                enable: Net::HIGH,
                data: reader.pin(cell, "D"),
                reset: Reset::default(),
            };
            if let Some(&(_, port, to, is_immediate)) = primitive {
                let when = reader.pin(cell, port);
                drive.enable = reader.pin(cell, "CE");
                drive.reset = Reset {
                    when,
                    to,
                    is_immediate,
                };
            } else if let [edge, reset @ .., b'_'] = &cell.kind.as_bytes()["$_DFF_".len()..] {
                // As in `$_DFF_PN1_`: the rising edge, and a reset to 1 while R is low.
                drive.clock = drive.clock.inverted_if(*edge == b'N');
                if let [sense, to] = reset {
                    drive.reset = Reset {
                        when: reader.pin(cell, "R").inverted_if(*sense == b'N'),
                        to: *to == b'1',
                        is_immediate: true,
                    };
                }
            }
            reader.circuit.registers[cells.start].drive = drive;
        });
        self.circuit.logic.state(cells.start)
    }

    /// Each output of a LUT RAM has cells of its own, as it does on the chip.
    fn memory(&mut self, output: Output<'a>) -> Net {
        let Output {
            cell, port, bit, ..
        } = output;
        let [read, write, data, contents] = match port.strip_prefix("DO") {
            Some(x) => [
                format!("ADDR{x}"),
                "ADDRD".into(),
                format!("DI{x}"),
                format!("INIT_{x}"),
            ],
            None if port == "DPO" => ["DPRA", "A", "D", "INIT"].map(String::from),
            None => ["A", "A", "D", "INIT"].map(String::from),
        };
        let (address, lanes) = (self.bus(cell, &read), cell.bus(port).len());
        let firsts = (0..1 << address.len())
            .map(|word| cell.parameter(&contents, lanes * word + bit) == Some(true));
        let cells = self.storage(output.name, firsts, move |reader, cells| {
            let drive = Drive {
                clock: reader.clock(cell, "WCLK"),
                enable: reader.pin(cell, "WE"),
                data: reader.bit(cell, &data, bit),
                reset: Reset::default(),
            };
            let address = reader.bus(cell, &write);
            reader.circuit.write(cells, &address, drive);
        });
        self.circuit.read(cells, &address)
    }

    fn shift_register(
        &mut self,
        Output {
            name, cell, port, ..
        }: Output<'a>,
    ) -> Net {
        let address = match port {
            "Q31" => vec![Net::HIGH; 5],
            _ => self.bus(cell, "A"),
        };
        let firsts = (0..1 << address.len()).map(|at| cell.parameter("INIT", at) == Some(true));
        let cells = self.storage(name, firsts, move |reader, cells| {
            let drive = Drive {
                clock: reader.clock(cell, "CLK"),
                enable: reader.pin(cell, "CE"),
                data: reader.pin(cell, "D"),
                reset: Reset::default(),
            };
            reader.circuit.shift(cells, drive);
        });
        self.circuit.read(cells, &address)
    }
}

pub fn is_output(kind: &str, port: &str) -> bool {
    match hard_blocks::kind_of(kind) {
        Some(kind) => hard_blocks::is_output(kind, port),
        None if BLOCK_RAMS.contains(&kind) => {
            ["DO", "CASCADEOUT", "ECC", "RDADDR", "SBITERR", "DBITERR"]
                .iter()
                .any(|it| port.starts_with(it))
        }
        None => OUTPUTS.contains(&port),
    }
}

pub fn is_known(kind: &str) -> bool {
    const WHOLE: [&str; 10] = [
        "$mem_v2",
        "CARRY4",
        "OBUFT",
        "$_TBUF_",
        "RAM32M",
        "RAM64M",
        "SRL16E",
        "SRLC32E",
        "LUT6_2",
        "$scopeinfo",
    ];
    let is_lut_ram = kind.starts_with("RAM") && (kind.contains("X1S") || kind.contains("X1D"));
    let is_lut = kind.starts_with("LUT") && kind.len() == 4;
    (WHOLE.contains(&kind) || is_lut_ram || is_lut || kind.starts_with("$_DFF_"))
        || BLOCK_RAMS.contains(&kind)
        || hard_blocks::kind_of(kind).is_some()
        || GATES.iter().any(|gate| gate.0.contains(&kind))
        || FLIP_FLOPS
            .iter()
            .any(|it| it.0 == kind.trim_end_matches("_1"))
}
