//! Turns the statements of `update` into one expression for each signal.

use num_bigint::BigInt;
use rust_hdl::prelude::ast::{
    VerilogBlockOrConditional as Else, VerilogCase, VerilogExpression as Ast, VerilogLink,
    VerilogLoop, VerilogStatement as Statement,
};

use super::expressions::sized;
use super::scope::{Held, Role, Scope};
use crate::hdl::error::{Problem, rust_name};
use crate::hdl::flat::Operator;
use crate::hdl::flat::{Driver, Expr, Node};

type Outcome = Result<(), Problem>;

impl Scope<'_> {
    pub fn translate(mut self, code: &[Statement]) -> Outcome {
        self.count_assignments(code)?;
        self.run(code)?;
        for (symbol, held) in self.symbols.into_iter().zip(self.held) {
            match held {
                Held::Always(value) => self.nets.drive(&symbol.net, Driver::Logic(value)),
                Held::OnSomePaths => return Err(Problem::Latch(rust_name(&symbol.name))),
                Held::Never if symbol.role == Role::ReadOnly => {}
                Held::Never => return Err(Problem::Undriven(rust_name(&symbol.name))),
            }
        }
        Ok(())
    }

    fn count_assignments(&mut self, code: &[Statement]) -> Outcome {
        for statement in code {
            match statement {
                Statement::Assignment(target, _)
                | Statement::SliceAssignment { base: target, .. } => {
                    let target = self.target(target)?;
                    self.assignments_left[target] += 1;
                }
                Statement::If(choice) => {
                    self.count_assignments(&choice.then)?;
                    self.count_assignments(otherwise(&choice.otherwise))?;
                }
                Statement::Match(choice) => {
                    choice
                        .cases
                        .iter()
                        .try_for_each(|arm| self.count_assignments(&arm.block))?;
                }
                Statement::Loop(each) => self.unroll(each, Self::count_assignments)?,
                Statement::Link(links) => self.count_assignments(&as_assignments(links)?)?,
                Statement::Macro(block) => self.count_assignments(block)?,
                Statement::Comment(_) => {}
            }
        }
        Ok(())
    }

    fn run(&mut self, code: &[Statement]) -> Outcome {
        for statement in code {
            match statement {
                Statement::Assignment(target, value) => {
                    let target = self.target(target)?;
                    let value = self.lower_to(value, self.symbols[target].net.width)?;
                    self.hold(target, value);
                }
                Statement::SliceAssignment {
                    base,
                    width,
                    offset,
                    replacement,
                } => {
                    let target = self.target(base)?;
                    let whole = self.read_so_far(target)?;
                    let part = self.lower_to(replacement, *width)?;
                    let value = self.replace(whole, offset, part)?;
                    self.hold(target, value);
                }
                Statement::If(choice) => {
                    let test = self.lower_to(&choice.test, 1)?;
                    self.branch(test, &choice.then, |scope| {
                        scope.run(otherwise(&choice.otherwise))
                    })?;
                }
                Statement::Match(choice) => {
                    let subject = self.lower_alone(&choice.test)?;
                    let subject = self.nets.simplify("subject", subject);
                    self.run_arms(&subject, &choice.cases)?;
                }
                Statement::Loop(each) => self.unroll(each, Self::run)?,
                Statement::Link(links) => self.run(&as_assignments(links)?)?,
                Statement::Macro(block) => self.run(block)?,
                Statement::Comment(_) => {}
            }
        }
        Ok(())
    }

    fn target(&self, target: &Ast) -> Result<usize, Problem> {
        let Ast::Signal(name) = target else {
            return Err(Problem::NotAssignable(format!("{target:?}")));
        };
        match self.find(name)? {
            symbol if self.symbols[symbol].role != Role::ReadOnly => Ok(symbol),
            symbol => Err(Problem::NotAssignable(rust_name(
                &self.symbols[symbol].name,
            ))),
        }
    }

    fn hold(&mut self, target: usize, value: Expr) {
        self.held[target] = Held::Always(value);
        self.assignments_left[target] -= 1;
    }

    fn unroll(
        &mut self,
        each: &VerilogLoop,
        pass: fn(&mut Self, &[Statement]) -> Outcome,
    ) -> Outcome {
        for value in each.from.as_usize()..each.to.as_usize() {
            self.loop_indices.push((each.index.clone(), value));
            pass(self, &each.block)?;
            self.loop_indices.pop();
        }
        Ok(())
    }

    fn run_arms(&mut self, subject: &Expr, arms: &[VerilogCase]) -> Outcome {
        match arms {
            [] => Ok(()),
            // Rust has checked that the arms cover every value.
            [last] => self.run(&last.block),
            [arm, rest @ ..] => {
                let test = match self.pattern(&arm.condition, subject.width)? {
                    Some(value) => Expr::binary(1, subject.clone(), Operator::Equal, value),
                    None => Expr::number(1u8, 1),
                };
                self.branch(test, &arm.block, |scope| scope.run_arms(subject, rest))
            }
        }
    }

    /// The value that a pattern matches, or `None` for `_`.
    fn pattern(&self, text: &str, width: usize) -> Result<Option<Expr>, Problem> {
        Ok(match (text, integer_pattern(text)) {
            ("default", _) => None,
            (_, Some(value)) => Some(sized(&value, width)?),
            _ => Some(self.symbols[self.find(text)?].net.clone()),
        })
    }

    /// Runs both sides from the same start, and joins what they assigned.
    fn branch(
        &mut self,
        test: Expr,
        then: &[Statement],
        otherwise: impl FnOnce(&mut Self) -> Outcome,
    ) -> Outcome {
        self.name_long_defaults(then)?;
        let before = self.held.clone();
        self.run(then)?;
        let if_true = std::mem::replace(&mut self.held, before);
        otherwise(self)?;
        for (held, if_true) in self.held.iter_mut().zip(if_true) {
            *held = match (if_true, &*held) {
                (Held::Always(then), Held::Always(otherwise)) => {
                    Held::Always(Expr::choice(test.clone(), then, otherwise.clone()))
                }
                (Held::Never, Held::Never) => Held::Never,
                _ => Held::OnSomePaths,
            };
        }
        Ok(())
    }

    /// Nested branches repeat a signal's earlier value, so a long one gets a wire first.
    fn name_long_defaults(&mut self, code: &[Statement]) -> Outcome {
        let nested =
            |statement: &&Statement| matches!(statement, Statement::If(_) | Statement::Match(_));
        let nested: Vec<_> = code.iter().filter(nested).cloned().collect();
        let before = self.assignments_left.clone();
        self.count_assignments(&nested)?;
        let counted = std::mem::replace(&mut self.assignments_left, before);
        for (symbol, count) in counted.into_iter().enumerate() {
            if count > self.assignments_left[symbol]
                && let Held::Always(value) = &self.held[symbol]
                && matches!(*value.node, Node::Choice { .. })
            {
                self.read_so_far(symbol)?;
            }
        }
        Ok(())
    }
}

fn otherwise(branch: &Else) -> &[Statement] {
    match branch {
        Else::Block(block) => block,
        Else::Conditional(statement) => std::slice::from_ref(statement),
        Else::None => &[],
    }
}

/// What `link` and `join` do, signal by signal.
fn as_assignments(links: &[VerilogLink]) -> Result<Vec<Statement>, Problem> {
    let assignment = |link: &VerilogLink| {
        let (target, source, field) = match link {
            VerilogLink::Forward(ends) => (&ends.other_name, &ends.owner_name, &ends.my_name),
            VerilogLink::Backward(ends) => (&ends.owner_name, &ends.other_name, &ends.my_name),
            VerilogLink::Bidirectional(ends) => {
                return Err(Problem::Bidirectional(rust_name(&ends.owner_name)));
            }
        };
        let signal = |end: &str| Ast::Signal(format!("{end}{}", field.replace('.', "$")));
        Ok(Statement::Assignment(signal(target), signal(source)))
    };
    links.iter().map(assignment).collect()
}

/// A Rust literal pattern such as `true`, `12`, `0x1f` or `0b10_u64`.
fn integer_pattern(text: &str) -> Option<BigInt> {
    if let Ok(flag) = text.parse::<bool>() {
        return Some(u8::from(flag).into());
    }
    let digits = text.split(['u', 'i']).next()?.replace('_', "");
    let (radix, digits) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, digits.as_str()),
    };
    BigInt::parse_bytes(digits.as_bytes(), radix)
}
