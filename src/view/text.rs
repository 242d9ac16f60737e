//! The screen, for a terminal.

use firmware_sim::{Screen, Time};

use crate::bench::is_blank;

/// The screen in a frame, ending with a line break.
pub fn screen(screen: &Screen) -> String {
    let rows = screen.rows_as_seen();
    let edge = "─".repeat(rows.first().map_or(0, |row| row.chars().count()));
    let body: String = rows.iter().map(|row| framed(row)).collect();
    format!("┌{edge}┐\n{body}└{edge}┘\n")
}

/// One line, with nothing in it that a terminal would obey, or that turns the writing round.
pub fn printable(text: &str) -> String {
    let is_obeyed =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.replace(is_obeyed, "?")
}

pub(super) fn framed(row: &str) -> String {
    format!("│{}│\n", one_column_each(row))
}

/// A00's three kanji take two columns in a terminal, and would push a frame out of line.
pub(crate) fn one_column_each(row: &str) -> String {
    row.replace(['千', '万', '円'], "▯")
}

/// The screens of a run, each under its time if there are several. Blank ones at the start, and
/// changes of the cursor alone, are left out.
pub fn screens(frames: &[(Time, Screen)]) -> String {
    let first = frames.iter().position(|(_, screen)| !is_blank(screen));
    let frames = &frames[first.unwrap_or(frames.len().saturating_sub(1))..];
    let alike = frames.chunk_by(|(_, one), (_, next)| one.codes() == next.codes());
    match alike
        .map(|run| (run[0].0, &run[run.len() - 1].1))
        .collect::<Vec<_>>()[..]
    {
        [(_, only)] => screen(only),
        ref several => several
            .iter()
            .map(|(time, shown)| format!("at {time}\n{}", screen(shown)))
            .collect(),
    }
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
