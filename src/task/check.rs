//! Judging a recording of the display's pins.

use std::io::{Read, Seek};
use std::num::NonZeroU64;

use firmware_sim::trace::{self, Error, Pin, Start};
use firmware_sim::{Chip, Report};

use crate::bench::display_for;
use crate::config::units::parse_hertz;
use crate::config::{ConfigError, I2c, LcdConfig, quoted};
use crate::designs::link_options::I2cAddress;
use crate::hd44780::{Backpack, Charset, Size};
use crate::source::project::typed;

#[derive(clap::Args)]
pub struct CheckArgs {
    /// The display's columns and rows [default: 16x2]
    #[arg(long)]
    size: Option<Size>,
    /// The display's character ROM [default: a00]
    #[arg(long, ignore_case = true)]
    charset: Option<Charset>,
    /// How the backpack is wired to the display, in a trace of SCL and SDA [default: ywrobot]
    #[arg(long, ignore_case = true)]
    backpack: Option<Backpack>,
    /// The backpack's address, as in 0x27; auto takes it from the trace [default: auto]
    #[arg(long, value_name = "ADDRESS")]
    i2c_address: Option<I2cAddress>,
    /// Name the signal for e, rs, rw, data, db0 to db7, e2, scl or sda
    #[arg(long, value_name = "PIN=NAME", value_parser = parse_signal)]
    signal: Vec<(Pin, String)>,
    /// Judge by the slowest chip, clones and 3 V included, and not by an HD44780U at 5 V
    #[arg(long)]
    strict: bool,
    /// The trace starts some time after power-on, as an analyser's does by default
    #[arg(long, conflicts_with = "from_power_on")]
    powered: bool,
    /// The trace starts at power-on, as a simulator's does by default
    #[arg(long)]
    from_power_on: bool,
    /// The analyser's rate, as in 24MHz, if the file does not state it
    #[arg(long, value_name = "RATE", value_parser = parse_sample_rate)]
    sample_rate: Option<NonZeroU64>,
}

impl CheckArgs {
    pub fn options(&self) -> trace::Options {
        let display = display_for(&LcdConfig {
            size: self.size.unwrap_or_default(),
            charset: self.charset.unwrap_or_default(),
            i2c: (self.backpack.is_some() || self.i2c_address.is_some()).then(|| I2c {
                address: self.i2c_address.and_then(|address| address.0),
                backpack: self.backpack.unwrap_or_default(),
            }),
            ..LcdConfig::default()
        });
        let mut options = trace::Options::default();
        options.setup.glass = display.glass;
        options.setup.rom = display.rom;
        options.setup.backpack = display.backpack;
        if self.strict {
            options.setup.chip = Chip::safe();
        }
        options.start = match (self.powered, self.from_power_on) {
            (true, _) => Some(Start::Powered),
            (_, true) => Some(Start::PowerOn),
            _ => None,
        };
        options.signals = self.signal.clone();
        options.sample_rate_hz = self.sample_rate;
        options
    }
}

/// `name` is the trace's, for a refusal. That ends with the option that would get past it.
pub fn check(
    name: &str,
    input: impl Read + Seek,
    options: &trace::Options,
) -> Result<Report, ConfigError> {
    trace::check(input, options).map_err(|error| {
        let signal = |pin: &Pin, name: &str| {
            Some(format!(
                "--signal {}",
                typed(&format!("{}={name}", pin.key()))
            ))
        };
        let option = match &error {
            Error::PinAmbiguous { pin, signals } => signal(pin, &signals[0]),
            Error::PinNotFound { pin: Pin::Data, .. } => {
                Some("--signal data=NAME, or --signal db4=NAME and so on to db7".into())
            }
            Error::PinNotFound { pin, .. } => signal(pin, "NAME"),
            Error::NoSampleRate => Some("--sample-rate 1MHz".into()),
            _ => None,
        };
        let advice = option.map(|it| format!("Say which, as in: {it}"));
        ConfigError::new(format!("cannot check {name:?}"), error).advising(advice.as_deref())
    })
}

fn parse_signal(text: &str) -> Result<(Pin, String), String> {
    let (pin, name) = text
        .split_once('=')
        .ok_or("the form is PIN=NAME, as in e=tb.dut.en")?;
    Ok((
        pin.parse().map_err(|it: Error| it.to_string())?,
        name.trim().to_owned(),
    ))
}

fn parse_sample_rate(text: &str) -> Result<NonZeroU64, ConfigError> {
    NonZeroU64::new(parse_hertz(text)?)
        .ok_or_else(|| ConfigError::new(quoted(text), "the rate must be above zero"))
}
