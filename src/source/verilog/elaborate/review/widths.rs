//! Values that are too wide for where they go, and limits that a signal is too narrow to reach.

use std::collections::{BTreeMap, HashSet};

use num_bigint::BigInt;

use super::super::Elaborator;
use super::super::hierarchy::Item;
use super::super::literal;
use super::super::logic::{Bits, significant};
use super::super::storage::{Role, Variable};
use super::super::tree::Node;
use crate::config::quoted;
use crate::netlist::json::Net;
use crate::source::scan::{Finding, Gravity};

/// A comparison of a signal with a constant, whose outcome is the same for every value.
struct Limit {
    line: u32,
    value: BigInt,
    gravity: Gravity,
    /// What the signal never does, or always is.
    claim: String,
}

/// A signal's name, the line that declares it, and its width.
type Subject = (Option<String>, u32, usize);

impl<'a> Elaborator<'a> {
    pub(super) fn misfits(&mut self) -> Vec<Finding> {
        let (mut findings, mut limits, mut called) = (Vec::new(), BTreeMap::new(), HashSet::new());
        for item in self.items.clone() {
            let is_instance = item.node.kind() == "Instance";
            let scope = item
                .scope
                .parent
                .as_ref()
                .filter(|_| is_instance)
                .unwrap_or(&item.scope);
            self.scope = scope.clone();
            if is_instance {
                findings.extend(self.misfits_of_instance(&item));
            }
            if self.text.is_stand_in(scope.body.name()) {
                continue;
            }
            for (node, line) in self.contents(&item, &mut called) {
                match node.kind() {
                    "BinaryOp" => self.note_limit(
                        node.text("op"),
                        [node.get("left"), node.get("right")],
                        line,
                        &mut limits,
                    ),
                    _ if !scope.is_written_by_user => {}
                    "Case" if node.text("condition") == "Normal" => {
                        let labels = node.list("items").flat_map(|it| it.list("expressions"));
                        labels.for_each(|it| {
                            self.note_limit("Equality", [node.get("expr"), it], line, &mut limits)
                        });
                    }
                    "Assignment" => {
                        findings.extend(self.misfit(node.get("left"), node.get("right"), line))
                    }
                    "Variable" | "Net" | "Port" => {
                        findings.extend(self.misfit(node, node.get("initializer"), line))
                    }
                    _ => {}
                }
            }
        }
        findings.extend(
            limits
                .into_iter()
                .map(|(subject, limit)| self.unreachable(subject, limit)),
        );
        findings
    }

    fn misfits_of_instance(&mut self, item: &Item<'a>) -> Vec<Finding> {
        let (body, mut findings) = (item.scope.body, Vec::new());
        for parameter in body
            .list("members")
            .filter(|it| it.kind() == "Parameter" && item.scope.is_written_by_user)
        {
            let line = self
                .text
                .line_of(body.name(), parameter.name())
                .unwrap_or(item.line);
            findings.extend(self.misfit(parameter, parameter.get("initializer"), line));
        }
        for connection in item
            .node
            .list("connections")
            .filter(|_| self.scope.is_written_by_user)
            .collect::<Vec<_>>()
        {
            let (port, outer) = (connection.get("port"), connection.get("expr"));
            if port.text("direction") == "In" {
                findings.extend(self.misfit(port, outer, item.line));
                let (width, wire) = (self.bits_of(port), self.named(outer.unconverted()));
                let wire = wire
                    .filter(|it| it.role == Role::Net && it.symbol.flag("isImplicit") && width > 1);
                findings.extend(wire.map(|it| self.one_bit(it)));
            }
        }
        findings
    }

    fn bits_of(&mut self, node: Node<'a>) -> usize {
        self.type_of(node).map_or(0, |it| it.width)
    }

    fn constant(&mut self, node: Node<'a>) -> Option<Bits> {
        let text = node.0.get("constant")?.as_str()?;
        let ty = self.type_of(node).ok().filter(|it| !it.is_real())?;
        literal::parse(text, &ty)
    }

    fn one_bit(&self, variable: &Variable) -> Finding {
        let why = match variable.symbol.flag("isImplicit") {
            true => {
                "It is never declared, which makes it a single wire; declare it with its width."
            }
            false => "It is declared with no range, so only the lowest bit gets through.",
        };
        let message = format!(
            "{} is one bit wide, and is used as a bus. {why}",
            variable.quoted_name()
        );
        self.finding(variable.line, "one-bit-net", Gravity::Grave, message)
    }

    /// `target` is an expression, or a declaration.
    fn misfit(&mut self, target: Node<'a>, converted: Node<'a>, line: u32) -> Option<Finding> {
        (converted.kind() == "Conversion").then_some(())?;
        self.lost_bits(target, converted.unconverted(), line)
    }

    fn lost_bits(&mut self, target: Node<'a>, value: Node<'a>, line: u32) -> Option<Finding> {
        let (room, ty) = (self.bits_of(target), self.type_of(value).ok()?);
        (room < ty.width && !ty.is_real() && value.kind() != "MinTypMax").then_some(())?;
        if value.kind() == "ConditionalOp" {
            return ["left", "right"]
                .iter()
                .find_map(|it| self.lost_bits(target, value.get(it).unconverted(), line));
        }
        let constant = self.constant(value);
        // As in `8'h30 + digit`.
        if constant.is_none() && value.text("op") == "Add" {
            let terms = ["left", "right"].map(|it| value.get(it).unconverted());
            let fixed = terms
                .into_iter()
                .find(|it| ["IntegerLiteral", "StringLiteral"].contains(&it.kind()));
            return self.lost_bits(target, fixed?, line);
        }
        let address = target
            .link("internalSymbol")
            .or(target.link("symbol"))
            .map_or(target.address(), |it| it.0);
        let variable = self.statics.get(&address).map(|&it| &self.variables[it]);
        let name = match (variable, target.name()) {
            (Some(variable), _) => variable.quoted_name(),
            (_, "") => {
                let inner = |it: &Node<'a>| {
                    it.list("operands")
                        .next()
                        .or(it.kind().ends_with("Select").then(|| it.get("value")))
                };
                let first = std::iter::successors(Some(target), inner)
                    .last()
                    .and_then(|it| self.named(it));
                first.map_or("its place".to_owned(), |it| {
                    format!("its place in {}", it.quoted_name())
                })
            }
            (_, name) => quoted(name),
        };
        let declared = variable.map_or(String::new(), |it| self.mention(it.line, line));
        let is_text = |it: Node| it.unconverted().kind() == "StringLiteral";
        let has_text = is_text(value) || value.list("operands").next().is_some_and(is_text);
        let is_bus = !value.kind().ends_with("Op") && !ty.is_signed;
        let needed = constant.as_deref().map_or(ty.width, significant);

        let (gravity, message) = match constant {
            _ if needed <= room => return None,
            // All ones is how -1 and ~0 are meant.
            Some(bits)
                if bits[room - 1..].iter().all(|&it| it == bits[room - 1])
                    && bits[room] != Net::LOW
                    && needed >= 32 =>
            {
                return None;
            }
            Some(bits) if bits[room..].iter().all(|it| *it != Net::HIGH) => return None,
            _ if room == 1
                && is_bus
                && (has_text || constant.is_none())
                && variable.is_some_and(|it| it.is_written_by_user) =>
            {
                return variable.map(|it| self.one_bit(it));
            }
            _ if has_text => {
                let (kept, all) = (room / 8, needed.div_ceil(8));
                let lost = all - kept;
                let which = if lost == 1 {
                    "one is".to_owned()
                } else {
                    format!("{lost} are")
                };
                let is_space = |it: &[Net]| {
                    literal::integer(it, false).is_some_and(|it| it == BigInt::from(b' '))
                };
                // Then the text only moves, and may have been put where it is on purpose.
                let loses_only_spaces =
                    constant.is_some_and(|it| it[room..].chunks(8).all(is_space));
                (
                    if loses_only_spaces {
                        Gravity::Aside
                    } else {
                        Gravity::Grave
                    },
                    format!(
                        "the text does not fit in {name}. It has {all} characters and there is room for {kept}{declared}, so the first {which} lost."
                    ),
                )
            }
            Some(bits) => {
                let [whole, cut] = [&bits[..], &bits[..room]].map(|it| literal::integer(it, false));
                let (whole, cut) = (whole?, cut?);
                (
                    Gravity::Grave,
                    format!(
                        "{whole} does not fit in {name}. That has {room} bits{declared}, so it becomes {cut}. It needs {needed}."
                    ),
                )
            }
            None if is_bus => (
                Gravity::Hint,
                format!(
                    "{name} is too narrow. It has {room} bits{declared} and is given {needed}, so the top ones are lost."
                ),
            ),
            None => return None,
        };
        Some(self.finding(line, "does-not-fit", gravity, message))
    }

    /// Where `line` is, for a message that stands at `from`.
    fn mention(&self, line: u32, from: u32) -> String {
        match [line, from].map(|it| self.text.place(it)) {
            [there, here] if there == here => String::new(),
            [there, here] if there.file == here.file => format!(" (line {})", there.line),
            [there, _] => format!(" ({there})"),
        }
    }

    /// Keeps the gravest and highest for each signal.
    fn note_limit(
        &mut self,
        operator: &str,
        sides: [Node<'a>; 2],
        line: u32,
        limits: &mut BTreeMap<Subject, Limit>,
    ) {
        if let Some((subject, limit)) = self.limit(operator, sides, line) {
            let is_worse = |old: &Limit| (old.gravity, &old.value) < (limit.gravity, &limit.value);
            if limits.get(&subject).is_none_or(is_worse) {
                limits.insert(subject, limit);
            }
        }
    }

    fn limit(
        &mut self,
        operator: &str,
        sides: [Node<'a>; 2],
        line: u32,
    ) -> Option<(Subject, Limit)> {
        let is_order = operator.contains("Than");
        (is_order || ["Equality", "Inequality"].contains(&operator)).then_some(())?;
        let (signal, bits, is_turned) = match sides.map(|it| self.constant(it)) {
            [None, Some(bits)] => (sides[0], bits, false),
            [Some(bits), None] => (sides[1], bits, true),
            _ => return None,
        };
        let is_signed = self.type_of(signal).ok()?.is_signed;
        let value = literal::integer(&bits, is_signed).filter(|it| *it >= BigInt::ZERO)?;
        let subject = self.subject(signal, line)?;
        let most = (BigInt::from(1) << subject.2) - 1;

        // `x < c` and `x >= c` part the values below c from the rest. `x > c` and `x <= c` part those up to it.
        let is_below = ["LessThan", "GreaterThanEqual"].contains(&operator) != is_turned;
        let holds_below = operator.starts_with("Less") != is_turned;
        let (gravity, claim) = match () {
            _ if is_order && is_below && value == BigInt::ZERO => (
                if holds_below {
                    Gravity::Doubtful
                } else {
                    Gravity::Hint
                },
                "is never below 0".to_owned(),
            ),
            _ if is_order && !is_below && value == most => (
                if holds_below {
                    Gravity::Hint
                } else {
                    Gravity::Doubtful
                },
                format!("never passes {value}"),
            ),
            _ if value > most => (Gravity::Grave, format!("never reaches {value}")),
            _ => return None,
        };
        Some((
            subject,
            Limit {
                line,
                value,
                gravity,
                claim,
            },
        ))
    }

    /// The unsigned signal that is one side of a comparison.
    fn subject(&mut self, side: Node<'a>, line: u32) -> Option<Subject> {
        let mut side = side.unconverted();
        if self.scope.is_written_by_user {
            let ty = self.type_of(side).ok().filter(|it| !it.is_signed)?;
            let variable = self.named(side)?;
            return Some((Some(variable.quoted_name()), variable.line, ty.width));
        }
        // GHDL widens it on wires of its own.
        side = side.list("arguments").next().unwrap_or(side).unconverted();
        let nets = Bits::from_iter(self.named(side)?.nets(0));
        let origins = Bits::from_iter(nets.iter().map(|&it| self.origin(it)));
        let width = significant(&origins);
        (0 < width && width < nets.len() && origins[..width].iter().all(|it| !it.is_constant()))
            .then_some(())?;
        let variable = self
            .names_of(nets[0])
            .map(|it| it.0)
            .filter(|it| it.word.width == width)
            .last();
        Some((
            variable.map(Variable::quoted_name),
            variable.map_or(line, |it| it.line),
            width,
        ))
    }

    fn unreachable(&self, (name, declared, width): Subject, limit: Limit) -> Finding {
        let Limit {
            line,
            value,
            gravity,
            claim,
        } = limit;
        let name = name.unwrap_or("the number".to_owned());
        let (most, declared) = ((BigInt::from(1) << width) - 1, self.mention(declared, line));
        let why = match value {
            zero if zero == BigInt::ZERO => {
                format!("{name} is unsigned{declared}, so it wraps from 0 to {most}.")
            }
            _ => format!(
                "{name} has {width} bits{declared}, so it wraps to 0 after {most}. It needs {}.",
                value.bits().max(width as u64 + 1)
            ),
        };
        self.finding(
            line,
            "fixed-comparison",
            gravity,
            format!("{name} {claim}. {why}"),
        )
    }
}
