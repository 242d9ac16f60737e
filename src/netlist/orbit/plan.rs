//! Finding the orbits among the registers that keep a circuit busy.

use std::collections::HashMap;

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::Orbit;
use super::law::Law;
use crate::netlist::circuit::{Binary, Circuit, Node, NodeId, Op, ones};

/// The history finds a cycle this short by itself.
const SHORT_CYCLE: usize = 8;
const MOST_MEMBERS: usize = 256;
const LONGEST_PROGRAM: usize = 4096;

/// `word` gives any node's value just before a step that changed the `busy` registers.
pub(in crate::netlist) fn plan(
    circuit: &Circuit,
    busy: &[NodeId],
    word: &mut dyn FnMut(NodeId) -> u64,
) -> Vec<Orbit> {
    let mut orbits = Vec::new();
    for domain in &circuit.domains {
        let next: HashMap<_, _> = domain
            .updates
            .iter()
            .map(|it| (it.register, it.next))
            .collect();
        let own = Vec::from_iter(
            busy.iter()
                .copied()
                .filter(|it| next.contains_key(it))
                .take(MOST_MEMBERS),
        );
        let mut trace = |members: &[NodeId], core, depth| {
            Tracer::trace(circuit, members, &next, word).map(|it| Orbit { core, depth, ..it })
        };
        let Some(whole) = Some(&own)
            .filter(|it| !it.is_empty())
            .and_then(|it| trace(it, 0, 0))
        else {
            continue;
        };
        let reads = reads(&whole);
        for mut members in kosaraju_scc(&reads)
            .into_iter()
            .filter(|it| it.len() > 1 || reads.contains_edge(it[0], it[0]))
        {
            members.sort();
            let (core, mut depth) = (members.len(), 0);
            loop {
                let follows = |it: &NodeId| {
                    reads.neighbors(*it).next().is_some()
                        && reads.neighbors(*it).all(|it| members.contains(&it))
                };
                let more = Vec::from_iter(
                    own.iter()
                        .copied()
                        .filter(|it| !members.contains(it) && follows(it)),
                );
                if more.is_empty() {
                    break;
                }
                members.extend(more);
                depth += 1;
            }
            orbits.extend(trace(&members, core, depth));
        }
    }
    orbits.retain_mut(|orbit| {
        let Some(law) = orbit.find_law() else {
            return false;
        };
        orbit.law = law;
        let start = orbit.pack(&Vec::from_iter(orbit.members.iter().map(|&it| word(it))));
        let path = Vec::from_iter(
            std::iter::successors(Some(start), |&it| Some(orbit.core_step(it)))
                .take(SHORT_CYCLE + 1),
        );
        !path[..SHORT_CYCLE].contains(&path[SHORT_CYCLE])
    });
    orbits
}

/// An edge from each member to those that its next value is made of.
fn reads(orbit: &Orbit) -> DiGraphMap<NodeId, ()> {
    let mut graph = DiGraphMap::new();
    for (&member, result) in orbit.members.iter().zip(&orbit.results) {
        let mut is_read = vec![false; orbit.program.len()];
        is_read[result.index()] = true;
        for (index, node) in orbit.program.iter().enumerate().rev() {
            if is_read[index] {
                node.op.operands().for_each(|it| is_read[it.index()] = true);
            }
        }
        graph.add_node(member);
        graph.extend(
            orbit
                .members
                .iter()
                .zip(is_read)
                .filter(|it| it.1)
                .map(|it| (member, *it.0)),
        );
    }
    graph
}

/// Copies the logic that one step goes through, with all that is outside the members as constants.
struct Tracer<'a> {
    circuit: &'a Circuit,
    word: &'a mut dyn FnMut(NodeId) -> u64,
    is_inside: Vec<bool>,
    copies: HashMap<NodeId, NodeId>,
    program: Vec<Node>,
    mode: Vec<(NodeId, u64)>,
}

impl Tracer<'_> {
    fn trace(
        circuit: &Circuit,
        members: &[NodeId],
        next: &HashMap<NodeId, NodeId>,
        word: &mut dyn FnMut(NodeId) -> u64,
    ) -> Option<Orbit> {
        let mut is_inside = vec![false; circuit.nodes.len()];
        members.iter().for_each(|it| is_inside[it.index()] = true);
        for (index, node) in circuit.nodes.iter().enumerate() {
            is_inside[index] |= node.op.operands().any(|it| is_inside[it.index()]);
        }
        let mut tracer = Tracer {
            circuit,
            word,
            is_inside,
            copies: members.iter().copied().zip((0..).map(NodeId)).collect(),
            program: members.iter().map(|&it| circuit.node(it)).collect(),
            mode: Vec::new(),
        };
        let results = members
            .iter()
            .map(|it| tracer.copy(next[it]))
            .collect::<Option<_>>()?;
        Some(Orbit {
            members: members.to_vec(),
            core: 0,
            depth: 0,
            mode: tracer.mode,
            program: tracer.program,
            results,
            law: Law::Listed,
            age: circuit.clock,
            values: Vec::new(),
        })
    }

    fn constant(&mut self, node: NodeId) -> Option<Option<u64>> {
        let copy = self.copy(node)?;
        Some(match self.program[copy.index()].op {
            Op::Constant(value) => Some(value),
            _ => None,
        })
    }

    fn copy(&mut self, id: NodeId) -> Option<NodeId> {
        if let Some(&copy) = self.copies.get(&id) {
            return Some(copy);
        }
        (self.program.len() < LONGEST_PROGRAM).then_some(())?;
        let Node { mut op, width } = self.circuit.node(id);
        match op {
            Op::Constant(_) => {}
            _ if !self.is_inside[id.index()] => {
                let value = (self.word)(id);
                self.mode.push((id, value));
                op = Op::Constant(value);
            }
            Op::Mux { select, low, high } if self.constant(select)?.is_some() => {
                let chosen = if self.constant(select)? == Some(0) {
                    low
                } else {
                    high
                };
                return self.copy(chosen);
            }
            Op::Binary(Binary::And, a, b) if self.is_decided([a, b], 0)? => op = Op::Constant(0),
            Op::Binary(Binary::Or, a, b) if self.is_decided([a, b], ones(width))? => {
                op = Op::Constant(ones(width))
            }
            Op::Read { .. } => return None,
            _ => {
                for operand in op.operands_mut() {
                    *operand = self.copy(*operand)?;
                }
            }
        }
        let copy = NodeId(self.program.len() as u32);
        self.program.push(Node { op, width });
        self.copies.insert(id, copy);
        Some(copy)
    }

    fn is_decided(&mut self, mut operands: [NodeId; 2], decisive: u64) -> Option<bool> {
        operands.sort_by_key(|it| self.is_inside[it.index()]);
        Some(
            self.constant(operands[0])? == Some(decisive)
                || self.constant(operands[1])? == Some(decisive),
        )
    }
}
