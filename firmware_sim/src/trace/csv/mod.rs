//! The CSV that PulseView and Saleae Logic export, also after a spreadsheet has saved it again.
//!
//! The file is read twice, because its times must show the sample period before any is judged.

mod layout;
mod rows;
mod timebase;

use std::io::{BufRead, Seek};

use self::layout::{Clock, Layout, level};
use self::rows::Rows;
use self::timebase::{PARTS, Survey, Timebase};
use super::error::excerpt;
use super::number::{Rate, SECOND, decimal};
use super::probe::{Origin, Probe};
use super::signal::Hierarchy;
use super::{Error, Options};
use crate::Report;

pub(super) fn check(mut input: impl BufRead + Seek, options: &Options) -> Result<Report, Error> {
    let mut layout = Layout::find(&mut input)?;
    let names = layout.channels.iter().map(|(_, name)| name.as_str());
    let signals = Hierarchy::of_channels(names)?.signals;

    // Only the pins' columns must hold levels: the others may be analogue, or notes.
    let trial = Probe::new(&signals, Origin::Simulator, options)?;
    let watched: Vec<usize> = (0..signals.len())
        .filter(|&signal| trial.watches(signal))
        .collect();
    layout.channels = watched
        .iter()
        .map(|&signal| layout.channels[signal].clone())
        .collect();

    let mut survey = Survey::default();
    if layout.clock.is_some() {
        for_each_sample(&mut input, &layout, |count, _| {
            survey.add(count);
            Ok(())
        })?;
    }
    let clock = layout.clock.map_or(Clock::Samples, |(_, clock)| clock);
    let rate = options.sample_rate_hz.map(Rate).or(layout.sample_rate);
    let timebase = Timebase::new(clock, rate, layout.sample_rate.is_some(), &survey)?;

    let resolution = timebase.resolution;
    let mut probe = Probe::new(&signals, Origin::Analyser { resolution }, options)?;
    if rate.is_none() {
        probe.note(format!(
            "The file states no sample rate; its times allow a sample period of up to {resolution}."
        ));
    }
    let is_whole = for_each_sample(&mut input, &layout, |count, levels| {
        probe.advance(timebase.time_of(count))?;
        for (&signal, &high) in watched.iter().zip(levels) {
            probe.set_level(signal, high);
        }
        Ok(())
    })?;
    if !is_whole {
        probe.note_truncation();
    }
    Ok(probe.finish())
}

/// Visits each row with its count since the first, in [`PARTS`], and its channels' levels.
/// Returns whether the last row is whole.
fn for_each_sample(
    input: impl BufRead + Seek,
    layout: &Layout,
    mut visit: impl FnMut(u128, &[bool]) -> Result<(), Error>,
) -> Result<bool, Error> {
    let mut rows = Rows::new(input, layout.delimiter)?;
    for _ in 0..layout.title_rows {
        rows.advance()?;
    }
    let (mut first, mut previous, mut levels) = (None, None, Vec::new());
    while rows.advance()? {
        let count = match read_sample(&rows, layout, previous, &mut levels) {
            Ok(count) => count,
            Err(_) if rows.is_unterminated() => return Ok(false),
            Err(problem) => return Err(rows.error(problem)),
        };
        previous = Some(count);
        visit(count.abs_diff(*first.get_or_insert(count)), &levels)?;
    }
    Ok(true)
}

fn read_sample(
    rows: &Rows<impl BufRead + Seek>,
    layout: &Layout,
    previous: Option<i128>,
    levels: &mut Vec<bool>,
) -> Result<i128, String> {
    if rows.cells().skip(layout.width).any(|cell| !cell.is_empty()) {
        return Err(format!(
            "the row has more than the table's {} columns",
            layout.width
        ));
    }
    levels.clear();
    for (column, name) in &layout.channels {
        let cell = rows.cell(*column);
        levels.push(level(cell).ok_or_else(|| format!("{name} is {}, not 0 or 1", excerpt(cell)))?);
    }
    let Some((column, _)) = layout.clock else {
        return Ok(previous.map_or(0, |count| count + PARTS as i128));
    };
    let cell = rows.cell(column);
    if layout.counts_are_whole && matches!(cell, [b'1'..=b'9', .., b'.' | b',', _, _, _]) {
        return Err(format!(
            "the time {} seems to have a thousands separator; save it without",
            excerpt(cell)
        ));
    }
    let count = str::from_utf8(cell)
        .ok()
        .and_then(|text| decimal(text, SECOND));
    match count.ok_or_else(|| format!("the time {} is not a number", excerpt(cell)))? {
        count if Some(count) < previous => Err("the time goes backwards".into()),
        count => Ok(count),
    }
}
