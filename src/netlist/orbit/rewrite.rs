//! Giving a circuit its orbits. Every node keeps its number, so state moves freely between the two.

use std::collections::HashMap;

use super::Orbit;
use crate::netlist::circuit::{Binary, Circuit, Node, NodeId, Op, Register, Update, WORD};
use crate::netlist::counters::read_steadiest_first;

impl Circuit {
    pub(in crate::netlist) fn with_orbits(&self, mut orbits: Vec<Orbit>) -> Self {
        let (mut circuit, mut values) = (self.clone(), HashMap::new());
        for (number, orbit) in (0..).zip(&mut orbits) {
            for (member, &register) in (0..).zip(&orbit.members) {
                let value = circuit.add(
                    Op::Orbit {
                        orbit: number,
                        member,
                    },
                    self.node(register).width,
                );
                values.insert(register, value);
                orbit.values.push(value);
            }
        }
        circuit.redirect(&values);
        for orbit in &mut orbits {
            circuit.count_steps(orbit, &values);
        }
        circuit.orbits = orbits;
        read_steadiest_first(&mut circuit);
        circuit
    }

    fn add(&mut self, op: Op, width: u8) -> NodeId {
        self.nodes.push(Node { op, width });
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// Whatever read a member reads its real value.
    fn redirect(&mut self, values: &HashMap<NodeId, NodeId>) {
        let operands = self.nodes.iter_mut().flat_map(|it| it.op.operands_mut());
        let clocked = self.domains.iter_mut().flat_map(|domain| {
            let writes = domain
                .writes
                .iter_mut()
                .flat_map(|it| [&mut it.address, &mut it.mask, &mut it.data]);
            domain
                .updates
                .iter_mut()
                .map(|it| &mut it.next)
                .chain(writes)
        });
        let unclocked = self
            .latches
            .iter_mut()
            .chain(&mut self.probes)
            .map(|it| &mut it.next);
        let triggers = self.triggers.iter_mut().map(|it| &mut it.signal);
        let pins = self
            .pads
            .iter_mut()
            .flat_map(|it| it.output.iter_mut().flatten());
        for reader in operands
            .chain(clocked)
            .chain(unclocked)
            .chain(triggers)
            .chain(pins)
        {
            *reader = values.get(reader).copied().unwrap_or(*reader);
        }
    }

    /// In the orbit's mode the age goes up. If all members hold, so does it. Otherwise they get a new base.
    fn count_steps(&mut self, orbit: &mut Orbit, values: &HashMap<NodeId, NodeId>) {
        let [no, yes] = [0, 1].map(|it| self.add(Op::Constant(it), 1));
        let both = |this: &mut Self, select, high| {
            this.add(
                Op::Mux {
                    select,
                    low: no,
                    high,
                },
                1,
            )
        };
        let mut runs = yes;
        for &(node, value) in orbit.mode.iter().rev() {
            let value = self.add(Op::Constant(value), self.node(node).width);
            let is_so = self.add(
                Op::Binary(
                    Binary::Equal,
                    values.get(&node).copied().unwrap_or(node),
                    value,
                ),
                1,
            );
            runs = both(self, is_so, runs);
        }
        let is_home = |it: &crate::netlist::circuit::Domain| {
            it.updates.iter().any(|it| it.register == orbit.members[0])
        };
        let home = self
            .domains
            .iter()
            .position(is_home)
            .expect("it was found in one");
        let mut updates = std::mem::take(&mut self.domains[home].updates);
        let mut holds = yes;
        for update in updates
            .iter()
            .filter(|it| orbit.members.contains(&it.register))
        {
            let this_one = self.when_held(
                update.next,
                &mut HashMap::from([(values[&update.register], yes)]),
                no,
            );
            holds = both(self, this_one, holds);
        }
        let keeps_base = self.add(
            Op::Mux {
                select: runs,
                low: holds,
                high: yes,
            },
            1,
        );
        for Update { register, next } in updates
            .iter_mut()
            .filter(|it| orbit.members.contains(&it.register))
        {
            *next = self.add(
                Op::Mux {
                    select: keeps_base,
                    low: *next,
                    high: *register,
                },
                self.node(*register).width,
            );
        }

        let width = WORD as u8;
        let age = self.add(Op::Register, width);
        let older = self.add(Op::Binary(Binary::Add, age, yes), width);
        let idle = self.add(
            Op::Mux {
                select: holds,
                low: no,
                high: age,
            },
            width,
        );
        let next = self.add(
            Op::Mux {
                select: runs,
                low: idle,
                high: older,
            },
            width,
        );
        updates.push(Update {
            register: age,
            next,
        });
        self.domains[home].updates = updates;
        self.counters.push(Register {
            node: age,
            name: String::new(),
            first: 0,
        });
        orbit.age = age;
    }

    /// A node that is 1 when the multiplexers in front of `next` pass on a node that is in `known`.
    fn when_held(
        &mut self,
        next: NodeId,
        known: &mut HashMap<NodeId, NodeId>,
        no: NodeId,
    ) -> NodeId {
        if let (None, Op::Mux { select, low, high }) = (known.get(&next), self.node(next).op) {
            let [low, high] = [low, high].map(|arm| self.when_held(arm, known, no));
            let held = if low == high {
                low
            } else {
                self.add(Op::Mux { select, low, high }, 1)
            };
            known.insert(next, held);
        }
        known.get(&next).copied().unwrap_or(no)
    }
}
