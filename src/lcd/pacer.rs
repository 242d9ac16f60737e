//! The waits between words.

use std::time::Duration;

use rust_hdl::prelude::*;

use super::link::{Bus, I2cLink};
use super::poller::Poller;
use crate::blocks::{Optional, Tick, Timer, constant, optional};
use crate::config::{Frequency, LcdConfig};
use crate::hd44780::{Word, timing};

/// What the chip needs before the next word.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Wait {
    /// The execution time of data, or of most instructions.
    Ordinary,
    /// That of Clear or Home.
    Slow,
    /// After the later wake-up writes, when the busy flag cannot yet be read.
    Wake,
    /// After the first wake-up write, which may have completed half a Home.
    FirstWake,
    PowerOn,
}

impl Wait {
    pub(crate) fn after(word: Word) -> Self {
        if word.is_slow() {
            Self::Slow
        } else {
            Self::Ordinary
        }
    }
}

/// The lengths of the waits, for one display and clock.
pub(crate) struct Pace<'a>(pub &'a LcdConfig);

impl Pace<'_> {
    /// The ticks between a timer's end and the rise of E: one to start the bus, and its lead.
    const HEAD_START: u32 = 1 + Bus::LEAD_TICKS;

    fn length_for(&self, minimum: Duration) -> u32 {
        // At some values of `CLK_HZ` a tick is exactly 1 µs.
        let ticks = match Tick::is_adjustable(self.0) {
            true => Tick::count(Frequency::default(), minimum),
            false => Tick::count(self.0.clock, minimum),
        };
        Timer::cheapest_length(ticks.saturating_sub(Self::HEAD_START))
    }

    fn length(&self, wait: Wait) -> u32 {
        self.length_for(match wait {
            Wait::Ordinary => self.0.timing.ordinary(),
            Wait::Slow => self.0.timing.slow(),
            // A power of two is the cheapest length of all.
            Wait::Wake => return self.length_for(timing::SECOND_WAKE).next_power_of_two(),
            Wait::FirstWake => timing::FIRST_WAKE,
            Wait::PowerOn => timing::POWER_ON,
        })
    }

    /// The most time that a wait and the word after it take, on a chip that is within its limits.
    pub fn word_time(&self, wait: Wait) -> Duration {
        // The timer's last register counts when a clock is a tick, and a poll may be under way.
        let transfer = Self::HEAD_START + Bus::PULSE_TICKS + 1;
        let transfers = match (self.0.i2c, self.0.busy_flag) {
            (Some(_), _) => transfer + I2cLink::WORD_TICKS,
            (None, true) => 3 * transfer,
            (None, false) => transfer,
        };
        Tick::time_of(self.0.clock, (self.length(wait) + transfers).into())
    }
}

/// Says when the chip can take another word: after a fixed time, or when its busy flag drops.
///
/// The time runs from the last fall of E. `over` comes early by the ticks that the bus needs to
/// raise E again.
#[derive(DocumentedBlock, Defaults)]
pub(super) struct Pacer {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Start the wait again, although nothing was written.
    pub restart: Signal<In, Bit>,
    pub needed: Signal<In, Wait>,
    pub writing: Signal<In, Bit>,
    pub flag_valid: Signal<In, Bit>,
    pub flag: Signal<In, Bit>,
    pub read: Signal<Out, Bit>,
    pub over: Signal<Out, Bit>,
    timer: Timer,
    poller: Optional<Poller>,
    ordinary_ticks: Constant<Bits<32>>,
    slow_ticks: Constant<Bits<32>>,
    wake_ticks: Constant<Bits<32>>,
    first_wake_ticks: Constant<Bits<32>>,
    power_on_ticks: Constant<Bits<32>>,
    timeout_ticks: Constant<Bits<32>>,
}

impl Pacer {
    pub fn new(config: &LcdConfig) -> Self {
        let pace = Pace(config);
        with_defaults!(Pacer {
            timer: Timer::up_to(pace.length(Wait::PowerOn)),
            poller: optional(config.busy_flag, Poller::default),
            ordinary_ticks: constant(pace.length(Wait::Ordinary)),
            slow_ticks: constant(pace.length(Wait::Slow)),
            wake_ticks: constant(pace.length(Wait::Wake)),
            first_wake_ticks: constant(pace.length(Wait::FirstWake)),
            power_on_ticks: constant(pace.length(Wait::PowerOn)),
            timeout_ticks: constant(pace.length_for(timing::BUSY_TIMEOUT)),
        })
    }
}

impl Logic for Pacer {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, timer);
        self.timer.tick.next = self.tick.val();
        self.timer.restart.next = self.writing.val() || self.restart.val();
        match self.needed.val() {
            Wait::Slow => self.timer.length.next = self.slow_ticks.val(),
            Wait::Wake => self.timer.length.next = self.wake_ticks.val(),
            Wait::FirstWake => self.timer.length.next = self.first_wake_ticks.val(),
            Wait::PowerOn => self.timer.length.next = self.power_on_ticks.val(),
            _ => self.timer.length.next = self.ordinary_ticks.val(),
        }
        self.over.next = self.timer.done.val();
        self.read.next = false;

        if let Some(poller) = &mut self.poller {
            poller.clock.next = self.clock.val();
            poller.restart.next = self.restart.val();
            poller.allowed.next =
                self.needed.val() == Wait::Ordinary || self.needed.val() == Wait::Slow;
            poller.timed_out.next = self.timer.done.val();
            poller.writing.next = self.writing.val();
            poller.flag_valid.next = self.flag_valid.val();
            poller.flag.next = self.flag.val();
            if poller.active.val() {
                self.timer.length.next = self.timeout_ticks.val();
            }
            self.over.next = self.timer.done.val() || poller.chip_ready.val();
            self.read.next = poller.read.val();
        }
    }
}
