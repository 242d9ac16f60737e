use std::time::Duration;

use rust_hdl::prelude::*;

use super::pacer::{Pace, Wait};
use super::ports::WordSource;
use crate::blocks::constant;
use crate::config::{Init, LcdConfig};
use crate::hd44780::{BusWidth, Word};
use crate::hdl::{Register, Rom};

/// The ways of starting the display.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Routine {
    /// From any state, to a blank display.
    Full,
    /// From the chip's own power-on reset, to a blank display.
    Short,
    /// From any state, without blanking a display that was well.
    Heal,
}

#[derive(Clone, Copy)]
struct Step {
    wait: Wait,
    /// `None` ends a routine.
    word: Option<Word>,
    one_pulse: bool,
}

impl Routine {
    fn steps(self, config: &LcdConfig) -> Vec<Step> {
        let function_set = |bus| Word::function_set(bus, config.size.has_two_lines());
        let mut steps = Vec::new();
        let mut wait = if self == Self::Heal {
            Wait::Wake
        } else {
            Wait::PowerOn
        };
        let mut send = |word, one_pulse, then| {
            steps.push(Step {
                wait: std::mem::replace(&mut wait, then),
                word,
                one_pulse,
            });
        };

        // Three requests for 8 bits get there from 8-bit mode, and from either nibble of a byte.
        if self != Self::Short {
            for then in [Wait::FirstWake, Wait::Wake, Wait::Wake] {
                send(Some(function_set(BusWidth::Eight)), true, then);
            }
        }
        if config.bus == BusWidth::Four {
            send(Some(function_set(BusWidth::Four)), true, Wait::Wake);
        }

        let mut words = vec![function_set(config.bus), Word::display_on(config.cursor)];
        let blank_or_unshift = if self == Self::Heal {
            Word::HOME
        } else {
            Word::CLEAR
        };
        words.extend([blank_or_unshift, Word::LEFT_TO_RIGHT]);
        if !config.glyphs.is_empty() {
            words.push(Word::set_cgram_address(0));
            words.extend(
                config
                    .glyphs
                    .iter()
                    .flat_map(|glyph| glyph.rows)
                    .map(Word::data),
            );
            // Or the text that follows would go into CGRAM too.
            words.push(Word::set_ddram_address(0));
        }
        for word in words {
            send(Some(word), false, Wait::after(word));
        }
        send(None, false, Wait::Ordinary);
        steps
    }

    /// The most time that it takes.
    pub(super) fn time(self, config: &LcdConfig) -> Duration {
        self.steps(config)
            .iter()
            .map(|step| Pace(config).word_time(step.wait))
            .sum()
    }
}

/// The datasheet's start-up as a stream of words: 3, 3, 3, 2, then function set, display on,
/// clear and entry mode, then any glyphs.
///
/// It runs once by itself. It only names the wait that each word needs; its user does the waiting.
#[derive(LogicBlock)]
pub struct StartUp {
    pub clock: Signal<In, Clock>,
    /// Go back to the first word of the full start-up. Not while a word is on the bus.
    pub restart: Signal<In, Bit>,
    /// The same for the start-up that does not clear, if the configuration heals.
    pub heal: Signal<In, Bit>,
    /// `valid` is low once the start-up is over.
    pub words: WordSource,
    /// What must pass before this word, or before the first one after the start-up.
    pub needed: Signal<Out, Wait>,
    /// For [`Bus::one_pulse`](super::Bus::one_pulse).
    pub one_pulse: Signal<Out, Bit>,
    step: Register<Bits<16>>,
    /// From the top bit: valid, one pulse, RS, and the byte.
    word_rom: Rom<Bits<11>>,
    wait_rom: Rom<Wait>,
    full_entry: Constant<Bits<16>>,
    heal_entry: Constant<Bits<16>>,
}

impl StartUp {
    pub fn new(config: &LcdConfig) -> Self {
        // The routines follow one another in the ROM, and the first runs after configuration.
        let mut steps = Vec::new();
        let mut append = |routine: Routine| {
            let entry = steps.len();
            steps.extend(routine.steps(config));
            entry
        };
        if config.init == Init::Short {
            append(Routine::Short);
        }
        let full_entry = append(Routine::Full);
        let heal_entry = config.heal.map_or(full_entry, |_| append(Routine::Heal));

        let packed = |step: &Step| match step.word {
            Some(word) => bits(1 << 10 | u64::from(step.one_pulse) << 9 | word.packed()),
            None => bits(0),
        };
        Self {
            clock: Signal::default(),
            restart: Signal::default(),
            heal: Signal::default(),
            words: WordSource::default(),
            needed: Signal::default(),
            one_pulse: Signal::default(),
            step: Register::up_to(steps.len() as u64 - 1),
            word_rom: Rom::new(steps.iter().map(packed)),
            wait_rom: Rom::new(steps.iter().map(|step| step.wait)),
            full_entry: constant(full_entry),
            heal_entry: constant(heal_entry),
        }
    }
}

impl Logic for StartUp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step);
        self.word_rom.address.next = self.step.q.val();
        self.wait_rom.address.next = self.step.q.val();
        self.words.valid.next = self.word_rom.data.val().get_bit(10);
        self.one_pulse.next = self.word_rom.data.val().get_bit(9);
        self.words.rs.next = self.word_rom.data.val().get_bit(8);
        self.words.data.next = bit_cast::<8, 11>(self.word_rom.data.val());
        self.needed.next = self.wait_rom.data.val();

        if self.restart.val() {
            self.step.d.next = self.full_entry.val();
        } else if self.heal.val() {
            self.step.d.next = self.heal_entry.val();
        } else if self.words.valid.val() && self.words.ready.val() {
            self.step.d.next = self.step.q.val() + 1;
        }
    }
}
