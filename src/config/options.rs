//! The options that describe the hardware. They mean the same in every subcommand.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::parser::ValueSource;
use clap::{ArgMatches, Args, Command, FromArgMatches};
use rust_hdl_bsp_arty::{Board, Wiring};

use super::units::{parse_period, parse_step_time, parse_time};
use super::wiring::{MovedPin, Volts, bus_of};
use super::{Baud, ConfigError, Frequency, Glyph, Init, LcdConfig, Protocol, ReelOrder};
use crate::hd44780::{BusWidth, Charset, Cursor, Size, Timing};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Hardware")]
pub(crate) struct Options {
    /// The FPGA board [default: arty-a7-100]
    #[arg(long, value_parser = one_of(&Board::ALL, Board::name))]
    pub board: Option<Board>,
    /// Where the display is connected [default: pmod-ja; with --bus 8, pmod-ja-jb]
    #[arg(long, value_parser = one_of(&Wiring::ALL, Wiring::name))]
    pub wiring: Option<Wiring>,
    /// Move one port bit to another pin, as in lcd_e=JB3 or lcd_d0=JB1
    #[arg(long, value_name = "PORT=PIN")]
    pub pin: Vec<MovedPin>,
    /// The clock, from 32kHz to 500MHz; only the board's can be built [default: 100MHz]
    #[arg(long, value_name = "RATE")]
    pub clock: Option<Frequency>,
    /// The display's columns and rows [default: 16x2]
    #[arg(long)]
    pub size: Option<Size>,
    /// The number of data wires [default: the wiring's]
    #[arg(long)]
    pub bus: Option<BusWidth>,
    /// Which chips the waits allow for [default: safe]
    #[arg(long)]
    pub timing: Option<Timing>,
    /// The display's character ROM [default: a00]
    #[arg(long, ignore_case = true)]
    pub charset: Option<Charset>,
    /// The start-up after configuration [default: full]
    #[arg(long)]
    pub init: Option<Init>,
    /// Poll the busy flag instead of waiting; needs R/W and --lcd-volts 3.3
    #[arg(long)]
    pub busy_flag: bool,
    /// The level that the display drives when it is read [default: 5]
    #[arg(long, value_name = "VOLTS")]
    pub lcd_volts: Option<Volts>,
    /// Bring a disturbed display back within this time, 100ms or more
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub heal: Option<Duration>,

    /// A row of text; give it once for each row
    #[arg(long, value_name = "ROW", allow_hyphen_values = true, help_heading = CONTENT)]
    pub text: Vec<String>,
    /// Define a character, as in '♥=00,0a,1f,1f,0e,04,00,00'; up to eight
    #[arg(long, value_name = "CHAR=ROWS", allow_hyphen_values = true, help_heading = CONTENT)]
    pub glyph: Vec<Glyph>,
    /// How the place of the next character is shown [default: off; for host, blink]
    #[arg(long, help_heading = CONTENT)]
    pub cursor: Option<Cursor>,
    /// The time from one step to the next, 1ms or more [default: 1s; self-test 2s, scroller 300ms]
    #[arg(long, value_name = "TIME", value_parser = parse_step_time, help_heading = CONTENT)]
    pub step_time: Option<Duration>,
    /// The order of the slot machine's right reel [default: 123456789]
    #[arg(long, value_name = "DIGITS", help_heading = CONTENT)]
    pub third_reel: Option<ReelOrder>,
    /// Sample all of a screen's fields together at this rate, as in 2Hz [default: continuously]
    #[arg(long, value_name = "RATE", value_parser = parse_period, help_heading = CONTENT)]
    pub refresh: Option<Duration>,
    /// The host's power-on message, in Intel HEX
    #[arg(long, value_name = "FILE", help_heading = CONTENT)]
    pub message: Option<PathBuf>,
    /// The words to play: hexadecimal as for $readmemh, "text", and `wait 500ms`
    #[arg(long, value_name = "FILE", help_heading = CONTENT)]
    pub script: Option<PathBuf>,
    /// Send one word of the script for each press of BTN1
    #[arg(long, help_heading = CONTENT)]
    pub step: bool,
    /// Repeat the script for ever
    #[arg(long = "loop", help_heading = CONTENT)]
    pub repeat: bool,
    /// The serial port's rate; the clock must be at least 16 times it [default: 115200]
    #[arg(long, value_name = "RATE", help_heading = CONTENT)]
    pub baud: Option<Baud>,
    /// What the bytes on the serial port mean [default: ansi]
    #[arg(long, help_heading = CONTENT)]
    pub protocol: Option<Protocol>,
}

const CONTENT: &str = "Content (`lcdgen list` says which design takes which)";

/// Parses the name of one of `values`.
pub(crate) fn one_of<T: Copy + Send + Sync>(
    values: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(values.iter().map(|&value| name(value))).try_map(move |chosen| {
        values
            .iter()
            .copied()
            .find(|&value| name(value) == chosen)
            .ok_or("no such value")
    })
}

impl Options {
    pub fn lcd(&self) -> Result<LcdConfig, ConfigError> {
        let mut config = LcdConfig {
            clock: self.clock.unwrap_or_default(),
            timing: self.timing.unwrap_or_default(),
            size: self.size.unwrap_or_default(),
            bus: bus_of(self.wiring()?),
            charset: self.charset.unwrap_or_default(),
            cursor: self.cursor.unwrap_or_default(),
            init: self.init.unwrap_or_default(),
            busy_flag: self.busy_flag,
            glyphs: Vec::new(),
            live_glyphs: false,
            heal: self.heal,
        };
        self.glyph
            .iter()
            .try_for_each(|glyph| config.define(glyph.clone()))?;
        Ok(config)
    }
}

/// [`Options`], with a record of which were given, and as what.
#[derive(Clone, Debug, Default)]
pub(crate) struct GivenOptions {
    pub values: Options,
    /// Each long name, with its value unless it is a flag, in the order of the fields above.
    pub typed: Vec<(String, Option<String>)>,
}

impl FromArgMatches for GivenOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut typed = Vec::new();
        for option in Options::augment_args(Command::new("options")).get_arguments() {
            let (id, name) = (
                option.get_id().as_str(),
                option.get_long().unwrap_or_default(),
            );
            if matches.value_source(id) != Some(ValueSource::CommandLine) {
                continue;
            }
            for value in matches.get_raw(id).into_iter().flatten() {
                let takes_value = option.get_action().takes_values();
                typed.push((
                    name.to_owned(),
                    takes_value.then(|| value.to_string_lossy().into_owned()),
                ));
            }
        }
        Ok(Self {
            values: Options::from_arg_matches(matches)?,
            typed,
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

impl Args for GivenOptions {
    fn augment_args(command: Command) -> Command {
        Options::augment_args(command).next_help_heading(None)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Options::augment_args_for_update(command)
    }
}
