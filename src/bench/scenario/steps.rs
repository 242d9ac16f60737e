//! Screens that follow each other at a steady pace, whenever they begin.

use firmware_sim::Time;

use super::pattern::Pattern;
use super::timeline::{Cell, Frame};

/// What "about" allows: each step as a share of the time that is asked for, and their mean.
const EACH: std::ops::RangeInclusive<f64> = 0.4..=1.8;
const MEAN: std::ops::RangeInclusive<f64> = 0.65..=1.36;

pub(super) struct Steps {
    /// In order, or else the one pattern whose `?` must take `different` values.
    pub screens: Vec<Pattern>,
    pub different: Option<usize>,
    /// Whether the first half of the cells under `?` becomes the second half at each step.
    pub scrolls: bool,
    pub every: Time,
}

/// When it went wrong, what was wanted, and the pattern for that.
pub(super) type Miss<'a> = (Time, String, &'a Pattern);

impl Steps {
    /// `frames` are those of a window that ends at `end`.
    pub fn judge(&self, frames: &[Frame], end: Time) -> Option<Miss<'_>> {
        let times = match self.different {
            None => self.in_order(frames, end),
            Some(count) => self.in_any_order(count, frames, end),
        };
        times.map_or_else(Some, |it| self.pace(&it))
    }

    fn in_order(&self, frames: &[Frame], end: Time) -> Result<Vec<Time>, Miss<'_>> {
        let mut times = Vec::new();
        let miss = |time, count: usize| {
            let (due, last) = (
                &self.screens[count],
                count.checked_sub(1).map(|it| &self.screens[it]),
            );
            (
                time,
                last.map_or(due.to_string(), |last| format!("{due} after {last}")),
                due,
            )
        };
        for frame in frames {
            match (
                self.screens.get(times.len()),
                self.screens[..times.len()].last(),
            ) {
                (None, _) => break,
                (Some(due), _) if due.find(&frame.picture).is_some() => times.push(frame.since),
                (_, Some(last)) if frame.is_whole && last.find(&frame.picture).is_none() => {
                    return Err(miss(frame.since, times.len()));
                }
                _ => {}
            }
        }
        if times.len() == self.screens.len() {
            Ok(times)
        } else {
            Err(miss(end, times.len()))
        }
    }

    fn in_any_order(
        &self,
        count: usize,
        frames: &[Frame],
        end: Time,
    ) -> Result<Vec<Time>, Miss<'_>> {
        let (pattern, mut seen) = (&self.screens[0], Vec::<(Time, Vec<Cell>)>::new());
        let wanted = format!("{pattern} to go through {count} different values");
        // One more than that, since the first may have been there for any time.
        for frame in frames.iter().filter(|it| it.is_whole) {
            let cells = pattern
                .find(&frame.picture)
                .ok_or_else(|| (frame.since, wanted.clone(), pattern))?;
            let half = cells.len() / 2;
            match seen.last() {
                _ if seen.len() > count => break,
                Some((_, last)) if *last == cells => continue,
                Some((_, last)) if self.scrolls && last.get(..half) != Some(&cells[half..]) => {
                    return Err((
                        frame.since,
                        format!("{pattern} to move down a row at each step"),
                        pattern,
                    ));
                }
                _ if seen.iter().skip(1).any(|it| it.1 == cells) => {
                    return Err((frame.since, wanted, pattern));
                }
                _ => seen.push((frame.since, cells)),
            }
        }
        if seen.len() > count {
            Ok(seen.iter().map(|it| it.0).collect())
        } else {
            Err((end, wanted, pattern))
        }
    }

    /// The first step has no phase to keep.
    fn pace(&self, times: &[Time]) -> Option<Miss<'_>> {
        let [_, first, .., last] = *times else {
            return None;
        };
        let share = |it: Time| it.as_ps() as f64 / self.every.as_ps() as f64;
        let mean = Time::from_ps((last - first).as_ps() / (times.len() as u64 - 2));
        let odd = times[1..]
            .windows(2)
            .map(|it| (it[1], it[1] - it[0]))
            .find(|it| !EACH.contains(&share(it.1)));
        let (time, took) = odd.or((!MEAN.contains(&share(mean))).then_some((last, mean)))?;
        let pattern = self
            .screens
            .get(times.iter().position(|it| *it == time)?)
            .unwrap_or(&self.screens[0]);
        Some((
            time,
            format!("a step about every {}, and not every {took},", self.every),
            pattern,
        ))
    }
}
