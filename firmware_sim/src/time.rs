//! Simulated time.

use std::fmt;
use std::ops::{Add, AddAssign, Sub};
use std::time::Duration;

/// An instant or a duration, in whole picoseconds.
///
/// Arithmetic saturates, at zero and at about 213 days.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

const NS: u64 = 1_000;
const US: u64 = 1_000 * NS;
const MS: u64 = 1_000 * US;
const S: u64 = 1_000 * MS;

impl Time {
    /// The moment of power-on, or no time at all.
    pub const ZERO: Self = Self(0);

    /// A time in picoseconds.
    pub const fn from_ps(ps: u64) -> Self {
        Self(ps)
    }

    /// A time in nanoseconds.
    pub const fn from_ns(ns: u64) -> Self {
        Self(ns.saturating_mul(NS))
    }

    /// A time in microseconds.
    pub const fn from_us(us: u64) -> Self {
        Self(us.saturating_mul(US))
    }

    /// A time in milliseconds.
    pub const fn from_ms(ms: u64) -> Self {
        Self(ms.saturating_mul(MS))
    }

    /// The number of picoseconds.
    pub const fn as_ps(self) -> u64 {
        self.0
    }

    /// The number of whole nanoseconds.
    pub const fn as_ns(self) -> u64 {
        self.0 / NS
    }

    /// `self × numerator / denominator`, rounded down.
    pub(crate) fn scaled(self, numerator: u32, denominator: u32) -> Self {
        let ps = u128::from(self.0) * u128::from(numerator) / u128::from(denominator);
        Self(u64::try_from(ps).unwrap_or(u64::MAX))
    }
}

impl From<Duration> for Time {
    fn from(duration: Duration) -> Self {
        Self::from_ns(duration.as_nanos() as u64)
    }
}

impl Add for Time {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Time {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sub for Time {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

/// Uses the largest unit that fits, with up to three decimals. The rest is cut off rather than
/// rounded, so that a time just short of a limit never prints as the limit. `{:#}` is exact.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scale, unit) = [(S, "s"), (MS, "ms"), (US, "µs")]
            .into_iter()
            .find(|&(scale, _)| self.0 >= scale)
            .unwrap_or((NS, "ns"));
        let all_decimals = format!("{:01$}", self.0 % scale, scale.ilog10() as usize);
        let kept = if f.alternate() { all_decimals.len() } else { 3 };
        let number = format!("{}.{}", self.0 / scale, &all_decimals[..kept]);
        let number = number.trim_end_matches('0').trim_end_matches('.');
        f.pad(&format!("{number} {unit}"))
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{:03} ns", self.0 / NS, self.0 % NS)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_in_the_largest_unit_and_never_rounds_up() {
        for (ps, text) in [
            (0, "0 ns"),
            (500, "0.5 ns"),
            (480 * NS, "480 ns"),
            (37 * US - 1, "36.999 µs"),
            (1520 * US, "1.52 ms"),
            (10 * S, "10 s"),
        ] {
            assert_eq!(Time::from_ps(ps).to_string(), text);
        }
        assert_eq!(
            format!("{:#}", Time::from_ns(1_000_000_020)),
            "1.00000002 s"
        );
    }
}
