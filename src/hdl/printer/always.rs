//! A register's next value as statements. Where it would keep its value, nothing is said.

use super::Printer;
use super::layout::indented;
use crate::hdl::flat::Operator;
use crate::hdl::flat::{Expr, Node};

pub(super) enum Statement {
    /// The text of a whole assignment.
    Assign(String),
    If(Expr, Vec<Statement>, Vec<Statement>),
}

impl Printer<'_> {
    /// What takes the register `held` to `next`.
    pub(super) fn statements(&self, held: &Expr, next: &Expr) -> Vec<Statement> {
        let is_reset = |arm: &Expr| matches!(*arm.node, Node::Number(_));
        let statement = match &*next.node {
            _ if next == held => return Vec::new(),
            Node::Choice {
                test,
                then,
                otherwise,
            } if holds(next, held)
                || is_reset(then)
                || is_reset(otherwise)
                || self.is_long(next) =>
            {
                match [then, otherwise].map(|arm| self.statements(held, arm)) {
                    [none, rest] if none.is_empty() => Statement::If(opposite(test), rest, none),
                    [then, otherwise] => Statement::If(test.clone(), then, otherwise),
                }
            }
            _ => Statement::Assign(format!("{} <= {};", self.text(held), self.text(next))),
        };
        vec![statement]
    }

    /// One `always` block. Statements under the same enable share its `if`.
    pub(super) fn always(&self, clock: &Expr, statements: Vec<Statement>) -> String {
        let mut merged = Vec::new();
        for statement in statements {
            let same = merged
                .iter_mut()
                .find_map(|earlier| match (earlier, &statement) {
                    (Statement::If(test, then, rest), Statement::If(same, _, none)) => {
                        (test == same && rest.is_empty() && none.is_empty()).then_some(then)
                    }
                    _ => None,
                });
            match (same, statement) {
                (Some(body), Statement::If(_, more, _)) => body.extend(more),
                (_, statement) => merged.push(statement),
            }
        }
        let body = match &merged[..] {
            [only] => format!("\n{}", indented(&self.statement(only))),
            _ => self.body(&merged),
        };
        format!("always @(posedge {}){body}\n", self.text(clock))
    }

    fn statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Assign(text) => text.clone(),
            Statement::If(test, then, otherwise) => {
                let text = format!("if ({}){}", self.text(test), self.body(then));
                let joint = if text.ends_with("end") { " " } else { "\n" };
                match &otherwise[..] {
                    [] => text,
                    [next @ Statement::If(..)] => {
                        format!("{text}{joint}else {}", self.statement(next))
                    }
                    _ => format!("{text}{joint}else{}", self.body(otherwise)),
                }
            }
        }
    }

    fn body(&self, statements: &[Statement]) -> String {
        if let [Statement::Assign(text)] = statements {
            return format!(" {text}");
        }
        let lines: Vec<_> = statements.iter().map(|it| self.statement(it)).collect();
        format!(" begin\n{}\nend", indented(&lines.join("\n")))
    }
}

/// Whether some arm of `next` is the register itself.
fn holds(next: &Expr, held: &Expr) -> bool {
    match &*next.node {
        Node::Choice {
            then, otherwise, ..
        } => holds(then, held) || holds(otherwise, held),
        _ => next == held,
    }
}

fn opposite(test: &Expr) -> Expr {
    match &*test.node {
        Node::Unary(Operator::Not, inner) => inner.clone(),
        Node::Binary(left, Operator::Equal, right) => {
            Expr::binary(1, left.clone(), Operator::Unequal, right.clone())
        }
        _ => test.clone().not(),
    }
}
