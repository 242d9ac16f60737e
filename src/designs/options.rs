//! The options that several designs take. They mean the same in every subcommand.

use std::ffi::OsStr;
use std::sync::Arc;
use std::time::Duration;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, Args, Command};

use super::link_options::{BusChoice, I2cAddress};
use crate::board::{Board, Desk, MovedPin, Volts, Wiring};
use crate::config::disk::Disk;
use crate::config::units::{parse_hertz, parse_step_time, parse_time};
use crate::config::{Baud, ConfigError, Frequency, Glyph, I2c, Init, LcdConfig};
use crate::hd44780::{Backpack, BusWidth, Charset, Cursor, Size, Timing};
use crate::hdl::Role;

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Hardware")]
pub struct Options {
    /// A board from `lcdgen boards`, or your own board's file [default: arty-a7-100]
    #[arg(long, value_name = "NAME|FILE.toml", value_parser = BoardParser::default())]
    pub board: Option<Board>,
    /// Where the display is connected; `lcdgen boards NAME` lists them [default: the first for the bus]
    #[arg(long)]
    pub wiring: Option<String>,
    /// Move one port bit to another pin, as in lcd_e=JB3 or lcd_d0=JB1
    #[arg(long, value_name = "PORT=PIN")]
    pub pin: Vec<MovedPin>,
    /// The clock, from 32kHz (1Hz with --source) to 500MHz; only the board's can be built [default: the board's]
    #[arg(long, value_name = "RATE", value_parser = |text: &str| Frequency::of_any_design(parse_hertz(text)?))]
    pub clock: Option<Frequency>,
    /// The display's columns and rows [default: 16x2]
    #[arg(long)]
    pub size: Option<Size>,
    /// The number of data wires, or i2c for a backpack [default: the wiring's]
    #[arg(long, ignore_case = true)]
    pub bus: Option<BusChoice>,
    /// The backpack's address, as in 0x27; auto tries all sixteen [default: auto]
    #[arg(long, value_name = "auto|ADDRESS")]
    pub i2c_address: Option<I2cAddress>,
    /// How the backpack is wired to the display [default: ywrobot]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    pub backpack: Option<Backpack>,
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
    /// The serial port's rate; the clock must be at least 16 times it [default: 115200]
    #[arg(long, value_name = "RATE", help_heading = CONTENT)]
    pub baud: Option<Baud>,
}

pub(super) const CONTENT: &str = "Content (`lcdgen list` says which design takes which)";

impl Options {
    /// The board, with the display on it.
    pub fn desk(&self) -> Result<Desk, ConfigError> {
        self.desk_on(self.board.clone().unwrap_or_default())
    }

    /// The same on another board, such as the one that a user's project names.
    pub fn desk_on(&self, board: Board) -> Result<Desk, ConfigError> {
        let wiring = self.wiring_of(&board)?.clone();
        Desk::new(board, wiring, &self.pin)
    }

    /// `--bus`, which the backpack's options imply.
    fn bus_asked(&self) -> Result<Option<BusChoice>, ConfigError> {
        let has_backpack = self.backpack.is_some() || self.i2c_address.is_some();
        match self.bus {
            None if has_backpack => Ok(Some(BusChoice::I2c)),
            Some(BusChoice::Four | BusChoice::Eight) if has_backpack => {
                let cause = "--backpack and --i2c-address are for --bus i2c";
                Err(ConfigError::new("--bus", cause))
            }
            bus => Ok(bus),
        }
    }

    /// The wiring that was named, or else the board's first for the bus.
    fn wiring_of<'a>(&self, board: &'a Board) -> Result<&'a Wiring, ConfigError> {
        let asked = self.bus_asked()?;
        let suits = |wiring: &&Wiring| asked.is_none_or(|bus| bus.suits(wiring));
        let asked = asked.unwrap_or(BusChoice::Four);
        let Some(name) = &self.wiring else {
            // Where none has a backpack's wires, `--pin` can add them.
            let any = board.wirings.first().filter(|_| asked == BusChoice::I2c);
            // A 40x4 is never the display on the board.
            let has_two_chips = self.size.is_some_and(Size::has_two_chips);
            let lacks_e2 = |wiring: &&Wiring| has_two_chips && !wiring.has(Role::E2);
            let best = board.wirings.iter().filter(suits).min_by_key(lacks_e2);
            return best.or(any).ok_or_else(|| {
                ConfigError::new("--bus", format!("the {board} has no wiring with {asked}"))
            });
        };
        match board.wiring(name)? {
            wiring if suits(&wiring) => Ok(wiring),
            wiring => {
                let wired = wiring.bus().bits();
                let cause = match asked {
                    BusChoice::I2c => format!("it has no {asked}, which --bus i2c needs"),
                    _ => format!(
                        "it has {wired} data pins, but --bus is {}",
                        asked.width().bits()
                    ),
                };
                Err(ConfigError::new(format!("--wiring {name}"), cause))
            }
        }
    }

    pub fn lcd(&self, desk: &Desk) -> Result<LcdConfig, ConfigError> {
        let i2c = (self.bus_asked()? == Some(BusChoice::I2c)).then(|| I2c {
            address: self.i2c_address.and_then(|address| address.0),
            backpack: self.backpack.unwrap_or_default(),
        });
        let mut config = LcdConfig {
            clock: self.clock.unwrap_or(desk.board.clock),
            timing: self.timing.unwrap_or_default(),
            size: self.size.unwrap_or_default(),
            bus: i2c.map_or(desk.wiring.bus(), |_| BusWidth::Four),
            i2c,
            charset: self.charset.unwrap_or_default(),
            cursor: self.cursor.unwrap_or_default(),
            init: self.init.unwrap_or_default(),
            busy_flag: self.busy_flag,

            heal: self.heal,
            ..desk.board.lcd_config_on(&desk.wiring)
        };
        config.check_link()?;
        self.glyph
            .iter()
            .try_for_each(|glyph| config.define(glyph.clone()))?;
        Ok(config)
    }
}

/// Takes a board's name or file, and offers the names to `--help` and to completions.
#[derive(Clone, Default)]
pub struct BoardParser(Option<Arc<dyn Disk>>);

/// `command`, with each board's file read from `disk`.
pub fn reading_boards(command: Command, disk: &Arc<dyn Disk>) -> Command {
    let command = command.mut_args(|option| match option.get_id() == "board" {
        true => option.value_parser(BoardParser(Some(disk.clone()))),
        false => option,
    });
    command.mut_subcommands(|it| reading_boards(it, disk))
}

impl TypedValueParser for BoardParser {
    type Value = Board;

    fn parse_ref(
        &self,
        command: &Command,
        option: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Board, clap::Error> {
        let disk = self
            .0
            .clone()
            .expect("a command goes through `reading_boards` before it parses");
        (move |name: &str| Board::find(&*disk, name)).parse_ref(command, option, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Board::names().into_iter().map(Into::into)))
    }
}
