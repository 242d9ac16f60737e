use std::time::Duration;

use rust_hdl::prelude::*;

use super::controller::Controller;
use super::pacer::{Pace, Wait};
use super::ports::WordSource;
use crate::blocks::{Optional, Tick, Timer, optional};
use crate::config::{LcdConfig, Script};
use crate::hdl::{Register, Rom};

/// Sends a [`Script`] from a ROM, once or in a loop.
#[derive(DocumentedBlock, Defaults)]
pub struct ScriptPlayer {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Stay at the first word. Feed it [`Controller::starting`].
    pub rewind: Signal<In, Bit>,
    /// Go on. It may fall only in the clock after a word has passed.
    pub run: Signal<In, Bit>,
    pub words: WordSource,
    /// How many words have passed since the script began.
    pub sent: Signal<Out, Bits<16>>,
    /// The last word has passed.
    pub ended: Signal<Out, Bit>,
    position: Register<Bits<16>>,
    /// From the top bit: the end mark, RS, and the byte.
    rom: Rom<Bits<10>>,
    pause_rom: Optional<Rom<Bits<32>>>,
    pause_timer: Optional<Timer>,
    going: Signal<Local, Bit>,
    to_start: Signal<Local, Bit>,
    repeats: Constant<Bit>,
}

impl ScriptPlayer {
    pub fn new(config: &LcdConfig, script: &Script) -> Self {
        const END_MARK: u64 = 1 << 9;
        let words = script
            .words
            .iter()
            .map(|word| word.packed())
            .chain([END_MARK]);
        let pauses = script
            .pauses
            .iter()
            .map(|&pause| Tick::count(config.clock, pause));
        let longest = pauses.clone().max().unwrap_or(0);
        with_defaults!(ScriptPlayer {
            position: Register::up_to(script.words.len() as u64),
            rom: Rom::new(words.map(bits)).listing(script.words.iter().copied().enumerate()),
            pause_rom: optional(longest > 0, || Rom::new(pauses.map(ToBits::to_bits))),
            pause_timer: optional(longest > 0, || Timer::up_to(longest)),
            repeats: Constant::new(script.repeats),
        })
    }

    /// The most time from configuration until `script` has been played once.
    pub(crate) fn playing_time(config: &LcdConfig, script: &Script) -> Duration {
        let words = script
            .words
            .iter()
            .map(|&word| Pace(config).word_time(Wait::after(word)));
        let pauses = script.pauses.iter().copied();
        Controller::start_up_time(config) + words.chain(pauses).sum::<Duration>()
    }
}

impl Logic for ScriptPlayer {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, position);
        self.rom.address.next = self.position.q.val();
        self.sent.next = self.position.q.val();
        self.ended.next = self.rom.data.val().get_bit(9);
        self.words.rs.next = self.rom.data.val().get_bit(8);
        self.words.data.next = bit_cast::<8, 10>(self.rom.data.val());

        self.going.next = self.run.val();
        if let Some(pause_timer) = &mut self.pause_timer {
            self.going.next = self.run.val() && pause_timer.done.val();
        }
        self.words.valid.next = self.going.val() && !self.ended.val();
        self.to_start.next =
            self.rewind.val() || (self.repeats.val() && self.ended.val() && self.going.val());
        if self.to_start.val() {
            self.position.d.next = 0.into();
        } else if self.words.ready.val() {
            self.position.d.next = self.position.q.val() + 1;
        }

        if let Some(pause_timer) = &mut self.pause_timer
            && let Some(pause_rom) = &mut self.pause_rom
        {
            pause_rom.address.next = self.position.q.val();
            pause_timer.clock.next = self.clock.val();
            pause_timer.tick.next = self.tick.val();
            pause_timer.length.next = pause_rom.data.val();
            pause_timer.restart.next = self.to_start.val() || self.words.ready.val();
        }
    }
}
