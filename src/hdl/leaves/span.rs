use rust_hdl::prelude::*;

use super::{Leaf, hdl_of};
use crate::hdl::description::RealTime;

/// A constant number of ticks. One that stands for a time follows a core's `CLK_HZ`.
#[derive(LogicBlock, Defaults)]
pub(crate) struct Span {
    pub ticks: Signal<Out, Bits<32>>,
    _ticks: u32,
    _time: Option<RealTime>,
}

impl Span {
    /// `time` gives `ticks` at the rate that the design is made for.
    pub fn new(ticks: u32, time: Option<RealTime>) -> Self {
        with_defaults!(Span {
            _ticks: ticks,
            _time: time,
        })
    }

    /// The most that it is at any rate.
    pub fn longest(&self) -> u32 {
        self._time
            .map_or(self._ticks, |it| it.microseconds - it.less)
    }
}

impl Logic for Span {
    fn update(&mut self) {
        self.ticks.next = bits(self._ticks.into());
    }

    fn connect(&mut self) {
        self.ticks.connect();
    }

    fn hdl(&self) -> Verilog {
        let (ticks, time) = (self._ticks, self._time);
        hdl_of(self, Leaf::Span { ticks, time })
    }
}
