//! The ready-made designs. Each has its own file and one entry in the catalogue.

mod alu;
mod console;
mod design;
mod given;
mod hello;
mod host;
mod lcd_module;
mod lcd_stream;
pub(crate) mod link_options;
mod options;
mod screen;
mod script;
mod scroller;
mod self_test;
mod slot_machine;
mod terminal;

pub use design::Design;
pub(crate) use given::GivenOptions;
#[doc(hidden)]
pub use hello::Hello;
pub use lcd_module::LcdModule;
#[doc(hidden)]
pub use options::{BoardParser, Options, reading_boards};
pub use screen::Screen;

use std::convert::identity;
use std::time::Duration;

use clap::{ArgMatches, Args, Command, FromArgMatches};

use crate::config::disk::Disk;
use crate::config::{ConfigError, LcdConfig};
use crate::hdl::Top;

pub(crate) const CATALOGUE: &[Entry] = &[
    Entry {
        name: "hello",
        top: "hello",
        summary: "Hello World, or your own text",
        has_pins: true,
        shared: &["text", "glyph", "cursor"],
        own: identity,
        build: hello::build,
    },
    Entry {
        name: "slot-machine",
        top: "slot_machine",
        summary: "A three-reel slot machine, played with the switches",
        has_pins: true,
        shared: &["step-time", "heal"],
        own: slot_machine::Own::augment_args,
        build: slot_machine::build,
    },
    Entry {
        name: "alu",
        top: "alu",
        summary: "An 8-bit ALU on the switches and buttons",
        has_pins: true,
        shared: &["heal"],
        own: identity,
        build: alu::build,
    },
    Entry {
        name: "terminal",
        top: "terminal",
        summary: "Shows what arrives on the USB serial port",
        has_pins: true,
        shared: &["baud", "glyph", "heal"],
        own: terminal::Own::augment_args,
        build: terminal::build,
    },
    Entry {
        name: "scroller",
        top: "scroller",
        summary: "Moves long text across the display",
        has_pins: true,
        shared: &["text", "glyph", "step-time", "heal"],
        own: identity,
        build: scroller::build,
    },
    Entry {
        name: "self-test",
        top: "self_test",
        summary: "Every cell, the row order and the character set, for a blank screen",
        has_pins: true,
        shared: &["step-time", "heal"],
        own: identity,
        build: self_test::build,
    },
    Entry {
        name: "script",
        top: "script",
        summary: "Plays a file of instructions and characters",
        has_pins: true,
        shared: &["glyph", "cursor"],
        own: script::Own::augment_args,
        build: script::build,
    },
    Entry {
        name: "host",
        top: "host",
        summary: "A parallel write port for a processor",
        has_pins: true,
        shared: &["text", "glyph", "cursor"],
        own: host::Own::augment_args,
        build: host::build,
    },
    Entry {
        name: "screen",
        top: "screen",
        summary: "Shows your own signals through a template such as 'T={temp:i12:+6.1}'",
        has_pins: false,
        shared: &["text", "glyph", "heal", "wiring"],
        own: screen::Own::augment_args,
        build: screen::build,
    },
    Entry {
        name: "console",
        top: "console",
        summary: "Shows what a processor prints, through a stream, Wishbone or AXI4-Lite",
        has_pins: false,
        shared: &["glyph", "heal", "wiring"],
        own: console::Own::augment_args,
        build: console::build,
    },
    Entry {
        name: "lcd-stream",
        top: "lcd_stream",
        summary: "Takes any instruction or character on a valid/ready port",
        has_pins: false,
        shared: &["glyph", "cursor", "heal", "wiring"],
        own: identity,
        build: lcd_stream::build,
    },
    Entry {
        name: "lcd-module",
        top: "LCD_module",
        summary: "Shows two 128-bit rows; replaces a course's LCD_module.v",
        has_pins: false,
        shared: &["glyph", "heal"],
        own: identity,
        build: lcd_module::build,
    },
];

pub(crate) struct Entry {
    pub name: &'static str,
    /// The top module's name, unless `--top` gives another.
    pub top: &'static str,
    pub summary: &'static str,
    /// False for a core, which goes inside the user's own design.
    pub has_pins: bool,
    /// The names of the [`Options`] that it takes beyond those of every design.
    shared: &'static [&'static str],
    /// Declares the options that only it takes.
    own: fn(Command) -> Command,
    build: fn(&Request) -> Result<Built, ConfigError>,
}

/// What a design is built from.
struct Request<'a> {
    options: &'a Options,
    lcd: LcdConfig,
    matches: &'a ArgMatches,
    disk: &'a dyn Disk,
}

impl Request<'_> {
    /// The options that the design's entry declares.
    fn own<T: FromArgMatches>(&self) -> Result<T, ConfigError> {
        T::from_arg_matches(self.matches).map_err(|error| ConfigError::new("options", error))
    }
}

struct Built {
    top: Top,
    /// How long its script takes to play once, if it has one.
    script_time: Duration,
    /// Whether a processor reaches it through a console's register.
    has_register: bool,
}

impl From<Top> for Built {
    fn from(top: Top) -> Self {
        Self {
            top,
            script_time: Duration::ZERO,
            has_register: false,
        }
    }
}
