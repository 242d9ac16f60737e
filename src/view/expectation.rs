//! A screen that the user expects, and how the real one differs from it.

use firmware_sim::Screen;
use unicode_normalization::UnicodeNormalization;

use super::text::one_column_each;
use crate::config::{ConfigError, quoted};

/// Every cell of a screen, row by row.
pub struct Expectation(Vec<String>);

impl Expectation {
    /// The cells that `rows` leaves out must be blank. `like` gives the size.
    pub fn new(rows: &[String], like: &Screen) -> Result<Self, ConfigError> {
        let cells = like.codes();
        let (height, width) = (cells.len(), cells[0].len());
        if rows.len() > height {
            let cause = format!(
                "it is given {} times, but the display has {height} row(s)",
                rows.len()
            );
            return Err(ConfigError::new("--expect", cause));
        }
        let padded = (0..height).map(|row| {
            let text: String = rows
                .get(row)
                .map_or("", |row| row.trim_end_matches(' '))
                .nfc()
                .collect();
            let refuse = |cause| {
                Err(ConfigError::new(
                    format!("--expect {}", quoted(&text)),
                    cause,
                ))
            };
            match text.chars().count() {
                _ if text.contains(char::is_control) => {
                    refuse("no cell shows a control character".to_owned())
                }
                length if length > width => {
                    refuse(format!("it has {length} characters, and a row has {width}"))
                }
                _ => Ok(format!("{text:width$}")),
            }
        });
        padded.collect::<Result<_, _>>().map(Self)
    }

    /// Each row that differs, with a mark under each wrong cell. `None` if the screen is as expected.
    pub fn difference(&self, screen: &Screen) -> Option<String> {
        let mut text = String::new();
        for (number, (expected, shown)) in (1..).zip(self.0.iter().zip(screen.rows())) {
            // Unicode has two ohm signs, and a user may type either.
            let pairs = expected.chars().zip(shown.nfc());
            let marks: String = pairs
                .map(|(one, other)| if one == other { ' ' } else { '^' })
                .collect();
            if marks.contains('^') {
                text += &format!(
                    "row {number}: expected │{}│\n       shown    │{}│\n                 {}\n",
                    one_column_each(expected),
                    one_column_each(&shown),
                    marks.trim_end(),
                );
            }
        }
        (!text.is_empty()).then_some(text)
    }
}
