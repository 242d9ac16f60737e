//! Registers whose readers a simulator runs in no fixed order.

use std::collections::HashMap;

use super::Elaborator;
use super::process::{Edge, Register, Trigger};
use crate::netlist::json::Net;

impl Elaborator<'_> {
    /// A register that `=` sets changes at once in a simulator, and after the edge in hardware.
    pub(super) fn find_races(&mut self, registers: &[Register]) {
        let mut writers = HashMap::new();
        for register in registers.iter().filter(|it| it.is_blocking) {
            if let Trigger::Edge(clock, _) = register.trigger {
                writers.extend(
                    register
                        .q
                        .iter()
                        .map(|&q| (q, (register, self.same_edge(clock)))),
                );
            }
        }
        for process in registers
            .chunk_by(|a, b| a.process == b.process)
            .filter(|_| !writers.is_empty())
        {
            let Trigger::Edge(clock, _) = process[0].trigger else {
                continue;
            };
            let (clock, next) = (
                self.same_edge(clock),
                process.iter().flat_map(|it| it.d.clone()),
            );
            let read = self.logic.cone(&Vec::from_iter(next), |_| false);
            let mut read: Vec<Net> = read.into_iter().map(|it| self.origin(it)).collect();
            read.sort();
            let racers = read.iter().filter_map(|net| writers.get(net));
            for (writer, _) in
                racers.filter(|it| it.1 == clock && it.0.process != process[0].process)
            {
                if let Some((variable, _)) = self
                    .owner(writer.nets[0])
                    .filter(|it| it.0.is_written_by_user)
                {
                    let message = format!(
                        "{} is set with `=`, and another block reads it at the same edge. A simulator may give that block the new value, and hardware gives it the old one. Use `<=`.",
                        variable.quoted_name()
                    );
                    self.findings
                        .push(self.text.place(writer.line).finding("race", message));
                }
            }
        }
    }

    fn same_edge(&self, edge: Edge) -> Edge {
        let net = self.origin(edge.net);
        Edge { net, ..edge }
    }
}
