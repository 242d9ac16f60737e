//! Text that nobody could read, where no repair is known.

use super::Cause;
use super::reader::Step;
use super::repairs::Case;
use crate::Time;
use crate::instruction::Instruction;

/// Text that is wiped sooner than this was not there to be read.
const GLIMPSE: Time = Time::from_ms(50);

/// `is_garbled` says that the sender has lost the chip, so that no blanking was meant.
pub(super) fn lost_text(cases: &[Case], is_garbled: bool) -> Option<Cause> {
    let is_blank = |case: &Case| {
        let state = &case.as_it_was.reader.controller.registers;
        !state.shows_text(case.trial.setup.glass)
    };
    let has_lost_it = |Case { trial, as_it_was }: &Case| {
        let (reader, steps) = (&as_it_was.reader, trial.steps(as_it_was));
        // A marquee starts out of sight.
        let shifts = |step: &Step| matches!(step.instruction, Instruction::ShiftDisplay(_));
        let is_meant = steps.iter().any(shifts) || reader.shows_text(trial) && was_left_up(&steps);
        reader.ascii != 0
            && trial.has_fallen_silent
            && !trial.has_unknown_past
            && (is_garbled || !is_meant)
    };
    (cases.iter().all(is_blank) && cases.iter().any(has_lost_it)).then(|| {
        Cause::new(
            "blank-screen",
            "Text was sent, and the screen ends blank.",
            "Look at the warnings, and at the instructions around the text: --log lists them.",
        )
    })
}

fn was_left_up(steps: &[Step]) -> bool {
    let wipes = |step: &Step| match step.instruction {
        Instruction::DisplayControl(control) => !control.on,
        instruction => instruction == Instruction::Clear,
    };
    steps.split_inclusive(wipes).any(|frame| {
        let is_text = |step: &&Step| matches!(step.instruction, Instruction::Write(0x21..));
        let ends = frame.iter().find(is_text).zip(frame.last());
        ends.is_some_and(|(text, end)| end.span[1] - text.span[1] >= GLIMPSE)
    })
}
