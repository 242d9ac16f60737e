//! Value Change Dump files (IEEE 1364).
//!
//! The `vcd` crate refuses the nine-valued logic of VHDL simulators, and `wellen` keeps every
//! change in memory; this reader takes the one and avoids the other.

mod header;
mod words;

use std::io::BufRead;

use self::header::Header;
use self::words::Words;
use super::error::excerpt;
use super::number::{Rate, Timescale};
use super::probe::{Origin, Probe};
use super::{Error, Options};
use crate::{Report, Time};

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

pub(super) fn recognises(head: &[u8]) -> bool {
    head[preamble_length(head)..].starts_with(b"$")
}

/// What comes before the first declaration: `sigrok-cli` may print a line of its own there.
fn preamble_length(head: &[u8]) -> usize {
    let mut rest = head.strip_prefix(BYTE_ORDER_MARK).unwrap_or(head);
    if rest.starts_with(b"META ") {
        rest = &rest[rest.iter().position(|&byte| byte == b'\n').unwrap_or(0)..];
    }
    head.len() - rest.trim_ascii_start().len()
}

pub(super) fn check(mut input: impl BufRead, options: &Options) -> Result<Report, Error> {
    let head = input.fill_buf()?;
    let preamble = &head[..preamble_length(head)];
    let (length, lines) = (
        preamble.len(),
        preamble.split(|&byte| byte == b'\n').count(),
    );
    input.consume(length);
    let mut words = Words::new(input);
    words.line = lines as u64;

    let header = Header::read(&mut words)?;
    let origin = match options.sample_rate_hz.map(Rate).or(header.sample_rate) {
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
        }
        Ok(true)
    }

    /// Obeys the command that starts with the present word, and returns whether all of it is there.
    fn command(&mut self) -> Result<bool, Error> {
        match self.words.word() {
            [b'#', digits @ ..] => {
                let time = parse_time(digits, self.header.timescale)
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

fn parse_time(digits: &[u8], timescale: Timescale) -> Result<Time, &'static str> {
    let ticks = str::from_utf8(digits)
        .ok()
        .and_then(|digits| digits.parse().ok());
    timescale.time_of(ticks.ok_or("the time is not a whole number")?)
}
