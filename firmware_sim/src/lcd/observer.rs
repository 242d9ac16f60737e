//! Gathers the evidence for the diagnoses while the display runs.

use super::bus::Pulse;
use super::phase::PhaseWatch;
use super::registers::Registers;
use crate::finding::Findings;
use crate::instruction::{Function, Instruction};
use crate::{DataWires, Rule, Setup, Time};

/// Enough pulses to hold any start-up's Function Set and the instructions just after it.
const OPENING_PULSES: usize = 12;

#[derive(Clone, Debug, Default)]
pub(crate) struct Observer {
    /// When the first whole E pulse fell.
    pub first_pulse: Option<Time>,
    /// The data pins at the first few pulses that wrote an instruction.
    pub opening: Vec<u8>,
    pub last_write: Option<Time>,
    /// The pauses before the last two writes, which may be the halves of a byte.
    pub last_pauses: [Time; 2],
    /// Whether a Function Set has chosen a bus width that the wires can carry.
    pub initialised: bool,
    /// Whether a Function Set has arrived whole, with the bits for the lines and the font.
    configured: bool,
    pub text_before_start_up: bool,
    pub last_function_set: Time,
    /// The function at the first other instruction. Only a change of bus width frees it (p27).
    pub fixed_function: Option<Function>,
    pub text_since_function_set: bool,
    /// The DDRAM addresses that have been written, one bit each.
    pub written: u128,
    pub ever_shifted: bool,
    /// Text that went out of sight or into CGRAM.
    pub misplaced: Findings,
    /// The first and the last of an unbroken run of polls that all found the chip busy.
    pub busy_polls: Option<(Time, Time)>,
    pub phase: PhaseWatch,
}

impl Observer {
    /// A pulse is `whole` unless E was already high when the run began.
    pub fn pulse(&mut self, pulse: Pulse, whole: bool) {
        if whole {
            self.first_pulse.get_or_insert(pulse.fall);
        }
        if pulse.read {
            return;
        }
        self.last_pauses = [
            self.last_pauses[1],
            pulse.fall - self.last_write.unwrap_or_default(),
        ];
        (self.last_write, self.busy_polls) = (Some(pulse.fall), None);
        if !pulse.rs && self.opening.len() < OPENING_PULSES {
            self.opening.push(pulse.data);
        }
    }

    pub fn poll(&mut self, now: Time, busy: bool) {
        let first = self.busy_polls.map_or(now, |(first, _)| first);
        self.busy_polls = busy.then_some((first, now));
    }

    /// Sees an instruction just before it changes the `registers`.
    pub fn instruction(
        &mut self,
        now: Time,
        instruction: Instruction,
        registers: &Registers,
        setup: &Setup,
    ) {
        self.ever_shifted |= registers.shift != 0;
        match instruction {
            Instruction::Nothing => return,
            Instruction::FunctionSet(function) => {
                let eight_wires = setup.data_wires == DataWires::Eight;
                self.initialised |= eight_wires || function.four_bit;
                self.configured |= eight_wires || registers.function.four_bit;
                self.fixed_function
                    .take_if(|fixed| fixed.four_bit != function.four_bit);
                (self.last_function_set, self.text_since_function_set) = (now, false);
                return;
            }
            Instruction::Write(byte) if registers.in_cgram => self.glyph_row(now, byte, setup),
            Instruction::Write(code) => self.text(now, code, registers, setup),
            _ => {}
        }
        self.fixed_function.get_or_insert(registers.function);
    }

    /// A glyph row has five bits, so one that is printable was meant as text.
    fn glyph_row(&mut self, now: Time, byte: u8, setup: &Setup) {
        if byte.is_ascii_graphic() {
            self.misplaced.note(Rule::TextInCgram, now, || {
                let character = setup.rom.character(byte);
                format!("'{character}' was written while the address pointed into CGRAM, so it became a row of a glyph.")
            });
        }
    }

    fn text(&mut self, now: Time, code: u8, registers: &Registers, setup: &Setup) {
        self.text_since_function_set = true;
        self.text_before_start_up |= !self.configured;
        self.written |= 1 << registers.address;
        if code != b' ' && !registers.shows(registers.address, setup.glass) {
            self.misplaced.note(Rule::OffScreen, now, || {
                let (character, address) = (setup.rom.character(code), registers.address);
                format!("'{character}' was written at 0x{address:02X}, which a {} display does not show.", setup.glass)
            });
        }
    }
}
