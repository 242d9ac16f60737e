//! The display, dot by dot or as text.

use firmware_sim::Screen;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::view::text::one_column_each;

/// A way to draw several dots with one character.
pub(super) struct Mosaic {
    /// For each dot that a character covers, by row and column, its bit in the pattern.
    bits: &'static [&'static [u8]],
    character: fn(u8) -> char,
}

impl Mosaic {
    /// Solid and square, but a 16x2 takes 99 columns.
    pub const BLOCKS: Self = Self {
        bits: &[&[0], &[1]],
        character: |pattern| [' ', '▀', '▄', '█'][usize::from(pattern)],
    };

    /// Half that size.
    pub const BRAILLE: Self = Self {
        bits: &[&[0, 3], &[1, 4], &[2, 5], &[6, 7]],
        character: |pattern| match pattern {
            0 => ' ',
            _ => char::from_u32(0x2800 + u32::from(pattern)).unwrap_or(' '),
        },
    };

    /// Every dot, so the user's glyphs and the cursor too.
    pub fn draw(&self, screen: &Screen, style: Style) -> Vec<Line<'static>> {
        let (height, width) = (self.bits.len(), self.bits[0].len());
        let dots = spaced(&screen.pixels(), screen.cell_height());
        let tile = |band: &[Vec<bool>], left: usize| {
            let covered = band.iter().zip(self.bits);
            let covered = covered.flat_map(|(dots, bits)| dots[left..].iter().zip(*bits));
            (self.character)(covered.map(|(&dark, bit)| u8::from(dark) << bit).sum())
        };
        let line = |band: &[Vec<bool>]| {
            let lefts = (0..band[0].len()).step_by(width);
            Line::styled(String::from_iter(lefts.map(|left| tile(band, left))), style)
        };
        dots.chunks(height).map(line).collect()
    }
}

/// The dots with a gap between the cells, and a margin all round.
fn spaced(pixels: &[Vec<bool>], height: usize) -> Vec<Vec<bool>> {
    const MARGIN: usize = 2;
    let place = |dot: usize, cell: usize| MARGIN + dot + dot / cell;
    let extent = |dots: usize, cell| place(dots - 1, cell) + 1 + MARGIN;
    let width = extent(pixels[0].len(), Screen::CELL_WIDTH);
    let mut spaced = vec![vec![false; width]; extent(pixels.len(), height) - 1];
    for (y, row) in pixels.iter().enumerate() {
        for (x, &dark) in row.iter().enumerate() {
            spaced[place(y, height)][place(x, Screen::CELL_WIDTH)] = dark;
        }
    }
    spaced
}

/// A character for each cell, between two bars. The cursor's is underlined or blinks.
pub(super) fn text(screen: &Screen, style: Style) -> Vec<Line<'static>> {
    let pixels = screen.pixels();
    let style_at = |row: usize, column: usize| {
        let cursor = screen.cursor();
        let Some(cursor) = cursor.filter(|at| (at.row, at.column) == (row, column)) else {
            return style;
        };
        let mut dots = (pixels[row * screen.cell_height()..][..screen.cell_height()].iter())
            .flat_map(|line| &line[column * Screen::CELL_WIDTH..][..Screen::CELL_WIDTH]);
        match (cursor.blink && dots.all(|&dark| dark), cursor.line) {
            (true, _) => style.reversed(),
            (false, true) => style.underlined(),
            (false, false) => style,
        }
    };
    let line = |(row, text): (usize, &String)| {
        let mut line = Line::raw("│");
        for (column, character) in one_column_each(text).chars().enumerate() {
            line.push_span(Span::styled(character.to_string(), style_at(row, column)));
        }
        line + Span::raw("│")
    };
    screen.rows_as_seen().iter().enumerate().map(line).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::fixture;

    /// The first two cells, which hold `HT`.
    fn corner(mosaic: &Mosaic, columns: usize, lines: usize) -> Vec<String> {
        let drawn = mosaic.draw(&fixture::screen(b"HT"), Style::new());
        let start = |line: &Line| line.to_string().chars().take(columns).collect();
        drawn[..lines].iter().map(start).collect()
    }

    #[test]
    fn blocks_draw_two_dots_each() {
        let expected = [
            "             ",
            "  █   █ ▀▀█▀▀",
            "  █▄▄▄█   █  ",
            "  █   █   █  ",
            "  ▀   ▀   ▀  ",
        ];
        assert_eq!(corner(&Mosaic::BLOCKS, 13, 5), expected);
    }

    #[test]
    fn braille_draws_eight() {
        let expected = [" ⡄ ⡄⠤⡤⠄", " ⡗⠒⡇ ⡇ ", " ⠁ ⠁ ⠁ "];
        assert_eq!(corner(&Mosaic::BRAILLE, 7, 3), expected);
    }
}
