//! The screens that a person would have seen.

use firmware_sim::{Screen, Time};

/// A screen that lasts less than this was only on its way to another.
const SETTLED: Time = Time::from_ms(4);

/// A display that never settles is still shown this often.
pub(super) const FRAME: Time = Time::from_ms(50);

/// A screen that is not written to is looked at this often, at most.
const GLANCE: Time = Time::from_ms(1);

#[derive(Default)]
pub(super) struct Film {
    pub frames: Vec<(Time, Screen)>,
    /// When the changes began that the last frame ends.
    changing_since: Time,
    /// From then on the screen may have changed with no write, as under a blinking cursor.
    pub stale_at: Time,
}

impl Film {
    pub fn show(&mut self, time: Time, screen: Screen) {
        self.stale_at = time + GLANCE;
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

pub(crate) fn is_blank(screen: &Screen) -> bool {
    screen.codes().concat().iter().all(|&code| code == b' ')
}
