//! What drives each signal: nothing, a latch, the signal itself, or a line that can be named.

use std::collections::HashMap;

use firmware_sim::SourceLine;

use super::super::storage::Variable;
use super::super::{Elaborator, Ports};
use super::flow::{Flow, Writer};
use crate::netlist::json::Net;
use crate::netlist::{Feedback, Netlist};
use crate::source::scan::{Finding, Gravity};

impl<'a> Elaborator<'a> {
    /// The signals of the user's that `net` comes through, the one nearest to its driver last.
    pub(super) fn names_of(&self, net: Net) -> impl Iterator<Item = (&Variable<'a>, Net)> {
        let nets = std::iter::successors(Some(net), |&it| self.source_of(it));
        nets.filter_map(|net| Some((self.owner(net)?.0, net)))
            .filter(|it| it.0.is_named_by_user)
    }

    fn driver_of(&self, net: Net) -> Option<(&Variable<'a>, u32)> {
        let line = |net| self.settled.lines.get(&self.wiring.root(net)).copied();
        let names = self.names_of(net);
        names
            .map(|(variable, net)| (variable, line(net).unwrap_or(variable.line)))
            .last()
    }

    pub(super) fn driving_line(&self, net: Net) -> Option<SourceLine> {
        let (variable, line) = self.driver_of(net)?;
        Some(self.text.place(line).pointing_at(variable.symbol.name()))
    }

    pub(super) fn undriven(&self, flow: &Flow, ports: &Ports) -> Vec<Finding> {
        let port_of = |it: &Variable| ports.iter().find(|(_, nets)| nets[0].0 == it.first_net);
        let open_input = |variable: &Variable| {
            let mut instances = self.items.iter().filter(|it| it.node.kind() == "Instance");
            instances.find(|item| {
                let ports = item
                    .scope
                    .body
                    .list("members")
                    .filter(|it| it.text("direction") == "In");
                ports
                    .filter_map(|it| it.link("internalSymbol"))
                    .any(|it| it.0 == variable.symbol.address())
            })
        };
        let finding = |variable: &Variable| {
            let (symbol, name) = (variable.symbol.address(), variable.quoted_name());
            let is_at =
                |levels: &[Net]| variable.nets(0).all(|it| levels.contains(&self.origin(it)));
            let (gravity, message) = match flow.writer(symbol) {
                Writer::Logic | Writer::Latch => return None,
                Writer::Initial if variable.words == 1 && is_at(&[Net::LOW]) => (
                    Gravity::Hint,
                    format!("{name} is never set. It has its initial value, 0, for good."),
                ),
                _ if !is_at(&[Net::UNDEFINED, Net::FLOATING]) => return None,
                Writer::Initial => return None,
                _ if port_of(variable).is_some() => (
                    Gravity::Hint,
                    format!("{name} is never driven. Nothing assigns this output."),
                ),
                _ if !flow.is_read(symbol) => return None,
                _ => match open_input(variable) {
                    Some(item) => {
                        let message = format!(
                            "{name} is not connected in this instance. An open input reads as 0."
                        );
                        return Some(self.finding(
                            item.line,
                            "undriven",
                            Gravity::Doubtful,
                            message,
                        ));
                    }
                    None => (
                        Gravity::Grave,
                        format!(
                            "{name} is read and never driven. Nothing assigns it, so it stays 0."
                        ),
                    ),
                },
            };
            Some(self.finding(variable.line, "undriven", gravity, message))
        };
        let own = self.variables.iter().filter(|it| it.is_written_by_user);
        own.filter_map(finding).collect()
    }

    pub(super) fn latches_and_loops(&mut self, netlist: &Netlist, flow: &Flow) -> Vec<Finding> {
        let feedback = netlist.feedback();
        let named = self
            .variables
            .iter()
            .filter(|it| it.is_named_by_user && it.memory.is_none() && !feedback.is_empty());
        let nets =
            Vec::from_iter(named.flat_map(|it| (0..it.words).flat_map(|word| it.nets(word))));
        let mut carriers = HashMap::new();
        for (&net, settled) in nets.iter().zip(self.settle(&nets)) {
            carriers.entry(settled).or_insert(net);
        }
        let finding = |(kind, nets): (Feedback, Vec<Net>)| {
            let driver = nets
                .iter()
                .find_map(|it| self.driver_of(*carriers.get(it)?));
            let name = driver.map_or("a variable".to_owned(), |it| it.0.quoted_name());
            let (id, gravity, message) = match kind {
                _ if driver
                    .is_some_and(|it| flow.writer(it.0.symbol.address()) == Writer::Latch) =>
                {
                    return None;
                }
                Feedback::IdleLatch => (
                    "latch",
                    Gravity::Grave,
                    format!(
                        "{name} is a latch that is never set. It is given only 0, and keeps that wherever no branch assigns it."
                    ),
                ),
                Feedback::Latch => (
                    "latch",
                    Gravity::Doubtful,
                    format!(
                        "{name} is a latch. Some path does not assign it, so it keeps its old value; give it a default first."
                    ),
                ),
                Feedback::Count => (
                    "logic-loop",
                    Gravity::Grave,
                    format!(
                        "{name} counts with no clock. In hardware it runs away; count only at a clock's edge."
                    ),
                ),
                Feedback::Loop => (
                    "logic-loop",
                    Gravity::Doubtful,
                    format!("{name} feeds itself with no clock. Put a register in the loop."),
                ),
            };
            // VHDL's variables have no line of their own.
            let adder = nets
                .first()
                .and_then(|&it| self.logic.driver(it))
                .filter(|_| kind == Feedback::Count);
            let line = adder
                .map(|it| self.logic.gates[it].line)
                .filter(|_| driver.is_none_or(|it| !it.0.is_written_by_user));
            Some(self.finding(line.or(driver.map(|it| it.1))?, id, gravity, message))
        };
        feedback.into_iter().filter_map(finding).collect()
    }
}
