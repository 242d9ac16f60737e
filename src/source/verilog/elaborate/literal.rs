//! Constants: from slang's text to bits, and from bits to numbers.

use num_bigint::BigInt;

use super::logic::Bits;
use super::types::{Shape, Type};
use crate::netlist::json::Net;

/// The value that slang prints as `-8'sd5`, `2.5`, `"text"` or `'{1,2}`.
pub(super) fn parse(text: &str, ty: &Type) -> Option<Bits> {
    match &ty.shape {
        Shape::Real => Some(of_real(text.parse().ok()?)),
        // Bytes that were not UTF-8 are lost from the text.
        Shape::Text if text.contains(char::REPLACEMENT_CHARACTER) => None,
        Shape::Text => {
            let bytes = text.strip_prefix('"')?.strip_suffix('"')?.bytes();
            Some(joined(bytes.map(|it| number(it.into(), 8)).collect()))
        }
        Shape::Unpacked(range, element) => {
            list(text, std::iter::repeat_n(&**element, range.count()))
        }
        Shape::Record(fields) if text.starts_with("'{") => {
            list(text, fields.iter().map(|it| &*it.ty))
        }
        _ => match text.split_once('\'') {
            None => Some(number(text.parse().ok()?, ty.width)),
            Some((size, rest)) => {
                let (base, digits) = rest.trim_start_matches('s').split_at_checked(1)?;
                match (base, size.starts_with('-')) {
                    ("b", false) => of_digits(digits, 1, ty.width),
                    ("h", false) => of_digits(digits, 4, ty.width),
                    (_, is_negative) => {
                        let radix = [2, 10, 16]["bdh".find(base)?];
                        let value = BigInt::parse_bytes(digits.as_bytes(), radix)?;
                        Some(of_integer(
                            &if is_negative { -value } else { value },
                            ty.width,
                        ))
                    }
                }
            }
        },
    }
}

fn list<'a>(text: &str, types: impl Iterator<Item = &'a Type>) -> Option<Bits> {
    let (inside, mut depth) = (text.strip_prefix("'{")?.strip_suffix('}')?, 0);
    let mut items = inside.split(|c| {
        depth += i32::from(c == '{') - i32::from(c == '}');
        c == ',' && depth == 0
    });
    let values = types.map(|ty| parse(items.next()?, ty).filter(|it| it.len() == ty.width));
    Some(joined(values.collect::<Option<_>>()?))
}

/// `parts` as one value, the first at the top.
pub(super) fn joined(parts: Vec<Bits>) -> Bits {
    parts.into_iter().rev().flatten().collect()
}

/// Digits of `bits_each` bits, among which may be X and Z.
pub(super) fn of_digits(digits: &str, bits_each: usize, width: usize) -> Option<Bits> {
    let mut bits = Bits::new();
    for digit in digits.chars().rev().filter(|&it| it != '_') {
        bits.extend(match digit.to_ascii_lowercase() {
            'x' => vec![Net::UNDEFINED; bits_each],
            'z' | '?' => vec![Net::FLOATING; bits_each],
            _ => number(digit.to_digit(1 << bits_each)?.into(), bits_each),
        });
    }
    bits.resize(width, Net::LOW);
    Some(bits)
}

pub(super) fn number(value: i64, width: usize) -> Bits {
    let bit = |place: usize| Net::at(value >> place.min(63) & 1 == 1);
    (0..width).map(bit).collect()
}

pub(super) fn of_integer(value: &BigInt, width: usize) -> Bits {
    (0..width as u64).map(|it| Net::at(value.bit(it))).collect()
}

pub(super) fn of_real(value: f64) -> Bits {
    number(value.to_bits() as i64, 64)
}

/// `None` unless each bit is 0 or 1.
pub(super) fn integer(bits: &[Net], is_signed: bool) -> Option<BigInt> {
    let mut value = BigInt::ZERO;
    for (place, bit) in bits.iter().enumerate().rev() {
        value.set_bit(place as u64, bit.level()?);
    }
    if is_signed && bits.last() == Some(&Net::HIGH) {
        value -= BigInt::from(1) << bits.len();
    }
    Some(value)
}

/// The same for an index or a count. One of more than 48 bits comes out as the largest such.
pub(super) fn small(bits: &[Net], is_signed: bool) -> Option<i64> {
    const FAR: i64 = 1 << 48;
    let top = -i64::from(is_signed && bits.last() == Some(&Net::HIGH));
    (bits.iter().rev()).try_fold(top, |value, bit| {
        Some((2 * value + i64::from(bit.level()?)).clamp(-FAR, FAR))
    })
}

pub(super) fn real(bits: &[Net]) -> Option<f64> {
    let pattern = u64::try_from(integer(bits, false)?).ok()?;
    Some(f64::from_bits(pattern))
}

/// The characters of a string, without the zeros that pad it.
pub(super) fn text(bits: &[Net]) -> Option<String> {
    let (_, mut bytes) = integer(bits, false)?.to_bytes_be();
    bytes.retain(|&byte| byte != 0);
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
