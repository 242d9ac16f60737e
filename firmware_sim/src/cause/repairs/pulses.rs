//! Pulses too many or too few, and reads and writes taken for each other.

use std::collections::HashSet;

use super::{Candidate, Case};
use crate::cause::Cause;
use crate::cause::reader::Step;
use crate::cause::tape::Strobe;
use crate::pins::{HIGH_NIBBLE, RS, RW};
use crate::{DataWires, Time};

pub(super) fn poll_with_rw_grounded(case: &Case) -> Vec<Candidate> {
    if case.trial.strobes.iter().any(|strobe| strobe.pulse.read) {
        return Vec::new();
    }
    let cause = Cause::new(
        "poll-without-rw",
        "The sender polls the busy flag while R/W is on ground, so each poll writes 0xFF and reads as busy.",
        "Use fixed waits: 65 µs after each byte, and 3 ms after Clear or Home. Or connect R/W to the sender.",
    );
    let (pulled_up, pulses_per_poll) = match case.trial.low_wires {
        0 => (0xf0, 2),
        _ => (0xff, 1),
    };
    let is_released = move |strobe: &Strobe| {
        let is_open = strobe.undefined & HIGH_NIBBLE == HIGH_NIBBLE;
        !strobe.pulse.rs && (is_open || strobe.pulse.data & pulled_up == pulled_up)
    };
    vec![Candidate::editing(cause.at(RW), 0, move |strobes| {
        for run in strobes.chunk_by_mut(|a, b| is_released(a) && is_released(b)) {
            // A pulse that is left over at the start ends the byte before.
            let polls = run.rchunks_exact_mut(pulses_per_poll).flatten();
            for strobe in polls.filter(|strobe| is_released(strobe)) {
                strobe.pulse.read = true;
            }
        }
    })]
}

pub(super) fn half_polls(case: &Case) -> Vec<Candidate> {
    let cause = Cause::new(
        "half-poll",
        "Each read of the busy flag has one E pulse, and on four wires it needs two.",
        "Pulse E a second time after reading the flag, for the low nibble.",
    );
    let candidate = Candidate::editing(cause, 0, |strobes| {
        let repeated =
            |&strobe: &Strobe| std::iter::repeat_n(strobe, 1 + usize::from(strobe.pulse.is_poll()));
        *strobes = strobes.iter().flat_map(repeated).collect();
    });
    let polls = case
        .trial
        .strobes
        .iter()
        .filter(|strobe| strobe.pulse.is_poll());
    Vec::from_iter((polls.count() > 1).then_some(candidate))
}

pub(super) fn write_with_rw_high(case: &Case) -> Vec<Candidate> {
    let cause = |what: String| {
        let message = format!("R/W is still high for {what}, so the chip takes that as a read.");
        Cause::new(
            "write-with-rw-high",
            message,
            "Lower R/W before raising E for a write.",
        )
        .at(RW)
    };
    let strobes = &case.trial.strobes;
    let reads = strobes.iter().filter(|strobe| strobe.pulse.read).count();
    if reads == 0 || reads + 1 >= strobes.len() {
        return Vec::new();
    }
    let suspects = case
        .suspects()
        .into_iter()
        .filter(|&n| strobes[n].pulse.read);
    let mut candidates = vec![Candidate::editing(
        cause("every character".into()),
        2,
        |strobes| {
            (strobes.iter_mut()).for_each(|strobe| strobe.pulse.read &= !strobe.pulse.rs);
        },
    )];
    for pulses in [1, 2] {
        let lower = |strobes: &mut [Strobe]| {
            strobes
                .iter_mut()
                .for_each(|strobe| strobe.pulse.read = false)
        };
        for n in suspects.clone() {
            let cause = cause(format!("the write at {}", strobes[n].pulse.fall));
            let span = n..strobes.len().min(n + pulses);
            candidates.push(Candidate::editing(cause, 1, move |strobes| {
                lower(&mut strobes[span.clone()])
            }));
        }
        let cause = cause("the write that follows each poll".into());
        candidates.push(Candidate::editing(cause, 2, move |strobes| {
            let runs = strobes.chunk_by_mut(|a, b| a.pulse.read && b.pulse.read);
            runs.filter(|run| run.len() > pulses)
                .for_each(|run| lower(run.rchunks_mut(pulses).next().unwrap_or_default()));
        }));
    }
    candidates
}

pub(super) fn late_rs(case: &Case) -> Vec<Candidate> {
    let steps = case.trial.steps(&case.as_it_was);
    let is_taken_amiss = |pair: &&[Step]| {
        let [first, next] = [pair[0].word, pair[1].word];
        !first.rs && first.byte.is_ascii_alphabetic() && next.rs && next.byte >= b' '
    };
    let letters = Vec::from_iter(steps.windows(2).filter(is_taken_amiss).map(|pair| pair[0]));
    let Some(letter) = letters.first().map(|it| char::from(it.word.byte)) else {
        return Vec::new();
    };
    let cause = Cause::new(
        "late-rs",
        format!(
            "RS is still low for the first letter, '{letter}', so that goes as an instruction."
        ),
        "Raise RS together with the first letter's data.",
    );
    let falls = HashSet::<Time>::from_iter(letters.iter().flat_map(|it| it.span));
    vec![Candidate::editing(cause.at(RS), 0, move |strobes| {
        (strobes.iter_mut()).for_each(|it| it.pulse.rs |= falls.contains(&it.pulse.fall));
    })]
}

/// The run's opening comes again after a pause, as it does after a reset.
pub(super) fn restart(case: &Case) -> Vec<Candidate> {
    const OPENING: usize = 3;
    const MOST_TRIED: usize = 4;
    let strobes = &case.trial.strobes;
    let word = |strobe: &Strobe| (strobe.pulse.rs, strobe.pulse.data);
    let gap = |n: usize| strobes[n].pulse.fall - strobes[n - 1].pulse.fall;
    let starts_over = |&n: &usize| {
        let [first, again] = [0, n].map(|at| strobes[at..][..OPENING].iter().map(word));
        first.eq(again) && gap(n) > gap(n + 1) && case.trial.low_wires == 0
    };
    let starts = Vec::from_iter(
        (2 * OPENING..strobes.len().saturating_sub(OPENING))
            .filter(starts_over)
            .take(MOST_TRIED),
    );
    let Some(first) = starts.first().map(|&n| strobes[n].pulse.fall) else {
        return Vec::new();
    };
    let cause = Cause::new(
        "restart",
        format!(
            "The start-up comes again at {first}, when the chip is already in 4-bit mode, and leaves it out of step."
        ),
        "Begin every start-up with the nibbles 3, 3, 3, 2, which bring the chip into step from any state.",
    );
    vec![Candidate::editing(cause, 0, move |strobes| {
        for &n in starts.iter().rev() {
            let mut added = Strobe {
                is_added: true,
                ..strobes[n]
            };
            added.pulse.data = 0x30;
            strobes.splice(n..n, [added; 3]);
        }
    })]
}

pub(super) fn extra_nibble(case: &Case) -> Vec<Candidate> {
    let strobes = &case.trial.strobes;
    let candidate = |n: usize| {
        let pulse = strobes[n].pulse;
        let (cause, cost) = match (
            switch_to_four_bits(case).is_some_and(|switch| switch + 1 == n),
            pulse.data >> 4,
        ) {
            (true, nibble) => (
                Cause::new(
                    "extra-nibble",
                    format!(
                        "One nibble too many, a {nibble:X}, follows the switch to 4 bits, so every byte after it is split."
                    ),
                    "Send the 2 that makes the switch as a lone nibble, with one E pulse.",
                ),
                0,
            ),
            _ => (
                Cause::new(
                    "extra-nibble",
                    format!(
                        "One nibble too many comes at {}, so every byte after it is split.",
                        pulse.fall
                    ),
                    "Give each byte exactly two E pulses. If the design does, E has a glitch: drive it from a register.",
                ),
                // A glitch on E repeats what is on the wires.
                if is_echo(strobes, n) { 1 } else { 3 },
            ),
        };
        Candidate::editing(cause, cost, move |strobes| _ = strobes.remove(n))
    };
    let is_certain = |&n: &usize| is_echo(strobes, n) || !case.trial.may_miss_pulses();
    nibble_suspects(case)
        .into_iter()
        .filter(is_certain)
        .map(candidate)
        .collect()
}

/// Whether a pulse repeats the one before, and follows it closely.
fn is_echo(strobes: &[Strobe], n: usize) -> bool {
    let pulse = |n: usize| strobes.get(n).map(|strobe| strobe.pulse);
    let gap = |n: usize| Some(pulse(n)?.fall - pulse(n.checked_sub(1)?)?.fall);
    let content = |n| pulse(n).map(|pulse| (pulse.rs, pulse.data));
    n > 0
        && content(n) == content(n - 1)
        && gap(n).map(|gap| gap + gap) < gap(n - 1).max(gap(n + 1))
}

pub(super) fn missing_nibble(case: &Case) -> Vec<Candidate> {
    if case.trial.may_miss_pulses() {
        return Vec::new();
    }
    let candidate = |n: usize, is_before: bool| {
        let beside = case.trial.strobes[n];
        let is_switch = switch_to_four_bits(case).is_none_or(|switch| n <= switch);
        let message = format!(
            "One nibble too few comes at {}, so every byte after it is split.",
            beside.pulse.fall
        );
        let fix = match is_switch {
            true => {
                "Switch to 4 bits with a lone nibble 2, and only then send Function Set as two nibbles."
            }
            false => "Give each byte exactly two E pulses.",
        };
        let mut added = Strobe {
            unknown: HIGH_NIBBLE,
            is_added: is_switch,
            ..beside
        };
        added.pulse.data = 0;
        // A nibble 2 is needed twice in a row, which makes it the one that is most often left out.
        let cost = if is_switch { 1 } else { 2 };
        let mut candidate = Candidate::editing(
            Cause::new("missing-nibble", message, fix),
            cost,
            move |strobes| {
                strobes.insert(n + usize::from(!is_before), added);
            },
        );
        candidate.shows_rows = !beside.pulse.rs;
        candidate
    };
    let suspects = nibble_suspects(case).into_iter();
    suspects
        .flat_map(|n| [candidate(n, true), candidate(n, false)])
        .collect()
}

/// None if the pulses may be whole bytes.
fn nibble_suspects(case: &Case) -> Vec<usize> {
    let has_nibbles = case.trial.setup.data_wires == DataWires::Four || case.trial.low_wires == 0;
    match has_nibbles {
        true => Vec::from_iter(
            case.suspects()
                .into_iter()
                .filter(|&n| !case.trial.strobes[n].pulse.read),
        ),
        false => Vec::new(),
    }
}

/// The first pulse that is an instruction's nibble 2.
fn switch_to_four_bits(case: &Case) -> Option<usize> {
    let mut opening = case
        .trial
        .strobes
        .iter()
        .take(12)
        .map(|strobe| strobe.pulse);
    opening.position(|pulse| !pulse.rs && pulse.data >> 4 == 2)
}
