//! The instruction set (datasheet p24).

use std::fmt;

use crate::{Chip, Time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instruction {
    /// 0x00, which the datasheet does not define.
    Nothing,
    Clear,
    Home,
    EntryMode(EntryMode),
    DisplayControl(DisplayControl),
    MoveCursor(Direction),
    ShiftDisplay(Direction),
    FunctionSet(Function),
    CgramAddress(u8),
    DdramAddress(u8),
    Write(u8),
    Read,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    Left,
    #[default]
    Right,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct EntryMode {
    /// I/D.
    pub direction: Direction,
    /// S.
    pub shift: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct DisplayControl {
    /// D.
    pub on: bool,
    /// C.
    pub cursor: bool,
    /// B.
    pub blink: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Function {
    /// The inverse of DL.
    pub four_bit: bool,
    /// N.
    pub two_lines: bool,
    /// F.
    pub tall_font: bool,
}

impl Instruction {
    pub fn decode(rs: bool, byte: u8) -> Self {
        if rs {
            return Self::Write(byte);
        }
        let bit = |n: u8| byte >> n & 1 == 1;
        let direction = |n| match bit(n) {
            true => Direction::Right,
            false => Direction::Left,
        };
        match byte {
            0x00 => Self::Nothing,
            0x01 => Self::Clear,
            0x02..=0x03 => Self::Home,
            0x04..=0x07 => Self::EntryMode(EntryMode {
                direction: direction(1),
                shift: bit(0),
            }),
            0x08..=0x0f => Self::DisplayControl(DisplayControl {
                on: bit(2),
                cursor: bit(1),
                blink: bit(0),
            }),
            0x10..=0x17 => Self::MoveCursor(direction(2)),
            0x18..=0x1f => Self::ShiftDisplay(direction(2)),
            0x20..=0x3f => Self::FunctionSet(Function {
                four_bit: !bit(4),
                two_lines: bit(3),
                tall_font: bit(2),
            }),
            0x40..=0x7f => Self::CgramAddress(byte & 0x3f),
            0x80..=0xff => Self::DdramAddress(byte & 0x7f),
        }
    }

    pub fn execution_time(self, chip: &Chip) -> Time {
        match self {
            Self::Clear => chip.clear,
            Self::Home => chip.home,
            _ => chip.ordinary,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Nothing => "No Operation",
            Self::Clear => "Clear",
            Self::Home => "Home",
            Self::EntryMode(_) => "Entry Mode",
            Self::DisplayControl(_) => "Display Control",
            Self::MoveCursor(_) => "Move Cursor",
            Self::ShiftDisplay(_) => "Shift Display",
            Self::FunctionSet(_) => "Function Set",
            Self::CgramAddress(_) => "Set CGRAM Address",
            Self::DdramAddress(_) => "Set DDRAM Address",
            Self::Write(_) => "Write Data",
            Self::Read => "Read Data",
        }
    }
}

impl Direction {
    pub fn opposite(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Right => Self::Left,
        }
    }

    /// The neighbour of `place` in a ring of `size` places.
    pub fn step(self, place: u8, size: u8) -> u8 {
        match self {
            Self::Left => (place + size - 1) % size,
            Self::Right => (place + 1) % size,
        }
    }
}

impl fmt::Display for Direction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Left => "left",
            Self::Right => "right",
        })
    }
}

impl fmt::Display for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let either = |condition, yes, no| if condition { yes } else { no };
        let state = |on| either(on, "on", "off");
        f.write_str(self.name())?;
        match *self {
            Self::Nothing | Self::Clear | Self::Home | Self::Write(_) | Self::Read => Ok(()),
            Self::EntryMode(EntryMode { direction, shift }) => {
                write!(f, ": cursor moves {direction}, shift {}", state(shift))
            }
            Self::DisplayControl(control) => write!(
                f,
                ": display {}, cursor {}, blink {}",
                state(control.on),
                state(control.cursor),
                state(control.blink),
            ),
            Self::MoveCursor(direction) | Self::ShiftDisplay(direction) => {
                write!(f, " {direction}")
            }
            Self::FunctionSet(function) => write!(
                f,
                ": {} bus, {}, {} dots",
                either(function.four_bit, "4-bit", "8-bit"),
                either(function.two_lines, "two lines", "one line"),
                either(function.tall_font, "5x10", "5x8"),
            ),
            Self::CgramAddress(address) => {
                write!(f, ": glyph {}, row {}", address / 8, address % 8)
            }
            Self::DdramAddress(address) => write!(f, " 0x{address:02X}"),
        }
    }
}
