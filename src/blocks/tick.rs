use std::time::Duration;

use rust_hdl::prelude::*;

use super::constant;
use crate::config::{Frequency, LcdConfig};
use crate::hdl::leaves::{RealTime, Span};
use crate::hdl::{ADJUSTABLE_HZ, Counter, Register};

/// The 1 µs tick: `pulse` is high for one clock in each microsecond.
///
/// A tick is a whole number of clocks, rounded up, so it is never short: at 5.5 MHz it lasts
/// 1.09 µs, and at 1 MHz or less `pulse` is always high. [`Tick::count`] allows for that.
#[derive(DocumentedBlock, Defaults)]
pub struct Tick {
    pub clock: Signal<In, Clock>,
    pub pulse: Signal<Out, Bit>,
    prescaler: Counter,
    pulsing: Register<Bit>,
    limit: Constant<Bits<32>>,
    every_clock: Constant<Bit>,
}

impl Tick {
    pub(crate) const SHORTEST: Duration = Duration::from_micros(1);

    pub fn new(clock: Frequency) -> Self {
        let clocks = clock.cycles_in(Self::SHORTEST) as u32;
        // The count starts at zero, and the pulse comes a clock after `done`.
        let limit = clocks.saturating_sub(2);
        with_defaults!(Tick {
            prescaler: Counter::up_to(limit).prescaling(),
            pulsing: Register::new(clocks == 1),
            limit: constant(limit),
            every_clock: Constant::new(clocks == 1),
        })
    }

    /// The fewest ticks that last at least `time`, which may be up to an hour.
    pub fn count(clock: Frequency, time: Duration) -> u32 {
        let ticks = clock
            .cycles_in(time)
            .div_ceil(clock.cycles_in(Self::SHORTEST));
        ticks.try_into().expect("a wait is at most an hour")
    }

    /// The ticks in `time`, less some. In a core they keep that time at any `CLK_HZ`.
    pub(crate) fn span(config: &LcdConfig, time: Duration, less: u32) -> Span {
        let microseconds = time.as_nanos().div_ceil(1000) as u32;
        let ticks = Self::count(config.clock, Duration::from_micros(microseconds.into()));
        let is_adjustable = Self::is_adjustable(config) && microseconds / 2 > less;
        Span::new(
            ticks.saturating_sub(less),
            is_adjustable.then_some(RealTime { microseconds, less }),
        )
    }

    /// Whether `CLK_HZ` may make a tick anything from 1 µs to half as long again.
    pub(crate) fn is_adjustable(config: &LcdConfig) -> bool {
        config.is_core && ADJUSTABLE_HZ.contains(&config.clock.hz())
    }

    /// How long `ticks` last.
    pub(crate) fn time_of(clock: Frequency, ticks: u64) -> Duration {
        clock.time_of(ticks * clock.cycles_in(Self::SHORTEST))
    }
}

impl Logic for Tick {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, prescaler, pulsing);
        self.prescaler.limit.next = self.limit.val();
        self.prescaler.enable.next = true;
        self.prescaler.clear.next = self.pulsing.q.val();
        self.pulsing.d.next =
            self.every_clock.val() || (self.prescaler.done.val() && !self.pulsing.q.val());
        self.pulse.next = self.pulsing.q.val();
    }
}
