//! The column that orders the rows: its heading, its cells, and whether they can be trusted.

use crate::units::{SECOND, decimal, time_unit};

/// A clock column is read in these parts of its unit, which keeps a picosecond of a second.
pub(super) const PARTS: u128 = 10u128.pow(SECOND as u32);

/// What the column counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Clock {
    Samples,
    /// With its unit as a power of ten of picoseconds, if its heading gives one.
    Time(Option<i32>),
    /// SignalTap's, which counts in a unit that means nothing until the user sets it.
    Nominal(i32),
}

impl Clock {
    /// Reads a heading such as `Time [s]`, `nanoseconds` or `Sample`.
    pub fn headed(heading: &str) -> Option<Self> {
        let heading = heading.to_lowercase();
        let words = heading.split(|c: char| !c.is_alphanumeric());
        let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
        match words[..] {
            ["sample", "rate" | "count" | "period", ..] => None,
            ["sample" | "samples", ..] => Some(Self::Samples),
            ["time", "unit", unit] => time_unit(unit).map(Self::Nominal),
            ["time" | "timestamp", ..] => Some(Self::Time(words.into_iter().find_map(time_unit))),
            [unit, ..] if unit.ends_with("seconds") => Some(Self::Time(time_unit(unit))),
            _ => None,
        }
    }

    /// Reads a heading in any language that ends in a unit of time, as `Tiempo (ms)` does.
    pub fn by_unit(heading: &str) -> Option<Self> {
        let words = heading.trim_end_matches(|c: char| !c.is_alphanumeric());
        let (_, unit) = words.rsplit_once(|c: char| !c.is_alphanumeric())?;
        time_unit(unit).map(|it| Self::Time(Some(it)))
    }
}

/// The number in a cell, in [`PARTS`]. A time of day counts in seconds.
pub(super) fn count(cell: &[u8]) -> Option<i128> {
    let text = str::from_utf8(cell).ok()?;
    decimal(text, SECOND).or_else(|| timestamp(text))
}

/// Reads ISO 8601, as in `2024-05-01T10:00:00.05+02:00`. The zone is the same in every row.
fn timestamp(text: &str) -> Option<i128> {
    let (date, time) = text.split_once(['T', ' ']).unwrap_or(("1-1-1", text));
    let whole = |field: &str| field.parse::<u16>().ok().map(i128::from);
    let [year, month, day] = date.split('-').map(whole).collect::<Option<Vec<_>>>()?[..] else {
        return None;
    };
    let mut fields = time.split(['Z', '+', '-', ' ']).next()?.splitn(3, ':');
    let (hour, minute) = (whole(fields.next()?)?, whole(fields.next()?)?);
    // Counted from March, a year ends with its leap day.
    let (year, month) = (year - i128::from(month < 3), (month + 9) % 12);
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    decimal(fields.next()?, SECOND)?
        .checked_add(((days * 24 + hour) * 60 + minute) * 60 * PARTS as i128)
}

/// What the way in which the times are printed gives away.
#[derive(Debug, Default)]
pub(super) struct Printing {
    /// The most digits in any time, and the largest last place among those that have so many,
    /// as a power of ten of [`PARTS`].
    precision: Option<(usize, i32)>,
    /// A time whose one separator stands before three digits.
    grouped: Option<String>,
    has_integer: bool,
    has_fraction: bool,
}

impl Printing {
    pub fn add(&mut self, cell: &[u8]) {
        let Some(text) = str::from_utf8(cell).ok().filter(|text| !text.contains(':')) else {
            return;
        };
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, ""));
        let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
        let digits = mantissa
            .bytes()
            .filter(u8::is_ascii_digit)
            .skip_while(|&digit| digit == b'0');
        let last_place =
            SECOND + i32::from(exponent.parse::<i16>().unwrap_or(0)) - fraction.len() as i32;
        self.precision = self.precision.max(Some((digits.count(), last_place)));

        let whole = whole.trim_start_matches(['-', '−']).as_bytes();
        match (whole, fraction.len(), exponent) {
            (_, 0, "") => self.has_integer = true,
            ([b'1'..=b'9', rest @ ..], 3, "") if rest.len() < 3 => {
                _ = self.grouped.get_or_insert_with(|| text.into())
            }
            _ => self.has_fraction = true,
        }
    }

    /// The step, in [`PARTS`], to which the largest times have been rounded.
    pub fn last_place(&self) -> u128 {
        let power = self
            .precision
            .filter(|&(digits, _)| digits > 0)
            .map_or(0, |(_, power)| power);
        10u128.pow(power.clamp(0, 30) as u32)
    }

    /// A time that may have a thousands separator, if no other shows that it is a decimal one.
    pub fn ambiguous(&self, delimiter: u8) -> Option<&str> {
        let is_suspect = |time: &&str| self.has_integer || time.contains(char::from(delimiter));
        self.grouped
            .as_deref()
            .filter(|_| !self.has_fraction)
            .filter(is_suspect)
    }
}
