use std::fmt;

use clap::ValueEnum;

use super::Chips;

/// The display, in columns and rows. Cells are numbered row by row from the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
#[non_exhaustive]
pub enum Size {
    #[default]
    #[value(name = "16x2")]
    Lcd16x2,
    #[value(name = "8x1")]
    Lcd8x1,
    #[value(name = "8x2")]
    Lcd8x2,
    #[value(name = "16x1")]
    Lcd16x1,
    // The common kind of 16x1: to the chip, two lines of eight, side by side.
    #[value(name = "16x1-split")]
    Lcd16x1Split,
    #[value(name = "16x4")]
    Lcd16x4,
    #[value(name = "20x2")]
    Lcd20x2,
    #[value(name = "20x4")]
    Lcd20x4,
    #[value(name = "24x2")]
    Lcd24x2,
    #[value(name = "40x2")]
    Lcd40x2,
    // Two chips, each with a 40x2 and an enable of its own.
    #[value(name = "40x4")]
    Lcd40x4,
}

/// The size of CGRAM: eight glyphs of eight rows.
pub(crate) const GLYPH_ROWS: usize = 64;

/// The size of DDRAM.
const CELLS_A_CHIP: usize = 80;

/// The DDRAM address at which the chip's second line starts.
const SECOND_LINE: usize = 0x40;

impl Size {
    pub fn columns(self) -> usize {
        match self {
            Self::Lcd8x1 | Self::Lcd8x2 => 8,
            Self::Lcd16x1 | Self::Lcd16x1Split | Self::Lcd16x2 | Self::Lcd16x4 => 16,
            Self::Lcd20x2 | Self::Lcd20x4 => 20,
            Self::Lcd24x2 => 24,
            Self::Lcd40x2 | Self::Lcd40x4 => 40,
        }
    }

    pub fn rows(self) -> usize {
        match self {
            Self::Lcd8x1 | Self::Lcd16x1 | Self::Lcd16x1Split => 1,
            Self::Lcd16x4 | Self::Lcd20x4 | Self::Lcd40x4 => 4,
            _ => 2,
        }
    }

    pub(crate) fn cells(self) -> usize {
        self.columns() * self.rows()
    }

    /// Each cell's row and column, in the order of their numbers.
    pub(crate) fn places(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.cells()).map(move |cell| (cell / self.columns(), cell % self.columns()))
    }

    /// The N bit of Function Set.
    pub(crate) fn has_two_lines(self) -> bool {
        !matches!(self, Self::Lcd8x1 | Self::Lcd16x1)
    }

    /// The cells in each of the chip's lines, seen or not. A shift turns each line as a ring.
    pub(crate) fn line_length(self) -> usize {
        if self.has_two_lines() { 40 } else { 80 }
    }

    /// How many cells in a row on the screen have consecutive addresses.
    pub(crate) fn cells_in_a_run(self) -> usize {
        if self == Self::Lcd16x1Split {
            8
        } else {
            self.columns()
        }
    }

    pub(crate) fn has_two_chips(self) -> bool {
        self.cells() > CELLS_A_CHIP
    }

    pub(crate) fn chip_of(self, cell: usize) -> Chips {
        match cell < CELLS_A_CHIP {
            true => Chips::Upper,
            false => Chips::Lower,
        }
    }

    /// In the cell's own chip.
    pub(crate) fn address(self, cell: usize) -> u8 {
        let (run, cell) = (self.cells_in_a_run(), cell % CELLS_A_CHIP);
        let (row, column) = (cell / run, cell % run);
        // The third and fourth rows carry on from the ends of the first and second.
        (row % 2 * SECOND_LINE + row / 2 * run + column) as u8
    }

    /// Whether writing the cell before this one leaves the chip's address somewhere else.
    pub(crate) fn starts_a_run(self, cell: usize) -> bool {
        cell == 0 || self.address(cell) != self.address(cell - 1) + 1
    }
}

impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}
