//! Minimum times. The bus figures cover the HD44780U, KS0066U, ST7066U and SPLC780D at 3 and 5 V.

use std::time::Duration;

/// tcycE: from one rise of E to the next.
pub(crate) const ENABLE_CYCLE: Duration = Duration::from_nanos(1200);

/// PWEH: E high. It is the longest of the single steps: E low is 450 ns, tDDR 360, tDSW 195,
/// tAS 60, tAH 20 and tH 10.
pub(crate) const ENABLE_HIGH: Duration = Duration::from_nanos(480);

/// From the supply reaching 2.7 V to the first write.
pub(crate) const POWER_ON: Duration = Duration::from_millis(40);

/// After the first wake-up write. The datasheet says "more than 4.1 ms".
pub(crate) const FIRST_WAKE: Duration = Duration::from_micros(4101);

/// After the second wake-up write. The datasheet says "more than 100 µs".
pub(crate) const SECOND_WAKE: Duration = Duration::from_micros(101);

/// How long the busy flag may stay up. The slowest known instruction, an OLED's Clear, is 6.2 ms.
pub(crate) const BUSY_TIMEOUT: Duration = Duration::from_millis(8);

/// Which chips the execution times allow for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Timing {
    /// The HD44780U and its clones, with the oscillator at its slowest, 190 kHz
    #[default]
    Safe,
    /// The HD44780U at 270 kHz
    Typical,
}

impl Timing {
    /// The execution time of data, and of any instruction but Clear and Home.
    pub(crate) fn ordinary(self) -> Duration {
        Duration::from_micros(match self {
            Self::Safe => 65,
            Self::Typical => 37,
        })
    }

    /// The execution time of Clear and Home.
    pub(crate) fn slow(self) -> Duration {
        Duration::from_micros(match self {
            Self::Safe => 3000,
            Self::Typical => 1520,
        })
    }
}
