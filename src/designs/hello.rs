//! `hello`: fixed text, written once.

use rust_hdl::prelude::*;

use super::{Built, Request};
use crate::blocks::Synchronizer;
use crate::config::{ConfigError, LcdConfig, Script};
use crate::hd44780::Size;
use crate::hdl::{Port, Shell};
use crate::lcd::{Controller, LcdPort};

/// Shows fixed text after the start-up, and again after each press of BTN0.
#[derive(DocumentedBlock, Defaults)]
pub struct Hello {
    pub clock: Signal<In, Clock>,
    pub buttons: Signal<In, Bits<4>>,
    pub lcd: LcdPort,
    /// Bounce needs no filter here: it only restarts the power-on wait a few times.
    reset: Synchronizer<Bit>,
    controller: Controller,
}

impl Hello {
    pub fn new(config: &LcdConfig, rows: &[impl AsRef<str>]) -> Result<Self, ConfigError> {
        Ok(with_defaults!(Hello {
            controller: Controller::showing(config, &Script::text(config, rows)?.words),
        }))
    }
}

impl Logic for Hello {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reset, controller);
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.controller.reset.next = self.reset.level.val();
        // The text is in the start-up's own ROM, so nothing feeds the controller.
        self.controller.words.valid.next = false;
        self.controller.words.rs.next = false;
        self.controller.words.data.next = 0.into();
        LcdPort::link(&mut self.lcd, &mut self.controller.lcd);
    }
}

pub(super) fn build(Request { options, lcd, .. }: &Request) -> Result<Built, ConfigError> {
    let hello = match &options.text[..] {
        [] => Hello::new(lcd, greeting(lcd.size)),
        rows => Hello::new(lcd, rows),
    }?;
    let top = Shell::new(hello, Port::clock(), |hello| &mut hello.clock)
        .input(Port::restart("BTN0 starts it again"), |hello| {
            &mut hello.buttons
        })
        .display(lcd, |hello| &mut hello.lcd);
    Ok(top.finish().into())
}

/// As much of the greeting as fits.
fn greeting(size: Size) -> &'static [&'static str] {
    match (size.columns(), size.rows()) {
        (8, 1) => &["Hello!"],
        (8, _) => &["Hello", "World!"],
        (_, 1) => &["Hello World!"],
        _ => &["Hello World!", "Using FPGA"],
    }
}
