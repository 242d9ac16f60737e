//! `lcd-stream`: the controller behind a plain valid/ready port.

use rust_hdl::prelude::*;

use super::{Built, Request};
use crate::config::ConfigError;
use crate::hdl::{Port, Shell};
use crate::lcd::{Controller, LcdPort, WordLatch, WordSource};

/// A word passes in each clock in which `valid` and `ready` are both high. `ready` does not wait
/// for `valid`: it is high whenever the display has finished.
#[derive(DocumentedBlock, Defaults)]
struct LcdStream {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    valid: Signal<In, Bit>,
    rs: Signal<In, Bit>,
    data: Signal<In, Bits<8>>,
    ready: Signal<Out, Bit>,
    starting: Signal<Out, Bit>,
    lcd: LcdPort,
    latch: WordLatch,
    controller: Controller,
}

impl Logic for LcdStream {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, latch, controller);
        self.controller.reset.next = self.reset.val();
        self.ready.next = self.controller.idle.val() && !self.latch.words.valid.val();
        self.latch.load.next = self.valid.val() && self.ready.val();
        self.latch.rs.next = self.rs.val();
        self.latch.data.next = self.data.val();
        self.latch.flush.next = self.controller.starting.val();
        self.starting.next = self.controller.starting.val();
        WordSource::join(&mut self.latch.words, &mut self.controller.words);
        LcdPort::link(&mut self.lcd, &mut self.controller.lcd);
    }
}

pub(super) fn build(Request { lcd, .. }: &Request) -> Result<Built, ConfigError> {
    let core = with_defaults!(LcdStream {
        controller: Controller::new(lcd),
    });
    let ready = Port::new(
        "ready",
        1,
        "the word is taken at an edge where valid and ready are high",
    );
    let mut shell = Shell::new(core, Port::clock(), |core| &mut core.clock)
        .input(Port::reset("rst"), |core| &mut core.reset)
        .input(Port::new("valid", 1, "rs and data hold a word"), |core| {
            &mut core.valid
        })
        .output(ready, |core| &mut core.ready)
        .input(
            Port::new("rs", 1, "1 for a character, 0 for an instruction"),
            |core| &mut core.rs,
        )
        .input(
            Port::new("data", 8, "the character or instruction"),
            |core| &mut core.data,
        );
    if lcd.heal.is_some() {
        let purpose = "the display is being started again; afterwards, write it all afresh";
        shell = shell.output(Port::new("starting", 1, purpose), |core| &mut core.starting);
    }
    Ok(shell.display(lcd, |core| &mut core.lcd).finish().into())
}
