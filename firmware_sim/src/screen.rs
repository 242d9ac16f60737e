//! What the display shows at one moment.

use crate::rom::{Dots, FIRST_ROM_CODE, Rom, TALL_CELL};

/// A picture of the display. Two are equal if they show the same codes, dots, cursor and
/// backlight.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    pub(crate) columns: usize,
    /// In reading order.
    pub(crate) cells: Vec<Cell>,
    pub(crate) cursor: Option<Cursor>,
    pub(crate) is_lit: bool,
    pub(crate) has_tall_font: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub code: u8,
    pub character: char,
    pub dots: Dots,
}

impl Cell {
    pub const BLANK: Self = Self {
        code: b' ',
        character: ' ',
        dots: [0; TALL_CELL],
    };

    /// In one-line mode the chip drives half as many rows, each for twice as long. With the
    /// contrast set for two lines, even their clear dots look dark.
    pub const UNSTARTED: Self = Self {
        dots: [0x1f; TALL_CELL],
        ..Self::BLANK
    };
}

/// A cursor that is switched on and within the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cursor {
    /// The row, from 0.
    pub row: usize,
    /// The column, from 0.
    pub column: usize,
    /// Whether the cell is underlined.
    pub line: bool,
    /// Whether the cell blinks.
    pub blink: bool,
}

impl Screen {
    /// The number of dots across a cell.
    pub const CELL_WIDTH: usize = 5;
    /// The number of dots down a cell, in the usual font.
    pub const CELL_HEIGHT: usize = 8;

    /// The number of dots down this screen's cells: 11 in the 5x10 font, with the cursor's row.
    pub fn cell_height(&self) -> usize {
        if self.has_tall_font {
            TALL_CELL
        } else {
            Self::CELL_HEIGHT
        }
    }

    /// The [`rows`](Self::rows) as they look: with `█` for the blocks that a display of two lines
    /// shows until it is started.
    pub fn rows_as_seen(&self) -> Vec<String> {
        self.map_cells(|cell| {
            if *cell == Cell::UNSTARTED {
                '█'
            } else {
                cell.character
            }
        })
    }

    /// The text, with one character for each cell: see [`Rom::character`](crate::Rom::character).
    pub fn rows(&self) -> Vec<String> {
        self.map_cells(|cell| cell.character)
    }

    /// The DDRAM byte in each cell, after any shift. A cell that the chip is not driving, as when
    /// the display is off, holds a space.
    pub fn codes(&self) -> Vec<Vec<u8>> {
        self.map_cells(|cell| cell.code)
    }

    /// The cursor, if one can be seen.
    pub fn cursor(&self) -> Option<Cursor> {
        self.cursor
    }

    /// Whether the backlight is on, as it is unless a backpack has switched it off.
    pub fn is_lit(&self) -> bool {
        self.is_lit
    }

    /// Every dot, the cursor included, as `pixels[y][x]` with no gaps between the cells.
    pub fn pixels(&self) -> Vec<Vec<bool>> {
        let line = |row: &[Cell], y: usize| {
            let bits = (0..Self::CELL_WIDTH).rev();
            row.iter()
                .flat_map(|cell| bits.clone().map(move |bit| cell.dots[y] >> bit & 1 == 1))
                .collect()
        };
        self.cells
            .chunks(self.columns)
            .flat_map(|row| (0..self.cell_height()).map(move |y| line(row, y)))
            .collect()
    }

    /// A screen of the same size with these rows of a ROM's characters. The rest is blank.
    pub fn showing(&self, rows: &[Vec<u8>], rom: Rom) -> Self {
        let cell = |place: usize| {
            let code = *rows.get(place / self.columns)?.get(place % self.columns)?;
            (code >= FIRST_ROM_CODE).then(|| Cell {
                code,
                character: rom.character(code),
                dots: rom.dots(code),
            })
        };
        let cells = (0..self.cells.len())
            .map(|it| cell(it).unwrap_or(Cell::BLANK))
            .collect();
        Self {
            cells,
            cursor: None,
            is_lit: true,
            ..*self
        }
    }

    /// The screens of a module's chips, from the top down, as one.
    pub(crate) fn stacked(parts: impl Iterator<Item = Self>) -> Self {
        let whole = parts.reduce(|mut upper, lower| {
            let rows_above = upper.cells.len() / upper.columns;
            upper.cursor = upper.cursor.or(lower.cursor.map(|cursor| Cursor {
                row: rows_above + cursor.row,
                ..cursor
            }));
            upper.has_tall_font |= lower.has_tall_font;
            upper.cells.extend(lower.cells);
            upper
        });
        whole.expect("a module has a chip")
    }

    fn map_cells<T, Row: FromIterator<T>>(&self, part: fn(&Cell) -> T) -> Vec<Row> {
        let rows = self.cells.chunks(self.columns);
        rows.map(|row| row.iter().map(part).collect()).collect()
    }
}
