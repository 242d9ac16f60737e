//! A display's supply that the design switches.

use firmware_sim::{Lcd, Time};

use super::Device;

/// Its capacitors carry the display over a shorter gap, such as that before the design's first clock.
const HOLD_UP: Time = Time::from_ms(1);

pub(super) struct Supply {
    port: usize,
    low_since: Option<Time>,
    pub is_off: bool,
}

impl Supply {
    pub fn new(port: usize) -> Self {
        Self {
            port,
            low_since: None,
            is_off: false,
        }
    }

    /// Returns whether it switched the display.
    pub fn follow(&mut self, device: &dyn Device, lcd: &mut Lcd, now: Time) -> bool {
        let (was_off, is_high) = (self.is_off, device.get(self.port) == Some(1));
        let has_drained = self.low_since.is_some_and(|it| now - it >= HOLD_UP);
        self.low_since = (!is_high).then(|| self.low_since.unwrap_or(now));
        self.is_off = has_drained && !is_high;
        match (has_drained, is_high) {
            (true, true) => lcd.power_cycle(now),
            (true, false) if !was_off => lcd.unplug(now),
            _ => return false,
        }
        true
    }
}
