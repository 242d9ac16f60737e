//! The chip's memories and modes, and what each instruction does to them. Nothing here is timed.

use crate::instruction::{Direction, DisplayControl, EntryMode, Function, Instruction};
use crate::rom::{Dots, FIRST_ROM_CODE};
use crate::screen::{Cell, Cursor, Screen};
use crate::{Glass, Rom};

const DDRAM_SIZE: u8 = 80;
const CGRAM_SIZE: u8 = 64;
/// In two-line mode, the length of each line and the address of the second.
const LINE_LENGTH: u8 = 40;
const SECOND_LINE: u8 = 0x40;
const FULL_ROW: u8 = 0x1f;

#[derive(Clone, Debug)]
pub(crate) struct Registers {
    pub function: Function,
    pub control: DisplayControl,
    pub entry: EntryMode,
    /// AC.
    pub address: u8,
    pub in_cgram: bool,
    /// How many places the display has moved to the left, modulo 80.
    pub shift: u8,
    /// DR: what a read returns. An address set or a read loads it; a write overwrites it.
    pub data: u8,
    pub data_is_stale: bool,
    /// In two-line mode, the second half is the second line.
    ddram: [u8; DDRAM_SIZE as usize],
    cgram: [u8; CGRAM_SIZE as usize],
}

impl Registers {
    /// The state after the internal reset (p23).
    pub fn new() -> Self {
        Self {
            function: Function::default(),
            control: DisplayControl::default(),
            entry: EntryMode::default(),
            address: 0,
            in_cgram: false,
            shift: 0,
            data: 0,
            data_is_stale: true,
            ddram: [b' '; DDRAM_SIZE as usize],
            // The reset leaves CGRAM alone, so a glyph that was never defined must look wrong.
            cgram: std::array::from_fn(|row| [0b10101, 0b01010][row % 2]),
        }
    }

    pub fn execute(&mut self, instruction: Instruction) {
        match instruction {
            Instruction::Nothing => {}
            Instruction::Clear => {
                self.ddram.fill(b' ');
                self.entry.direction = Direction::Right;
                self.execute(Instruction::Home);
            }
            Instruction::Home => {
                (self.address, self.in_cgram, self.shift) = (0, false, 0);
                self.data_is_stale = true;
            }
            Instruction::EntryMode(entry) => self.entry = entry,
            Instruction::DisplayControl(control) => self.control = control,
            Instruction::FunctionSet(function) => self.function = function,
            Instruction::MoveCursor(direction) => {
                self.step_address(direction);
                self.fetch();
            }
            Instruction::ShiftDisplay(direction) => self.shift_display(direction),
            Instruction::CgramAddress(address) => self.set_address(address, true),
            Instruction::DdramAddress(address) => self.set_address(address, false),
            Instruction::Write(byte) => self.write(byte),
            Instruction::Read => {
                self.step_address(self.entry.direction);
                self.fetch();
            }
        }
    }

    /// Whether DDRAM has a cell at `address` (p29).
    pub fn has_cell_at(&self, address: u8) -> bool {
        self.ddram_address(self.index_of(address)) == address
    }

    /// Whether the display has the DDRAM cell at `address` in view.
    pub fn shows(&self, address: u8, glass: Glass) -> bool {
        let index = Some(self.index_of(address));
        glass.cells().any(|place| self.shown_at(place) == index)
    }

    /// Whether the display shows anything but spaces.
    pub fn shows_text(&self, glass: Glass) -> bool {
        let mut shown = glass.cells().filter_map(|place| self.shown_at(place));
        self.control.on && shown.any(|index| self.ddram[usize::from(index)] != b' ')
    }

    pub fn screen(&self, glass: Glass, rom: Rom, blink_is_dark: bool) -> Screen {
        let DisplayControl { on, cursor, blink } = self.control;
        let cursor_index = ((cursor || blink) && !self.in_cgram).then(|| self.ddram_index());
        let columns = glass.columns();
        let mut screen = Screen {
            columns,
            cells: vec![Cell::BLANK; columns * glass.rows()],
            cursor: None,
            is_lit: true,
            has_tall_font: self.has_tall_font(),
        };
        let height = screen.cell_height();
        let is_unstarted = glass.needs_two_lines() && !self.function.two_lines && !on;
        for (n, (cell, place)) in screen.cells.iter_mut().zip(glass.cells()).enumerate() {
            let Some(index) = self.shown_at(place).filter(|_| on) else {
                if is_unstarted && place.0 == 0 {
                    *cell = Cell::UNSTARTED;
                }
                continue;
            };
            cell.code = self.ddram[usize::from(index)];
            cell.character = rom.character(cell.code);
            cell.dots = self.dots(rom, cell.code);
            cell.dots[height..].fill(0);
            if cursor_index == Some(index) {
                if blink && blink_is_dark {
                    cell.dots[..height].fill(FULL_ROW);
                } else if cursor {
                    cell.dots[height - 1] = FULL_ROW;
                }
                screen.cursor = Some(Cursor {
                    row: n / columns,
                    column: n % columns,
                    line: cursor,
                    blink,
                });
            }
        }
        screen
    }

    /// The DDRAM index that appears at a place on a line, if the chip drives that line.
    fn shown_at(&self, (line, place): (u8, u8)) -> Option<u8> {
        if self.function.two_lines {
            Some(line * LINE_LENGTH + (place + self.shift) % LINE_LENGTH)
        } else {
            (line == 0).then_some((place + self.shift) % DDRAM_SIZE)
        }
    }

    fn dots(&self, rom: Rom, code: u8) -> Dots {
        if code >= FIRST_ROM_CODE {
            return rom.dots(code);
        }
        // The 5x10 font has four glyphs, each in the room of two (p20).
        let glyph = usize::from(code & if self.has_tall_font() { 0b110 } else { 0b111 });
        std::array::from_fn(|row| self.cgram[(glyph * 8 + row) % self.cgram.len()] & FULL_ROW)
    }

    /// Two lines leave no room for it (p29).
    fn has_tall_font(&self) -> bool {
        self.function.tall_font && !self.function.two_lines
    }

    fn write(&mut self, byte: u8) {
        *self.addressed_byte() = byte;
        (self.data, self.data_is_stale) = (byte, true);
        self.step_address(self.entry.direction);
        if self.entry.shift && !self.in_cgram {
            // The text moves against the cursor, which therefore seems to stand still.
            self.shift_display(self.entry.direction.opposite());
        }
    }

    fn set_address(&mut self, address: u8, in_cgram: bool) {
        (self.address, self.in_cgram) = (address, in_cgram);
        self.fetch();
    }

    fn fetch(&mut self) {
        (self.data, self.data_is_stale) = (*self.addressed_byte(), false);
    }

    fn shift_display(&mut self, direction: Direction) {
        self.shift = direction.opposite().step(self.shift, DDRAM_SIZE);
    }

    fn step_address(&mut self, direction: Direction) {
        self.address = match self.in_cgram {
            true => direction.step(self.address, CGRAM_SIZE),
            false => self.ddram_address(direction.step(self.ddram_index(), DDRAM_SIZE)),
        };
    }

    fn addressed_byte(&mut self) -> &mut u8 {
        match self.in_cgram {
            true => &mut self.cgram[usize::from(self.address)],
            false => &mut self.ddram[usize::from(self.ddram_index())],
        }
    }

    fn ddram_index(&self) -> u8 {
        self.index_of(self.address)
    }

    /// An address past the end of a line runs on into the next, so that 0x28 acts as 0x40: a
    /// recording of a real display relies on that.
    fn index_of(&self, address: u8) -> u8 {
        let index = match address {
            SECOND_LINE.. if self.function.two_lines => address - SECOND_LINE + LINE_LENGTH,
            address => address,
        };
        index % DDRAM_SIZE
    }

    fn ddram_address(&self, index: u8) -> u8 {
        match index {
            LINE_LENGTH.. if self.function.two_lines => index - LINE_LENGTH + SECOND_LINE,
            _ => index,
        }
    }
}
