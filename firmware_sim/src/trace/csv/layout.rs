//! Finds the table in a CSV file: its delimiter, its first row and what its columns hold.

use std::io::{BufRead, Seek};

use super::clock::{self, Clock};
use super::column::{Column, Radix, is_unsampled, level};
use super::rows::Rows;
use crate::trace::names::recognise;
use crate::trace::number::Rate;
use crate::trace::signal::split_range;
use crate::trace::{Error, Pin};
use crate::units::SECOND;

const DELIMITERS: [u8; 4] = *b",;\t|";

/// How far down the table may start.
const MOST_TITLE_ROWS: usize = 300;

/// A row with this many levels is a sample. Fewer could be a header of channel numbers.
const FEWEST_LEVELS: usize = 3;

type Row = Vec<String>;

pub(super) struct Layout {
    pub delimiter: u8,
    /// The number of rows above the first sample.
    pub title_rows: usize,
    pub channels: Vec<Column>,
    pub clock: Option<ClockColumn>,
    /// The column in which Vivado's ILA counts from the start of each window.
    pub window: Option<usize>,
    /// From the comments above the table.
    pub sample_rate: Option<Rate>,
    /// Whether the clock column has no fractions, as sigrok's has not.
    pub counts_are_whole: bool,
    /// The number of columns, up to the last that has a name or a initial value.
    pub width: usize,
}

pub(super) struct ClockColumn {
    pub index: usize,
    pub heading: String,
    pub counts: Clock,
}

impl Layout {
    /// The `chosen` signals say which columns are meant as buses.
    pub fn find(
        input: &mut (impl BufRead + Seek),
        chosen: &[(Pin, String)],
    ) -> Result<Self, Error> {
        for delimiter in DELIMITERS {
            let mut rows = Rows::new(&mut *input, delimiter)?;
            let mut titles: Vec<Row> = Vec::new();
            while titles.len() <= MOST_TITLE_ROWS && rows.advance().unwrap_or(false) {
                let row: Row = rows
                    .cells()
                    .map(|cell| String::from_utf8_lossy(cell).into_owned())
                    .collect();
                if is_sample(&row, &titles) {
                    return Self::of(delimiter, &titles, &row, chosen)
                        .map_err(|problem| rows.error(problem));
                }
                titles.push(row);
            }
        }
        Err(Error::Foreign)
    }

    fn of(
        delimiter: u8,
        titles: &[Row],
        first: &[String],
        chosen: &[(Pin, String)],
    ) -> Result<Self, &'static str> {
        let (heading, below) = heading(titles);
        // A row of units may stand under the heading.
        let label = |column: usize| {
            let units = below.iter().filter_map(|row| row.get(column));
            units.fold(heading[column].clone(), |label, unit| {
                format!("{label} [{unit}]")
            })
        };
        let clocks = (0..heading.len()).filter_map(|index| {
            let counts = match Clock::headed(&label(index))? {
                _ if first.get(index).is_some_and(|cell| cell.contains(':')) => {
                    Clock::Time(Some(SECOND))
                }
                counts => counts,
            };
            let heading = heading[index].clone();
            Some(ClockColumn {
                index,
                heading,
                counts,
            })
        });
        let window = heading
            .iter()
            .position(|name| name.eq_ignore_ascii_case("sample in window"));
        // A row's number says nothing of its time if only the changes are listed.
        let clock = clocks
            .min_by_key(|clock| (clock.counts == Clock::Samples, Some(clock.index) == window))
            .or_else(|| {
                let by_unit = |index| Some((index, Clock::by_unit(&label(index))?));
                let (index, counts) = (0..heading.len()).find_map(by_unit)?;
                let heading = heading[index].clone();
                Some(ClockColumn {
                    index,
                    heading,
                    counts,
                })
            });
        let rate = comment(titles, "samplerate").or_else(|| comment(titles, "sample rate"));
        let sample_rate = rate.and_then(|rate| Rate::parse(rate.trim_end_matches(',')));
        let counts_are_whole = clock.as_ref().is_some_and(|clock| {
            clock.counts == Clock::Samples
                || sample_rate.is_some() && !label(clock.index).contains(['[', '('])
        });

        // sigrok heads every channel "logic", or not at all, and lists their names in a comment.
        let listed = comment(titles, "channels (").unwrap_or_default();
        let mut listed = listed
            .split(',')
            .map(str::trim)
            .filter(|name| !name.is_empty());
        let clock_column = clock.as_ref().map(|clock| clock.index);
        let mut channels = Vec::new();
        for (index, value) in first.iter().enumerate() {
            if [clock_column, window].contains(&Some(index)) || value.is_empty() {
                continue;
            }
            let listed = listed.next();
            let name = heading.get(index).map(String::as_str);
            let name = name.filter(|name| !name.eq_ignore_ascii_case("logic"));
            if name.is_none() && clock_column > Some(index) {
                return Err(
                    "the columns have been moved, and their headings do not name the channels",
                );
            }
            let is_level = level(value.as_bytes()).is_some() || is_unsampled(value.as_bytes());
            match name.or(listed) {
                Some(name) => channels.extend(channel(index, name, is_level, titles, chosen)),
                None if is_level => {
                    return Err("a column of this row has no heading to name its channel");
                }
                None => {}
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
            window,
            sample_rate,
            counts_are_whole,
            width: width(heading).max(width(first)),
        })
    }
}

fn is_sample(row: &[String], titles: &[Row]) -> bool {
    let levels = row
        .iter()
        .filter(|cell| level(cell.as_bytes()).is_some())
        .count();
    let (heading, _) = heading(titles);
    let has_time = std::iter::zip(heading, row).any(|(name, cell)| {
        Clock::headed(name).is_some() && clock::count(cell.as_bytes()).is_some()
    });
    let is_two_wires = levels == 2 && row.len() == 2 && heading.len() == 2;
    levels >= FEWEST_LEVELS || is_two_wires || has_time && filled(row) == filled(heading)
}

/// The channel in a column, if it holds one.
fn channel(
    index: usize,
    name: &str,
    is_level: bool,
    titles: &[Row],
    chosen: &[(Pin, String)],
) -> Option<Column> {
    // SignalTap lists each group above the table, as its name, its bits and its radix.
    let group = titles
        .iter()
        .find(|row| row[0].strip_suffix('=').map(str::trim_end) == Some(name));
    let group = group
        .map(|row| &row[1..filled(row).max(1)])
        .and_then(<[String]>::split_last);
    let (heading, below) = heading(titles);
    let range = split_range(name).filter(|_| name.contains(':') || name.contains(".."));
    if group
        .is_some_and(|(_, bits)| range.is_some() && bits.iter().all(|bit| heading.contains(bit)))
    {
        return None;
    }

    let is_named = |wanted: &str| wanted.eq_ignore_ascii_case(name);
    let picks_bits =
        |(_, wanted): &(Pin, String)| split_range(wanted).is_some_and(|(stem, _)| is_named(stem));
    let is_data = recognise(name).is_some_and(|usual| usual.pin == Pin::Data)
        || chosen
            .iter()
            .any(|(pin, wanted)| *pin == Pin::Data && is_named(wanted));
    let width = match (range, group) {
        (Some((_, (left, right))), _) => Some(left.abs_diff(right).saturating_add(1)),
        (_, Some((_, bits))) => Some(bits.len() as u32),
        _ if chosen.iter().any(picks_bits) => Some(super::column::ANY_WIDTH),
        _ if is_data && split_range(name).is_none() => None,
        // A pin's name counts whatever its first cell holds, unless an analogue twin has it too.
        _ if recognise(name).is_some()
            && heading.iter().filter(|other| *other == name).count() == 1 =>
        {
            Some(1)
        }
        _ => Some(is_level.then_some(1)?),
    };
    let stated = below
        .iter()
        .filter_map(|row| row.get(index))
        .chain(group.map(|(radix, _)| radix));
    let by_default = match titles.first()?.concat() {
        title if title.contains("WaveForms") => Some(Radix::DECIMAL),
        _ => None,
    };
    Some(Column {
        index,
        name: name.to_owned(),
        width,
        radix: stated
            .into_iter()
            .find_map(|name| Radix::named(name))
            .or(by_default),
    })
}

fn filled(row: &[String]) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// The title row that names the columns, and the rows below it.
fn heading(titles: &[Row]) -> (&[String], &[Row]) {
    let is_clock = |cell: &String| Clock::headed(cell).is_some();
    let is_known = |cell: &&String| recognise(cell).is_some() || is_clock(cell) || *cell == "logic";
    let is_group = |row: &Row| row[0].ends_with('=');
    let rows = (0..titles.len())
        .filter(|&n| filled(&titles[n]) >= 2 && !is_comment(&titles[n]) && !is_group(&titles[n]));
    match rows.max_by_key(|&n| titles[n].iter().filter(is_known).count()) {
        Some(n) => (&titles[n], &titles[n + 1..]),
        None => (&[], &[]),
    }
}

fn is_comment(row: &[String]) -> bool {
    let text = row.concat();
    text.starts_with(';') || text.to_lowercase().contains("channels (")
}

/// What follows the colon in the title row that mentions `topic`.
fn comment(titles: &[Row], topic: &str) -> Option<String> {
    let mut lines = titles.iter().map(|row| row.join(","));
    let line = lines.find(|line| line.to_lowercase().contains(topic))?;
    line.split_once(':').map(|(_, rest)| rest.to_owned())
}
