//! `scroller`: long text, moving across the display in a loop.

mod shifting;
mod sliding;

use std::time::Duration;

use rust_hdl::prelude::*;

use self::shifting::Shifting;
use self::sliding::Sliding;
use super::{Built, Request};
use crate::blocks::{Metronome, Optional, Synchronizer, Tick, optional};
use crate::config::{ConfigError, LcdConfig};
use crate::hdl::{Port, Register, Shell};
use crate::lcd::{Controller, LcdPort, Pace, Wait, WordSource};

const LONGEST_ROW: usize = 1000;

/// The blank cells between the text's end and its next beginning.
const GAP: usize = 4;

/// The rows as loops of one length, one for each row of the display.
struct Loops {
    rows: Vec<Vec<u8>>,
    length: usize,
}

impl Loops {
    fn new(config: &LcdConfig, text: &[impl AsRef<str>]) -> Result<Self, ConfigError> {
        let rows = config.encode_rows(text, LONGEST_ROW)?;
        Ok(Self {
            length: rows.iter().map(Vec::len).max().unwrap_or(0) + GAP,
            rows,
        })
    }

    fn code(&self, row: usize, index: usize) -> u8 {
        self.rows
            .get(row)
            .and_then(|codes| codes.get(index % self.length))
            .copied()
            .unwrap_or(b' ')
    }
}

#[derive(DocumentedBlock, Defaults)]
struct Scroller {
    clock: Signal<In, Clock>,
    buttons: Signal<In, Bits<4>>,
    lcd: LcdPort,
    reset: Synchronizer<Bit>,
    stepper: Metronome,
    /// From a reset to the end of its start-up. A start-up that only heals leaves the text be.
    rewinding: Register<Bit>,
    was_starting: Register<Bit>,
    shifting: Optional<Shifting>,
    sliding: Optional<Sliding>,
    controller: Controller,
}

impl Logic for Scroller {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(
            self,
            clock,
            reset,
            stepper,
            rewinding,
            was_starting,
            controller
        );
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.controller.reset.next = self.reset.level.val();
        self.was_starting.d.next = self.controller.starting.val();
        self.rewinding.d.next = self.reset.level.val()
            || (self.rewinding.q.val()
                && (self.controller.starting.val() || !self.was_starting.q.val()));
        self.stepper.tick.next = self.controller.tick.val();
        self.stepper.restart.next = self.rewinding.q.val();
        if let Some(shifting) = &mut self.shifting {
            shifting.clock.next = self.clock.val();
            shifting.rewind.next = self.controller.starting.val();
            shifting.step.next = self.stepper.beat.val();
            WordSource::join(&mut shifting.words, &mut self.controller.words);
        }
        if let Some(sliding) = &mut self.sliding {
            sliding.clock.next = self.clock.val();
            sliding.tick.next = self.controller.tick.val();
            sliding.forget.next = self.controller.starting.val();
            sliding.rewind.next = self.rewinding.q.val();
            sliding.step.next = self.stepper.beat.val();
            WordSource::join(&mut sliding.words, &mut self.controller.words);
        }
        LcdPort::link(&mut self.lcd, &mut self.controller.lcd);
    }
}

pub(super) fn build(Request { options, lcd, .. }: &Request) -> Result<Built, ConfigError> {
    let loops = match &options.text[..] {
        [] => Loops::new(
            lcd,
            &["Hello World! This text is longer than the display that shows it."],
        ),
        rows => Loops::new(lcd, rows),
    }?;
    // Healing needs the refresher.
    let shifts = Shifting::suits(lcd.size) && lcd.heal.is_none();
    let step_time = options.step_time.unwrap_or(Duration::from_millis(300));
    let words = if shifts {
        Shifting::WORDS_A_STEP
    } else {
        lcd.size.cells() + lcd.size.rows()
    };
    let needed = Pace(lcd).word_time(Wait::Ordinary) * words as u32;
    if step_time < needed {
        let cause = format!("{step_time:?} is less than the {needed:?} that a step takes to draw");
        return Err(ConfigError::new("--step-time", cause));
    }

    let scroller = with_defaults!(Scroller {
        stepper: Metronome::new(Tick::count(lcd.clock, step_time)),
        rewinding: Register::new(true),
        shifting: optional(shifts, || Shifting::new(lcd.size, &loops)),
        sliding: optional(!shifts, || Sliding::new(lcd, &loops)),
        controller: Controller::for_text(lcd),
    });
    let top = Shell::new(scroller, Port::clock(), |top| &mut top.clock)
        .input(Port::restart("BTN0 starts it again"), |top| {
            &mut top.buttons
        })
        .display(lcd, |top| &mut top.lcd);
    Ok(top.finish().into())
}
