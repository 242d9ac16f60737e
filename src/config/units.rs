//! Rates and times as people type them. Seconds become clock cycles here and nowhere else.

use std::fmt;
use std::str::FromStr;
use std::time::Duration;

use firmware_sim::units::{microhertz, picoseconds};

use super::{ConfigError, quoted};

const NANOS_PER_SECOND: u128 = 1_000_000_000;

/// The longest time that may be typed. A 32-bit count of microseconds just holds it.
pub(crate) const LONGEST_TIME: Duration = Duration::from_secs(3600);

/// A clock rate, from 32 kHz to 500 MHz.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frequency(u64);

impl Frequency {
    pub(crate) const SLOWEST: Self = Self(32_000);
    const FASTEST: Self = Self(500_000_000);

    pub fn from_hz(hz: u64) -> Result<Self, ConfigError> {
        Self::down_to(Self::SLOWEST, hz)
    }

    /// A user's own design may have a slower clock than ours can.
    pub(crate) fn of_any_design(hz: u64) -> Result<Self, ConfigError> {
        Self::down_to(Self(1), hz)
    }

    fn down_to(slowest: Self, hz: u64) -> Result<Self, ConfigError> {
        let fastest = Self::FASTEST;
        if !(slowest.0..=fastest.0).contains(&hz) {
            let cause = format!("the clock must be from {slowest} to {fastest}");
            return Err(ConfigError::new(Self(hz), cause));
        }
        Ok(Self(hz))
    }

    pub fn hz(self) -> u64 {
        self.0
    }

    pub(crate) fn times(self, factor: u64) -> Self {
        Self(self.0 * factor)
    }

    /// One cycle in picoseconds, rounded down.
    pub(crate) fn period_ps(self) -> u64 {
        (1000 * NANOS_PER_SECOND / u128::from(self.0)) as u64
    }

    /// The fewest cycles that last at least `time`.
    pub(crate) fn cycles_in(self, time: Duration) -> u64 {
        (time.as_nanos() * u128::from(self.0)).div_ceil(NANOS_PER_SECOND) as u64
    }

    /// How long `cycles` last, rounded up.
    pub(crate) fn time_of(self, cycles: u64) -> Duration {
        Duration::from_nanos((u128::from(cycles) * NANOS_PER_SECOND).div_ceil(self.0.into()) as u64)
    }
}

/// The Arty's 100 MHz.
impl Default for Frequency {
    fn default() -> Self {
        Self(rust_hdl_bsp_arty::CLOCK_HZ)
    }
}

impl FromStr for Frequency {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        Self::from_hz(parse_hertz(text)?)
    }
}

impl fmt::Display for Frequency {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.0 {
            hz @ ..1_000 => write!(f, "{hz} Hz"),
            hz @ ..1_000_000 => write!(f, "{} kHz", hz as f64 / 1e3),
            hz => write!(f, "{} MHz", hz as f64 / 1e6),
        }
    }
}

/// Reads `12MHz`, `43kHz` or `1000000Hz`.
pub(crate) fn parse_hertz(text: &str) -> Result<u64, ConfigError> {
    let hz = typed_rate(text).map(|it| it.div_ceil(1_000_000).try_into().unwrap_or(u64::MAX));
    let form = "a rate is a number and Hz, kHz or MHz, as in 12MHz or 5.5MHz";
    hz.ok_or_else(|| ConfigError::new(quoted(text), form))
}

/// Reads `50ms`, `1.5s` or `40us`.
pub(crate) fn parse_time(text: &str) -> Result<Duration, ConfigError> {
    let nanos = picoseconds(text).or((text.trim() == "0").then_some(0));
    let nanos = nanos.map(|it| it.div_ceil(1000).try_into().unwrap_or(u64::MAX));
    let cause = match nanos.map(Duration::from_nanos) {
        Some(time) if time <= LONGEST_TIME => return Ok(time),
        Some(_) => format!("the longest time is {LONGEST_TIME:?}"),
        None => "a time is a number and s, ms, us or ns, as in 50ms or 1.5s".to_owned(),
    };
    Err(ConfigError::new(quoted(text), cause))
}

/// Reads the time between two steps of a design.
pub(crate) fn parse_step_time(text: &str) -> Result<Duration, ConfigError> {
    const SHORTEST: Duration = Duration::from_millis(1);
    match parse_time(text)? {
        time if time < SHORTEST => Err(ConfigError::new(quoted(text), "a step lasts at least 1ms")),
        time => Ok(time),
    }
}

/// Reads a slow rate such as `2Hz` or `0.5Hz`, and returns its period.
pub(crate) fn parse_period(text: &str) -> Result<Duration, ConfigError> {
    match typed_rate(text).map(|it| it.div_ceil(1000)) {
        Some(millihertz @ 1..=1_000_000) => Ok(Duration::from_secs(1000) / millihertz as u32),
        _ => Err(ConfigError::new(
            quoted(text),
            "write a rate from 0.001Hz to 1kHz, as in 2Hz",
        )),
    }
}

/// In microhertz. A typed rate must have its unit.
fn typed_rate(text: &str) -> Option<u128> {
    microhertz(text).filter(|_| text.trim_end().ends_with(['z', 'Z']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rates_are_exact_and_never_rounded_down() {
        let hz = |text: &str| text.parse::<Frequency>().ok().map(Frequency::hz);
        assert_eq!(hz("5.5MHz"), Some(5_500_000));
        assert_eq!(hz(" 43 khz"), Some(43_000));
        assert_eq!(hz("33.3333333MHz"), Some(33_333_334));
        assert_eq!(hz("0.5GHz"), Some(500_000_000));
        for bad in [
            "",
            "12",
            "MHz",
            ".MHz",
            "1.2.3MHz",
            "-5MHz",
            "31999Hz",
            "500000001Hz",
            "1,000kHz",
        ] {
            assert_eq!(hz(bad), None, "{bad}");
        }
        assert_eq!(hz(&format!("{}Hz", "9".repeat(40))), None);
    }

    #[test]
    fn times_take_every_unit_up_to_the_limit() {
        let micros = |text| parse_time(text).ok().map(|time| time.as_micros());
        assert_eq!(
            ["1.5s", "50ms", "40µs", "0"].map(micros),
            [1_500_000, 50_000, 40, 0].map(Some)
        );
        assert_eq!(["3601s", "5", "-1s", "1h"].map(micros), [None; 4]);
    }

    #[test]
    fn a_minimum_time_rounds_up_to_whole_cycles() {
        let clock = Frequency::from_hz(5_500_000).unwrap();
        assert_eq!(clock.cycles_in(Duration::from_micros(1)), 6);
        assert_eq!(clock.cycles_in(Duration::from_micros(2)), 11);
    }
}
