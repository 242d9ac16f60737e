//! Value Change Dump files (IEEE 1364).
//!
//! The `vcd` crate refuses the nine-valued logic of VHDL simulators, and `wellen` keeps every
//! change in memory; this reader takes the one and avoids the other.

mod header;
mod words;

use std::io::{BufRead, Read};

use self::header::Header;
use self::words::Words;
use super::error::excerpt;
use super::number::{Rate, Timescale};
use super::probe::{Origin, Probe};
use super::text::Utf8;
use super::{Error, Options};
use crate::{Report, Time};

pub(super) fn recognises(head: &[u8]) -> bool {
    let mut text = Vec::new();
    let decoded = Utf8::new(head).read_to_end(&mut text);
    decoded.is_ok() && preamble_length(&text).is_some()
}

/// What comes before the first declaration: a title, or a line of `sigrok-cli`'s own.
fn preamble_length(head: &[u8]) -> Option<usize> {
    const OPENINGS: [&str; 6] = [
        "$date",
        "$version",
        "$comment",
        "$timescale",
        "$scope",
        "$var",
    ];
    let start = head.iter().position(|&byte| byte == b'$');
    let is_blank = |byte: &u8| byte.is_ascii_whitespace() || "\u{feff}".as_bytes().contains(byte);
    let opens = |&at: &usize| {
        OPENINGS
            .iter()
            .any(|word| head[at..].starts_with(word.as_bytes()))
    };
    (start.filter(|&start| head[..start].iter().all(is_blank)))
        .or_else(|| (start?..head.len()).find(opens))
}

pub(super) fn check(mut input: impl BufRead, options: &Options) -> Result<Report, Error> {
    let head = input.fill_buf()?;
    let preamble = &head[..preamble_length(head).unwrap_or(0)];
    let (length, lines) = (
        preamble.len(),
        preamble.split(|&byte| byte == b'\n').count(),
    );
    input.consume(length);
    let mut words = Words::new(input);
    words.line = lines as u64;

    let header = Header::read(&mut words)?;
    let rate = options.sample_rate_hz.map(Rate).or(header.sample_rate);
    // Vivado's ILA writes sample numbers, and calls them picoseconds.
    let ila_rate = header
        .code_of("_TRIGGER")
        .map(|_| rate.ok_or(Error::NoSampleRate))
        .transpose()?;
    let origin = match rate {
        Some(rate) => Origin::Analyser {
            resolution: rate.period(),
        },
        None => Origin::Simulator,
    };
    let probe = Probe::new(&header.signals, origin, options)?;
    let codes = header.codes.iter().map(String::as_bytes).enumerate();
    let mut body = Body {
        watched: codes.filter(|&(signal, _)| probe.watches(signal)).collect(),
        header: &header,
        ila_rate,
        markers: (["_WINDOW", "_GAP"]
            .into_iter()
            .filter(|_| ila_rate.is_some()))
        .filter_map(|name| Some((name, header.code_of(name)?, None)))
        .collect(),
        broken_by: None,
        words,
        probe,
        value: Vec::new(),
    };
    if !body.read()? {
        body.probe.note_truncation();
    } else if body.words.was_cut {
        body.probe
            .note("The last line has no line break, so the file may be truncated.");
    }
    Ok(body.probe.finish())
}

/// The value changes.
struct Body<'a, R> {
    header: &'a Header,
    /// The rate of the samples, if the times count those.
    ila_rate: Option<Rate>,
    /// The signals whose changes mark a break in an ILA's capture: name, code and level.
    markers: Vec<(&'static str, &'a [u8], Option<u8>)>,
    broken_by: Option<&'static str>,
    /// The signals that matter, with their codes.
    watched: Vec<(usize, &'a [u8])>,
    words: Words<R>,
    probe: Probe,
    value: Vec<u8>,
}

impl<R: BufRead> Body<'_, R> {
    /// Returns whether the file ends between two commands.
    fn read(&mut self) -> Result<bool, Error> {
        while self.words.advance()? {
            match self.command() {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(Error::Corrupt(_)) if self.words.was_cut => return Ok(false),
                Err(error) => return Err(error),
            }
            if let Some(marker) = self.broken_by {
                return Err(self.words.error(Error::second_window(marker)));
            }
        }
        Ok(true)
    }

    /// Obeys the command that starts with the present word, and returns whether all of it is there.
    fn command(&mut self) -> Result<bool, Error> {
        match self.words.word() {
            [b'#', digits @ ..] => {
                let time = parse_time(digits, self.header.timescale, self.ila_rate)
                    .map_err(|problem| self.words.error(problem))?;
                if time < self.probe.now() {
                    return Err(self.words.error("the time goes backwards"));
                }
                self.probe.advance(time)?;
            }
            [bit, _, ..] if is_bit(*bit) => {
                self.value.clear();
                self.value.push(*bit);
                self.assign(1);
            }
            [b'b' | b'B', bits @ ..] if bits.iter().copied().all(is_bit) => {
                self.value.clear();
                self.value.extend_from_slice(bits);
                if !self.words.advance()? {
                    return Ok(false);
                }
                self.assign(0);
            }
            // A real number or a string.
            [b'r' | b'R' | b's' | b'S', ..] => return self.words.advance(),
            b"$dumpvars" | b"$dumpall" | b"$dumpon" | b"$end" => {}
            [b'$', keyword @ ..] => {
                // This also skips the X that $dumpoff gives every signal.
                if keyword == b"dumpoff" {
                    self.probe
                        .note("Dumping was switched off for a time, so writes may be missing.");
                }
                return Ok(self.words.until_end()?.is_some());
            }
            other => {
                return Err(self.words.error(format_args!(
                    "expected a time or a value, found {}",
                    excerpt(other)
                )));
            }
        }
        Ok(true)
    }

    /// Gives the value to the signals whose code is in the present word, from `start` on.
    fn assign(&mut self, start: usize) {
        let code = &self.words.word()[start..];
        let continues =
            |other: &String| other.len() > code.len() && other.as_bytes().starts_with(code);
        if self.words.was_cut && self.header.codes.iter().any(continues) {
            return;
        }
        for (name, _, level) in self.markers.iter_mut().filter(|marker| marker.1 == code) {
            let new = self.value.last().copied();
            if std::mem::replace(level, new).is_some_and(|old| Some(old) != new) {
                self.broken_by = Some(name);
            }
        }
        for &(signal, watched) in &self.watched {
            // Comparing the first bytes inline spares nearly every call to memcmp.
            if watched.first() == code.first() && watched == code {
                self.probe.set(signal, &self.value);
            }
        }
    }
}

/// Verilog's four values and VHDL's nine.
fn is_bit(byte: u8) -> bool {
    matches!(
        byte.to_ascii_lowercase(),
        b'0' | b'1' | b'x' | b'z' | b'u' | b'w' | b'l' | b'h' | b'-'
    )
}

fn parse_time(
    digits: &[u8],
    timescale: Timescale,
    rate: Option<Rate>,
) -> Result<Time, &'static str> {
    let ticks = str::from_utf8(digits)
        .ok()
        .and_then(|digits| digits.parse().ok());
    let ticks = ticks.ok_or("the time is not a whole number")?;
    rate.map_or_else(|| timescale.time_of(ticks), |rate| Ok(rate.time_of(ticks)))
}
