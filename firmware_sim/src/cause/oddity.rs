//! How unlike a working sender's a run is. The unit is about one doubtful choice.

use crate::instruction::{Direction, EntryMode, Instruction};
use crate::lcd::registers::Registers;
use crate::rom::FIRST_ROM_CODE;
use crate::{DataWires, Setup};

/// A byte that came while the chip was busy.
pub(super) const LOST: u8 = 4;
/// Two halves of a byte that differ in RS or R/W, or a last byte with only one.
pub(super) const SLIP: u8 = 4;
/// A far longer pause within a byte than before it.
pub(super) const OFF_BEAT: u8 = 2;
/// Anything but Function Set before the start-up.
pub(super) const PREMATURE: u8 = 2;
/// A character that the chip's mode puts out of sight.
pub(super) const HIDDEN: u8 = 3;
/// A character on a display that has yet to be switched on.
pub(super) const IN_THE_DARK: u32 = 2;
/// A read that shows another value than the chip would give.
pub(super) const FALSE_READ: u8 = 7;
/// A pin that is X or Z; RS or R/W changing while E is high; other wires far busier than E.
pub(super) const BAD_WIRE: u32 = 6;
pub(super) const NO_START_UP: u32 = 12;
/// A start-up that has not chosen the lines that the display needs.
pub(super) const NO_LINES: u32 = 2;
pub(super) const ONLY_READS: u32 = 24;
/// Text was sent, and none was ever to be seen.
pub(super) const NOTHING_SEEN: u32 = 8;
pub(super) const NO_TEXT: u32 = 3;

/// `hard` is what no sender means to do. `soft` is rare text, which some do mean.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Oddity<T = u32> {
    pub hard: T,
    pub soft: T,
}

impl Oddity {
    pub fn total(self) -> u32 {
        self.hard + self.soft
    }
}

/// The oddity of an instruction, given the state that it finds. It is `whole` unless it came on
/// four wires in one pulse.
pub(super) fn of_instruction(byte: u8, whole: bool, state: &Registers, setup: &Setup) -> u8 {
    let when = |condition: bool, weight: u8| if condition { weight } else { 0 };
    let spare_bits = when(byte & 0b11 != 0, 2);
    match Instruction::decode(false, byte) {
        Instruction::Nothing => 3,
        Instruction::Home => when(byte != 0x02, 1),
        Instruction::EntryMode(mode) => when(mode != EntryMode::default(), 2),
        Instruction::DisplayControl(control) => {
            when(!control.on && (control.cursor || control.blink), 2)
        }
        Instruction::MoveCursor(_) | Instruction::ShiftDisplay(_) => 1 + spare_bits,
        Instruction::FunctionSet(function) if whole && byte != 0x30 => {
            let too_wide = setup.data_wires == DataWires::Four && !function.four_bit;
            spare_bits + when(too_wide, 4) + when(function.tall_font, 1)
        }
        Instruction::CgramAddress(address) => when(address % 8 != 0, 2),
        Instruction::DdramAddress(address) => when(!state.has_cell_at(address), 3),
        _ => 0,
    }
}

/// The oddity of a character. `glyphs` has a bit for each one that may have been defined.
pub(super) fn of_character(code: u8, glyphs: u8, setup: &Setup) -> Oddity<u8> {
    let (hard, soft) = match code {
        ..FIRST_ROM_CODE if glyphs >> (code % 8) & 1 == 1 => (0, 0),
        ..FIRST_ROM_CODE => (0, 3),
        b' ' => (0, 0),
        0xa0 | 0xfe => (0, 1),
        _ if setup.rom.character(code) == ' ' => (4, 0),
        _ if code.is_ascii_alphanumeric() || b"!%'()*+,-./:<=>?".contains(&code) => (0, 0),
        _ => (0, 1),
    };
    Oddity { hard, soft }
}

/// A glyph's row has five bits, so one with more was most likely meant as text.
pub(super) fn of_glyph_row(row: u8) -> u8 {
    if matches!(row, 0x20..0xe0) { 3 } else { 0 }
}

/// Whether text that runs leftwards has passed the start of its line.
pub(super) fn runs_backwards(state: &Registers) -> bool {
    state.entry.direction == Direction::Left && state.address % 0x40 >= 0x20
}

/// Whether the mode, rather than the address, can be why a character is out of sight.
pub(super) fn may_hide_text(state: &Registers, setup: &Setup) -> bool {
    let lacks_line = setup.glass.needs_two_lines() && !state.function.two_lines;
    state.entry.shift
        || state.entry.direction == Direction::Left
        || lacks_line && state.address >= 0x40
}
