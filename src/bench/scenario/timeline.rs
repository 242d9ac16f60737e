//! Everything that the display, or the LEDs, showed in a run, and which of it was meant to be read.
//!
//! A display is written a cell at a time, by some drivers at 5 ms a cell. A picture is *whole*,
//! and not on its way to another, if any of these is true:
//!
//! - it lasted for the scenario's `settle` time;
//! - the driver rested while it was there, or cleared it;
//! - a cell that had changed to make it changed again, after it had stood for as long as it took.

use std::fmt;

use firmware_sim::{Screen, Time};

/// A driver that writes nothing for this long has finished.
const REST: Time = Time::from_ms(50);

/// A cell's code, and the character that it looks like.
pub(super) type Cell = (u8, char);

#[derive(Clone, PartialEq)]
pub(super) enum Picture {
    Glass(Vec<Vec<Cell>>),
    /// `0` and `1`, from the highest LED down.
    Leds(Vec<Cell>),
    /// As they read, without the dark ones at either end.
    Digits(Vec<Cell>),
}

impl Picture {
    pub fn of_glass(screen: &Screen) -> Self {
        let rows = screen.codes().into_iter().zip(screen.rows());
        Self::Glass(
            rows.map(|(codes, text)| codes.into_iter().zip(text.chars()).collect())
                .collect(),
        )
    }

    pub fn of_leds(lit: u64, count: usize) -> Self {
        let digits = (0..count).rev().map(|led| b'0' + (lit >> led & 1) as u8);
        Self::Leds(digits.map(|digit| (digit, digit.into())).collect())
    }

    pub fn of_digits(reading: &str) -> Self {
        Self::Digits(
            reading
                .trim()
                .chars()
                .map(|it| (it.to_ascii_uppercase() as u8, it))
                .collect(),
        )
    }

    pub fn rows(&self) -> &[Vec<Cell>] {
        match self {
            Self::Glass(rows) => rows,
            Self::Leds(row) | Self::Digits(row) => std::slice::from_ref(row),
        }
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.rows().iter().flatten()
    }
}

impl fmt::Display for Picture {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let text = |row: &Vec<Cell>| {
            row.iter()
                .map(|(_, character)| character)
                .collect::<String>()
        };
        match self {
            Self::Glass(rows) => {
                let rows: Vec<_> = rows
                    .iter()
                    .map(|row| format!("\"{}\"", text(row)))
                    .collect();
                write!(f, "the screen showed [{}]", rows.join(", "))
            }
            Self::Digits(row) if row.is_empty() => write!(f, "no digit was lit"),
            Self::Digits(row) => write!(f, "the digits read \"{}\"", text(row)),
            Self::Leds(row) if row.is_empty() => write!(f, "the design drove no LED"),
            Self::Leds(row) => write!(f, "the LEDs were {}", text(row)),
        }
    }
}

pub(super) struct Frame {
    pub since: Time,
    pub picture: Picture,
    pub is_whole: bool,
    /// The driver got no further before it began on the next. Whole or not, this is all there was.
    pub is_furthest: bool,
}

pub(super) struct Timeline {
    /// Never empty.
    frames: Vec<Frame>,
    pub settle: Time,
    last_write: Time,
    /// The cells that the rewriting now under way has changed, and when it began.
    rewritten: Vec<usize>,
    rewriting_since: Time,
}

impl Timeline {
    pub fn new(picture: Picture, settle: Time) -> Self {
        Self {
            frames: vec![Frame {
                since: Time::ZERO,
                picture,
                is_whole: true,
                is_furthest: false,
            }],
            settle,
            last_write: Time::ZERO,
            rewritten: Vec::new(),
            rewriting_since: Time::ZERO,
        }
    }

    /// Notes a write, which may have changed nothing.
    pub fn write(&mut self, time: Time, picture: Picture) {
        self.close(time);
        self.last_write = time;
        let last = self.frames.last_mut().expect("it starts with a frame");
        let pairs = last.picture.cells().zip(picture.cells()).enumerate();
        let changed: Vec<_> = pairs
            .filter(|(_, (old, new))| old != new)
            .map(|(cell, _)| cell)
            .collect();
        if last.picture == picture {
            return;
        }
        let is_cleared = changed.len() > 1 && picture.cells().all(|&(code, _)| code == b' ');
        let starts_over = changed.iter().any(|cell| self.rewritten.contains(cell));
        last.is_whole |=
            is_cleared || (starts_over && time - last.since >= last.since - self.rewriting_since);
        last.is_furthest = starts_over;
        if last.is_whole || starts_over {
            self.rewritten.clear();
            self.rewriting_since = time;
        }
        if !is_cleared {
            self.rewritten.extend(changed);
        }
        self.frames.push(Frame {
            since: time,
            picture,
            is_whole: false,
            is_furthest: false,
        });
    }

    /// Notes that nothing more has been written by `time`.
    pub fn close(&mut self, time: Time) {
        let last = self.frames.last_mut().expect("it starts with a frame");
        last.is_whole |= time >= last.since + self.settle || time >= self.last_write + REST;
    }

    /// The frames that were there at any time from `from` to `to`. There is at least one.
    pub fn during(&self, from: Time, to: Time) -> &[Frame] {
        let [first, last] =
            [from, to].map(|time| self.frames.partition_point(|frame| frame.since <= time) - 1);
        &self.frames[first..=last]
    }

    pub fn at(&self, time: Time) -> &Picture {
        &self.during(time, time)[0].picture
    }
}
