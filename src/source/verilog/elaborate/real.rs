//! Real numbers, which hardware has only as constants.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

use super::literal::{self, number, of_integer, of_real};
use super::logic::{Bits, is_constant, resized};
use super::tree::Node;
use super::types::Type;
use super::{Elaborator, Result};
use crate::netlist::json::Net;

impl<'a> Elaborator<'a> {
    fn as_real(&self, value: &[Net], ty: &Type) -> Result<f64> {
        if !is_constant(value) {
            return self.refuse("hardware cannot calculate with real numbers; use integers");
        }
        let real = match ty.is_real() {
            true => literal::real(value),
            false => literal::integer(value, ty.is_signed).and_then(|it| it.to_f64()),
        };
        Ok(real.unwrap_or_default())
    }

    fn real_value(&mut self, node: Node<'a>) -> Result<f64> {
        let (value, ty) = (self.evaluate(node)?, self.type_of(node)?);
        self.as_real(&value, &ty)
    }

    pub(super) fn convert_real(&self, value: &[Net], from: &Type, to: &Type) -> Result<Bits> {
        Ok(as_type(self.as_real(value, from)?, to))
    }

    /// An operator, or a system function such as `$ceil`, that takes or gives a real.
    pub(super) fn real_operator(
        &mut self,
        name: &str,
        operands: &[Node<'a>],
        ty: &Type,
    ) -> Result<Bits> {
        if let &[left, right] = operands
            && !ty.is_real()
        {
            return Ok(resized(
                &[self.compare_real(name, left, right)?],
                ty.width,
                false,
            ));
        }
        let values = operands.iter().map(|&it| self.real_value(it));
        let result = match (name, &values.collect::<Result<Vec<_>>>()?[..]) {
            ("Plus" | "$itor", &[a]) => a,
            ("Minus", [a]) => -a,
            ("Add", [a, b]) => a + b,
            ("Subtract", [a, b]) => a - b,
            ("Multiply", [a, b]) => a * b,
            ("Divide", [a, b]) => a / b,
            ("Power" | "$pow", &[a, b]) => a.powf(b),
            ("$rtoi", [a]) => a.trunc(),
            ("$floor", [a]) => a.floor(),
            ("$ceil", [a]) => a.ceil(),
            ("$sqrt", [a]) => a.sqrt(),
            ("$exp", [a]) => a.exp(),
            ("$ln", [a]) => a.ln(),
            ("$log10", [a]) => a.log10(),
            ("$sin", [a]) => a.sin(),
            ("$cos", [a]) => a.cos(),
            ("$tan", [a]) => a.tan(),
            ("$atan", [a]) => a.atan(),
            _ => return self.unsupported(&format!("`{name}` here")),
        };
        Ok(as_type(result, ty))
    }

    /// A signal is compared with the integer that gives the same result, as in `count < 50e6`.
    fn compare_real(&mut self, operator: &str, left: Node<'a>, right: Node<'a>) -> Result<Net> {
        let mut sides = Vec::new();
        for side in [left, right] {
            let side = if side.kind() == "Conversion" {
                side.get("operand")
            } else {
                side
            };
            sides.push((self.evaluate(side)?, self.type_of(side)?));
        }
        let Some(at) = sides
            .iter()
            .position(|(value, ty)| !is_constant(value) && !ty.is_real())
        else {
            let a = self.as_real(&sides[0].0, &sides[0].1)?;
            let b = self.as_real(&sides[1].0, &sides[1].1)?;
            let order = number(i64::from(a > b) - i64::from(a < b), 2);
            return self.compare(operator, &order, &number(0, 2), true);
        };
        let ((signal, ty), (limit, limit_type)) = (&sides[at], &sides[1 - at]);
        let (limit, reach) = (self.as_real(limit, limit_type)?, (ty.width as f64).exp2());
        let limit = limit.clamp(-reach, reach);
        let whole = match operator {
            "LessThan" | "GreaterThanEqual" if at == 0 => limit.ceil(),
            "GreaterThan" | "LessThanEqual" if at == 1 => limit.ceil(),
            "Equality" | "Inequality" if limit.fract() != 0.0 => {
                self.note(
                    "real-never-equal",
                    format!("the limit is the real number {limit}, which no integer equals. Round it, as with `localparam integer`."),
                );
                reach
            }
            _ => limit.floor(),
        };
        let width = ty.width + 2;
        let mut operands = [
            resized(signal, width, ty.is_signed),
            of_integer(&BigInt::from_f64(whole).unwrap_or_default(), width),
        ];
        operands.rotate_left(at);
        self.compare(operator, &operands[0], &operands[1], true)
    }
}

fn as_type(value: f64, ty: &Type) -> Bits {
    match ty.is_real() {
        true => of_real(value),
        false => of_integer(
            &BigInt::from_f64(value.round()).unwrap_or_default(),
            ty.width,
        ),
    }
}
