//! `script`: the user's own words, at full speed or one to a press.

use rust_hdl::prelude::*;

use super::{Built, Request, hello};
use crate::blocks::{Debouncer, Metronome, Synchronizer};
use crate::config::file::TextFile;
use crate::config::{ConfigError, LcdConfig, Script};
use crate::hdl::{Port, Register, Shell};
use crate::lcd::{Controller, LcdPort, ScriptPlayer, WordSource};

/// Sends one word for each press of BTN1, and shows how many have gone on the LEDs.
#[derive(LogicBlock)]
struct Stepper {
    clock: Signal<In, Clock>,
    buttons: Signal<In, Bits<4>>,
    leds: Signal<Out, Bits<4>>,
    lcd: LcdPort,
    reset: Synchronizer<Bit>,
    sampler: Metronome,
    button: Debouncer,
    word_due: Register<Bit>,
    shown: Register<Bits<4>>,
    player: ScriptPlayer,
    controller: Controller,
}

impl Stepper {
    fn new(config: &LcdConfig, script: &Script) -> Self {
        Self {
            clock: Signal::default(),
            buttons: Signal::default(),
            leds: Signal::default(),
            lcd: LcdPort::default(),
            reset: Synchronizer::default(),
            sampler: Debouncer::sampler(config.clock),
            button: Debouncer::default(),
            word_due: Register::default(),
            shown: Register::default(),
            player: ScriptPlayer::new(config, script),
            controller: Controller::for_script(config, script),
        }
    }
}

impl Logic for Stepper {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self, clock, reset, sampler, button, shown, player, controller
        );
        dff_setup!(self, clock, word_due);
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.controller.reset.next = self.reset.level.val();
        self.sampler.tick.next = self.controller.tick.val();
        self.sampler.restart.next = false;
        self.button.sample.next = self.sampler.beat.val();
        self.button.raw.next = self.buttons.val().get_bit(1);

        if self.controller.starting.val() || self.controller.words.ready.val() {
            self.word_due.d.next = false;
        } else if self.button.rising.val() {
            self.word_due.d.next = true;
        }
        self.player.tick.next = self.controller.tick.val();
        self.player.rewind.next = self.controller.starting.val();
        self.player.run.next = self.word_due.q.val();
        self.shown.d.next = bit_cast::<4, 16>(self.player.sent.val());
        self.leds.next = self.shown.q.val();
        WordSource::join(&mut self.player.words, &mut self.controller.words);
        LcdPort::link(&mut self.lcd, &mut self.controller.lcd);
    }
}

pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    let Request { options, lcd, pins } = request;
    let missing = || ConfigError::new("script", "name the words to play with --script FILE");
    let file = TextFile::read(options.script.as_deref().ok_or_else(missing)?)?;
    let script = Script {
        repeats: options.repeat,
        ..Script::from_file(&file, lcd)?
    };
    if !options.step {
        return Ok(hello::playing(request, &script));
    }
    let top = Shell::new(Stepper::new(lcd, &script), Port::clock(), |top| {
        &mut top.clock
    })
    .input(
        Port::buttons("BTN0 starts again; BTN1 sends a word"),
        |top| &mut top.buttons,
    )
    .output(Port::leds("the number of the last word sent"), |top| {
        &mut top.leds
    })
    .lcd(lcd, pins, |top| &mut top.lcd);
    Ok(top.finish().into())
}
