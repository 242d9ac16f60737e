use std::time::Duration;

use rust_hdl::prelude::*;

use super::Tick;
use crate::config::LcdConfig;
use crate::hdl::Counter;
use crate::hdl::leaves::Span;

/// Passes on one in every `period` pulses of `tick`. The first comes a whole period after `restart`.
#[derive(DocumentedBlock, Defaults)]
pub struct Metronome {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub restart: Signal<In, Bit>,
    pub beat: Signal<Out, Bit>,
    counter: Counter,
    limit: Span,
}

impl Metronome {
    pub fn new(period: u32) -> Self {
        Self::with(Span::new(period.saturating_sub(1), None))
    }

    pub(crate) fn every(period: Duration, config: &LcdConfig) -> Self {
        Self::with(Tick::span(config, period, 1))
    }

    fn with(limit: Span) -> Self {
        with_defaults!(Metronome {
            counter: Counter::up_to(limit.longest()),
            limit: limit,
        })
    }
}

impl Logic for Metronome {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, counter);
        self.beat.next = self.tick.val() && self.counter.done.val();
        self.counter.limit.next = self.limit.ticks.val();
        self.counter.enable.next = self.tick.val();
        self.counter.clear.next = self.restart.val() || self.beat.val();
    }
}
