//! Verilog's operators.

use super::{Builder, Bus, HIGH, LOW, Wire, resized};
use crate::hdl::flat::Operator::{self, *};
use crate::netlist::circuit::Binary;
use crate::netlist::json::Net;

/// A bus, and whether it is signed.
pub(crate) type Operand<'a> = (&'a [Wire], bool);

/// What an operator makes of constants, in which X and Z count as 0.
pub(crate) fn constant_result(
    operator: Operator,
    operands: [&[Net]; 2],
    signed: bool,
    width: usize,
) -> Vec<Net> {
    let [a, b] =
        operands.map(|it| Bus::from_iter(it.iter().map(|&net| Wire::Level(net == Net::HIGH))));
    let result = Builder::default().operate(operator, [(&a, signed), (&b, signed)], width);
    result.into_iter().map(|it| Net::at(it == HIGH)).collect()
}

impl Builder {
    /// The result in `width` bits. An operator with one operand ignores the second.
    pub fn operate(
        &mut self,
        operator: Operator,
        [(a, a_signed), (b, b_signed)]: [Operand; 2],
        width: usize,
    ) -> Bus {
        let signed = a_signed && b_signed;
        let at = |width| [a, b].map(|bus| resized(bus, width, signed));
        let ([x, y], alone) = (at(width), resized(a, width, a_signed));
        let [left, right] = at(a.len().max(b.len()));

        let result = match operator {
            Pass => alone,
            Not => self.invert(&alone),
            Negate => self.negate(&alone),
            And | Both => self.bitwise(Binary::And, &x, &y),
            Or | Either => self.bitwise(Binary::Or, &x, &y),
            Xor => self.bitwise(Binary::Xor, &x, &y),
            Add => self.add(&x, &y),
            Subtract => self.subtract(&x, &y),
            Multiply => self.multiply(&x, &y),
            Divide | Remainder => {
                let [a, b] = at(width.max(left.len()));
                let [quotient, remainder] = self.divide(&a, &b, signed);
                if operator == Divide {
                    quotient
                } else {
                    remainder
                }
            }
            ShiftLeft => self.shift_left(&alone, b),
            ShiftRight | ShiftSigned => {
                let a = resized(a, width.max(a.len()), a_signed);
                let sign = a.last().filter(|_| a_signed && operator == ShiftSigned);
                self.shift_right(&a, b, *sign.unwrap_or(&LOW))
            }
            Equal | Unequal => vec![self.equal(&left, &right)],
            Less | AtLeast => vec![self.less(&left, &right, signed)],
            Greater | AtMost => vec![self.less(&right, &left, signed)],
            All => vec![self.equal(a, &vec![HIGH; a.len()])],
            Any => vec![self.any(a)],
            Parity => vec![self.reduce(Binary::Xor, a)],
        };
        let result = match operator {
            Unequal | AtLeast | AtMost => self.invert(&result),
            _ => result,
        };
        resized(&result, width, false)
    }
}
