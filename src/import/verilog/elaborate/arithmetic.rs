//! Operators as gates. High bits that can only be 0 come out as that constant, which ends loops
//! and shows which indices stay inside their arrays.

use super::literal::{number, small};
use super::logic::{Bits, Kind, Logic, is_constant, resized, significant};
use crate::netlist::json::Net;

impl Logic {
    /// A result as wide as `a`. So is `b`, unless it is the distance of a shift.
    pub fn operate(&mut self, name: &'static str, a: &[Net], b: &[Net], is_signed: bool) -> Bits {
        let width = a.len();
        if ["add", "mul"].contains(&name) && is_constant(a) && !is_constant(b) {
            return self.operate(name, b, a, is_signed);
        }
        let [a_bits, b_bits] = [a, b].map(significant);
        let is_signed = match name {
            "div" | "mod" => is_signed && a_bits.max(b_bits) == width,
            "sshr" => a_bits == width,
            _ => false,
        };
        let is_power = is_constant(b) && b_bits > 0 && significant(&b[..b_bits - 1]) == 0;
        let needed = match (name, small(b, false)) {
            ("add" | "sub" | "xor", Some(0)) => return a.to_vec(),
            ("shl" | "shr" | "sshr", Some(distance)) => {
                let distance = width.min(distance as usize);
                let sign = resized(a, width + 1, is_signed)[width];
                return match name {
                    "shl" => [&vec![Net::LOW; distance], &a[..width - distance]].concat(),
                    _ => [&a[distance..], &vec![sign; distance]].concat(),
                };
            }
            _ if is_signed => width,
            ("mul" | "div", Some(_)) if is_power => {
                let shift = if name == "mul" { "shl" } else { "shr" };
                return self.operate(shift, a, &number(b_bits as i64 - 1, 32), false);
            }
            ("mod", Some(_)) if is_power => return resized(&a[..b_bits - 1], width, false),
            ("add", _) => a_bits.max(b_bits) + 1,
            ("mul", _) => a_bits + b_bits,
            ("and" | "mod", _) => a_bits.min(b_bits),
            ("or" | "xor", _) => a_bits.max(b_bits),
            ("div" | "shr" | "sshr", _) => a_bits,
            _ => width,
        };
        let needed = needed.min(width);
        let inputs = match name {
            "shl" | "shr" | "sshr" => [a, &b[..b_bits.max(1)]],
            "div" | "mod" => [a, b].map(|it| &it[..a_bits.max(b_bits)]),
            _ => [a, b].map(|it| &it[..needed]),
        };
        let inputs = inputs.map(<[Net]>::to_vec).into();
        let result = self.gate(Kind::Operator(name, is_signed), inputs, needed);
        resized(&result, width, false)
    }

    fn unary(&mut self, name: &'static str, bits: Bits, width: usize) -> Bits {
        self.gate(Kind::Operator(name, false), vec![bits, Bits::new()], width)
    }

    pub fn invert(&mut self, bits: &[Net]) -> Bits {
        if let Some(gate) = bits.first().and_then(|&net| self.driver(net))
            && self.gates[gate].function.kind == Kind::Operator("not", false)
            && self.gates[gate].outputs() == bits
        {
            return self.gates[gate].function.inputs[0].clone();
        }
        self.unary("not", bits.to_vec(), bits.len())
    }

    pub fn negate(&mut self, bits: &[Net]) -> Bits {
        self.operate("sub", &number(0, bits.len()), bits, false)
    }

    pub fn not(&mut self, net: Net) -> Net {
        self.invert(&[net])[0]
    }

    pub fn and(&mut self, a: Net, b: Net) -> Net {
        self.operate("and", &[a], &[b], false)[0]
    }

    pub fn or(&mut self, a: Net, b: Net) -> Net {
        self.operate("or", &[a], &[b], false)[0]
    }

    pub fn any(&mut self, bits: &[Net]) -> Net {
        let varying: Bits = (bits.iter().copied().filter(|it| !it.is_constant())).collect();
        match varying[..] {
            _ if bits.contains(&Net::HIGH) => Net::HIGH,
            [only] => only,
            _ => self.unary("reduce_or", varying, 1)[0],
        }
    }

    pub fn all(&mut self, bits: &[Net]) -> Net {
        self.equal(bits, &number(-1, bits.len()))
    }

    pub fn parity(&mut self, bits: &[Net]) -> Net {
        self.unary("reduce_xor", bits.to_vec(), 1)[0]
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
            _ => self.gate(Kind::Operator("eq", false), vec![left, right], 1)[0],
        }
    }

    pub fn less(&mut self, a: &[Net], b: &[Net], is_signed: bool) -> Net {
        let width = significant(a).max(significant(b)).max(1);
        let is_signed = is_signed && width == a.len();
        let [a, b] = [a, b].map(|it| &it[..width]);
        let mut less = |inputs| self.gate(Kind::Operator("lt", is_signed), inputs, 1)[0];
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
            power = self.operate("shl", &one, exponent.0, false);
        } else {
            for &digit in exponent.0.iter().rev() {
                let square = self.operate("mul", &power, &power, false);
                let more = self.operate("mul", &square, base, false);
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
