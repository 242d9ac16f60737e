//! The value of a plain constant expression, for the few places where lcdgen needs it itself.

use super::outline;
use crate::source::scan::token::{Token, Tokens};

/// The loosest come first.
const OPERATORS: [&str; 4] = ["<< >>", "+ -", "* / %", "**"];
const LONGEST: usize = 64;

/// The parameters of a module whose values are known.
#[derive(Default)]
pub(crate) struct Constants(Vec<(String, i64)>);

impl Constants {
    /// Unless `is_fixed`, an instance may change the module's parameters.
    pub fn of(module: &[Token], is_fixed: bool) -> Self {
        let mut known = Self(Vec::new());
        for (name, value, is_open) in outline::parameters(module) {
            let value = known.value(&module[value]).filter(|_| is_fixed || !is_open);
            known.0.extend(value.map(|value| (name.to_owned(), value)));
        }
        known
    }

    /// Of the range whose bracket is at `at`, if one is.
    pub fn width(&self, tokens: &[Token], at: usize) -> Option<u64> {
        let (true, [left, right]) = (
            tokens.word(at) == "[",
            &tokens.pieces(tokens.inside(at), ":")[..],
        ) else {
            return None;
        };
        let [left, right] = [left, right].map(|bound| self.value(&tokens[bound.clone()]));
        left?.abs_diff(right?).checked_add(1)
    }

    pub fn value(&self, tokens: &[Token]) -> Option<i64> {
        if tokens.len() > LONGEST {
            return None;
        }
        for operators in OPERATORS {
            let pieces = tokens.pieces(0..tokens.len(), operators);
            let Some(last) = pieces.last().filter(|last| last.start > 0) else {
                continue;
            };
            let (left, right) = (
                &tokens[..last.start - 1],
                self.value(&tokens[last.clone()])?,
            );
            let left = if left.is_empty() {
                0
            } else {
                self.value(left)?
            };
            return match tokens.word(last.start - 1) {
                "<<" => left.checked_shl(right.try_into().ok()?),
                ">>" => left.checked_shr(right.try_into().ok()?),
                "+" => left.checked_add(right),
                "-" => left.checked_sub(right),
                "*" => left.checked_mul(right),
                "/" => left.checked_div(right),
                "%" => left.checked_rem(right),
                _ => left.checked_pow(right.try_into().ok()?),
            };
        }
        match tokens {
            [open, inside @ .., _] if open.text == "(" && tokens.past(0) == tokens.len() => {
                self.value(inside)
            }
            [only] => (self.0.iter())
                .find_map(|(name, value)| (*name == only.text).then_some(*value))
                .or_else(|| number(&only.text)),
            _ => None,
        }
    }
}

/// Such as `8'shFF`: its size if it has one, whether it is signed, its radix and its digits.
fn parts_of_number(text: &str) -> Option<(Option<u32>, bool, u32, String)> {
    let text = text.to_ascii_lowercase().replace('_', "");
    let (size, rest) = text.split_once('\'')?;
    let unsigned = rest.trim_start_matches('s');
    let (base, digits) = unsigned.split_at_checked(1)?;
    let radix = [2, 8, 10, 16]["bodh".find(base)?];
    Some((size.parse().ok(), rest != unsigned, radix, digits.into()))
}

fn number(text: &str) -> Option<i64> {
    let Some((size, is_signed, radix, digits)) = parts_of_number(text) else {
        return text.replace('_', "").parse().ok();
    };
    let spare = 64 - size.unwrap_or(32).clamp(1, 64);
    let value = u64::from_str_radix(&digits, radix).ok()? << spare;
    match is_signed {
        true => Some(value as i64 >> spare),
        false => (value >> spare).try_into().ok(),
    }
}
