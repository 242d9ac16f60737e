//! Expressions. slang has already sized each one, and made every conversion explicit.

use super::literal::{self, joined, number, small};
use super::logic::{Bits, is_constant, resized};
use super::tree::Node;
use super::types::{Shape, Type};
use super::{Elaborator, Result};
use crate::hdl::flat::Operator;
use crate::netlist::json::Net;

/// Which digits of a pattern match anything.
pub(super) type Wildcards = &'static [Net];
pub(super) const X_AND_Z: Wildcards = &[Net::UNDEFINED, Net::FLOATING];

impl<'a> Elaborator<'a> {
    pub(super) fn evaluate(&mut self, node: Node<'a>) -> Result<Bits> {
        let (ty, kind) = (self.type_of(node)?, node.kind());
        if let Some(value) =
            (node.0.get("constant")).and_then(|it| literal::parse(it.as_str()?, &ty))
        {
            return Ok(value);
        }
        Ok(match kind {
            "NamedValue" | "HierarchicalValue" | "ElementSelect" | "RangeSelect"
            | "MemberAccess" | "Concatenation" => {
                let location = self.locate(node)?;
                self.fetch(&location)
            }
            "UnaryOp" => self.unary(node, &ty)?,
            "BinaryOp" => self.binary(node, &ty)?,
            "Conversion" => self.convert(node.get("operand"), &ty)?,
            "MinTypMax" => self.evaluate(node.get("selected"))?,
            "ConditionalOp" => self.conditional(node, Self::evaluate)?,
            "Replication" => {
                let count = self.count(node.get("count"))?;
                self.evaluate(node.get("concat"))?
                    .repeat(count.max(0) as usize)
            }
            "Inside" => {
                let subject = self.evaluate(node.get("left"))?;
                let items = node.list("rangeList");
                let hits = items.map(|item| self.matches(&subject, item, X_AND_Z));
                let hits = hits.collect::<Result<Bits>>()?;
                resized(&[self.logic.any(&hits)], ty.width, false)
            }
            "Assignment" => self.assignment(node)?,
            "LValueReference" | "EmptyArgument" => self.implied.clone(),
            "Call" => match node.link("subroutine") {
                Some((address, _)) => self.call(address, node)?,
                None => self.system_call(node, &ty)?,
            },
            "Streaming"
            | "SimpleAssignmentPattern"
            | "ReplicatedAssignmentPattern"
            | "StructuredAssignmentPattern" => self.pattern(node, &ty)?,
            _ => return self.unsupported("this expression"),
        })
    }

    pub(super) fn truth(&mut self, node: Node<'a>) -> Result<Net> {
        let value = self.evaluate(node)?;
        Ok(self.logic.any(&value))
    }

    /// The value of a constant integer.
    pub(super) fn count(&mut self, node: Node<'a>) -> Result<i64> {
        let value = small(&self.evaluate(node)?, self.type_of(node)?.is_signed);
        value.map_or_else(|| self.refuse("hardware needs a constant here"), Ok)
    }

    /// Of an `if` or a `?:`.
    pub(super) fn condition(&mut self, node: Node<'a>) -> Result<Net> {
        match Vec::from_iter(node.list("conditions"))[..] {
            [only] if only.optional("pattern").is_none() => self.truth(only.get("expr")),
            _ => self.unsupported("a condition with `matches` or `&&&`"),
        }
    }

    fn conditional(
        &mut self,
        node: Node<'a>,
        value: impl Fn(&mut Self, Node<'a>) -> Result<Bits>,
    ) -> Result<Bits> {
        let condition = self.condition(node)?;
        self.either(condition, |this, holds| {
            value(this, node.get(if holds { "left" } else { "right" }))
        })
    }

    /// Evaluates `node`, in which the value that is passed or changed is `implied`.
    pub(super) fn evaluate_with(&mut self, node: Node<'a>, implied: Bits) -> Result<Bits> {
        let outer = std::mem::replace(&mut self.implied, implied);
        let value = self.evaluate(node);
        self.implied = outer;
        value
    }

    fn assignment(&mut self, node: Node<'a>) -> Result<Bits> {
        if let Some(control) = node.optional("timingControl") {
            self.ignore_timing(control)?;
        }
        let target = self.locate_target(node.get("left"))?;
        let before = node.optional("op").map(|_| self.fetch(&target));
        let value = self.evaluate_with(node.get("right"), before.unwrap_or_default())?;
        self.assign(&target, &value, node.flag("isNonBlocking"));
        Ok(value)
    }

    pub(super) fn convert(&mut self, operand: Node<'a>, to: &Type) -> Result<Bits> {
        let from = self.type_of(operand)?;
        if from.is_real() && operand.kind() == "ConditionalOp" {
            return self.conditional(operand, |this, arm| this.convert(arm, to));
        }
        let mut value = self.evaluate(operand)?;
        if from.is_real() || to.is_real() {
            return self.convert_real(&value, &from, to);
        }
        if to.is_two_state {
            let unknown = value.iter_mut().filter(|it| it.is_constant());
            unknown.for_each(|it| *it = Net::at(*it == Net::HIGH));
        }
        // An operand of an unsigned operator loses its sign before it is widened. A cast, which
        // `marks` wraps in `(0:x:0)`, and an output keep it.
        let keeps_sign = to.is_signed || ["MinTypMax", "EmptyArgument"].contains(&operand.kind());
        Ok(match (&to.shape, operand.kind()) {
            (Shape::Text, _) => value,
            (_, "Streaming") => [number(0, to.width.saturating_sub(value.len())), value].concat(),
            _ => resized(&value, to.width, from.is_signed && keeps_sign),
        })
    }

    fn unary(&mut self, node: Node<'a>, ty: &Type) -> Result<Bits> {
        let (operator, operand) = (node.text("op"), node.get("operand"));
        if self.type_of(operand)?.is_real() {
            return self.real_operator(operator, &[operand], ty);
        } else if operator.ends_with("crement") {
            let target = self.locate_target(operand)?;
            let before = self.fetch(&target);
            let name = if operator.ends_with("increment") {
                Operator::Add
            } else {
                Operator::Subtract
            };
            let after = (self.logic).operate(name, &before, &number(1, before.len()), false);
            self.assign(&target, &after, false);
            return Ok(if operator.starts_with("Pre") {
                after
            } else {
                before
            });
        }
        let value = self.evaluate(operand)?;
        let bit = match operator {
            "Plus" => return Ok(value),
            "Minus" => return Ok(self.logic.negate(&value)),
            "BitwiseNot" => return Ok(self.logic.invert(&value)),
            "BitwiseAnd" | "BitwiseNand" => self.logic.all(&value),
            "BitwiseOr" | "BitwiseNor" | "LogicalNot" => self.logic.any(&value),
            "BitwiseXor" | "BitwiseXnor" => self.logic.parity(&value),
            _ => return self.unsupported("this operator"),
        };
        let is_plain = ["BitwiseAnd", "BitwiseOr", "BitwiseXor"].contains(&operator);
        let bit = if is_plain { bit } else { self.logic.not(bit) };
        Ok(resized(&[bit], ty.width, false))
    }

    fn binary(&mut self, node: Node<'a>, ty: &Type) -> Result<Bits> {
        let (operator, left, right) = (node.text("op"), node.get("left"), node.get("right"));
        if let "LogicalAnd" | "LogicalOr" = operator {
            let bit = self.short_circuit(left, right, operator == "LogicalOr")?;
            return Ok(resized(&[bit], ty.width, false));
        }
        let (left_type, right_type) = (self.type_of(left)?, self.type_of(right)?);
        if left_type.is_real() || right_type.is_real() {
            return self.real_operator(operator, &[left, right], ty);
        }
        let (a, b) = (self.evaluate(left)?, self.evaluate(right)?);
        let name = match operator {
            "Add" => Operator::Add,
            "Subtract" => Operator::Subtract,
            "Multiply" => Operator::Multiply,
            "Divide" => Operator::Divide,
            "Mod" => Operator::Remainder,
            "BinaryAnd" => Operator::And,
            "BinaryOr" => Operator::Or,
            "BinaryXor" | "BinaryXnor" => Operator::Xor,
            "LogicalShiftLeft" | "ArithmeticShiftLeft" => Operator::ShiftLeft,
            "ArithmeticShiftRight" if ty.is_signed => Operator::ShiftSigned,
            "LogicalShiftRight" | "ArithmeticShiftRight" => Operator::ShiftRight,
            "Power" => {
                return Ok((self.logic).power((&a, ty.is_signed), (&b, right_type.is_signed)));
            }
            _ => {
                let is_signed = left_type.is_signed && right_type.is_signed;
                let bit = self.compare(operator, &a, &b, is_signed)?;
                return Ok(resized(&[bit], ty.width, false));
            }
        };
        let result = self.logic.operate(name, &a, &b, ty.is_signed);
        Ok(match operator {
            "BinaryXnor" => self.logic.invert(&result),
            _ => result,
        })
    }

    /// `right`, which may call a function with effects, counts unless `left` is `decisive`.
    fn short_circuit(&mut self, left: Node<'a>, right: Node<'a>, decisive: bool) -> Result<Net> {
        let (first, mut second) = (self.truth(left)?, Net::at(decisive));
        self.either(first, |this, holds| {
            if holds != decisive {
                second = this.truth(right)?;
            }
            Ok(Bits::new())
        })?;
        Ok(match decisive {
            true => self.logic.or(first, second),
            false => self.logic.and(first, second),
        })
    }

    pub(super) fn compare(
        &mut self,
        operator: &str,
        a: &[Net],
        b: &[Net],
        is_signed: bool,
    ) -> Result<Net> {
        let [a, b] = [a, b].map(|it| resized(it, a.len().max(b.len()), false));
        let bit = match operator {
            "LessThan" | "GreaterThanEqual" => self.logic.less(&a, &b, is_signed),
            "GreaterThan" | "LessThanEqual" => self.logic.less(&b, &a, is_signed),
            "WildcardEquality" | "WildcardInequality" => self.same(&a, &b, X_AND_Z),
            "Equality" | "Inequality" | "CaseEquality" | "CaseInequality" => {
                let is_unknown = |it: &[Net]| is_constant(it) && small(it, false).is_none();
                if is_unknown(&a) != is_unknown(&b) {
                    self.note(
                        "unknown-test",
                        "hardware has no X or Z to test for, so the two sides are never equal.",
                    );
                }
                match is_unknown(&a) || is_unknown(&b) {
                    true => self.same(&a, &b, &[]),
                    false => self.logic.equal(&a, &b),
                }
            }
            _ => return self.unsupported("this operator"),
        };
        let is_inverted = operator.ends_with("ThanEqual") || operator.ends_with("Inequality");
        Ok(if is_inverted {
            self.logic.not(bit)
        } else {
            bit
        })
    }

    /// Whether `subject` is `pattern`, in which an X or Z that is no wildcard equals no signal.
    pub(super) fn same(&mut self, subject: &[Net], pattern: &[Net], wildcards: Wildcards) -> Net {
        let is_unknown = |net: Net| net.is_constant() && net.level().is_none();
        let width = subject.len().max(pattern.len());
        let pairs = resized(subject, width, false).into_iter();
        let pairs = pairs.zip(resized(pattern, width, false));
        let pairs =
            pairs.filter(|(a, b)| a != b && !wildcards.contains(a) && !wildcards.contains(b));
        let (a, b): (Bits, Bits) = pairs.unzip();
        match a.iter().chain(&b).any(|&net| is_unknown(net)) {
            true => Net::LOW,
            false => self.logic.equal(&a, &b),
        }
    }

    /// Whether `subject` is the value `item`, or lies in that range.
    pub(super) fn matches(
        &mut self,
        subject: &[Net],
        item: Node<'a>,
        wildcards: Wildcards,
    ) -> Result<Net> {
        if item.kind() != "ValueRange" {
            let pattern = self.evaluate(item)?;
            let hits = match self.type_of(item)?.shape {
                Shape::Unpacked(..) => pattern.chunks(subject.len()).collect(),
                _ => vec![&pattern[..]],
            };
            let hits = Bits::from_iter(hits.iter().map(|it| self.same(subject, it, wildcards)));
            return Ok(self.logic.any(&hits));
        } else if item.text("rangeKind") != "Simple" {
            return self.unsupported("a range with a tolerance");
        }
        let is_signed = self.type_of(item.get("left"))?.is_signed;
        let (low, high) = (
            self.evaluate(item.get("left"))?,
            self.evaluate(item.get("right"))?,
        );
        let is_above = self.compare("GreaterThanEqual", subject, &low, is_signed)?;
        let is_below = self.compare("LessThanEqual", subject, &high, is_signed)?;
        Ok(self.logic.and(is_above, is_below))
    }

    pub(super) fn evaluate_all(&mut self, nodes: impl Iterator<Item = Node<'a>>) -> Result<Bits> {
        Ok(joined(
            nodes.map(|it| self.evaluate(it)).collect::<Result<_>>()?,
        ))
    }
}
