//! Looking over a design that has been read, for the mistakes that make a screen go wrong.
//!
//! Most of it goes by the source and not by the netlist, from which a mistake may have taken whole
//! branches away.

mod drivers;
mod flow;
mod states;
mod widths;

use std::collections::HashSet;

use self::flow::Flow;
use super::hierarchy::Item;
use super::storage::Variable;
use super::tree::{Address, Node};
use super::{Elaborator, Ports};
use crate::netlist::Netlist;
use crate::source::scan::{Finding, Gravity};
use crate::source::verilog::Reading;

impl<'a> Elaborator<'a> {
    /// `earlier` are the findings of the steps before.
    pub(super) fn review(
        mut self,
        netlist: Netlist,
        ports: &Ports,
        earlier: Vec<Finding>,
    ) -> Reading {
        let flow = Flow::of(&self);
        let mut own = self.misfits();
        own.extend(self.undriven(&flow, ports));
        own.extend(self.latches_and_loops(&netlist, &flow));
        self.findings.extend(earlier.into_iter().chain(own));

        let mut findings = std::mem::take(&mut self.findings);
        flow.trace(&self, ports, &mut findings);
        findings.retain(|it| !it.reaches.is_empty() || !it.matters_only_at_pins());
        findings.sort();
        findings.dedup();
        findings.sort_by_key(Finding::rank);
        let drivers =
            |(_, nets): &(_, Vec<_>)| Vec::from_iter(nets.iter().map(|&it| self.driving_line(it)));
        Reading {
            drivers: ports.iter().map(drivers).collect(),
            states: self.states(),
            prints: self.prints,
            netlist,
            findings,
        }
    }

    fn finding(&self, line: u32, id: &'static str, gravity: Gravity, message: String) -> Finding {
        self.text.place(line).finding(id, message).weighing(gravity)
    }

    /// The variable that an expression is the whole of.
    fn named(&self, node: Node) -> Option<&Variable<'a>> {
        node.kind().ends_with("Value").then_some(())?;
        Some(&self.variables[*self.statics.get(&node.link("symbol")?.0)?])
    }

    /// Every expression and statement of `item` and of the routines that it is the first to call, with its line.
    fn contents(&self, item: &Item<'a>, called: &mut HashSet<Address>) -> Vec<(Node<'a>, u32)> {
        let mut open = match item.node.kind() {
            "Instance" => Vec::from_iter(
                item.node
                    .list("connections")
                    .map(|it| (it.get("expr"), item.line)),
            ),
            _ => vec![(item.node, item.line)],
        };
        let mut found = Vec::new();
        while let Some((node, outer)) = open.pop() {
            let line = node.line().unwrap_or(outer);
            let routine = self.routine(node).filter(|it| called.insert(it.address()));
            open.extend(
                node.children()
                    .chain(routine.map(|it| it.get("body")))
                    .map(|it| (it, line)),
            );
            found.push((node, line));
        }
        found
    }

    fn routine(&self, call: Node) -> Option<Node<'a>> {
        self.symbols.get(&call.link("subroutine")?.0).copied()
    }
}
