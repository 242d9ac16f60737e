//! The virtual display. Levels become pulses in `bus`, pulses become instructions in
//! `controller`, and instructions become a screen in `registers`.

mod bus;
mod controller;
mod diagnosis;
mod judge;
mod observer;
mod phase;
mod registers;
#[cfg(feature = "trace")]
pub(crate) mod replay;

use self::bus::{Bus, Pulse};
use self::controller::{BUSY_FLAG, Controller, Transfer};
use self::judge::Judge;
use self::observer::Observer;
use crate::chip::READ_HOLD;
use crate::instruction::Instruction;
use crate::log::LOG_LIMIT;
use crate::pins::{DATA, E, HIGH_NIBBLE, Levels, RS, RW};
use crate::{Finding, LogEntry, Pins, Report, Rule, Screen, Setup, Time};

/// An HD44780 module. It does nothing between calls, so a run costs only its pin changes.
#[derive(Clone, Debug)]
pub struct Lcd {
    setup: Setup,
    now: Time,
    bus: Bus,
    controller: Controller,
    judge: Judge,
    /// The end of tDHR after the last read, and the value that is held until then.
    read_hold: Option<(Time, u8)>,
    log: Vec<LogEntry>,
    observer: Observer,
    /// The next pulse may be a stray one, so it is obeyed and not judged.
    excuse_pulse: bool,
    /// The pins come from a recording, so a read shows another chip's answer.
    is_replay: bool,
}

impl Lcd {
    /// A module whose power comes on at [`Time::ZERO`], with [`Pins::default`] on its pins.
    pub fn new(setup: Setup) -> Self {
        Self {
            setup,
            now: Time::ZERO,
            bus: Bus::idle(setup.data_wires.unconnected()),
            controller: Controller::powered_at(Time::ZERO),
            judge: Judge::new(&setup),
            read_hold: None,
            log: Vec::new(),
            observer: Observer::default(),
            excuse_pulse: false,
            is_replay: false,
        }
    }

    /// Changes the pins. A time before that of the last change counts as the same instant.
    ///
    /// The levels at [`Time::ZERO`] are those that the pins start with, and make no edges.
    pub fn set_pins(&mut self, time: Time, pins: Pins) {
        if self.now.max(time) == Time::ZERO {
            return self.start_with(pins.into());
        }
        let was_contending = self.is_contending();
        self.set_levels(time, pins.into());
        if self.is_contending() && !was_contending {
            self.judge.violations.note(Rule::Contention, self.now, || {
                "The host drove the data pins during a read, when the chip drives them too.".into()
            });
        }
    }

    /// What the chip drives onto DB7 to DB0 at `time`, which is not before the last change.
    /// A read gives `None` until tDDR has passed; in 4-bit mode it uses the top nibble.
    pub fn bus_output(&self, time: Time) -> Option<u8> {
        if let Some(valid_from) = self.read_valid_from() {
            return (time >= valid_from).then(|| self.read_value(time));
        }
        let (until, value) = self.read_hold?;
        (time < until).then_some(value)
    }

    /// The first time later than `after` at which [`bus_output`](Self::bus_output) changes, if the
    /// pins stay as they are.
    pub fn next_output_change(&self, after: Time) -> Option<Time> {
        let Some(valid_from) = self.read_valid_from() else {
            return self
                .read_hold
                .map(|(until, _)| until)
                .filter(|&until| until > after);
        };
        let [ready, address_updated] = self.controller.status_changes(&self.setup.chip);
        let present = self.bus_output(after);
        [valid_from, ready, address_updated]
            .into_iter()
            .filter(|&time| time > after && self.bus_output(time) != present)
            .min()
    }

    /// Switches the module off and on again at `time`. The findings and the log are kept.
    pub fn power_cycle(&mut self, time: Time) {
        self.now = self.now.max(time);
        self.controller = Controller::powered_at(self.now);
        self.read_hold = None;
    }

    /// What the glass shows after the last change. `time` gives the phase of a blinking cursor.
    pub fn screen(&self, time: Time) -> Screen {
        let Setup {
            glass, rom, chip, ..
        } = self.setup;
        let running = time - self.controller.powered_at.unwrap_or_default();
        let blink_is_dark = (running.as_ps() / chip.blink_interval().as_ps()).is_multiple_of(2);
        self.controller.registers.screen(glass, rom, blink_is_dark)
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
            violations: self.violations().to_vec(),
            warnings: self.warnings().to_vec(),
            notes,
            log: self.log.clone(),
        }
    }

    fn start_with(&mut self, levels: Levels) {
        self.bus = Bus::new(levels.grounding(self.setup.data_wires.unconnected()));
        self.excuse_pulse = levels.is_high(E) || self.controller.powered_at.is_none();
    }

    fn set_levels(&mut self, time: Time, levels: Levels) {
        if !self.excuse_pulse {
            self.apply(time, levels);
            return;
        }
        let judge = self.judge.clone();
        if self.apply(time, levels) {
            self.bus.forget_pulse();
            self.controller.seen_done();
            self.excuse_pulse = false;
        }
        self.judge = judge;
    }

    /// Returns whether the change ended a pulse.
    fn apply(&mut self, time: Time, levels: Levels) -> bool {
        self.now = self.now.max(time);
        let levels = levels.grounding(self.setup.data_wires.unconnected());
        let output = self.bus_output(self.now);
        let four_bit = self.controller.registers.function.four_bit;
        let data_pins = if four_bit { HIGH_NIBBLE } else { DATA };
        let Some(pulse) = self
            .bus
            .change(self.now, levels, data_pins, &mut self.judge)
        else {
            return false;
        };

        self.read_hold = output.map(|value| (self.now + READ_HOLD, value));
        if pulse.is_poll() && self.controller.first_half.is_none() {
            let answer = if self.is_replay {
                Some(pulse.data)
            } else {
                output
            };
            let busy = answer.is_none_or(|answer| answer & BUSY_FLAG != 0);
            self.observer.poll(self.now, busy);
            if !busy {
                self.controller.seen_done();
            }
        }
        self.receive(pulse);
        true
    }

    fn receive(&mut self, pulse: Pulse) {
        let half_before = self.controller.first_half.filter(|_| !self.excuse_pulse);
        let transfer = self.controller.receive(pulse, &mut self.judge);
        self.observer.pulse(pulse, self.bus.rose.is_some());
        self.observer
            .phase
            .pulse(pulse, half_before, self.controller.first_half);

        let Some(Transfer {
            instruction,
            byte,
            lost,
        }) = transfer
        else {
            return;
        };
        let is_noise = self.excuse_pulse && lost;
        if self.setup.keep_log && !pulse.read && !is_noise && self.log.len() < LOG_LIMIT {
            self.log.push(LogEntry {
                time: self.now,
                rs: pulse.rs,
                byte,
                lost,
                rom: (!self.controller.registers.in_cgram).then_some(self.setup.rom),
            });
        }
        if lost {
            return;
        }
        // An excused pulse may count for the sender, but not against it.
        if !self.excuse_pulse || matches!(instruction, Instruction::FunctionSet(_)) {
            let registers = &self.controller.registers;
            self.observer
                .instruction(self.now, instruction, registers, &self.setup);
        }
        self.controller
            .execute(self.now, instruction, &mut self.judge);
    }

    /// During a read, the end of tDDR.
    fn read_valid_from(&self) -> Option<Time> {
        let reading = self.bus.levels.is_high(E) && self.bus.levels.is_high(RW);
        let rose = self.bus.rose.filter(|_| reading)?;
        Some(rose + self.setup.chip.bus.read_delay)
    }

    fn read_value(&self, time: Time) -> u8 {
        let controller = &self.controller;
        let byte = match self.bus.levels.is_high(RS) {
            true => controller.registers.data,
            false => controller.status(time, &self.setup.chip),
        };
        let byte = match controller.first_half {
            Some(_) => byte << 4,
            None if controller.registers.function.four_bit => byte & 0xf0,
            None => byte,
        };
        byte & !(self.setup.data_wires.unconnected() as u8)
    }

    /// The chip's drivers may come on at any moment after E rises, well before tDDR.
    fn is_contending(&self) -> bool {
        let host_drives = self.bus.levels.undefined & HIGH_NIBBLE == 0;
        host_drives && (self.read_valid_from().is_some() || self.bus_output(self.now).is_some())
    }
}
