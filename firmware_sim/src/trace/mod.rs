//! Checks a recording of the pins: VCD or FST from a simulator, sigrok's `.sr`, or the CSV of
//! a logic analyser, Vivado's ILA or SignalTap. It needs the `trace` feature.
//!
//! ```no_run
//! use firmware_sim::trace;
//!
//! let report = trace::check(std::fs::File::open("lcd.vcd")?, &trace::Options::default())?;
//! println!("{:?} {:?}", report.screen.rows(), report.violations);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod choice;
mod csv;
mod error;
mod fst;
pub mod names;
mod number;
mod probe;
mod signal;
mod sigrok;
mod text;
mod vcd;
mod wiring;

use std::io::{BufRead, BufReader, Read, Seek};
use std::num::NonZeroU64;

pub use self::error::Error;
pub use self::names::Pin;
use self::text::Utf8;
use crate::{Chip, Report, Setup};

/// The most bytes that a compressed file may unpack to.
pub const UNPACKED_LIMIT: u64 = 1_000_000_000;

const BUFFER_BYTES: usize = 1 << 16;

/// How to read and judge a trace.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The display. By default [`Chip::hd44780u_5v`] decides the violations and [`Chip::safe`] the
    /// warnings. The number of data wires comes from the trace, and so does the default backpack if
    /// the trace has only SCL and SDA.
    pub setup: Setup,
    /// By default a simulator's trace starts at power-on, and an analyser's does not.
    pub start: Option<Start>,
    /// The signals to use instead of those with the usual names. A name may leave out its outer
    /// scopes and may select a bit, as in `dut.bus[3]`. For R/W, `none` means that it is grounded.
    pub signals: Vec<(Pin, String)>,
    /// The analyser's sample rate, for a file that does not state it.
    pub sample_rate_hz: Option<NonZeroU64>,
    /// Whether to fill [`Report::screens`]: from a look every 20 ms for a minute, and at the end.
    pub keep_screens: bool,
}

/// Where a trace begins in the life of the display.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Start {
    /// At the moment of power-on.
    PowerOn,
    /// At an unknown time after it.
    Powered,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            setup: Setup {
                chip: Chip::hd44780u_5v(),
                margin: Some(Chip::safe()),
                ..Setup::default()
            },
            start: None,
            signals: Vec::new(),
            sample_rate_hz: None,
            keep_screens: false,
        }
    }
}

/// Plays a trace into a virtual LCD, and diagnoses it. The format is told from the content.
///
/// # Errors
/// If the input is no readable trace, or its signals do not settle which is which pin.
pub fn check(mut input: impl Read + Seek, options: &Options) -> Result<Report, Error> {
    check_any(&mut input, options)
}

/// Hides the input's type, so that the readers are compiled once and not again by each caller.
trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

fn check_any(input: &mut dyn Input, options: &Options) -> Result<Report, Error> {
    let mut input = BufReader::with_capacity(BUFFER_BYTES, input);
    match input.fill_buf()? {
        [] => Err(Error::Empty),
        head if sigrok::recognises(head) => sigrok::check(input, options),
        head if fst::recognises(head) => fst::check(input, options),
        [0x1f, 0x8b, ..] => check_gzipped(input, options),
        // Most are ASCII and large, and are quicker to read as they are.
        head if vcd::recognises(head) && !head.contains(&0) => vcd::check(input, options),
        head if vcd::recognises(head) => vcd::check(&mut BufReader::new(Utf8::new(input)), options),
        [_, 0, _, 0, ..] | [0, _, 0, _, ..] => Err(Error::corrupt(
            "it is not text. If it is UTF-16, save it as UTF-8",
        )),
        _ => csv::check(input, options),
    }
}

fn check_gzipped(input: impl BufRead, options: &Options) -> Result<Report, Error> {
    let unpacked = flate2::bufread::MultiGzDecoder::new(input).take(UNPACKED_LIMIT + 1);
    let mut input = BufReader::with_capacity(BUFFER_BYTES, unpacked);
    if !vcd::recognises(input.fill_buf()?) {
        return Err(Error::corrupt(
            "it is packed with gzip, and holds no VCD; unpack it first",
        ));
    }
    let report = vcd::check(&mut input, options);
    match input.get_ref().limit() {
        0 => Err(Error::TooLarge),
        _ => report,
    }
}
