//! Verilog's operators, by the names of Yosys's cells.

use super::{Builder, Bus, HIGH, LOW, Wire, resized};
use crate::netlist::circuit::Binary;
use crate::netlist::json::Net;

/// A bus, and whether it is signed.
pub(crate) type Operand<'a> = (&'a [Wire], bool);

/// What an operator makes of constants, in which X and Z count as 0.
pub(crate) fn constant_result(
    kind: &str,
    operands: [&[Net]; 2],
    signed: bool,
    width: usize,
) -> Vec<Net> {
    let [a, b] =
        operands.map(|it| Bus::from_iter(it.iter().map(|&net| Wire::Level(net == Net::HIGH))));
    let result = Builder::default().operate(kind, [(&a, signed), (&b, signed)], width);
    let wires = result.expect("the operator is one of Yosys's");
    wires.into_iter().map(|it| Net::at(it == HIGH)).collect()
}

impl Builder {
    /// The result in `width` bits, or `None` for an unknown `kind`. An operator with one operand
    /// ignores the second.
    pub fn operate(
        &mut self,
        kind: &str,
        [(a, a_signed), (b, b_signed)]: [Operand; 2],
        width: usize,
    ) -> Option<Bus> {
        let signed = a_signed && b_signed;
        let at = |width| [a, b].map(|bus| resized(bus, width, signed));
        let ([x, y], alone) = (at(width), resized(a, width, a_signed));
        let [left, right] = at(a.len().max(b.len()));

        let result = match kind {
            "pos" | "buf" => alone,
            "not" => self.invert(&alone),
            "neg" => self.negate(&alone),
            "and" => self.bitwise(Binary::And, &x, &y),
            "or" => self.bitwise(Binary::Or, &x, &y),
            "xor" | "xnor" => self.bitwise(Binary::Xor, &x, &y),
            "add" => self.add(&x, &y),
            "sub" => self.subtract(&x, &y),
            "mul" => self.multiply(&x, &y),
            "div" | "mod" => {
                let [a, b] = at(width.max(left.len()));
                let [quotient, remainder] = self.divide(&a, &b, signed);
                if kind == "div" { quotient } else { remainder }
            }
            "shl" => self.shift_left(&alone, b),
            "shr" | "sshr" => {
                let a = resized(a, width.max(a.len()), a_signed);
                let sign = a.last().filter(|_| a_signed && kind == "sshr");
                self.shift_right(&a, b, *sign.unwrap_or(&LOW))
            }
            "eq" | "eqx" | "ne" | "nex" => vec![self.equal(&left, &right)],
            "lt" | "ge" => vec![self.less(&left, &right, signed)],
            "gt" | "le" => vec![self.less(&right, &left, signed)],
            "reduce_and" => vec![self.equal(a, &vec![HIGH; a.len()])],
            "reduce_or" | "reduce_bool" | "logic_not" => vec![self.any(a)],
            "reduce_xor" | "reduce_xnor" => vec![self.reduce(Binary::Xor, a)],
            "logic_and" | "logic_or" => {
                let truths = [self.any(a), self.any(b)];
                vec![self.reduce(
                    if kind == "logic_and" {
                        Binary::And
                    } else {
                        Binary::Or
                    },
                    &truths,
                )]
            }
            _ => return None,
        };
        let result = match kind {
            "xnor" | "ne" | "nex" | "ge" | "le" | "logic_not" | "reduce_xnor" => {
                self.invert(&result)
            }
            _ => result,
        };
        Some(resized(&result, width, false))
    }
}
