//! Turns the numbers in a CSV file's clock column into times, and works out how exact they are.

use std::collections::BTreeSet;

use super::clock::{Clock, PARTS};
use crate::Time;
use crate::trace::Error;
use crate::trace::number::Rate;
use crate::units::SECOND;

/// Enough times to rule out a wrong sample period.
const KEPT_TIMES: usize = 2000;

/// Saleae Logic prints its times to nine decimals.
const ROUNDING: Time = Time::from_ns(1);

/// Any times at all would fit a period much shorter than this, to within the rounding.
const SHORTEST_ROUNDED_PERIOD: Time = Time::from_ns(4);

const MOST_GUESSES: u64 = 100_000;

/// What a first pass over the clock column has found, counting from the first row.
#[derive(Debug, Default)]
pub(super) struct Survey {
    /// The greatest common divisor of the counts.
    step: u128,
    counts: Vec<u128>,
    /// What the largest counts may have been rounded to.
    pub last_place: u128,
}

impl Survey {
    pub fn add(&mut self, count: u128) {
        let mut other = count;
        while self.step != 0 {
            (other, self.step) = (self.step, other % self.step);
        }
        self.step = other;
        if self.counts.len() < KEPT_TIMES {
            self.counts.push(count);
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Timebase {
    scale: Scale,
    pub resolution: Time,
}

#[derive(Clone, Copy, Debug)]
enum Scale {
    /// So many parts make one sample.
    Samples(u128, Rate),
    /// The unit is ten to this power of picoseconds.
    Unit(i32),
}

impl Timebase {
    pub fn new(
        clock: Clock,
        rate: Option<Rate>,
        by_sigrok: bool,
        survey: &Survey,
    ) -> Result<Self, Error> {
        let sampled = |parts, rate: Rate| Self {
            scale: Scale::Samples(parts, rate),
            resolution: rate.period(),
        };
        let unit = match (clock, rate) {
            (Clock::Samples, _) => return Ok(sampled(PARTS, rate.ok_or(Error::NoSampleRate)?)),
            (Clock::Nominal(_), Some(rate)) => return Ok(sampled(survey.step.max(1), rate)),
            // A step of one second or of one nanosecond is a default, and no FPGA's clock.
            (Clock::Nominal(unit), None)
                if (2_000..PARTS).contains(&(survey.step / 10u128.pow(unit.abs_diff(SECOND)))) =>
            {
                unit
            }
            (Clock::Nominal(_), None) => return Err(Error::NoSampleRate),
            (Clock::Time(Some(unit)), _) => unit,
            (Clock::Time(None), Some(rate)) if by_sigrok && survey.step.is_multiple_of(PARTS) => {
                sigrok_unit(rate)
            }
            (Clock::Time(None), _) if survey.step >= PARTS => {
                return Err(Error::corrupt(
                    "the time column names no unit; head it as \"Time [us]\", for example",
                ));
            }
            (Clock::Time(None), _) => SECOND,
        };
        let mut timebase = Self {
            scale: Scale::Unit(unit),
            resolution: Time::ZERO,
        };
        let rounding = timebase.time_of(survey.last_place);
        let Some(rate) = rate else {
            timebase.resolution = timebase.infer_period(survey).max(rounding);
            return Ok(timebase);
        };
        // libsigrok 0.5 rounds the period down to a whole unit, so at 24 MHz it counts in 41 ns.
        let whole_units = rate
            .period()
            .as_ps()
            .checked_div(timebase.time_of(PARTS).as_ps());
        let parts = u128::from(whole_units.unwrap_or(0)) * PARTS;
        if by_sigrok && parts > 0 && survey.step.is_multiple_of(parts) {
            return Ok(sampled(parts, rate));
        }
        timebase.resolution = rate.period().max(rounding);
        Ok(timebase)
    }

    pub fn time_of(&self, count: u128) -> Time {
        let saturate = |number: u128| u64::try_from(number).unwrap_or(u64::MAX);
        match self.scale {
            Scale::Samples(parts, rate) => rate.time_of(saturate(count / parts)),
            Scale::Unit(power) => {
                Time::from_ps(saturate(count / 10u128.pow(power.abs_diff(SECOND))))
            }
        }
    }

    /// The longest sample period that explains every time, which is the one that blames least.
    /// That is their common divisor, unless they were rounded for printing, as at 24 MHz.
    fn infer_period(&self, survey: &Survey) -> Time {
        let step = self.time_of(survey.step).max(Time::from_ps(1));
        if step > ROUNDING {
            return step;
        }
        let gaps = survey.counts.windows(2).map(|pair| pair[1] - pair[0]);
        let spans = gaps.chain(survey.counts.iter().copied());
        let spans: BTreeSet<Time> = spans
            .map(|span| self.time_of(span))
            .filter(|&span| span > ROUNDING)
            .collect();
        let shortest = spans.first().map_or(0, |span| span.as_ps());
        let most_samples = (shortest / SHORTEST_ROUNDED_PERIOD.as_ps()).min(MOST_GUESSES);
        let period = (1..=most_samples).find_map(|samples| fit_period(&spans, samples));
        period.unwrap_or(step) + ROUNDING
    }
}

/// A period of which every span is a multiple, to within the rounding, if the shortest is
/// `samples` of them. Each span narrows the bounds on it, and so sharpens the test of the next.
fn fit_period(spans: &BTreeSet<Time>, samples: u64) -> Option<Time> {
    let bounds = |span: &Time| [*span - ROUNDING, *span + ROUNDING].map(|time| time.as_ps() as f64);
    let [mut low, mut high] = bounds(spans.first()?).map(|bound| bound / samples as f64);
    for [least, most] in spans.iter().map(bounds) {
        let (fewest_samples, most_samples) = ((least / high).ceil(), (most / low).floor());
        if fewest_samples > most_samples {
            return None;
        }
        low = low.max(least / most_samples);
        high = high.min(most / fewest_samples);
    }
    Some(Time::from_ps(high as u64))
}

/// sigrok counts time in the largest unit that is no longer than a sample.
fn sigrok_unit(rate: Rate) -> i32 {
    let digits = rate.period().as_ps().max(1).ilog10() as i32;
    digits / 3 * 3
}
