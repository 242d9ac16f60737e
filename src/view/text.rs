//! The screen, for a terminal.

use firmware_sim::Screen;

/// The screen in a frame, ending with a line break.
pub fn screen(screen: &Screen) -> String {
    let rows = screen.rows();
    let edge = "─".repeat(rows.first().map_or(0, |row| row.chars().count()));
    let body: String = rows.iter().map(|row| framed(row)).collect();
    format!("┌{edge}┐\n{body}└{edge}┘\n")
}

fn framed(row: &str) -> String {
    // A00's three kanji take two columns in a terminal, and would push the frame out of line.
    format!("│{}│\n", row.replace(['千', '万', '円'], "▯"))
}

#[cfg(test)]
mod tests {
    use crate::view::fixture;

    #[test]
    fn every_cell_takes_one_column_of_the_frame() {
        let expected = "┌────────┐\n\
                        │5°C ₀▯  │\n\
                        │        │\n\
                        └────────┘\n";
        assert_eq!(
            super::screen(&fixture::screen(b"5\xdfC\x1b\x00\xfa")),
            expected
        );
    }
}
