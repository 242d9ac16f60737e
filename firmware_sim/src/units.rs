//! Times and rates as text, read exactly: a rounding error could put an edge on the wrong side of a limit.

/// A second is ten to this power of picoseconds.
pub(crate) const SECOND: i32 = 12;

/// A decimal number times ten to the `power`, rounded to a whole number. It may have a sign, an
/// exponent, and a point or a comma.
pub(crate) fn decimal(text: &str, power: i32) -> Option<i128> {
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once(['.', ',']).unwrap_or((mantissa, ""));
    let sign = if whole.starts_with(['-', '−']) {
        -1
    } else {
        1
    };
    let whole = whole.strip_prefix(['+', '-', '−']).unwrap_or(whole);
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let digits = whole
        .chars()
        .chain(fraction.chars())
        .try_fold(0i128, |number, digit| {
            number
                .checked_mul(10)?
                .checked_add(digit.to_digit(10)?.into())
        })?;

    let power =
        power + i32::from(exponent.parse::<i16>().ok()?) - i32::try_from(fraction.len()).ok()?;
    let scale = 10i128.checked_pow(power.unsigned_abs())?;
    let magnitude = match power {
        0.. => digits.checked_mul(scale)?,
        _ => digits.checked_add(scale / 2)? / scale,
    };
    Some(sign * magnitude)
}

/// The power of ten of picoseconds in a unit such as `ns` or `microseconds`.
pub(crate) fn time_unit(name: &str) -> Option<i32> {
    Some(match name.to_lowercase().as_str() {
        "s" | "sec" | "seconds" => SECOND,
        "ms" | "milliseconds" => 9,
        "us" | "µs" | "μs" | "microseconds" => 6,
        "ns" | "nanoseconds" => 3,
        "ps" | "picoseconds" => 0,
        "fs" | "femtoseconds" => -3,
        _ => return None,
    })
}

/// Splits `10 ns` into its number and its unit.
pub(crate) fn split_unit(text: &str) -> (&str, &str) {
    let (number, unit) = text.split_at(text.trim_end().trim_end_matches(char::is_alphabetic).len());
    (number.trim(), unit.trim())
}

/// A rate such as `2.5 MHz`, `50m` or `1200`, in millionths of a hertz.
pub fn microhertz(text: &str) -> Option<u128> {
    let (number, unit) = split_unit(text);
    let power = match unit.to_lowercase().trim_end_matches("hz") {
        "" => 6,
        "k" => 9,
        "m" => 12,
        "g" => 15,
        _ => return None,
    };
    amount(number, power)
}

/// A time such as `1.5s` or `20 ns`, in picoseconds.
pub fn picoseconds(text: &str) -> Option<u128> {
    let (number, unit) = split_unit(text);
    amount(number, time_unit(unit)?)
}

/// To some people `1,000` is one, and to others a thousand.
fn amount(number: &str, power: i32) -> Option<u128> {
    decimal(number, power)
        .filter(|_| !number.contains(','))?
        .try_into()
        .ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_exact_in_every_spelling() {
        for text in [
            "0.000012345",
            "0,000012345",
            "1.2345E-05",
            "+.12345e-4",
            "0.0000123449999999",
        ] {
            assert_eq!(decimal(text, SECOND), Some(12_345_000), "{text}");
        }
        assert_eq!(decimal("-2", 3), Some(-2000));
        for text in [
            "", "-", ".", "1.2.3", "1,234.5", "1e", "1e999", "--1", "NaN",
        ] {
            assert_eq!(decimal(text, SECOND), None, "{text}");
        }
    }
}
