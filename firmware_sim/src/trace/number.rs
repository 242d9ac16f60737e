//! The rates of analysers and the ticks of simulators.

use std::num::NonZeroU64;

use crate::Time;
use crate::units::{decimal, microhertz};

const PS_PER_SECOND: u128 = 1_000_000_000_000;

/// A sample rate in hertz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Rate(pub NonZeroU64);

impl Rate {
    /// Reads a rate as sigrok writes it, such as `2.5 MHz`.
    pub fn parse(text: &str) -> Option<Self> {
        NonZeroU64::new(microhertz(text)?.div_ceil(1_000_000).try_into().ok()?).map(Self)
    }

    /// When a sample was taken, counting from zero.
    pub fn time_of(self, sample: u64) -> Time {
        let ps = u128::from(sample) * PS_PER_SECOND / u128::from(self.0.get());
        Time::from_ps(ps.try_into().unwrap_or(u64::MAX))
    }

    pub fn period(self) -> Time {
        self.time_of(1)
    }
}

/// The length of a simulator's tick.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timescale {
    femtoseconds: u128,
}

impl Timescale {
    /// `count` times ten to the `power` picoseconds.
    pub fn new(count: &str, power: i32) -> Option<Self> {
        let femtoseconds = decimal(count, power + 3)?.try_into().ok()?;
        (femtoseconds > 0).then_some(Self { femtoseconds })
    }

    pub fn time_of(self, ticks: u64) -> Result<Time, &'static str> {
        let femtoseconds = self.femtoseconds.checked_mul(ticks.into());
        let ps = femtoseconds.and_then(|fs| u64::try_from(fs / 1000).ok());
        ps.map(Time::from_ps)
            .ok_or("the time is over 200 days; does the test bench lack a `timescale?")
    }
}
