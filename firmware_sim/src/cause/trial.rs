//! Plays a tape into one chip, with something corrected.

use std::collections::HashSet;
use std::rc::Rc;

use super::crossing::Crossing;
use super::oddity::{self, Oddity};
use super::reader::{Reader, Step, Word};
use super::tape::{Strobe, Tape};
use crate::lcd::SILENCE;
use crate::lcd::controller::Controller;
use crate::lcd::judge::Judge;
use crate::lcd::registers::Registers;
use crate::pins::{E, HIGH_NIBBLE, LOW_NIBBLE, PinSet, RS};
use crate::{Screen, Setup, Time};

/// How many guesses at lost bits are followed at once.
const GUESSES: usize = 16;

/// After this many pulses with nothing to guess, the best guess is taken.
const SETTLED_AFTER: usize = 16;

/// One thing that is done differently. The default changes nothing.
#[derive(Clone)]
pub(super) struct Mend {
    pub crossing: Crossing,
    pub edit: Option<Edit>,
    /// The byte to send instead, if any. It may also instruct the chip first.
    pub rewrite: Rewrite,
    /// Every instruction is given the time that it needs.
    pub waits: bool,
    /// The display has had power for long.
    pub powered: bool,
}

type Rewrite = fn(Word, &mut Registers) -> Option<u8>;

/// A change to the pulses.
pub(super) type Edit = Rc<dyn Fn(&mut Vec<Strobe>)>;

impl Default for Mend {
    fn default() -> Self {
        Self {
            crossing: Crossing::default(),
            edit: None,
            rewrite: |word, _| Some(word.byte),
            waits: false,
            powered: false,
        }
    }
}

/// A run, as one chip had it.
#[derive(Clone)]
pub(super) struct Trial<'a> {
    pub tape: &'a Tape,
    pub chip: usize,
    pub is_one_of_two: bool,
    /// With the display of that chip.
    pub setup: Setup,
    pub correction: Mend,
    /// That of a repair which has been made already.
    earlier_rewrite: Rewrite,
    /// The pulses as they came.
    pub strobes: Rc<[Strobe]>,
    pub resolution: Time,
    pub has_unknown_past: bool,
    /// Whether the run goes on well past its last pulse, rather than being cut short.
    pub has_fallen_silent: bool,
    pub rarely_reads: bool,
    /// DB3 to DB0, if they are in use.
    pub low_wires: PinSet,
    /// The wires that change often enough to be E.
    pub busy_wires: PinSet,
}

/// How a trial ended.
pub(super) struct Outcome {
    pub oddity: Oddity,
    pub reader: Reader,
    pub picture: Screen,
    /// The state that the chip was taken to start in.
    start: Controller,
}

impl<'a> Trial<'a> {
    /// The run as it was. `resolution` is `None` unless it is a recording.
    pub fn new(
        tape: &'a Tape,
        setup: Setup,
        chip: usize,
        resolution: Option<Time>,
        end: Time,
    ) -> Self {
        let unconnected = setup.data_wires.unconnected();
        let strobes: Rc<[Strobe]> = tape
            .strobes(|levels| levels.at_chip(chip).grounding(unconnected))
            .collect();
        let last_change = tape.changes.last().map_or(Time::ZERO, |&(time, _)| time);
        let last_event = strobes
            .last()
            .map_or(last_change, |strobe| strobe.pulse.fall);
        let wires = (0..=E.ilog2()).map(|bit| 1 << bit);
        let edges: Vec<(PinSet, usize)> = wires.map(|pin| (pin, tape.edges(pin))).collect();
        let most = edges.iter().map(|&(_, count)| count).max().unwrap_or(0);
        let busy = edges.iter().filter(|&&(_, count)| count * 2 > most);
        let reads = strobes.iter().filter(|strobe| strobe.pulse.read).count();
        Self {
            tape,
            chip,
            is_one_of_two: setup.glass.chips() > 1,
            correction: Mend::default(),
            earlier_rewrite: Mend::default().rewrite,
            resolution: resolution.unwrap_or_default(),
            has_unknown_past: setup.powered && resolution.is_some(),
            has_fallen_silent: tape.stopped.is_none() && end - last_event >= SILENCE,
            rarely_reads: reads * 4 < strobes.len(),
            low_wires: if tape.edges(LOW_NIBBLE & !unconnected) > 2 {
                LOW_NIBBLE
            } else {
                0
            },
            busy_wires: match setup.glass.chips() {
                1 => busy.map(|&(pin, _)| pin).sum(),
                _ => E | RS | HIGH_NIBBLE,
            },
            setup: Setup {
                glass: setup.glass.of_one_chip(),
                margin: None,
                ..setup
            },
            strobes,
        }
    }

    /// Whether an analyser was so slow that a pulse can have fallen between its samples.
    pub fn may_miss_pulses(&self) -> bool {
        let is_coarse =
            self.resolution > self.setup.chip.bus.enable_high && self.setup.backpack.is_none();
        // Pulses that sometimes span two samples are too long to fall between them.
        let wide = self
            .strobes
            .iter()
            .filter(|strobe| strobe.width > self.resolution.scaled(3, 2));
        is_coarse && wide.count() * 20 <= self.strobes.len()
    }

    pub fn with(&self, correction: Mend) -> Self {
        Self {
            correction,
            ..self.clone()
        }
    }

    /// The run that its correction would have made, to which one more can be tried but for a crossing.
    pub fn mended(&self) -> Self {
        let mut setup = self.patient_setup();
        setup.powered |= self.correction.powered;
        Self {
            strobes: self.mended_strobes().collect(),
            earlier_rewrite: self.correction.rewrite,
            busy_wires: self.busy_wires | E,
            setup,
            ..self.with(Mend::default())
        }
    }

    pub fn rewrite(&self, word: Word, state: &mut Registers) -> Option<u8> {
        let byte = (self.earlier_rewrite)(word, state)?;
        (self.correction.rewrite)(Word { byte, ..word }, state)
    }

    /// The least odd way in which the run can have gone, unless all are odder than `limit`.
    pub fn outcome(&self, limit: u32) -> Option<Outcome> {
        let starts = match (
            self.has_unknown_past,
            self.setup.powered || self.correction.powered,
        ) {
            (true, _) => Controller::possible_states(&self.setup),
            (false, true) => vec![Controller::long_powered()],
            (false, false) => vec![Controller::powered_at(Time::ZERO)],
        };
        let outcomes = starts
            .into_iter()
            .filter_map(|start| self.outcome_from(start, limit));
        outcomes.min_by_key(|outcome| outcome.oddity.total())
    }

    /// Goes through `outcome` again: after each pulse, the oddity and any step that it completes.
    pub fn story(&self, outcome: &Outcome) -> Vec<(Oddity, Option<Step>)> {
        let (mut reader, judge) = (Reader::new(outcome.start.clone()), &mut self.judge());
        let take = |strobe| {
            let step = reader.take(strobe, self, judge);
            (reader.present_oddity(self), step)
        };
        self.mended_strobes().map(take).collect()
    }

    pub fn steps(&self, outcome: &Outcome) -> Vec<Step> {
        let story = self.story(outcome).into_iter();
        story.filter_map(|(_, step)| step).collect()
    }

    fn outcome_from(&self, start: Controller, limit: u32) -> Option<Outcome> {
        let judge = &mut self.judge();
        // Each reader comes with the number of its guesses that differ from the tape.
        let mut readers = vec![(0, Box::new(Reader::new(start.clone())))];
        let mut since_guess = 0;
        for strobe in self.mended_strobes() {
            since_guess = if strobe.unknown == 0 {
                since_guess + 1
            } else {
                0
            };
            for n in 0..readers.len() {
                for guess in strobe.guesses().skip(1) {
                    let (flips, mut reader) = readers[n].clone();
                    reader.take(guess, self, judge);
                    readers.push((flips + 1, reader));
                }
                readers[n].1.take(strobe, self, judge);
            }
            if readers.len() > 1 {
                readers
                    .sort_by_key(|(flips, reader)| (reader.present_oddity(self).total(), *flips));
                let mut modes = HashSet::new();
                readers.retain(|(_, reader)| modes.insert(reader.mode()));
                readers.truncate(if since_guess < SETTLED_AFTER {
                    GUESSES
                } else {
                    1
                });
            }
            if readers
                .iter()
                .all(|(_, reader)| reader.lasting_oddity() > limit)
            {
                return None;
            }
        }
        let (_, reader) = (readers.into_iter())
            .min_by_key(|(flips, reader)| (reader.last_oddity(self).total(), *flips))?;
        let mut oddity = reader.last_oddity(self);
        if self.correction.crossing.source_of(E) & self.busy_wires == 0 {
            oddity.hard += oddity::BAD_WIRE;
        }
        (oddity.total() <= limit).then(|| Outcome {
            oddity,
            picture: reader.picture(self),
            reader: *reader,
            start,
        })
    }

    fn mended_strobes(&self) -> Box<dyn Iterator<Item = Strobe> + '_> {
        let Mend { crossing, edit, .. } = &self.correction;
        let unconnected = self.setup.data_wires.unconnected();
        match edit {
            Some(edit) => {
                let mut strobes = self.strobes.to_vec();
                edit(&mut strobes);
                Box::new(strobes.into_iter())
            }
            None if crossing.pins() == 0 => Box::new(self.strobes.iter().copied()),
            None => Box::new(self.tape.strobes(move |levels| {
                crossing
                    .undo(levels)
                    .at_chip(self.chip)
                    .grounding(unconnected)
            })),
        }
    }

    fn patient_setup(&self) -> Setup {
        let mut setup = self.setup;
        if self.correction.waits {
            let chip = &mut setup.chip;
            [chip.ordinary, chip.home, chip.clear] = [Time::ZERO; 3];
        }
        setup
    }

    fn judge(&self) -> Judge {
        let mut judge = Judge::new(&self.patient_setup());
        judge.resolution = self.resolution;
        judge
    }
}
