//! Verilog expressions whose self-determined width is their Rust width.
//!
//! An operand is only ever widened inside a concatenation, where Verilog does not let the
//! surroundings change its width. So `a + 1` wraps in Verilog exactly where it wraps in Rust.

use std::ops::Range;
use std::rc::Rc;

use num_bigint::BigUint;

use super::NetId;
use super::Operator::{self, *};

#[derive(Clone, PartialEq)]
pub(crate) struct Expr {
    pub width: usize,
    pub node: Rc<Node>,
}

#[derive(PartialEq)]
pub(crate) enum Node {
    /// Some bits of a net, from `low` up.
    Read {
        net: NetId,
        low: usize,
    },
    Number(BigUint),
    Unary(Operator, Expr),
    Binary(Expr, Operator, Expr),
    /// An operand of a signed comparison.
    Signed(Expr),
    Concat(Vec<Expr>),
    Choice {
        test: Expr,
        then: Expr,
        otherwise: Expr,
    },
}

impl Expr {
    pub fn new(width: usize, node: Node) -> Self {
        Self {
            width,
            node: Rc::new(node),
        }
    }

    pub fn read(net: NetId, width: usize) -> Self {
        Self::new(width, Node::Read { net, low: 0 })
    }

    pub fn number(value: impl Into<BigUint>, width: usize) -> Self {
        Self::new(width, Node::Number(value.into()))
    }

    pub fn binary(width: usize, left: Self, operator: Operator, right: Self) -> Self {
        Self::new(width, Node::Binary(left, operator, right))
    }

    pub fn not(self) -> Self {
        Self::new(self.width, Node::Unary(Not, self))
    }

    /// The parts side by side, the first on top. Empty parts are left out.
    pub fn concat(given: impl IntoIterator<Item = Self>) -> Self {
        let flat = given.into_iter().flat_map(|part| match &*part.node {
            Node::Concat(inner) => inner.clone(),
            _ => vec![part],
        });
        let mut parts = Vec::<Self>::new();
        for part in flat.filter(|part| part.width > 0) {
            let joined = parts.last().and_then(|last| last.joined(&part));
            parts.truncate(parts.len() - usize::from(joined.is_some()));
            parts.push(joined.unwrap_or(part));
        }
        match parts.len() {
            1 => parts.remove(0),
            _ => Self::new(
                parts.iter().map(|part| part.width).sum(),
                Node::Concat(parts),
            ),
        }
    }

    pub fn zero_extended(self, width: usize) -> Self {
        Self::concat([Self::number(0u8, width - self.width), self])
    }

    pub fn choice(test: Self, then: Self, otherwise: Self) -> Self {
        match (&*test.node, &*then.node) {
            _ if then == otherwise => then,
            (Node::Number(value), _) if value.bit(0) => then,
            (Node::Number(_), _) => otherwise,
            // `if a { if b { .. } }` reads better, and names its default once, as `a && b`.
            (
                _,
                Node::Choice {
                    test: inner,
                    then,
                    otherwise: same,
                },
            ) if *same == otherwise => {
                let both = Self::binary(1, test, Both, inner.clone());
                Self::choice(both, then.clone(), otherwise)
            }
            _ => match &*otherwise.node {
                // So does `if a { } else if b { .. }`, as `!a && b`.
                Node::Choice {
                    test: inner,
                    then: value,
                    otherwise: same,
                } if *same == then => {
                    let only_inner = Self::binary(1, test.not(), Both, inner.clone());
                    Self::choice(only_inner, value.clone(), then)
                }
                _ => Self::new(
                    then.width,
                    Node::Choice {
                        test,
                        then,
                        otherwise,
                    },
                ),
            },
        }
    }

    /// Whether it is short enough to repeat.
    pub fn is_simple(&self) -> bool {
        matches!(*self.node, Node::Read { .. } | Node::Number(_))
    }

    /// The same operation on what `change` makes of each operand.
    pub fn map(&self, change: &mut impl FnMut(&Self) -> Self) -> Self {
        let node = match &*self.node {
            Node::Read { .. } | Node::Number(_) => return self.clone(),
            Node::Unary(operator, inner) => Node::Unary(*operator, change(inner)),
            Node::Signed(inner) => Node::Signed(change(inner)),
            Node::Binary(left, operator, right) => {
                Node::Binary(change(left), *operator, change(right))
            }
            Node::Concat(parts) => return Self::concat(parts.iter().map(change)),
            Node::Choice {
                test,
                then,
                otherwise,
            } => return Self::choice(change(test), change(then), change(otherwise)),
        };
        Self::new(self.width, node)
    }

    /// Calls `visit` with every net in it, and the bits of it that are read.
    pub fn for_each_read(&self, visit: &mut impl FnMut(NetId, Range<usize>)) {
        let operands = match &*self.node {
            &Node::Read { net, low } => return visit(net, low..low + self.width),
            Node::Number(_) => Vec::new(),
            Node::Unary(_, inner) | Node::Signed(inner) => vec![inner],
            Node::Binary(left, _, right) => vec![left, right],
            Node::Concat(parts) => parts.iter().collect(),
            Node::Choice {
                test,
                then,
                otherwise,
            } => vec![test, then, otherwise],
        };
        (operands.into_iter()).for_each(|operand| operand.for_each_read(visit));
    }

    /// `width` bits from `low` up, unless that takes a wire: Verilog can slice only a name. Bits
    /// past its top are zero, as in rust-hdl.
    pub fn slice(&self, low: usize, width: usize) -> Option<Self> {
        let present = width.min(self.width.saturating_sub(low));
        let part = |operand: &Self| operand.slice(low, present);
        let node = match &*self.node {
            _ if present == 0 => return Some(Self::number(0u8, width)),
            _ if present == self.width => return Some(self.clone().zero_extended(width)),
            &Node::Read { net, low: base } => Node::Read {
                net,
                low: base + low,
            },
            Node::Number(number) => Node::Number(number >> low & ones(present)),
            Node::Unary(Not, inner) => return Some(part(inner)?.not().zero_extended(width)),
            Node::Binary(left, operator @ (And | Or | Xor), right) => {
                Node::Binary(part(left)?, *operator, part(right)?)
            }
            Node::Binary(left, operator @ (Add | Subtract), right) if low == 0 => {
                Node::Binary(part(left)?, *operator, part(right)?)
            }
            Node::Binary(left, ShiftLeft, amount) if low == 0 => {
                Node::Binary(part(left)?, ShiftLeft, amount.clone())
            }
            Node::Concat(parts) => {
                let (mut kept, mut base) = (Vec::new(), 0);
                for each in parts.iter().rev() {
                    let bits = low.max(base)..(low + present).min(base + each.width);
                    kept.insert(0, each.slice(bits.start - base, bits.len())?);
                    base += each.width;
                }
                return Some(Self::concat(kept).zero_extended(width));
            }
            Node::Choice {
                test,
                then,
                otherwise,
            } => {
                let chosen = Self::choice(test.clone(), part(then)?, part(otherwise)?);
                return Some(chosen.zero_extended(width));
            }
            _ => return None,
        };
        Some(Self::new(present, node).zero_extended(width))
    }

    /// The one expression for this and, below it, `low`, if they are numbers or neighbouring bits.
    fn joined(&self, low: &Self) -> Option<Self> {
        let node = match (&*self.node, &*low.node) {
            (Node::Number(high), Node::Number(value)) => Node::Number(high << low.width | value),
            (&Node::Read { net, low: above }, &Node::Read { net: same, low: at })
                if (net, above) == (same, at + low.width) =>
            {
                Node::Read { net, low: at }
            }
            _ => return None,
        };
        Some(Self::new(self.width + low.width, node))
    }
}

pub(crate) fn ones(width: usize) -> BigUint {
    (BigUint::from(1u8) << width) - 1u8
}
