//! The record of what a sender wrote.

use std::fmt;

use crate::instruction::Instruction;
use crate::{Rom, Time};

/// A log stops growing at this many entries.
pub(crate) const LOG_LIMIT: usize = 1_000_000;

/// One byte that was written to the chip. It prints as the instruction in words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LogEntry {
    /// When E fell for the last time in the transfer.
    pub time: Time,
    /// Whether it was data, rather than an instruction.
    pub rs: bool,
    /// The byte, as the chip put it together.
    pub byte: u8,
    /// Whether the chip was busy, and so ignored it.
    pub lost: bool,
    /// The character set that data is shown in, or `None` if it goes to CGRAM.
    pub(crate) rom: Option<Rom>,
}

impl fmt::Display for LogEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (Instruction::decode(self.rs, self.byte), self.rom) {
            (Instruction::Write(code), Some(rom)) => write!(f, "Write '{}'", rom.character(code))?,
            (Instruction::Write(row), None) => {
                let dots = format!("{:05b}", row & 0x1f);
                write!(
                    f,
                    "Write glyph row {}",
                    dots.replace('0', ".").replace('1', "#")
                )?;
            }
            (instruction, _) => write!(f, "{instruction}")?,
        }
        if self.lost {
            f.write_str(" (lost: the chip was busy)")?;
        }
        Ok(())
    }
}
