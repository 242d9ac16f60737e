//! Carries out each pulse, and charges its word with what is odd about it.

use super::{Reader, Step, Word};
use crate::cause::oddity::{self, Oddity};
use crate::cause::tape::Strobe;
use crate::cause::trial::Trial;
use crate::instruction::Instruction;
use crate::lcd::bus::Pulse;
use crate::lcd::controller::{BUSY_FLAG, Half};
use crate::lcd::judge::Judge;
use crate::pins::{HIGH_NIBBLE, RS, RW};
use crate::{DataWires, Time};

/// Text that stays this long has been seen.
const GLANCE: Time = Time::from_ms(100);

impl Reader {
    pub(super) fn receive(
        &mut self,
        strobe: Strobe,
        trial: &Trial,
        judge: &mut Judge,
    ) -> Option<Step> {
        let (pulse, half) = (strobe.pulse, self.controller.first_half);
        let needed = RS | RW | if pulse.read { 0 } else { HIGH_NIBBLE };
        let needed = needed
            | if pulse.rs && !pulse.read {
                trial.low_wires
            } else {
                0
            };
        self.has_bad_wire |= strobe.is_restless || strobe.undefined & needed != 0;

        let transfer = self.controller.receive(pulse, judge);
        if self.controller.first_half.is_some() {
            return None;
        }
        let word = Word {
            rs: pulse.rs,
            byte: half.map_or(pulse.data, |half| half.pulse.data & 0xf0 | pulse.data >> 4),
            came_in_halves: half.is_some(),
        };
        let mut charge = Oddity {
            hard: half.map_or(0, |half| self.oddity_of_halves(half, pulse)),
            soft: 0,
        };
        if pulse.read && strobe.undefined & HIGH_NIBBLE == 0 && self.is_false_read(word, trial) {
            charge.hard += oddity::FALSE_READ;
        }
        let Some(transfer) = transfer else {
            self.has_polled = true;
            self.charge(word, charge);
            return None;
        };

        let (word, instruction) = match transfer.instruction {
            Instruction::Read => (word, Instruction::Read),
            _ => {
                let byte = trial.rewrite(word, &mut self.controller.registers)?;
                (Word { byte, ..word }, Instruction::decode(word.rs, byte))
            }
        };
        if transfer.lost && !strobe.is_added {
            charge.hard += oddity::LOST;
            if !word.rs && instruction != Instruction::Nothing {
                charge.hard += self.oddity_of_instruction(word, trial);
            }
            self.charge(word, charge);
            return None;
        }
        let state = &self.controller.registers;
        let step = Step {
            span: [half.map_or(pulse, |half| half.pulse).fall, pulse.fall],
            word,
            instruction,
            address: (!state.in_cgram).then_some(state.address),
            follows_poll: std::mem::take(&mut self.has_polled),
        };
        self.execute(step, charge, trial, judge);
        Some(step)
    }

    fn execute(&mut self, step: Step, mut charge: Oddity<u8>, trial: &Trial, judge: &mut Judge) {
        let (setup, now, word) = (&trial.setup, step.span[1], step.word);
        let state = &self.controller.registers;
        let blanks = matches!(
            step.instruction,
            Instruction::Clear | Instruction::DisplayControl(_)
        );
        if blanks || now - self.last_look >= GLANCE {
            self.last_look = now;
            if state.shows_text(setup.glass) {
                self.seen = Some(state.clone());
            }
        }
        let runs_backwards = oddity::runs_backwards(state);
        let may_hide = self.knows_address && oddity::may_hide_text(state, setup);
        match (step.instruction, step.address) {
            (Instruction::Write(code), Some(_)) => {
                let character = self.take_character(code, trial);
                charge.hard += character.hard;
                charge.soft += character.soft;
            }
            (Instruction::Write(row), None) => {
                self.glyphs |= if state.function.tall_font {
                    0b11 << (state.address / 16 * 2)
                } else {
                    1 << (state.address / 8)
                };
                charge.hard += oddity::of_glyph_row(row);
            }
            (Instruction::Read, _) => {}
            _ => {
                charge.hard += self.oddity_of_instruction(word, trial);
                self.knows_address |= matches!(word.byte, 0x01..=0x03 | 0x40..);
            }
        }
        if let Instruction::FunctionSet(function) = step.instruction {
            let has_eight = setup.data_wires == DataWires::Eight;
            self.is_set_up |= has_eight || function.four_bit;
            self.has_start_up |= word.byte & 0b11 == 0 && (has_eight || word.came_in_halves);
        } else if !self.is_set_up {
            charge.hard += oddity::PREMATURE;
        }

        self.controller.execute(now, step.instruction, judge);
        let state = &self.controller.registers;
        self.is_started |= self.has_start_up
            && state.control.on
            && matches!(step.instruction, Instruction::DisplayControl(_));
        self.in_the_dark.take_if(|_| state.control.on);
        if let (Instruction::Write(0x21..), Some(address)) = (step.instruction, step.address)
            && may_hide
            && (runs_backwards || !state.shows(address, setup.glass))
        {
            charge.hard += oddity::HIDDEN;
        }
        self.writes += usize::from(step.instruction != Instruction::Read);
        self.last_instruction = step.instruction;
        self.charge(word, charge);
    }

    fn take_character(&mut self, code: u8, trial: &Trial) -> Oddity<u8> {
        let continues_utf8 = self.utf8_left > 0 && code.leading_ones() == 1;
        self.utf8_left = match continues_utf8 {
            true => self.utf8_left - 1,
            false if matches!(code, 0xc2..=0xf4) => code.leading_ones() - 1,
            false => 0,
        };
        self.has_text = true;
        if code.is_ascii_graphic() && self.ascii >> code & 1 == 0 {
            self.ascii |= 1 << code;
            self.in_the_dark = self.in_the_dark.map(|sum| sum + oddity::IN_THE_DARK);
        }
        match continues_utf8 || !self.knows_address && code < b' ' {
            true => Oddity::default(),
            false => oddity::of_character(code, self.glyphs, &trial.setup),
        }
    }

    fn oddity_of_instruction(&self, word: Word, trial: &Trial) -> u8 {
        let is_whole = word.came_in_halves || trial.setup.data_wires == DataWires::Eight;
        let state = &self.controller.registers;
        let is_idle_home = word.byte == 0x02 && !self.has_text;
        let abandons_glyph = matches!(self.last_instruction, Instruction::CgramAddress(_));
        oddity::of_instruction(word.byte, is_whole, state, &trial.setup)
            + 3 * u8::from(abandons_glyph)
            + u8::from(is_idle_home)
    }

    fn oddity_of_halves(&self, first: Half, second: Pulse) -> u8 {
        let slipped = (first.pulse.rs, first.pulse.read) != (second.rs, second.read);
        let off_beat = second.fall - first.pulse.fall > self.last_pause.scaled(4, 1)
            && self.last_pause > Time::ZERO;
        u8::from(slipped) * oddity::SLIP + u8::from(off_beat) * oddity::OFF_BEAT
    }

    /// A test bench's answers to polls may be anything, so those count only where polls are rare.
    fn is_false_read(&self, word: Word, trial: &Trial) -> bool {
        let state = &self.controller.registers;
        let knows_memory = self.has_start_up || !trial.has_unknown_past;
        match (word.byte, word.rs) {
            (0xff, _) => false,
            (byte, true) => byte != state.data && knows_memory || state.data_is_stale,
            (0, false) => false,
            (byte, false) => trial.rarely_reads && (byte & !BUSY_FLAG).abs_diff(state.address) > 1,
        }
    }

    fn charge(&mut self, word: Word, charge: Oddity<u8>) {
        let charged = &mut self.charged[usize::from(word.rs) << 8 | usize::from(word.byte)];
        self.oddity.hard += u32::from(charge.hard.saturating_sub(charged.hard));
        self.oddity.soft += u32::from(charge.soft.saturating_sub(charged.soft));
        charged.hard = charged.hard.max(charge.hard);
        charged.soft = charged.soft.max(charge.soft);
    }
}
