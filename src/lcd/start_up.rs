use rust_hdl::prelude::*;

use super::pacer::Wait;
use super::ports::WordSource;
use super::routine::{Routine, Step};
use super::shift_order::shift_order;
use crate::blocks::constant;
use crate::config::{Init, LcdConfig};
use crate::hd44780::Word;
use crate::hdl::{Register, Rom};

const WHY_SHIFTED: &str = "The words are listed in the order in which they are sent. Their addresses \
    are the states of a shift register with feedback, which steps through them all with no adder.";

/// A [`Step`]'s word, as the ROM holds it.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Entry {
    byte: Bits<8>,
    rs: Bit,
    one_pulse: Bit,
    /// Low at the end of a routine.
    valid: Bit,
}

impl Entry {
    fn of(step: &Step) -> Self {
        step.word.map_or_else(Self::default, |word| Self {
            byte: word.byte.to_bits(),
            rs: word.rs,
            one_pulse: step.one_pulse,
            valid: true,
        })
    }
}

/// The datasheet's start-up as a stream of words: 3, 3, 3, 2, then function set, display on,
/// clear and entry mode, then any glyphs.
///
/// It runs once by itself. It only names the wait that each word needs; its user does the waiting.
#[derive(DocumentedBlock, Defaults)]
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
    word_rom: Rom<Entry>,
    wait_rom: Rom<Wait>,
    full_entry: Constant<Bits<16>>,
    heal_entry: Constant<Bits<16>>,
    /// The bit that each step shifts in, if the step is a shift register.
    feedback: Rom<Bit>,
    shifts: Constant<Bit>,
}

impl StartUp {
    pub fn new(config: &LcdConfig) -> Self {
        Self::ending_with(config, &[])
    }

    /// Text in the start-up: the ROM goes on with `text`, which then needs no counter of its own.
    pub(super) fn ending_with(config: &LcdConfig, text: &[Word]) -> Self {
        // The routines follow one another in the ROM, and the first runs after configuration.
        let mut steps = Vec::new();
        let mut append = |routine: Routine| {
            let start = steps.len();
            steps.extend(routine.steps(config, text));
            start
        };
        if config.init == Init::Short {
            append(Routine::Short);
        }
        let full_start = append(Routine::Full);
        let heal_start = config.heal.map_or(full_start, |_| append(Routine::Heal));

        let depth = steps.len().next_power_of_two();
        let shifts = !text.is_empty();
        let mut addresses = match shifts {
            true => shift_order(depth),
            false => (0..depth).collect(),
        };
        // The last routine ends by coming round to zero. With the usual eight words, counted in
        // binary, "not over yet" is then simply the top bit.
        addresses.rotate_right(steps.len() - 1);

        let end = steps[steps.len() - 1];
        let mut table = vec![end; depth];
        let mut shifted_in = vec![false; depth];
        for (turn, &address) in addresses.iter().enumerate() {
            table[address] = steps.get(turn).copied().unwrap_or(end);
            shifted_in[address] = addresses[(turn + 1) % depth] % 2 == 1;
        }
        let words = (addresses.iter().zip(&steps)).filter_map(|(&at, step)| Some((at, step.word?)));
        with_defaults!(StartUp {
            step: Register::up_to(depth as u64 - 1).starting_at(addresses[0].to_bits()),
            word_rom: Rom::new(table.iter().map(Entry::of))
                .listing(words)
                .explained(shifts.then_some(WHY_SHIFTED)),
            wait_rom: Rom::new(table.iter().map(|step| step.wait)),
            full_entry: constant(addresses[full_start]),
            heal_entry: constant(addresses[heal_start]),
            feedback: Rom::new(shifted_in),
            shifts: Constant::new(shifts),
        })
    }
}

impl Logic for StartUp {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, step);
        self.word_rom.address.next = self.step.q.val();
        self.feedback.address.next = self.step.q.val();
        self.wait_rom.address.next = self.step.q.val();
        self.words.valid.next = self.word_rom.data.val().valid;
        self.one_pulse.next = self.word_rom.data.val().one_pulse;
        self.words.rs.next = self.word_rom.data.val().rs;
        self.words.data.next = self.word_rom.data.val().byte;
        self.needed.next = self.wait_rom.data.val();

        if self.restart.val() {
            self.step.d.next = self.full_entry.val();
        } else if self.heal.val() {
            self.step.d.next = self.heal_entry.val();
        } else if self.words.ready.val() {
            if self.shifts.val() {
                self.step.d.next =
                    (self.step.q.val() << 1).replace_bit(0, self.feedback.data.val());
            } else {
                self.step.d.next = self.step.q.val() + 1;
            }
        }
    }
}
