//! Expressions as text.

use super::Printer;
use crate::hdl::flat::Operator::{self, *};
use crate::hdl::flat::{Expr, Node};

impl Printer<'_> {
    pub(super) fn text(&self, expr: &Expr) -> String {
        let width = expr.width;
        match &*expr.node {
            &Node::Read { net, low } => match (&self.nets[net], width) {
                (name, _) if width == self.flat.nets[net].width => name.clone(),
                (name, 1) => format!("{name}[{low}]"),
                (name, _) => format!("{name}[{}:{low}]", low + width - 1),
            },
            Node::Number(value) if width == 1 => format!("1'b{value}"),
            Node::Number(value) => format!("{width}'d{value}"),
            Node::Unary(operator, inner) => {
                let symbol = if (*operator, width) == (Not, 1) {
                    "!"
                } else {
                    operator.symbol()
                };
                format!("{symbol}{}", self.operand(inner, Some(Not)))
            }
            Node::Binary(left, operator, right) => {
                let [left, right] = [left, right].map(|side| self.operand(side, Some(*operator)));
                format!("{left} {} {right}", operator.symbol())
            }
            Node::Signed(inner) => format!("$signed({})", self.text(inner)),
            Node::Concat(parts) => {
                let runs = parts.chunk_by(PartialEq::eq).map(|run| match run.len() {
                    1 => self.text(&run[0]),
                    count => format!("{{{count}{{{}}}}}", self.text(&run[0])),
                });
                format!("{{{}}}", Vec::from_iter(runs).join(", "))
            }
            Node::Choice {
                test,
                then,
                otherwise,
            } => {
                let [test, then] = [test, then].map(|part| self.operand(part, None));
                format!("{test} ? {then} : {}", self.text(otherwise))
            }
        }
    }

    /// Its text inside `[ ]`, where Icarus would let a sum grow a bit unless it is in braces.
    pub(super) fn index(&self, expr: &Expr) -> String {
        match expr.is_simple() || matches!(*expr.node, Node::Concat(_)) {
            true => self.text(expr),
            false => format!("{{{}}}", self.text(expr)),
        }
    }

    /// Whether it is a choice that is best set out one arm to a line.
    pub(super) fn is_long(&self, expr: &Expr) -> bool {
        matches!(*expr.node, Node::Choice { .. }) && self.text(expr).len() > 70
    }

    /// Its text after an `=`, with a long chain of choices set out one to a line.
    pub(super) fn laid_out(&self, expr: &Expr, indent: usize) -> String {
        if !self.is_long(expr) {
            return format!(" {}", self.text(expr));
        }
        let margin = format!("\n{:indent$}", "");
        let (mut text, mut rest) = (String::new(), expr);
        while let Node::Choice {
            test,
            then,
            otherwise,
        } = &*rest.node
        {
            let value = match self.laid_out(then, indent + 4) {
                lines if lines.starts_with('\n') => format!("({lines})"),
                _ => self.operand(then, None),
            };
            text += &format!("{margin}{} ? {value} :", self.operand(test, None));
            rest = otherwise;
        }
        format!("{text}{margin}{}", self.text(rest))
    }

    /// Its text under `outer`, or in a choice, in brackets unless every reader knows that none are needed.
    pub(super) fn operand(&self, expr: &Expr, outer: Option<Operator>) -> String {
        let is_bare = match &*expr.node {
            Node::Binary(_, inner, _) => outer.is_none_or(|outer| {
                let chains = *inner == outer && matches!(outer, Both | Either | And | Or | Xor);
                chains || (inner.compares() && matches!(outer, Both | Either))
            }),
            Node::Unary(inner, _) => *inner == Not && outer != Some(Not),
            Node::Choice { .. } => false,
            _ => true,
        };
        match is_bare {
            true => self.text(expr),
            false => format!("({})", self.text(expr)),
        }
    }
}

/// What stands between `wire` and a name.
pub(super) fn range(width: usize) -> String {
    match width {
        1 => String::new(),
        _ => format!("[{}:0] ", width - 1),
    }
}
