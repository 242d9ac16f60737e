//! `hello`: fixed text, written once.

use rust_hdl::prelude::*;

use super::{Built, Request};
use crate::blocks::Synchronizer;
use crate::config::{ConfigError, LcdConfig, Script};
use crate::hd44780::Size;
use crate::hdl::{Port, Shell};
use crate::lcd::{Controller, LcdPort, ScriptPlayer, WordSource};

/// Plays a script after the start-up, and again after each press of BTN0.
#[derive(LogicBlock)]
pub struct Hello {
    pub clock: Signal<In, Clock>,
    pub buttons: Signal<In, Bits<4>>,
    pub lcd: LcdPort,
    /// Bounce needs no filter here: it only restarts the power-on wait a few times.
    reset: Synchronizer<Bit>,
    player: ScriptPlayer,
    controller: Controller,
}

impl Hello {
    pub fn new(config: &LcdConfig, script: &Script) -> Self {
        Self {
            clock: Signal::default(),
            buttons: Signal::default(),
            lcd: LcdPort::default(),
            reset: Synchronizer::default(),
            player: ScriptPlayer::new(config, script),
            controller: Controller::for_script(config, script),
        }
    }
}

impl Logic for Hello {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reset, player, controller);
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.controller.reset.next = self.reset.level.val();
        self.player.tick.next = self.controller.tick.val();
        self.player.rewind.next = self.controller.starting.val();
        self.player.run.next = true;
        WordSource::join(&mut self.player.words, &mut self.controller.words);
        LcdPort::link(&mut self.lcd, &mut self.controller.lcd);
    }
}

pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    let script = match &request.options.text[..] {
        [] => Script::text(&request.lcd, greeting(request.lcd.size)),
        rows => Script::text(&request.lcd, rows),
    }?;
    Ok(playing(request, &script))
}

/// This design, around any script.
pub(super) fn playing(request: &Request, script: &Script) -> Built {
    let top = Shell::new(Hello::new(&request.lcd, script), Port::clock(), |hello| {
        &mut hello.clock
    })
    .input(Port::buttons("BTN0 starts it again"), |hello| {
        &mut hello.buttons
    })
    .lcd(&request.lcd, &request.pins, |hello| &mut hello.lcd)
    .finish();
    Built {
        top,
        script_time: ScriptPlayer::playing_time(&request.lcd, script),
    }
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
