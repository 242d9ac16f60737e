//! The virtual display: one `hd44780` or two, with or without an `expander` in front.

pub(crate) mod bus;
pub(crate) mod controller;
mod diagnosis;
mod expander;
mod hd44780;
mod i2c;
pub(crate) mod judge;
mod observer;
mod phase;
pub(crate) mod registers;
#[cfg(feature = "trace")]
pub(crate) mod replay;

pub(crate) use self::diagnosis::SILENCE;
use self::expander::{ALL_HIGH, Byte, Expander};
use self::hd44780::Hd44780;
use self::judge::Judge;
use crate::cause::tape::Tape;
use crate::log::LOG_LIMIT;
use crate::pins::{DATA, E2, HIGH_NIBBLE, Levels, PinSet};
use crate::{DataWires, Finding, LogEntry, Pins, Report, Rule, Screen, Setup, Time};

/// An HD44780 module. It does nothing between calls, so a run costs only its pin changes.
#[derive(Clone, Debug)]
pub struct Lcd {
    setup: Setup,
    now: Time,
    /// What is on the display's own pins.
    levels: Levels,
    chips: Vec<Hd44780>,
    expander: Option<Expander>,
    is_plugged_in: bool,
    judge: Judge,
    log: Vec<LogEntry>,
    tape: Tape,
}

impl Lcd {
    /// A module whose power comes on at [`Time::ZERO`], with [`Pins::default`] on its pins, or
    /// with SCL and SDA high.
    pub fn new(mut setup: Setup) -> Self {
        if setup.backpack.is_some() {
            setup.data_wires = DataWires::Four;
        }
        let glass = setup.glass.of_one_chip();
        let mut lcd = Self {
            setup,
            now: Time::ZERO,
            levels: Pins::default().into(),
            chips: vec![Hd44780::new(Setup { glass, ..setup }); setup.glass.chips()],
            expander: setup.backpack.map(Expander::new),
            is_plugged_in: true,
            judge: Judge::new(&setup),
            log: Vec::new(),
            tape: Tape::default(),
        };
        lcd.tape.record(Time::ZERO, lcd.levels);
        lcd.reset_backpack();
        lcd
    }

    /// Changes the pins. A time before that of the last change counts as the same instant.
    ///
    /// The levels at [`Time::ZERO`] are those that the pins start with, and make no edges.
    pub fn set_pins(&mut self, time: Time, pins: Pins) {
        self.set_pins_and_e2(time, pins, false);
    }

    /// As [`set_pins`](Self::set_pins), with the enable of a 40x4's lower two rows.
    pub fn set_pins_and_e2(&mut self, time: Time, pins: Pins, e2: bool) {
        let levels = Levels::from(pins).with(E2, e2);
        if self.now.max(time) == Time::ZERO {
            return self.start_with(levels);
        }
        let was_contending = self.contention().is_some();
        self.set_levels(time, levels);
        if let Some(message) = self.contention().filter(|_| !was_contending) {
            let violations = &mut self.judge.violations;
            violations.note(Rule::Contention, self.now, || message.into());
        }
    }

    /// Changes what the host puts on the two wires of the [`Setup::backpack`]. `true` lets a wire
    /// go high. Times count as in [`set_pins`](Self::set_pins).
    pub fn set_i2c(&mut self, time: Time, scl: bool, sda: bool) {
        self.now = self.now.max(time);
        let pulled_low = PinSet::from(!self.bus_output(self.now).unwrap_or(ALL_HIGH)) & DATA;
        let Some(expander) = &mut self.expander else {
            return;
        };
        if self.now == Time::ZERO || !self.is_plugged_in {
            return expander.reset((scl, sda));
        }
        let map = expander.backpack.map;
        let pins = map.port(self.levels.high & !pulled_low);
        let was_unanswered = expander.unanswered.is_some();
        match expander.change(self.now, (scl, sda), pins, &mut self.judge) {
            Some(Byte::Taken(port)) => self.set_levels(time, map.levels(port)),
            // The tape keeps what would have come, to show what the right address would give.
            Some(Byte::Missed(port)) => self.tape.record(self.now, map.levels(port)),
            None if was_unanswered && expander.unanswered.is_none() => {
                self.tape.changes.retain(|&(time, _)| time == Time::ZERO)
            }
            None => {}
        }
    }

    /// The level of SDA, which is low if the host or the backpack pulls it low. It changes only in
    /// [`set_i2c`](Self::set_i2c), and when the power goes. The backpack never holds SCL.
    pub fn sda(&self) -> bool {
        self.expander.as_ref().is_none_or(Expander::sda)
    }

    /// What the chip drives onto DB7 to DB0 at `time`, which is not before the last change.
    /// A read gives `None` until tDDR has passed; in 4-bit mode it uses the top nibble.
    pub fn bus_output(&self, time: Time) -> Option<u8> {
        self.chips.iter().find_map(|chip| chip.output(time))
    }

    /// The first time later than `after` at which [`bus_output`](Self::bus_output) changes, if the
    /// pins stay as they are.
    pub fn next_output_change(&self, after: Time) -> Option<Time> {
        let chips = self.chips.iter();
        chips
            .filter_map(|chip| chip.next_output_change(after))
            .min()
    }

    /// Takes the module away at `time`: it is blank and deaf until the next
    /// [`power_cycle`](Self::power_cycle).
    pub fn unplug(&mut self, time: Time) {
        self.power_cycle(time);
        self.is_plugged_in = false;
    }

    /// Switches the module off and on again at `time`, or plugs it back in. The findings and the
    /// log are kept.
    pub fn power_cycle(&mut self, time: Time) {
        self.now = self.now.max(time);
        self.tape.stop(self.now);
        for chip in &mut self.chips {
            chip.power_cycle(self.now);
        }
        if !std::mem::replace(&mut self.is_plugged_in, true) {
            self.start_with(self.levels);
        }
        self.reset_backpack();
    }

    /// What the display shows after the last change. `time` gives the phase of a blinking cursor.
    pub fn screen(&self, time: Time) -> Screen {
        let mut screen = Screen::stacked(self.chips.iter().map(|chip| chip.screen(time)));
        let is_switched_on = (self.setup.backpack).is_none_or(|pack| pack.map.is_lit(self.levels));
        screen.is_lit = self.is_plugged_in && is_switched_on;
        if !self.is_plugged_in {
            screen.cells.fill(crate::screen::Cell::BLANK);
        }
        screen
    }

    /// When E last fell for a write.
    pub fn last_write(&self) -> Option<Time> {
        let chips = self.chips.iter();
        chips.filter_map(|chip| chip.observer.last_write).max()
    }

    /// How long the sender paused before its last byte.
    pub fn last_pause(&self) -> Time {
        let pauses = self.chips.iter().flat_map(|chip| chip.observer.last_pauses);
        pauses.max().unwrap_or_default()
    }

    /// The rules that have been broken so far, each once, in the order of their discovery.
    pub fn violations(&self) -> &[Finding] {
        self.judge.violations.as_slice()
    }

    /// What has worked so far, but need not on another chip.
    pub fn warnings(&self) -> &[Finding] {
        self.judge.warnings.as_slice()
    }

    /// The first million bytes written, if [`Setup::keep_log`] is set.
    pub fn log(&self) -> &[LogEntry] {
        &self.log
    }

    /// The screen at `time`, with the findings and the log so far.
    pub fn report(&self, time: Time) -> Report {
        let mut notes = Vec::new();
        if self.log.len() == LOG_LIMIT {
            notes.push(format!("The log stops after {LOG_LIMIT} writes."));
        }
        Report {
            end: time,
            screen: self.screen(time),
            screens: Vec::new(),
            causes: Vec::new(),
            violations: self.violations().to_vec(),
            warnings: self.warnings().to_vec(),
            notes,
            log: self.log.clone(),
        }
    }

    /// What it was made with.
    pub fn setup(&self) -> Setup {
        self.setup
    }

    pub(crate) fn tape(&self) -> &Tape {
        &self.tape
    }

    pub(crate) fn expander(&self) -> Option<&Expander> {
        self.expander.as_ref()
    }

    /// If the pins come from a recording, how exact its times are.
    pub(crate) fn resolution(&self) -> Option<Time> {
        self.chips[0].is_replay.then_some(self.judge.resolution)
    }

    fn reset_backpack(&mut self) {
        if let Some(expander) = &mut self.expander {
            expander.reset(expander.host);
            let levels = expander.backpack.map.levels(ALL_HIGH);
            self.start_with(levels);
        }
    }

    fn start_with(&mut self, levels: Levels) {
        self.levels = levels;
        self.tape.record(Time::ZERO, levels);
        for (n, chip) in self.chips.iter_mut().enumerate() {
            chip.start_with(levels.at_chip(n));
        }
    }

    fn set_levels(&mut self, time: Time, levels: Levels) {
        (self.now, self.levels) = (self.now.max(time), levels);
        self.tape.record(self.now, levels);
        if !self.is_plugged_in {
            return;
        }
        for (n, chip) in self.chips.iter_mut().enumerate() {
            let entry = chip.set_levels(self.now, levels.at_chip(n), &mut self.judge);
            if self.setup.keep_log && self.log.len() < LOG_LIMIT {
                self.log.extend(entry);
            }
        }
    }

    /// What is wrong, if two sides drive the data pins.
    fn contention(&self) -> Option<&'static str> {
        let host_drives = self.levels.undefined & HIGH_NIBBLE == 0;
        let driving = self.chips.iter().filter(|chip| chip.may_drive(self.now));
        match (driving.count(), host_drives) {
            (0, _) | (1, false) => None,
            (1, true) => {
                Some("The host drove the data pins during a read, when the chip drives them too.")
            }
            _ => Some("Both enables were high during a read, so both chips drove the data pins."),
        }
    }
}
