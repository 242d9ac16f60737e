//! The virtual display. Levels become pulses in `bus`, pulses become instructions in
//! `controller`, and instructions become a screen in `registers`.

mod bus;
mod controller;
mod judge;
mod registers;

use self::bus::{Bus, Pulse};
use self::controller::Controller;
use self::judge::Judge;
use crate::chip::READ_HOLD;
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
        }
    }

    /// Changes the pins. A time before that of the last change counts as the same instant.
    pub fn set_pins(&mut self, time: Time, pins: Pins) {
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
            screen: self.screen(time),
            violations: self.violations().to_vec(),
            warnings: self.warnings().to_vec(),
            notes,
            log: self.log.clone(),
        }
    }

    fn set_levels(&mut self, time: Time, levels: Levels) {
        self.now = self.now.max(time);
        let levels = levels.grounding(self.setup.data_wires.unconnected());
        if self.bus.levels.is_high(E) && !levels.is_high(E) {
            let value = self.bus_output(self.now);
            self.read_hold = value.map(|value| (self.now + READ_HOLD, value));
        }
        let four_bit = self.controller.registers.function.four_bit;
        let data_pins = if four_bit { HIGH_NIBBLE } else { DATA };
        if let Some(pulse) = self
            .bus
            .change(self.now, levels, data_pins, &mut self.judge)
        {
            self.receive(pulse);
        }
    }

    fn receive(&mut self, pulse: Pulse) {
        let Some(transfer) = self.controller.receive(pulse, &mut self.judge) else {
            return;
        };
        if self.setup.keep_log && !pulse.read && self.log.len() < LOG_LIMIT {
            self.log.push(LogEntry {
                time: pulse.fall,
                rs: pulse.rs,
                byte: transfer.byte,
                lost: transfer.lost,
                rom: (!self.controller.registers.in_cgram).then_some(self.setup.rom),
            });
        }
        if !transfer.lost {
            self.controller
                .execute(pulse.fall, transfer.instruction, &mut self.judge);
        }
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
