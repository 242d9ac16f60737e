//! What looks at a design beside the display: at its inner signals, its `$display`s and its digits.

mod digits;
mod prints;
mod watches;

use std::ops::Range;

use firmware_sim::Time;
use num_bigint::BigUint;

pub use self::digits::Digits;
pub use self::prints::Prints;
pub use self::watches::{Watch, Watches};
use super::{BenchError, Device};

#[derive(Default)]
pub struct Instruments {
    pub watches: Watches,
    pub prints: Prints,
    pub digits: Digits,
}

impl Instruments {
    pub(super) fn look(&mut self, device: &mut dyn Device, now: Time) -> Result<(), BenchError> {
        self.watches.look(device, now)?;
        self.prints.look(device, now)?;
        self.digits.look(device, now)
    }
}

/// The device's ports that one [`Tap`](crate::netlist::Tap) has.
#[derive(Clone)]
pub struct Lead(pub Range<usize>);

impl Lead {
    fn read(&self, device: &dyn Device) -> BigUint {
        let words = self
            .0
            .clone()
            .rev()
            .map(|port| device.get(port).unwrap_or(0));
        words.fold(BigUint::ZERO, |value, word| {
            value << u64::BITS | BigUint::from(word)
        })
    }

    fn mute(&self, device: &mut dyn Device, is_muted: bool) -> Result<(), BenchError> {
        device.set(self.0.start, &u8::from(is_muted).into())
    }
}
