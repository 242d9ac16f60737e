//! Finds the table in a CSV file: its delimiter, its first row and what its columns hold.

use std::io::{BufRead, Seek};

use super::rows::Rows;
use crate::trace::Error;
use crate::trace::names::recognise;
use crate::trace::number::{Rate, time_unit};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// How far down the table may start.
const MOST_TITLE_ROWS: usize = 100;

/// A row with this many levels is a sample. Fewer could be a header of channel numbers.
const FEWEST_LEVELS: usize = 3;

pub(super) struct Layout {
    pub delimiter: u8,
    /// The number of rows above the first sample.
    pub title_rows: usize,
    /// The column and the name of each logic channel.
    pub channels: Vec<(usize, String)>,
    pub clock: Option<(usize, Clock)>,
    /// From the comments that sigrok writes.
    pub sample_rate: Option<Rate>,
    /// Whether the clock column has no fractions, as sigrok's has not.
    pub counts_are_whole: bool,
    /// The number of columns, up to the last that has a name or a first value.
    pub width: usize,
}

/// What the column that orders the rows counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clock {
    Samples,
    /// With its unit as a power of ten of picoseconds, if its heading gives one.
    Time(Option<i32>),
}

impl Layout {
    pub fn find(input: &mut (impl BufRead + Seek)) -> Result<Self, Error> {
        for delimiter in DELIMITERS {
            let mut rows = Rows::new(&mut *input, delimiter)?;
            let mut titles: Vec<Vec<String>> = Vec::new();
            while titles.len() <= MOST_TITLE_ROWS && rows.advance().unwrap_or(false) {
                let row = rows
                    .cells()
                    .map(|cell| String::from_utf8_lossy(cell).into_owned())
                    .collect::<Vec<_>>();
                if rows.cells().filter_map(level).count() >= FEWEST_LEVELS {
                    return Self::of(delimiter, &titles, &row)
                        .map_err(|problem| rows.error(problem));
                }
                titles.push(row);
            }
        }
        Err(Error::Foreign)
    }

    fn of(delimiter: u8, titles: &[Vec<String>], first: &[String]) -> Result<Self, &'static str> {
        let (heading, below) = heading(titles);
        // A row of units may stand under the heading.
        let label = |column: usize| {
            let units = below.iter().filter_map(|row| row.get(column));
            units.fold(heading[column].clone(), |label, unit| {
                format!("{label} [{unit}]")
            })
        };
        let clock = (0..heading.len()).find_map(|column| Some((column, clock(&label(column))?)));
        let sample_rate =
            comment(titles, "samplerate").and_then(|rate| Rate::parse(rate.trim_end_matches(',')));
        let counts_are_whole = clock.is_some_and(|(column, clock)| {
            clock == Clock::Samples || sample_rate.is_some() && !label(column).contains(['[', '('])
        });

        // sigrok heads every channel "logic", or not at all, and lists their names in a comment.
        let listed = comment(titles, "channels (").unwrap_or_default();
        let mut listed = listed
            .split(',')
            .map(str::trim)
            .filter(|name| !name.is_empty());
        let mut channels = Vec::new();
        for (column, value) in first.iter().enumerate() {
            if clock.is_some_and(|(clock_column, _)| clock_column == column) || value.is_empty() {
                continue;
            }
            let listed = listed.next();
            let name = heading.get(column).map(String::as_str);
            let name = name.filter(|name| !name.eq_ignore_ascii_case("logic"));
            if name.is_none() && clock.is_some_and(|(clock_column, _)| clock_column > column) {
                return Err(
                    "the columns have been moved, and their headings do not name the channels",
                );
            }
            let name = name.or(listed);
            if level(value.as_bytes()).is_some() {
                let name = name.ok_or("a column of this row has no heading to name its channel")?;
                channels.push((column, name.to_owned()));
            }
        }

        let width = |row: &[String]| {
            row.iter()
                .rposition(|cell| !cell.is_empty())
                .map_or(0, |last| last + 1)
        };
        Ok(Self {
            delimiter,
            title_rows: titles.len(),
            channels,
            clock,
            sample_rate,
            counts_are_whole,
            width: width(heading).max(width(first)),
        })
    }
}

/// A logic level, as an analyser or a spreadsheet writes it.
pub(super) fn level(cell: &[u8]) -> Option<bool> {
    match cell {
        [digit @ (b'0' | b'1')] => Some(*digit == b'1'),
        [digit @ (b'0' | b'1'), b'.' | b',', zeros @ ..]
            if zeros.iter().all(|&zero| zero == b'0') =>
        {
            Some(*digit == b'1')
        }
        _ if cell.eq_ignore_ascii_case(b"true") => Some(true),
        _ if cell.eq_ignore_ascii_case(b"false") => Some(false),
        _ => None,
    }
}

/// The title row that names the columns, and the rows below it.
fn heading(titles: &[Vec<String>]) -> (&[String], &[Vec<String>]) {
    let is_wide =
        |row: &[String]| row.iter().filter(|cell| !cell.is_empty()).count() >= FEWEST_LEVELS;
    let known_names = |row: &[String]| {
        row.iter()
            .filter(|cell| recognise(cell).is_some() || clock(cell).is_some())
            .count()
    };
    let rows = (0..titles.len()).filter(|&n| is_wide(&titles[n]) && !is_comment(&titles[n]));
    match rows.max_by_key(|&n| known_names(&titles[n])) {
        Some(n) => (&titles[n], &titles[n + 1..]),
        None => (&[], &[]),
    }
}

fn is_comment(row: &[String]) -> bool {
    let text = row.concat();
    text.starts_with(';') || text.to_lowercase().contains("channels (")
}

/// What follows the colon in the title row that mentions `topic`.
fn comment(titles: &[Vec<String>], topic: &str) -> Option<String> {
    let mut lines = titles.iter().map(|row| row.join(","));
    let line = lines.find(|line| line.to_lowercase().contains(topic))?;
    line.split_once(':').map(|(_, rest)| rest.to_owned())
}

/// Reads a heading such as `Time [s]`, `nanoseconds` or `Sample`.
fn clock(heading: &str) -> Option<Clock> {
    let heading = heading.to_lowercase();
    let mut words = heading
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty());
    match words.next()? {
        "sample" | "samples" => Some(Clock::Samples),
        "time" | "timestamp" => Some(Clock::Time(words.find_map(time_unit))),
        unit if unit.ends_with("seconds") => Some(Clock::Time(time_unit(unit))),
        _ => None,
    }
}
