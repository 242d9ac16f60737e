//! Matrix Orbital's commands: 0xFE, a code, and then that code's arguments.

use rust_hdl::prelude::*;

use crate::hd44780::Size;
use crate::hdl::{Register, Rom};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(super) enum Command {
    /// Backlight, contrast, the keypad, queries and all else that this hardware lacks.
    Ignored,
    /// Also ignored. Some programs follow it with the output's number, and some do not.
    SetOutput,
    Clear,
    Home,
    GoTo,
    Left,
    Right,
    WrapOn,
    WrapOff,
    ScrollOn,
    ScrollOff,
    DefineGlyph,
}

/// What a code does, and how many arguments follow it.
fn meaning(code: u8, size: Size) -> (Command, usize) {
    match code {
        0x43 => (Command::WrapOn, 0),
        0x44 => (Command::WrapOff, 0),
        0x47 => (Command::GoTo, 2),
        0x48 => (Command::Home, 0),
        0x4c => (Command::Left, 0),
        0x4d => (Command::Right, 0),
        0x4e => (Command::DefineGlyph, 9),
        0x51 => (Command::ScrollOn, 0),
        0x52 => (Command::ScrollOff, 0),
        0x56 | 0x57 => (Command::SetOutput, 0),
        0x58 => (Command::Clear, 0),
        // Backlight, contrast, brightness, and a bank of saved glyphs.
        0x42 | 0x50 | 0x59 | 0x91 | 0x98 | 0x99 | 0xc0 => (Command::Ignored, 1),
        // The keypad's debouncing, repeating and backlight, and fans.
        0x55 | 0x7e | 0x9c | 0x9d | 0xc5 | 0xc6 => (Command::Ignored, 1),
        // The I²C address, baud rate and protocol, and whether settings are saved.
        0x33 | 0x39 | 0xa0 | 0x93 => (Command::Ignored, 1),
        // A large digit, a vertical bar, flow control, an LED, and an unusual baud rate.
        0x23 | 0x3d | 0x3a | 0x5a | 0xa4 => (Command::Ignored, 2),
        // A medium digit, and the two locks.
        0x6f | 0xca | 0xcb => (Command::Ignored, 3),
        // A horizontal bar, and a reset.
        0x7c | 0xfd => (Command::Ignored, 4),
        // What is saved for the next power-on: a serial number, outputs, the size, the colour,
        // glyphs and a screen.
        0xc4 => (Command::Ignored, 1),
        0x34 | 0xc3 | 0xd1 => (Command::Ignored, 2),
        0x82 | 0xd0 => (Command::Ignored, 3),
        0xc2 => (Command::Ignored, 9),
        0xc1 => (Command::Ignored, 10),
        0x40 => (Command::Ignored, size.cells()),
        _ => (Command::Ignored, 0),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Expecting {
    Text,
    Code,
    Argument,
    /// Text, unless it is a control character, which is taken for an output's number.
    TextOrOutput,
}

/// Sorts bytes into text and commands. Its outputs come a clock after the byte.
#[derive(DocumentedBlock, Defaults)]
pub(super) struct Commands {
    pub clock: Signal<In, Clock>,
    /// Give up the command under way.
    pub abandon: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    /// High for one clock: `latest` is text.
    pub text: Signal<Out, Bit>,
    /// High for one clock: `latest` is the code of `command`, or one of its arguments.
    pub part: Signal<Out, Bit>,
    pub command: Signal<Out, Command>,
    /// How many of its arguments are still to come.
    pub to_come: Signal<Out, Bits<8>>,
    /// The last two bytes.
    pub latest: Signal<Out, Bits<8>>,
    pub previous: Signal<Out, Bits<8>>,
    commands: Rom<Command>,
    lengths: Rom<Bits<8>>,
    expecting: Register<Expecting>,
    current: Register<Command>,
    remaining: Register<Bits<8>>,
    newer: Register<Bits<8>>,
    older: Register<Bits<8>>,
    got_text: Register<Bit>,
    got_part: Register<Bit>,
}

impl Commands {
    pub fn new(size: Size) -> Self {
        let meanings = || (0..=u8::MAX).map(|code| meaning(code, size));
        let most = meanings().fold(0, |most, (_, length)| length.max(most));
        with_defaults!(Commands {
            commands: Rom::new(meanings().map(|(command, _)| command)),
            lengths: Rom::new(meanings().map(|(_, length)| length.to_bits())),
            remaining: Register::up_to(most as u64),
        })
    }
}

impl Logic for Commands {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, got_text, got_part);
        dff_setup!(self, clock, expecting, current, remaining, newer, older);
        self.commands.address.next = bit_cast::<16, 8>(self.data.val());
        self.lengths.address.next = bit_cast::<16, 8>(self.data.val());

        self.got_text.d.next = false;
        self.got_part.d.next = false;
        if self.abandon.val() {
            self.expecting.d.next = Expecting::Text;
        } else if self.valid.val() {
            self.newer.d.next = self.data.val();
            self.older.d.next = self.newer.q.val();
            if self.expecting.q.val() == Expecting::Code {
                self.current.d.next = self.commands.data.val();
                self.remaining.d.next = self.lengths.data.val();
                self.got_part.d.next = true;
            } else if self.expecting.q.val() == Expecting::Argument {
                self.remaining.d.next = self.remaining.q.val() - 1;
                self.got_part.d.next = true;
            } else if self.data.val() == 0xfe {
                self.expecting.d.next = Expecting::Code;
            } else {
                self.got_text.d.next =
                    self.expecting.q.val() == Expecting::Text || self.data.val() >= 0x20;
                self.expecting.d.next = Expecting::Text;
            }
        } else if self.got_part.q.val() {
            if self.remaining.q.val() != 0 {
                self.expecting.d.next = Expecting::Argument;
            } else if self.current.q.val() == Command::SetOutput {
                self.expecting.d.next = Expecting::TextOrOutput;
            } else {
                self.expecting.d.next = Expecting::Text;
            }
        }

        self.text.next = self.got_text.q.val();
        self.part.next = self.got_part.q.val();
        self.command.next = self.current.q.val();
        self.to_come.next = self.remaining.q.val();
        self.latest.next = self.newer.q.val();
        self.previous.next = self.older.q.val();
    }
}
