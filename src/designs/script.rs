//! `script`: the user's own words, at full speed or one to a press.

use std::path::PathBuf;

use rust_hdl::prelude::*;

use super::{Built, Request};
use crate::blocks::{Debouncer, Metronome, Optional, Synchronizer, optional};
use crate::config::file::TextFile;
use crate::config::{ConfigError, LcdConfig, Script};
use crate::hdl::{Port, Register, Role, Shell};
use crate::lcd::{Controller, LcdPort, ScriptPlayer, WordSource};

/// Lets one word go for each press of a button.
#[derive(DocumentedBlock, Defaults)]
struct Stepper {
    clock: Signal<In, Clock>,
    tick: Signal<In, Bit>,
    raw_button: Signal<In, Bit>,
    served: Signal<In, Bit>,
    run: Signal<Out, Bit>,
    sampler: Metronome,
    button: Debouncer,
    word_due: Register<Bit>,
}

impl Stepper {
    fn new(config: &LcdConfig) -> Self {
        with_defaults!(Stepper {
            sampler: Debouncer::sampler(config.clock),
        })
    }
}

impl Logic for Stepper {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, sampler, button, word_due);
        self.sampler.tick.next = self.tick.val();
        self.sampler.restart.next = false;
        self.button.sample.next = self.sampler.beat.val();
        self.button.raw.next = self.raw_button.val();
        self.word_due.d.next =
            !self.served.val() && (self.word_due.q.val() || self.button.rising.val());
        self.run.next = self.word_due.q.val();
    }
}

#[derive(DocumentedBlock, Defaults)]
struct Scripted {
    clock: Signal<In, Clock>,
    buttons: Signal<In, Bits<4>>,
    leds: Signal<Out, Bits<4>>,
    lcd: LcdPort,
    reset: Synchronizer<Bit>,
    stepper: Optional<Stepper>,
    shown: Register<Bits<4>>,
    player: ScriptPlayer,
    controller: Controller,
}

impl Logic for Scripted {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reset, shown, player, controller);
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.controller.reset.next = self.reset.level.val();
        self.player.tick.next = self.controller.tick.val();
        self.player.rewind.next = self.controller.starting.val();
        self.player.run.next = true;
        if let Some(stepper) = &mut self.stepper {
            stepper.clock.next = self.clock.val();
            stepper.tick.next = self.controller.tick.val();
            stepper.raw_button.next = self.buttons.val().get_bit(1);
            stepper.served.next =
                self.controller.starting.val() || self.controller.words.ready.val();
            self.player.run.next = stepper.run.val();
        }
        self.shown.d.next = bit_cast::<4, 16>(self.player.sent.val());
        self.leds.next = self.shown.q.val();
        WordSource::join(&mut self.player.words, &mut self.controller.words);
        LcdPort::link(&mut self.lcd, &mut self.controller.lcd);
    }
}

#[derive(clap::Args)]
pub(super) struct Own {
    /// The words to play: hexadecimal as for $readmemh, "text", and `wait 500ms`
    #[arg(long, value_name = "FILE")]
    script: Option<PathBuf>,
    /// Send one word of the script for each press of BTN1
    #[arg(long)]
    step: bool,
    /// Repeat the script for ever
    #[arg(long = "loop")]
    repeat: bool,
}

pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    let (lcd, options): (_, Own) = (&request.lcd, request.own()?);
    let missing = || ConfigError::new("script", "name the words to play with --script FILE");
    let file = TextFile::read(request.disk, options.script.as_deref().ok_or_else(missing)?)?;
    let script = Script {
        repeats: options.repeat,
        ..Script::from_file(&file, lcd)?
    };
    let scripted = with_defaults!(Scripted {
        stepper: optional(options.step, || Stepper::new(lcd)),
        player: ScriptPlayer::new(lcd, &script),
        controller: Controller::for_script(lcd, &script),
    });
    let buttons = match options.step {
        true => Port::of(Role::Buttons, 4, "BTN0 starts it again; BTN1 sends a word").needing(2),
        false => Port::restart("BTN0 starts it again"),
    };
    let mut shell = Shell::new(scripted, Port::clock(), |top| &mut top.clock)
        .input(buttons, |top| &mut top.buttons);
    if options.step {
        shell = shell.output(
            Port::of(Role::Leds, 4, "the number of the last word sent").needing(0),
            |top| &mut top.leds,
        );
    }
    let top = shell.display(lcd, |top| &mut top.lcd).finish();
    Ok(Built {
        script_time: ScriptPlayer::playing_time(lcd, &script),
        ..top.into()
    })
}
