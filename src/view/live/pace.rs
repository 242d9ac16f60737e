//! Ties simulated time to the wall clock.

use std::time::Duration;

use firmware_sim::Time;

/// A board that is further behind than this lets the rest go, and does not race to make it up.
const MOST_BEHIND: Time = Time::from_ms(250);

/// The speed is measured over this long.
const WINDOW: Duration = Duration::from_secs(1);

/// One frame's slice of simulation may take about this long. It is not cut finer, because after
/// each stop the bench must find again what it can skip.
const SLICE_WORK: Duration = Duration::from_millis(100);
const SHORTEST_SLICE: Time = Time::from_us(200);

/// A slice is at most this many times the last, whose speed may have been luck.
const MOST_GROWTH: f64 = 4.0;

pub(super) struct Pace {
    asked_at: Duration,
    target: Time,
    slice: Time,
    /// Both clocks when the window opened.
    window: (Duration, Time),
    lost_time: bool,
    /// The time since it was last asked did not count.
    is_stale: bool,
    pub lag: Option<f64>,
    /// Of the board's time to the wall's. It is 0 in a pause.
    pub speed: f64,
}

impl Pace {
    pub fn new() -> Self {
        Self {
            asked_at: Duration::ZERO,
            target: Time::ZERO,
            slice: SHORTEST_SLICE,
            window: (Duration::ZERO, Time::ZERO),
            lost_time: false,
            is_stale: false,
            lag: None,
            speed: 1.0,
        }
    }

    /// For a board that is at `board`, however it came there.
    pub fn start_over(&mut self, board: Time) {
        *self = Self {
            asked_at: self.asked_at,
            window: (self.asked_at, board),
            speed: self.speed,
            is_stale: true,
            ..Self::new()
        };
    }

    /// How far to run, at `wall`, a board that has reached `board`.
    pub fn next_stop(&mut self, wall: Duration, board: Time) -> Time {
        let passed = wall - std::mem::replace(&mut self.asked_at, wall);
        let speed = if std::mem::take(&mut self.is_stale) {
            0.0
        } else {
            self.speed
        };
        let due = if speed == 0.0 {
            board
        } else {
            self.target + Time::from(passed.mul_f64(speed))
        };
        self.target =
            due.min(board + Time::from_ps((MOST_BEHIND.as_ps() as f64 * speed.max(1.0)) as u64));
        self.lost_time |= self.target < due;

        let (opened, board_then) = self.window;
        if wall - opened >= WINDOW {
            let speed = (board - board_then).as_ns() as f64 / (wall - opened).as_nanos() as f64;
            self.lag = std::mem::take(&mut self.lost_time).then_some(speed);
            self.lag.take_if(|speed| *speed >= self.speed);
            self.window = (wall, board);
        }
        self.target.min(board + self.slice)
    }

    /// Notes that simulating `slice` took `work`, and sizes the next one by that.
    pub fn took(&mut self, slice: Time, work: Duration) {
        let growth = SLICE_WORK.div_duration_f64(work).min(MOST_GROWTH);
        self.slice = Time::from_ps((slice.as_ps() as f64 * growth) as u64).max(SHORTEST_SLICE);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A board, and a wall clock that moves only when told to.
    struct Race {
        pace: Pace,
        wall: Duration,
        board: Time,
    }

    impl Race {
        fn new() -> Self {
            Self {
                pace: Pace::new(),
                wall: Duration::ZERO,
                board: Time::ZERO,
            }
        }

        /// Plays for `seconds` at `cost` seconds of work for each one simulated. Returns the work
        /// in the last frame.
        fn play(&mut self, seconds: u64, cost: f64) -> Duration {
            let end = self.wall + Duration::from_secs(seconds);
            loop {
                let stop = self.pace.next_stop(self.wall, self.board);
                let slice = stop - std::mem::replace(&mut self.board, stop);
                let work = Duration::from_nanos(slice.as_ns()).mul_f64(cost);
                self.pace.took(slice, work);
                if self.wall >= end {
                    return work;
                }
                self.wall += work.max(Duration::from_millis(33));
            }
        }

        fn ms_behind(&self) -> u128 {
            (self.wall - Duration::from_nanos(self.board.as_ns())).as_millis()
        }
    }

    #[test]
    fn a_fast_board_keeps_to_the_wall_clock_and_makes_up_a_short_stall() {
        let mut race = Race::new();
        race.play(1, 0.5);
        race.wall += Duration::from_millis(200);
        race.play(1, 0.5);
        assert_eq!((race.ms_behind(), race.pace.lag), (0, None));
    }

    #[test]
    fn a_slow_board_says_how_slow_and_still_shows_frames() {
        let mut race = Race::new();
        race.play(1, 0.5);
        let work = race.play(5, 50.0);
        assert!(work <= SLICE_WORK, "{work:?}");
        assert_eq!(race.pace.lag.map(|speed| (speed * 1e3).round()), Some(20.0));
    }

    #[test]
    fn a_board_that_recovers_does_not_race_through_the_time_it_lost() {
        let mut race = Race::new();
        race.play(4, 50.0);
        race.play(3, 0.01);
        assert!(race.ms_behind() > 3500, "{}", race.ms_behind());
        assert_eq!(race.pace.lag, None);
    }
}
