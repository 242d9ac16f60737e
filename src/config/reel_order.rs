use std::str::FromStr;

use super::{ConfigError, quoted};

/// The digits 1 to 9, in the order in which a slot machine's reel shows them.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ReelOrder(pub [u8; 9]);

impl ReelOrder {
    pub const UP: Self = Self([1, 2, 3, 4, 5, 6, 7, 8, 9]);
    pub const DOWN: Self = Self([9, 8, 7, 6, 5, 4, 3, 2, 1]);
}

impl FromStr for ReelOrder {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let digits = <[u8; 9]>::try_from(text.as_bytes()).ok();
        let digits = digits.map(|digits| digits.map(|digit| digit.wrapping_sub(b'0')));
        let complete = |digits: &[u8; 9]| Self::UP.0.iter().all(|digit| digits.contains(digit));
        let cause = "a reel has each of the digits 1 to 9 once, as in 192837465";
        digits
            .filter(complete)
            .map(Self)
            .ok_or_else(|| ConfigError::new(quoted(text), cause))
    }
}
