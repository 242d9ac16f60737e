//! An SPI flash, as it looks through the bridge that openFPGALoader loads into the FPGA.

use std::mem;

use super::jtag::Received;

const PAGE_PROGRAM: u8 = 0x02;
const READ: u8 = 0x03;
const READ_STATUS: u8 = 0x05;
const WRITE_ENABLE: u8 = 0x06;
const READ_ID: u8 = 0x9F;
/// Micron's N25Q128.
const ID: [u8; 3] = [0x20, 0xBA, 0x18];
const ERASED: u8 = 0xFF;

#[derive(Default)]
pub struct Flash {
    /// From address 0, as far as anything has been written.
    pub contents: Vec<u8>,
    /// A fault: writes are accepted and lost.
    pub worn_out: bool,
    write_enabled: bool,
    command: Received,
}

impl Flash {
    /// Takes one bit, and returns one. The bridge delays the answer by a clock.
    pub fn clock(&mut self, bit_in: bool) -> bool {
        let answered = self.command.bits.saturating_sub(1);
        self.command.push(bit_in);
        self.answer(answered / 8) >> (7 - answered % 8) & 1 == 1
    }

    /// The byte that goes out while byte `index` of the command comes in.
    fn answer(&self, index: usize) -> u8 {
        match (self.command.bytes[0], index) {
            (READ_ID, 1..=3) => ID[index - 1],
            (READ_STATUS, 1..) => u8::from(self.write_enabled) << 1,
            (READ, 4..) => *self
                .contents
                .get(self.address() + index - 4)
                .unwrap_or(&ERASED),
            _ => 0,
        }
    }

    pub fn deselect(&mut self) {
        match self.command.bytes.first() {
            Some(&WRITE_ENABLE) => self.write_enabled = true,
            Some(&READ_STATUS) | None => {}
            Some(&opcode) => {
                if mem::take(&mut self.write_enabled) && opcode == PAGE_PROGRAM && !self.worn_out {
                    let (start, data) = (self.address(), &self.command.bytes[4..]);
                    self.contents
                        .resize(self.contents.len().max(start + data.len()), ERASED);
                    self.contents[start..][..data.len()].copy_from_slice(data);
                }
            }
        }
        self.command = Received::default();
    }

    fn address(&self) -> usize {
        let bytes = &self.command.bytes;
        u32::from_be_bytes([0, bytes[1], bytes[2], bytes[3]]) as usize
    }
}
