//! The screens that a person would have seen.

use firmware_sim::{Screen, Time};

/// A screen that lasts less than this was only on its way to another.
const SETTLED: Time = Time::from_ms(4);

/// A display that never settles is still shown this often.
pub(super) const FRAME: Time = Time::from_ms(50);

#[derive(Default)]
pub(super) struct Film {
    pub frames: Vec<(Time, Screen)>,
    /// When the changes began that the last frame ends.
    changing_since: Time,
}

impl Film {
    pub fn show(&mut self, time: Time, screen: Screen) {
        match self.frames.last() {
            Some((_, last)) if *last == screen => return,
            Some(&(since, _)) if time < since + SETTLED && time < self.changing_since + FRAME => {
                self.frames.pop();
            }
            _ => self.changing_since = time,
        }
        if self.frames.last().is_none_or(|(_, last)| *last != screen) {
            self.frames.push((time, screen));
        }
    }
}
