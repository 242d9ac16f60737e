//! Gives each expression of the syntax tree the width and sign that Rust gave it.

use num_bigint::BigInt;
use rust_hdl::prelude::ast::{VerilogExpression as Ast, VerilogOp as Op, VerilogOpUnary as Unary};

use super::scope::Scope;
use crate::hdl::bits_for;
use crate::hdl::error::Problem;
use crate::hdl::flat::Operator::{self, *};
use crate::hdl::flat::{Expr, Node};
use crate::hdl::hierarchy::literal_value;

type Lowered = Result<Expr, Problem>;

#[derive(Clone, Copy)]
struct Shape {
    width: usize,
    signed: bool,
}

impl Shape {
    const BIT: Self = Self::unsigned(1);

    const fn unsigned(width: usize) -> Self {
        Self {
            width,
            signed: false,
        }
    }
}

impl Scope<'_> {
    /// `ast` where `width` bits are needed.
    pub fn lower_to(&mut self, ast: &Ast, width: usize) -> Lowered {
        if let Some(value) = self.constant(ast) {
            return sized(&value, width);
        }
        let lowered = self.lower(ast, width)?;
        if lowered.width != width {
            return Err(Problem::Width {
                found: lowered.width,
                wanted: width,
            });
        }
        Ok(lowered)
    }

    /// `ast` where its surroundings say nothing of its width.
    pub fn lower_alone(&mut self, ast: &Ast) -> Lowered {
        let shape = self.shape(ast)?.ok_or(Problem::UnknownWidth)?;
        self.lower_to(ast, shape.width)
    }

    /// `whole` with `part` put in at `offset`.
    pub fn replace(&mut self, whole: Expr, offset: &Ast, part: Expr) -> Lowered {
        let width = whole.width;
        if let Some(low) = self.constant_offset(offset) {
            let whole = self.nets.simplify("whole", whole);
            let high = low + part.width;
            let above = self
                .nets
                .slice(whole.clone(), high, width.saturating_sub(high));
            return Ok(Expr::concat([above, part, self.nets.slice(whole, 0, low)]));
        }
        let offset = self.lower_offset(offset)?;
        let moved =
            |bits: Expr| Expr::binary(width, bits.zero_extended(width), ShiftLeft, offset.clone());
        let hole = moved(sized(&BigInt::from(-1), part.width)?).not();
        Ok(Expr::binary(
            width,
            Expr::binary(width, whole, And, hole),
            Or,
            moved(part),
        ))
    }

    /// The value of an expression made only of literals and loop indices.
    fn constant(&self, ast: &Ast) -> Option<BigInt> {
        Some(match ast {
            Ast::Literal(literal) => literal_value(literal),
            Ast::Signal(name) => self.loop_index(name)?.into(),
            Ast::Paren(inner) | Ast::Signed(inner) => self.constant(inner)?,
            Ast::Unary(Unary::Neg, inner) => -self.constant(inner)?,
            Ast::Binary(left, op, right) => {
                let (left, right) = (self.constant(left)?, self.constant(right)?);
                match op {
                    Op::Add => left + right,
                    Op::Sub => left - right,
                    Op::Mul => left * right,
                    Op::Shl => left << u8::try_from(right).ok()?,
                    Op::Shr => left >> u8::try_from(right).ok()?,
                    Op::Eq => u8::from(left == right).into(),
                    Op::Ne => u8::from(left != right).into(),
                    _ => return None,
                }
            }
            _ => return None,
        })
    }

    fn constant_offset(&self, ast: &Ast) -> Option<usize> {
        self.constant(ast)?.try_into().ok()
    }

    /// The shape that `ast` has by itself. `None` if it takes that of its surroundings.
    fn shape(&self, ast: &Ast) -> Result<Option<Shape>, Problem> {
        if self.constant(ast).is_some() {
            return Ok(None);
        }
        Ok(match ast {
            Ast::Literal(_) => None,
            Ast::Signal(name) => {
                let symbol = &self.symbols[self.find(name)?];
                Some(Shape {
                    width: symbol.net.width,
                    signed: symbol.signed,
                })
            }
            Ast::Cast(_, width) | Ast::Slice(_, width, _) => Some(Shape::unsigned(*width)),
            // On a signed operand this is `signed_bit_cast`, whose width the macro drops.
            Ast::Signed(inner) => self
                .shape(inner)?
                .filter(|shape| !shape.signed)
                .map(|shape| Shape {
                    signed: true,
                    ..shape
                }),
            Ast::Unsigned(inner) => self.shape(inner)?.map(|shape| Shape::unsigned(shape.width)),
            Ast::Paren(inner)
            | Ast::Unary(Unary::Not | Unary::Neg, inner)
            | Ast::IndexReplace(inner, ..) => self.shape(inner)?,
            Ast::Unary(..) | Ast::Index(..) => Some(Shape::BIT),
            Ast::Binary(left, op, right) => match op {
                Op::Add | Op::Sub | Op::BitAnd | Op::BitOr | Op::BitXor => {
                    self.common(left, right)?
                }
                Op::Mul => self.common(left, right)?.map(|shape| Shape {
                    width: 2 * shape.width,
                    ..shape
                }),
                // rust-hdl makes a shifted literal 64 bits wide.
                Op::Shl | Op::Shr => self.shape(left)?.or(Some(Shape::unsigned(64))),
                _ => Some(Shape::BIT),
            },
        })
    }

    fn common(&self, left: &Ast, right: &Ast) -> Result<Option<Shape>, Problem> {
        Ok(self.shape(left)?.or(self.shape(right)?))
    }

    /// `ast` at its own width, or at `context` if it has none.
    fn lower(&mut self, ast: &Ast, context: usize) -> Lowered {
        let width = self.shape(ast)?.map_or(context, |shape| shape.width);
        match ast {
            Ast::Literal(literal) => sized(&literal_value(literal), width),
            Ast::Signal(name) => self.read(self.find(name)?),
            Ast::Paren(inner) | Ast::Unsigned(inner) => self.lower_to(inner, width),
            Ast::Cast(inner, _) => {
                let inner = match self.constant(inner) {
                    Some(value) => sized(&value, width)?,
                    None => self.lower_alone(inner)?,
                };
                Ok(self.nets.slice(inner, 0, width))
            }
            Ast::Signed(inner) => {
                let inner = self.lower_alone(inner)?;
                Ok(self.sign_extend(inner, width))
            }
            Ast::Unary(Unary::Not, inner) => Ok(self.lower_to(inner, width)?.not()),
            Ast::Unary(op, inner) => {
                let (operator, inner) = match op {
                    Unary::All => (All, self.lower_alone(inner)?),
                    Unary::Any => (Any, self.lower_alone(inner)?),
                    Unary::Xor => (Parity, self.lower_alone(inner)?),
                    _ => (Negate, self.lower_to(inner, width)?),
                };
                Ok(Expr::new(width, Node::Unary(operator, inner)))
            }
            Ast::Index(whole, offset) | Ast::Slice(whole, _, offset) => {
                let whole = self.lower_alone(whole)?;
                if let Some(low) = self.constant_offset(offset) {
                    return Ok(self.nets.slice(whole, low, width));
                }
                // A shift, since a Verilog index past the end gives X.
                let shifted =
                    Expr::binary(whole.width, whole, ShiftRight, self.lower_offset(offset)?);
                Ok(self.nets.slice(shifted, 0, width))
            }
            Ast::IndexReplace(whole, offset, bit) => {
                let (whole, bit) = (self.lower_to(whole, width)?, self.lower_to(bit, 1)?);
                self.replace(whole, offset, bit)
            }
            Ast::Binary(left, op, right) => self.lower_binary(left, op, right, width),
        }
    }

    fn lower_binary(&mut self, left: &Ast, op: &Op, right: &Ast, width: usize) -> Lowered {
        let [left, right] = match op {
            Op::Shl | Op::Shr => {
                let amount = match self.constant_offset(right) {
                    Some(amount) => Expr::number(amount, bits_for(amount as u64).max(2)),
                    None => self.lower_alone(right)?,
                };
                [self.lower_to(left, width)?, amount]
            }
            Op::Eq | Op::Ne | Op::Lt | Op::Le | Op::Gt | Op::Ge | Op::Mul => {
                let shape = self.common(left, right)?.ok_or(Problem::UnknownWidth)?;
                let sides = [
                    self.lower_to(left, shape.width)?,
                    self.lower_to(right, shape.width)?,
                ];
                sides.map(|side| match (op, shape.signed) {
                    (Op::Mul, true) => self.sign_extend(side, width),
                    (Op::Mul, false) => side.zero_extended(width),
                    (_, true) => Expr::new(side.width, Node::Signed(side)),
                    (_, false) => side,
                })
            }
            _ => [self.lower_to(left, width)?, self.lower_to(right, width)?],
        };
        Ok(Expr::binary(width, left, operator(op), right))
    }

    /// `a.index() + 1` never wraps and `(a + 1).index()` does, but their trees are the same.
    fn lower_offset(&mut self, offset: &Ast) -> Lowered {
        match offset {
            Ast::Paren(inner) => self.lower_offset(inner),
            Ast::Binary(_, Op::Add | Op::Sub | Op::Mul | Op::Shl, _) => {
                Err(Problem::OffsetArithmetic)
            }
            _ => self.lower_alone(offset),
        }
    }

    fn sign_extend(&mut self, value: Expr, width: usize) -> Expr {
        if width <= value.width {
            return self.nets.slice(value, 0, width);
        }
        let value = self.nets.simplify("whole", value);
        let sign = self.nets.slice(value.clone(), value.width - 1, 1);
        Expr::concat(std::iter::repeat_n(sign, width - value.width).chain([value]))
    }
}

/// `value` in `width` bits, a negative one in two's complement.
pub(super) fn sized(value: &BigInt, width: usize) -> Lowered {
    let found = value.bits() as usize;
    if found > width {
        return Err(Problem::Width {
            found,
            wanted: width,
        });
    }
    let all_ones = (BigInt::from(1) << width) - 1_u8;
    Ok(Expr::number((value & all_ones).into_parts().1, width))
}

fn operator(op: &Op) -> Operator {
    match op {
        Op::Add => Add,
        Op::Sub => Subtract,
        Op::Mul => Multiply,
        Op::LogicalAnd => Both,
        Op::LogicalOr => Either,
        Op::BitXor => Xor,
        Op::BitAnd => And,
        Op::BitOr => Or,
        Op::Shl => ShiftLeft,
        Op::Shr => ShiftRight,
        Op::Eq => Equal,
        Op::Ne => Unequal,
        Op::Lt => Less,
        Op::Le => AtMost,
        Op::Gt => Greater,
        Op::Ge => AtLeast,
    }
}
