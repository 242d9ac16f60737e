//! Notices a sender and a chip that disagree on which nibble begins a byte.

use super::bus::Pulse;
use super::controller::Half;
use crate::finding::Findings;
use crate::{Finding, Rule, Time};

/// A pause this many times longer than its neighbours lies between two bytes.
const PAUSE_RATIO: u32 = 4;

#[derive(Clone, Debug, Default)]
pub(crate) struct PhaseWatch {
    slips: Findings,
    /// A slip on a write of 0x3. It is no fault if a whole wake-up follows: that is the cure.
    suspect: Option<Finding>,
    wake_up_writes: u8,
    last_fall: Time,
    last_pulse_ended_byte: bool,
    /// The last two pauses between pulses, the latest first.
    pauses: [Time; 2],
}

impl PhaseWatch {
    /// `before` and `after` are the half transfer that the chip holds on either side of `pulse`.
    pub fn pulse(&mut self, pulse: Pulse, before: Option<Half>, after: Option<Half>) {
        self.pauses = [pulse.fall - self.last_fall, self.pauses[0]];
        self.last_fall = pulse.fall;

        let follows_byte = std::mem::replace(&mut self.last_pulse_ended_byte, before.is_some());
        let [pause, pause_within_last_byte] = self.pauses;
        let evidence = match (before, after) {
            (Some(Half { pulse: first, .. }), _)
                if (first.rs, first.read) != (pulse.rs, pulse.read) =>
            {
                Some("RS or R/W differed between two nibbles that the chip took as one byte.")
            }
            (_, Some(Half { lost: true, .. }))
                if follows_byte && pause.scaled(PAUSE_RATIO, 1) < pause_within_last_byte =>
            {
                Some(
                    "The sender paused in the middle of what the chip took as one byte, and not after it.",
                )
            }
            _ => None,
        };
        if let Some(message) = evidence {
            self.suspect
                .get_or_insert_with(|| Finding::new(Rule::NibblePhase, pulse.fall, message));
        }

        if pulse.is_wake_up() {
            self.wake_up_writes = self.wake_up_writes.saturating_add(1);
            self.suspect.take_if(|_| self.wake_up_writes >= 3);
        } else {
            self.wake_up_writes = 0;
            if let Some(finding) = self.suspect.take() {
                self.slips.count(Rule::NibblePhase, || finding);
            }
        }
    }

    /// The verdict on a run that stops at `end`, with the chip holding `half`.
    pub fn finding(&self, end: Time, half: Option<Half>) -> Option<Finding> {
        let usual_pause = self.pauses[0].max(self.pauses[1]);
        let abandoned = half.filter(|_| end - self.last_fall > usual_pause.scaled(PAUSE_RATIO, 1));
        self.slips.as_slice().first().cloned().or_else(|| {
            let message = "The sender fell silent with the chip in the middle of a byte: there was one E pulse too many or too few.";
            abandoned.map(|half| Finding::new(Rule::NibblePhase, half.pulse.fall, message))
        })
    }
}
