//! The FASM that nextpnr writes: `TILE.FEATURE`, or `TILE.FEATURE[HI:LO] = N'bBITS`.

use std::fmt;

use super::refusal;
use crate::job::FlowError;

/// One feature that is turned on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Feature<'a> {
    pub tile: &'a str,
    pub name: &'a str,
    /// Which bit of a vector, such as a LUT's contents. A plain feature is its own bit 0.
    pub index: u32,
}

impl fmt::Display for Feature<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.index {
            0 => write!(f, "{}.{}", self.tile, self.name),
            index => write!(f, "{}.{}[{index}]", self.tile, self.name),
        }
    }
}

/// Every feature that `fasm` turns on.
pub fn features(fasm: &str) -> Result<Vec<Feature<'_>>, FlowError> {
    let mut features = Vec::new();
    for (line, text) in (1..).zip(fasm.lines()) {
        let statement = text.split('#').next().unwrap_or_default().trim();
        if !statement.is_empty() {
            let refuse = || refusal(format!("cannot read line {line} of the FASM: {text:?}"));
            features.extend(parse_statement(statement).ok_or_else(refuse)?);
        }
    }
    Ok(features)
}

fn parse_statement(statement: &str) -> Option<impl Iterator<Item = Feature<'_>>> {
    let (target, digits) = match statement.split_once('=') {
        Some((target, value)) => (target.trim(), binary_digits(value.trim())?),
        None => (statement, "1"),
    };
    let (path, high, low) = split_range(target)?;
    let (tile, name) = path.split_once('.')?;
    let fits = digits.len() - 1 <= high.checked_sub(low)? as usize;
    let is_name = path
        .bytes()
        .all(|c| c.is_ascii_alphanumeric() || b"._".contains(&c));
    let ones = (low..=high)
        .zip(digits.bytes().rev())
        .filter(|&(_, digit)| digit == b'1');
    (fits && is_name).then_some(ones.map(move |(index, _)| Feature { tile, name, index }))
}

fn binary_digits(value: &str) -> Option<&str> {
    let (width, digits) = value.split_once("'b")?;
    let is_binary = !digits.is_empty() && digits.bytes().all(|digit| b"01".contains(&digit));
    (is_binary && digits.len() <= width.parse().ok()?).then_some(digits)
}

/// Splits `NAME[HI:LO]`, `NAME[N]` or `NAME` into the name and the highest and lowest index.
fn split_range(target: &str) -> Option<(&str, u32, u32)> {
    let Some((name, range)) = target.split_once('[') else {
        return Some((target, 0, 0));
    };
    let range = range.strip_suffix(']')?;
    let (high, low) = range.split_once(':').unwrap_or((range, range));
    Some((name, high.parse().ok()?, low.parse().ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_counts_from_its_low_end() {
        let set = features("T.A.INIT[7:4] = 4'b1001\r\nT.OFF = 1'b0").unwrap();
        let names: Vec<_> = set.iter().map(Feature::to_string).collect();
        assert_eq!(names, ["T.A.INIT[4]", "T.A.INIT[7]"]);
    }

    #[test]
    fn a_malformed_line_is_refused_with_its_number() {
        for text in [
            "NO_DOT",
            "T.A B",
            "T.A[3",
            "T.A[0:3] = 4'b1",
            "T.A[1:0] = 3'b101",
            "T.A[3:0] = 4'hF",
            "T.A = 1'b",
            "T.A[1:0] = 2'b1x",
        ] {
            let said = features(&format!("T.FINE\n{text}"))
                .unwrap_err()
                .to_string();
            assert!(
                said.ends_with(&format!("line 2 of the FASM: {text:?}")),
                "{said}"
            );
        }
    }
}
