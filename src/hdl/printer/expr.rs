//! Verilog expressions whose self-determined width is their Rust width.
//!
//! An operand is only ever widened inside a concatenation, where Verilog does not let the
//! surroundings change its width. So `a + 1` wraps in Verilog exactly where it wraps in Rust.

use std::fmt::{self, Display, Formatter};
use std::ops::Range;
use std::rc::Rc;

use num_bigint::BigUint;

#[derive(Clone, PartialEq)]
pub(super) struct Expr {
    pub width: usize,
    pub node: Rc<Node>,
}

#[derive(PartialEq)]
pub(super) enum Node {
    /// A net or a parameter.
    Name(String),
    /// Part of a net or a parameter, from this bit up.
    Part(String, usize),
    Number(BigUint),
    Unary(&'static str, Expr),
    Binary(Expr, &'static str, Expr),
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

    pub fn name(name: &str, width: usize) -> Self {
        Self::new(width, Node::Name(name.to_owned()))
    }

    pub fn number(value: impl Into<BigUint>, width: usize) -> Self {
        Self::new(width, Node::Number(value.into()))
    }

    pub fn binary(width: usize, left: Self, operator: &'static str, right: Self) -> Self {
        Self::new(width, Node::Binary(left, operator, right))
    }

    pub fn not(self) -> Self {
        let operator = if self.width == 1 { "!" } else { "~" };
        Self::new(self.width, Node::Unary(operator, self))
    }

    /// The parts side by side, the first on top. Empty parts are left out.
    pub fn concat(parts: impl IntoIterator<Item = Self>) -> Self {
        let mut parts: Vec<_> = parts.into_iter().filter(|part| part.width > 0).collect();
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
                let both = Self::binary(1, test, "&&", inner.clone());
                Self::choice(both, then.clone(), otherwise)
            }
            _ => match &*otherwise.node {
                // So does `if a { } else if b { .. }`, as `!a && b`.
                Node::Choice {
                    test: inner,
                    then: value,
                    otherwise: same,
                } if *same == then => {
                    let only_inner = Self::binary(1, test.not(), "&&", inner.clone());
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

    /// Whether it is short enough to repeat, or to stand in a port connection.
    pub fn is_simple(&self) -> bool {
        matches!(*self.node, Node::Name(_) | Node::Part(..) | Node::Number(_))
    }

    /// Calls `visit` with every name in it, and the bits of it that are read.
    pub fn for_each_read(&self, visit: &mut impl FnMut(&str, Range<usize>)) {
        match &*self.node {
            Node::Name(name) => visit(name, 0..self.width),
            Node::Part(name, low) => visit(name, *low..low + self.width),
            Node::Number(_) => {}
            Node::Unary(_, inner) | Node::Signed(inner) => inner.for_each_read(visit),
            Node::Binary(left, _, right) => {
                [left, right]
                    .iter()
                    .for_each(|side| side.for_each_read(visit));
            }
            Node::Concat(parts) => parts.iter().for_each(|part| part.for_each_read(visit)),
            Node::Choice {
                test,
                then,
                otherwise,
            } => {
                [test, then, otherwise]
                    .iter()
                    .for_each(|part| part.for_each_read(visit));
            }
        }
    }

    /// Its text, with a long chain of choices set out one to a line.
    pub fn laid_out(&self, indent: usize) -> String {
        const LONGEST_LINE: usize = 70;
        let flat = self.to_string();
        if flat.len() <= LONGEST_LINE || !matches!(*self.node, Node::Choice { .. }) {
            return format!(" {flat}");
        }
        let margin = format!("\n{:indent$}", "");
        let (mut text, mut rest) = (String::new(), self);
        while let Node::Choice {
            test,
            then,
            otherwise,
        } = &*rest.node
        {
            let value = match then.laid_out(indent + 4) {
                lines if lines.starts_with('\n') => format!("({lines})"),
                _ => then.operand_of("?"),
            };
            text += &format!("{margin}{} ? {value} :", test.operand_of("?"));
            rest = otherwise;
        }
        format!("{text}{margin}{rest}")
    }

    /// Its text under `outer`, in brackets unless every reader knows that none are needed.
    fn operand_of(&self, outer: &str) -> String {
        let bare = match &*self.node {
            Node::Binary(_, inner, _) => {
                let compares = matches!(*inner, "==" | "!=" | "<" | "<=" | ">" | ">=");
                let chains = *inner == outer && matches!(outer, "&&" | "||" | "&" | "|" | "^");
                outer == "?" || chains || (compares && matches!(outer, "&&" | "||"))
            }
            Node::Unary(inner, _) => matches!(*inner, "!" | "~") && outer != "unary",
            Node::Choice { .. } => false,
            _ => true,
        };
        if bare {
            self.to_string()
        } else {
            format!("({self})")
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let width = self.width;
        match &*self.node {
            Node::Name(name) => write!(f, "{name}"),
            Node::Part(name, low) if width == 1 => write!(f, "{name}[{low}]"),
            Node::Part(name, low) => write!(f, "{name}[{}:{low}]", low + width - 1),
            Node::Number(value) if width == 1 => write!(f, "1'b{value}"),
            Node::Number(value) => write!(f, "{width}'d{value}"),
            Node::Unary(operator, inner) => write!(f, "{operator}{}", inner.operand_of("unary")),
            Node::Binary(left, operator, right) => {
                let [left, right] = [left, right].map(|side| side.operand_of(operator));
                write!(f, "{left} {operator} {right}")
            }
            Node::Signed(inner) => write!(f, "$signed({inner})"),
            Node::Concat(parts) => {
                let parts: Vec<_> = parts.iter().map(Self::to_string).collect();
                write!(f, "{{{}}}", parts.join(", "))
            }
            Node::Choice {
                test,
                then,
                otherwise,
            } => {
                write!(
                    f,
                    "{} ? {} : {otherwise}",
                    test.operand_of("?"),
                    then.operand_of("?")
                )
            }
        }
    }
}
