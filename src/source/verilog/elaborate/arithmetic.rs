//! Operators as gates. High bits that can only be 0 come out as that constant, which ends loops
//! and shows which indices stay inside their arrays.

use super::literal::{number, small};
use super::logic::{Bits, Kind, Logic, is_constant, resized, significant};
use crate::hdl::flat::Operator::{self, *};
use crate::netlist::json::Net;

impl Logic {
    /// A result as wide as `a`. So is `b`, unless it is the distance of a shift.
    pub fn operate(&mut self, operator: Operator, a: &[Net], b: &[Net], is_signed: bool) -> Bits {
        let width = a.len();
        if [Add, Multiply].contains(&operator) && is_constant(a) && !is_constant(b) {
            return self.operate(operator, b, a, is_signed);
        }
        let [a_bits, b_bits] = [a, b].map(significant);
        let is_signed = match operator {
            Divide | Remainder => is_signed && a_bits.max(b_bits) == width,
            ShiftSigned => a_bits == width,
            _ => false,
        };
        let is_power = is_constant(b) && b_bits > 0 && significant(&b[..b_bits - 1]) == 0;
        let needed = match (operator, small(b, false)) {
            (Add | Subtract | Xor, Some(0)) => return a.to_vec(),
            (ShiftLeft | ShiftRight | ShiftSigned, Some(distance)) => {
                let distance = width.min(distance as usize);
                let sign = resized(a, width + 1, is_signed)[width];
                return match operator {
                    ShiftLeft => [&vec![Net::LOW; distance], &a[..width - distance]].concat(),
                    _ => [&a[distance..], &vec![sign; distance]].concat(),
                };
            }
            _ if is_signed => width,
            (Multiply | Divide, Some(_)) if is_power => {
                let shift = if operator == Multiply {
                    ShiftLeft
                } else {
                    ShiftRight
                };
                return self.operate(shift, a, &number(b_bits as i64 - 1, 32), false);
            }
            (Remainder, Some(_)) if is_power => return resized(&a[..b_bits - 1], width, false),
            (Add, _) => a_bits.max(b_bits) + 1,
            (Multiply, _) => a_bits + b_bits,
            (And | Remainder, _) => a_bits.min(b_bits),
            (Or | Xor, _) => a_bits.max(b_bits),
            (Divide | ShiftRight | ShiftSigned, _) => a_bits,
            _ => width,
        };
        let needed = needed.min(width);
        let inputs = match operator {
            ShiftLeft | ShiftRight | ShiftSigned => [a, &b[..b_bits.max(1)]],
            Divide | Remainder => [a, b].map(|it| &it[..a_bits.max(b_bits)]),
            _ => [a, b].map(|it| &it[..needed]),
        };
        let inputs = inputs.map(<[Net]>::to_vec).into();
        let result = self.gate(Kind::Operator(operator, is_signed), inputs, needed);
        resized(&result, width, false)
    }

    fn unary(&mut self, operator: Operator, bits: Bits, width: usize) -> Bits {
        self.gate(
            Kind::Operator(operator, false),
            vec![bits, Bits::new()],
            width,
        )
    }

    pub fn invert(&mut self, bits: &[Net]) -> Bits {
        if let Some(gate) = bits.first().and_then(|&net| self.driver(net))
            && self.gates[gate].function.kind == Kind::Operator(Not, false)
            && self.gates[gate].outputs() == bits
        {
            return self.gates[gate].function.inputs[0].clone();
        }
        self.unary(Not, bits.to_vec(), bits.len())
    }

    pub fn negate(&mut self, bits: &[Net]) -> Bits {
        self.operate(Subtract, &number(0, bits.len()), bits, false)
    }

    pub fn not(&mut self, net: Net) -> Net {
        self.invert(&[net])[0]
    }

    pub fn and(&mut self, a: Net, b: Net) -> Net {
        self.operate(And, &[a], &[b], false)[0]
    }

    pub fn or(&mut self, a: Net, b: Net) -> Net {
        self.operate(Or, &[a], &[b], false)[0]
    }

    pub fn any(&mut self, bits: &[Net]) -> Net {
        let varying: Bits = (bits.iter().copied().filter(|it| !it.is_constant())).collect();
        match varying[..] {
            _ if bits.contains(&Net::HIGH) => Net::HIGH,
            [only] => only,
            _ => self.unary(Any, varying, 1)[0],
        }
    }

    pub fn all(&mut self, bits: &[Net]) -> Net {
        self.equal(bits, &number(-1, bits.len()))
    }

    pub fn parity(&mut self, bits: &[Net]) -> Net {
        self.unary(Parity, bits.to_vec(), 1)[0]
    }

    pub fn equal(&mut self, a: &[Net], b: &[Net]) -> Net {
        let (a, b) = if is_constant(a) { (b, a) } else { (a, b) };
        let (mut left, mut right) = (Bits::new(), Bits::new());
        for (&a, &b) in a.iter().zip(b) {
            if !(a.is_constant() && b.is_constant()) {
                left.push(a);
                right.push(b);
            } else if (a == Net::HIGH) != (b == Net::HIGH) {
                return Net::LOW;
            }
        }
        match (&left[..], &right[..]) {
            ([], _) => Net::HIGH,
            (&[bit], [Net::HIGH]) => bit,
            (&[bit], [Net::LOW]) => self.not(bit),
            _ => self.gate(Kind::Operator(Equal, false), vec![left, right], 1)[0],
        }
    }

    pub fn less(&mut self, a: &[Net], b: &[Net], is_signed: bool) -> Net {
        let width = significant(a).max(significant(b)).max(1);
        let is_signed = is_signed && width == a.len();
        let [a, b] = [a, b].map(|it| &it[..width]);
        let mut less = |inputs| self.gate(Kind::Operator(Less, is_signed), inputs, 1)[0];
        // The most or the least that a value can be.
        let extreme = |bits: &[Net], is_most: bool| -> Bits {
            let level = |(place, &bit): (usize, &Net)| match bit.is_constant() {
                true => bit,
                false => Net::at(is_most != (is_signed && place + 1 == width)),
            };
            bits.iter().enumerate().map(level).collect()
        };
        let at_worst = less(vec![extreme(a, true), extreme(b, false)]);
        if (is_constant(a) && is_constant(b))
            || at_worst == less(vec![extreme(a, false), extreme(b, true)])
        {
            return at_worst;
        }
        less(vec![a.to_vec(), b.to_vec()])
    }

    /// Each operand comes with whether it is signed.
    pub fn power(&mut self, base: (&[Net], bool), exponent: (&[Net], bool)) -> Bits {
        let ((base, has_sign), width) = (base, base.0.len());
        let (one, zero) = (number(1, width), number(0, width));
        let mut power = one.clone();
        if small(base, has_sign) == Some(2) {
            power = self.operate(ShiftLeft, &one, exponent.0, false);
        } else {
            for &digit in exponent.0.iter().rev() {
                let square = self.operate(Multiply, &power, &power, false);
                let more = self.operate(Multiply, &square, base, false);
                power = self.mux(digit, &square, &more);
            }
        }
        // Under a negative exponent, all but 1 and -1 come to 0.
        let is_negative = resized(exponent.0, exponent.0.len() + 1, exponent.1)[exponent.0.len()];
        let is_one = self.equal(base, &one);
        let is_minus_one = if has_sign { self.all(base) } else { Net::LOW };
        let is_unit = self.or(is_one, is_minus_one);
        let fraction = self.mux(is_unit, &zero, &power);
        self.mux(is_negative, &power, &fraction)
    }

    /// The one of `words` at `address`. Past their end it is any of them.
    pub fn pick(&mut self, words: &[Bits], address: &[Net]) -> Bits {
        let Some(top) = (words.len() - 1).checked_ilog2() else {
            return words[0].clone();
        };
        let (low, high) = words.split_at(1 << top);
        let [low, high] = [low, high].map(|half| self.pick(half, address));
        self.mux(*address.get(top as usize).unwrap_or(&Net::LOW), &low, &high)
    }
}
