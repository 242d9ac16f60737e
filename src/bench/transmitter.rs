//! The far end of a design's serial line.

use firmware_sim::Time;

use super::{Bench, BenchError};
use crate::config::Baud;

const PICOS_PER_SECOND: u64 = 1_000_000_000_000;

/// A start bit, eight of data, and a stop bit.
const BITS_A_BYTE: u64 = 10;

/// Sends 8N1 to a bench's `uart_rx`, with no gap between the bytes that it is given in time.
pub struct Transmitter {
    bit: Time,
    free_at: Time,
}

impl Transmitter {
    /// The line rests for one bit after power-on.
    pub fn new(baud: Baud) -> Self {
        let bit = Time::from_ps(PICOS_PER_SECOND / u64::from(baud.bits_per_second()));
        Self { bit, free_at: bit }
    }

    /// When the line will be free, if `more` bytes follow at once on those already sent.
    pub fn free_after(&self, more: usize) -> Time {
        self.free_at + Time::from_ps(self.bit.as_ps() * BITS_A_BYTE * more as u64)
    }

    /// How many more bytes would keep the line busy for `time` from now.
    #[cfg(unix)]
    pub fn room_for(&self, bench: &Bench, time: Time) -> usize {
        let idle = bench.now() + time - self.free_at.max(bench.now());
        idle.as_ps().div_ceil(self.bit.as_ps() * BITS_A_BYTE) as usize
    }

    pub fn send(&mut self, bench: &mut Bench, bytes: &[u8]) -> Result<(), BenchError> {
        self.free_at = self.free_at.max(bench.now());
        for &byte in bytes {
            let frame = 1 << 9 | u16::from(byte) << 1;
            let changes = frame ^ (frame << 1 | 1);
            for bit in 0..BITS_A_BYTE {
                if changes >> bit & 1 == 1 {
                    bench.set_at(self.free_at, "uart_rx", frame >> bit & 1)?;
                }
                self.free_at += self.bit;
            }
        }
        Ok(())
    }
}
