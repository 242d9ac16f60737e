//! Nets that are one and the same: those on the two sides of a port, and the parts of a VHDL bus.

use std::collections::HashSet;

use super::logic::Bits;
use super::storage::Role;
use super::tree::Node;
use super::{Elaborator, Result};
use crate::netlist::json::Net;
use crate::source::vhdl::is_generated;

impl<'a> Elaborator<'a> {
    /// GHDL takes an instance's `inout` to its bus through wires of its own, each of which only drives
    /// the next. They are joined, so that the instance reads the bus too.
    pub(super) fn join_nets(&mut self) -> Result<()> {
        let (mut inouts, mut copies) = (Bits::new(), Vec::new());
        self.each(
            |it| it.node.kind() == "Instance",
            |this, item| {
                for connection in item.node.list("connections") {
                    let port = connection.get("port");
                    inouts.extend(
                        (port.text("direction") == "InOut")
                            .then(|| this.port_nets(port))
                            .flatten()
                            .unwrap_or_default(),
                    );
                }
                Ok(())
            },
        )?;
        self.each(
            |it| {
                it.node.kind() == "ContinuousAssign"
                    && !it.scope.is_written_by_user
                    && !inouts.is_empty()
            },
            |this, item| this.find_copies(item.node.get("assignment"), &mut copies),
        )?;
        self.each(
            |it| it.node.kind() == "Instance",
            |this, it| this.join_ports(it.node),
        )?;

        let mut buses: HashSet<_> = inouts.iter().map(|&it| self.wiring.root(it)).collect();
        while let Some(at) = copies
            .iter()
            .position(|it| buses.contains(&self.wiring.root(it.0)))
        {
            let (source, copy) = copies.swap_remove(at);
            self.wiring.join(source, copy);
            buses.insert(self.wiring.root(copy));
        }
        Ok(())
    }

    /// Adds each bit of one of GHDL's own wires that `assignment` copies, with the copy.
    fn find_copies(&mut self, assignment: Node<'a>, copies: &mut Vec<(Net, Net)>) -> Result<()> {
        let (left, right) = (
            assignment.get("left"),
            assignment.get("right").unconverted(),
        );
        if [
            "NamedValue",
            "ElementSelect",
            "RangeSelect",
            "Concatenation",
        ]
        .contains(&right.kind())
            && self.is_made_of_nets(left)
        {
            let pairs = self.evaluate(right)?.into_iter().zip(self.evaluate(left)?);
            copies.extend(pairs.filter(|it| {
                self.owner(it.0)
                    .is_some_and(|it| it.0.role == Role::Net && is_generated(it.0.symbol.name()))
            }));
        }
        Ok(())
    }

    fn join_ports(&mut self, instance: Node<'a>) -> Result<()> {
        for connection in instance.list("connections") {
            if let Some((inner, outer)) = self.joinable(connection)? {
                let pairs = inner
                    .into_iter()
                    .zip(outer)
                    .filter(|it| !it.1.is_constant());
                pairs.for_each(|(inner, outer)| self.wiring.join(inner, outer));
            }
        }
        Ok(())
    }

    pub(super) fn joinable(&mut self, connection: Node<'a>) -> Result<Option<(Bits, Bits)>> {
        let (port, outer) = (connection.get("port"), connection.get("expr"));
        let outer = outer
            .optional("left")
            .filter(|_| outer.kind() == "Assignment")
            .unwrap_or(outer);
        let Some(inner) = self.port_nets(port).filter(|_| self.is_made_of_nets(outer)) else {
            return Ok(None);
        };
        let outer = self.locate(outer)?;
        let outer = self.fetch(&outer);
        let is_net = |&net: &Net| {
            net.is_constant() || self.owner(net).is_some_and(|it| it.0.role == Role::Net)
        };
        let fits = inner.len() == outer.len() || port.text("direction") == "InOut";
        Ok((fits && inner.iter().chain(&outer).all(is_net)).then_some((inner, outer)))
    }

    fn is_made_of_nets(&self, node: Node<'a>) -> bool {
        let is_fixed = |key| {
            node.optional(key)
                .is_none_or(|it| it.optional("constant").is_some())
        };
        match node.kind() {
            "NamedValue" | "HierarchicalValue" => (node.link("symbol"))
                .and_then(|it| self.variable_at(it.0))
                .is_some_and(|it| self.variables[it].role == Role::Net),
            "ElementSelect" | "RangeSelect" => {
                is_fixed("selector") && is_fixed("left") && self.is_made_of_nets(node.get("value"))
            }
            "Concatenation" => node.list("operands").all(|it| self.is_made_of_nets(it)),
            _ => false,
        }
    }
}
