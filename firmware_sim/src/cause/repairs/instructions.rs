//! Bytes that should have been others.

use std::rc::Rc;

use super::{Candidate, Case};
use crate::DataWires;
use crate::cause::Cause;
use crate::cause::reader::Word;
use crate::cause::tape::Strobe;
use crate::cause::trial::Mend;
use crate::instruction::Instruction;
use crate::lcd::registers::Registers;

/// Any start-up chooses its bus width within this many pulses.
const OPENING: usize = 8;

fn rewriting(cause: Cause, rewrite: fn(Word, &mut Registers) -> Option<u8>) -> Candidate {
    let correction = Mend {
        rewrite,
        ..Mend::default()
    };
    Candidate::new(cause, 1, correction)
}

/// The first byte of the run, as the chip had it, that `is_wrong` picks out.
fn first_sent(case: &Case, is_wrong: fn(u8) -> bool) -> Option<u8> {
    let steps = case.trial.steps(&case.as_it_was).into_iter();
    let instructions = steps.filter(|step| !step.word.rs);
    instructions
        .map(|step| step.word.byte)
        .find(|&byte| is_wrong(byte))
}

pub(super) fn low_nibble_first(_: &Case) -> Vec<Candidate> {
    fn turned(word: Word, is_affected: bool) -> Option<u8> {
        Some(
            word.byte
                .rotate_left(4 * u32::from(word.came_in_halves && is_affected)),
        )
    }
    let cause = |bytes| {
        let message =
            format!("The nibbles go in the wrong order: each {bytes} has its low nibble first.");
        Cause::new(
            "nibble-order",
            message,
            "Send the high nibble first, and then the low one.",
        )
    };
    vec![
        rewriting(cause("byte"), |word, _| turned(word, true)),
        rewriting(cause("character"), |word, _| turned(word, word.rs)),
        rewriting(cause("instruction"), |word, _| turned(word, !word.rs)),
        // A sender that wakes the chip with the bytes 0x33 and 0x32 turns those too.
        Candidate::editing(cause("byte"), 1, |strobes| {
            let mut writes: Vec<&mut Strobe> = strobes
                .iter_mut()
                .filter(|strobe| !strobe.pulse.read)
                .collect();
            for [first, second] in writes.as_chunks_mut().0 {
                std::mem::swap(&mut first.pulse.data, &mut second.pulse.data);
            }
        }),
    ]
}

pub(super) fn bus_width(case: &Case) -> Vec<Candidate> {
    const DL: u8 = 0x10;
    if case.trial.setup.data_wires == DataWires::Eight {
        let candidate = |byte: u8| {
            let message =
                format!("Function Set 0x{byte:02X} selects 4 bits, and 8-bit writes follow.");
            let cause = Cause::new(
                "bus-width",
                message,
                format!("Send 0x{:02X} instead.", byte | DL),
            );
            rewriting(cause, |word, _| {
                Some(
                    word.byte
                        | if !word.rs && word.byte >> 4 == 2 {
                            DL
                        } else {
                            0
                        },
                )
            })
        };
        return Vec::from_iter(first_sent(case, |byte| byte >> 4 == 2).map(candidate));
    }
    let narrowed = |word: Word, _: &mut Registers| {
        let is_too_wide = !word.rs && word.came_in_halves && word.byte & 0xfb == 0x38;
        Some(word.byte & !if is_too_wide { DL } else { 0 })
    };
    let message = "Function Set selects 8 bits, and only four wires carry the bytes that follow.";
    let cause = |fix| Cause::new("bus-width", message, fix);
    let mut candidates = vec![rewriting(cause("Send 0x28 in place of 0x38."), narrowed)];
    // It may never have sent the lone 2 either.
    for at in 0..OPENING.min(case.trial.strobes.len()) {
        let mut candidate = rewriting(
            cause("Send a lone nibble 2, and then 0x28 in place of 0x38."),
            narrowed,
        );
        candidate.cost = 4;
        candidate.correction.edit = Some(Rc::new(move |strobes: &mut Vec<Strobe>| {
            let mut lone = strobes[at];
            (lone.pulse.rs, lone.pulse.data, lone.is_added) = (false, 0x20, true);
            strobes.insert(at, lone);
        }));
        candidates.push(candidate);
    }
    candidates
}

/// Modes that keep the text from the display.
pub(super) fn modes(case: &Case) -> Vec<Candidate> {
    fn replaced(word: Word, is_wrong: bool, byte: u8) -> Option<u8> {
        Some(if is_wrong && !word.rs {
            byte
        } else {
            word.byte
        })
    }
    let entry = first_sent(case, |byte| matches!(byte, 0x04 | 0x05 | 0x07)).map(|byte| {
        let effect = if byte == 0x04 {
            "steps to the left"
        } else {
            "shifts the display at each character"
        };
        let message =
            format!("Entry mode 0x{byte:02X} {effect}, which moves the text off the screen.");
        let cause = Cause::new("entry-mode", message, "Send 0x06 instead.");
        rewriting(cause, |word, _| replaced(word, word.byte >> 2 == 1, 0x06))
    });
    let shift = first_sent(case, |byte| byte >> 3 == 3).map(|byte| {
        let message = format!(
            "Shift Display 0x{byte:02X} moves the text off the screen before it can be read."
        );
        let cause = Cause::new(
            "shift",
            message,
            "Leave the shifts out, or wait some 300 ms before each.",
        );
        rewriting(cause, |word, _| {
            (word.rs || word.byte >> 3 != 3).then_some(word.byte)
        })
    });
    let function_set = if case.trial.setup.data_wires == DataWires::Four {
        0x28
    } else {
        0x38
    };
    let one_line = Cause::new(
        "one-line",
        "Function Set chooses one line, so the text for the second is not shown.",
        format!("Send 0x{function_set:02X} as the Function Set."),
    );
    let left_off = Cause::new(
        "display-off",
        "The display is never switched on.",
        "Send 0x0C at the end of the start-up.",
    );
    let in_glyph = Cause::new(
        "text-in-cgram",
        "Text follows a glyph with no address between, so it goes into the glyph memory.",
        "Send an address, such as 0x80, after the glyph's last row.",
    );
    let mut candidates = vec![
        rewriting(one_line, |word, _| {
            replaced(word, word.byte >> 5 == 1, word.byte | 0x08)
        }),
        rewriting(in_glyph, |word, state| {
            let follows_row = state.in_cgram && state.data_is_stale && state.data < b' ';
            if word.rs && follows_row && word.byte.is_ascii_graphic() {
                state.execute(Instruction::DdramAddress(0));
            }
            Some(word.byte)
        }),
    ];
    if case.trial.has_fallen_silent || case.trial.strobes.len() > 500 {
        candidates.push(rewriting(left_off, |word, state| {
            state.control.on |= word.rs;
            Some(word.byte)
        }));
    }
    candidates.extend(entry.into_iter().chain(shift));
    candidates
}
