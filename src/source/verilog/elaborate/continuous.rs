//! What drives a signal at all times: ports, `assign` and gates.

use super::frame::Timing;
use super::hierarchy::Item;
use super::location::Location;
use super::logic::Bits;
use super::storage::Role;
use super::tree::Node;
use super::wiring::Resolution;
use super::{Elaborator, Result};
use crate::config::quoted;
use crate::netlist::json::Net;

impl<'a> Elaborator<'a> {
    pub(super) fn port_nets(&mut self, port: Node<'a>) -> Option<Bits> {
        let variable = self.variable_at(port.link("internalSymbol")?.0)?;
        Some(self.fetch(&Location::Words(variable, Vec::new())))
    }

    fn drive(&mut self, target: &Location, value: &[Net]) -> Result<()> {
        for (net, &source) in self.fetch(target).into_iter().zip(value) {
            match self.owner(net) {
                Some((variable, _)) => {
                    let (symbol, name) = (variable.symbol, variable.quoted_name());
                    self.note_unclocked(symbol.address());
                    if self.text.keeps_wires_apart(self.place())
                        && symbol.text("type").starts_with("reg")
                        && !matches!(target, Location::Value(_))
                    {
                        return self.refuse(format!(
                            "{name} is a `reg`, which only `always` and `initial` may set; declare it as `wire`"
                        ));
                    }
                }
                None if net.is_constant() => continue,
                None => {
                    return self.refuse("the index on the left of an `assign` must be a constant");
                }
            }
            self.wiring.drive(net, source, self.logic.line);
        }
        Ok(())
    }

    /// Drives the left of `assignment`, in whose right the value that is passed is `implied`.
    fn drive_left(&mut self, assignment: Node<'a>, implied: Bits) -> Result<()> {
        let target = self.locate_target(assignment.get("left"))?;
        let value = self.evaluate_with(assignment.get("right"), implied)?;
        self.drive(&target, &value)
    }

    pub(super) fn connect(&mut self, item: &Item<'a>) -> Result<()> {
        let node = item.node;
        if ["driveStrength0", "driveStrength1"]
            .iter()
            .any(|it| !["", "Strong"].contains(&node.text(it)))
            && !node.text("primitiveType").contains("pull")
        {
            return self.unsupported("a drive strength");
        }
        // A function that is called here may set a variable, as in a process.
        self.process(Timing::Combinational, |this| {
            node.optional("delay")
                .map_or(Ok(()), |it| this.ignore_timing(it))?;
            match node.kind() {
                "Net" => this.connect_net(node),
                "ContinuousAssign" => this.drive_left(node.get("assignment"), Bits::new()),
                "PrimitiveInstance" => this.connect_gate(node),
                "Instance" => node
                    .list("connections")
                    .try_for_each(|it| this.connect_port(it)),
                _ => Ok(()),
            }
        })
        .map(|frame| self.drive_from(frame))
    }

    fn connect_net(&mut self, net: Node<'a>) -> Result<()> {
        let whole = Location::Words(self.statics[&net.address()], Vec::new());
        let resolution = match net.get("netType").name() {
            "wire" | "tri" | "uwire" => None,
            "tri0" | "supply0" => Some(Resolution::PullDown),
            "tri1" | "supply1" => Some(Resolution::PullUp),
            "wand" | "triand" => Some(Resolution::And),
            "wor" | "trior" => Some(Resolution::Or),
            other => return self.unsupported(&format!("a `{other}` net")),
        };
        self.resolve_by(&whole, resolution);
        match net.optional("initializer") {
            Some(value) => self.evaluate(value).and_then(|it| self.drive(&whole, &it)),
            None => Ok(()),
        }
    }

    fn resolve_by(&mut self, location: &Location, resolution: Option<Resolution>) {
        if let Some(resolution) = resolution {
            let nets = self
                .fetch(location)
                .into_iter()
                .filter(|it| !it.is_constant());
            nets.for_each(|net| self.wiring.resolve_by(net, resolution));
        }
    }

    fn connect_port(&mut self, connection: Node<'a>) -> Result<()> {
        let port = connection.get("port");
        let Some(outer) = connection
            .optional("expr")
            .filter(|_| !port.flag("isNullPort"))
        else {
            return Ok(());
        };
        let Some(inner) = self.port_nets(port) else {
            return self.unsupported("a port that is an expression");
        };
        match (port.text("direction"), outer.kind()) {
            _ if self.joinable(connection)?.is_some() => Ok(()),
            ("In", _) if self.scope.parent.as_ref().is_some_and(|it| it.is_written_by_user) && self.grows(outer)?.is_some_and(|it| it < inner.len()) => self.refuse(format!(
                "the port {} is wider than this expression, and tools differ on its top bits; put it on a wire of {} bits first",
                quoted(port.name()),
                inner.len()
            )),
            ("In", _) => self
                .evaluate(outer)
                .and_then(|it| self.drive(&Location::Value(inner), &it)),
            ("Out", "Assignment") => self.drive_left(outer, inner),
            // For an open output, slang gives its initial value.
            ("Out", _) => Ok(()),
            // Vendors' tools let a variable drive an `inout`.
            ("InOut", _) => {
                let value = self.evaluate(outer.optional("left").unwrap_or(outer))?;
                let outer = self.locate(outer.optional("left").unwrap_or(outer))?;
                let pairs = inner.into_iter().zip(self.fetch(&outer)).zip(value);
                for ((inner, outer), value) in Vec::from_iter(pairs) {
                    if self.owner(outer).is_some_and(|it| it.0.role == Role::Net)
                        || value.is_constant()
                    {
                        return self.unsupported("an `inout` that is connected partly to nets");
                    }
                    self.wiring.drive(inner, value, self.logic.line);
                }
                Ok(())
            }
            _ => self.unsupported("a `ref` port"),
        }
    }

    /// The width that an expression has by itself, if it gives other bits when it is made wider.
    fn grows(&mut self, node: Node<'a>) -> Result<Option<usize>> {
        let (mut open, mut width, mut grows) = (vec![node], 0, false);
        while let Some(node) = open.pop() {
            let operands = match (node.kind(), node.text("op")) {
                ("Conversion", _) if node.get("operand").kind() != "MinTypMax" => &["operand"][..],
                ("UnaryOp", "Plus" | "Minus" | "BitwiseNot") => &["operand"],
                ("BinaryOp", op) if op.contains("Shift") || op == "Power" => &["left"],
                ("BinaryOp", "Add" | "Subtract" | "Multiply" | "Divide" | "Mod")
                | ("ConditionalOp", _) => &["left", "right"],
                ("BinaryOp", op) if op.starts_with("Binary") => &["left", "right"],
                _ => {
                    width = width.max(self.type_of(node)?.width);
                    continue;
                }
            };
            grows |= node.text("op").ends_with("ShiftLeft")
                || [
                    "Add",
                    "Subtract",
                    "Multiply",
                    "Power",
                    "Minus",
                    "BitwiseNot",
                    "BinaryXnor",
                ]
                .contains(&node.text("op"));
            open.extend(operands.iter().map(|it| node.get(it)));
        }
        Ok((grows && node.optional("constant").is_none()).then_some(width))
    }

    fn connect_gate(&mut self, gate: Node<'a>) -> Result<()> {
        let (_, name) = gate.link("primitiveType").unwrap_or_default();
        let (outputs, inputs): (Vec<_>, Vec<_>) =
            gate.list("ports").partition(|it| it.kind() == "Assignment");
        let inputs = inputs.into_iter().map(|it| Ok(self.evaluate(it)?[0]));
        let inputs = inputs.collect::<Result<Bits>>()?;
        let mut level = match name {
            "pullup" | "pulldown" => {
                let resolution = if name == "pullup" {
                    Resolution::PullUp
                } else {
                    Resolution::PullDown
                };
                let target = self.locate_target(outputs[0].get("left"))?;
                self.resolve_by(&target, Some(resolution));
                return Ok(());
            }
            "and" | "nand" => self.logic.all(&inputs),
            "or" | "nor" => self.logic.any(&inputs),
            "xor" | "xnor" => self.logic.parity(&inputs),
            "buf" | "not" | "bufif0" | "bufif1" | "notif0" | "notif1" => inputs[0],
            _ => return self.unsupported(&format!("the switch or table `{name}`")),
        };
        if name.starts_with('n') || name == "xnor" {
            level = self.logic.not(level);
        }
        if let (true, &[_, enable]) = (name.contains("if"), &inputs[..]) {
            let enable = if name.ends_with('0') {
                self.logic.not(enable)
            } else {
                enable
            };
            level = self.logic.mux(enable, &[Net::FLOATING], &[level])[0];
        }
        (outputs.into_iter()).try_for_each(|output| self.drive_left(output, vec![level]))
    }
}
