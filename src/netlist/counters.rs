//! Choosing the registers to treat as counters. Any choice gives the same run, at another speed.

use std::collections::{HashMap, HashSet};

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex, node_index};

use super::circuit::{Binary, Circuit, NodeId, Op};

/// Each costs a little in every step.
const MOST_COUNTERS: usize = 1024;

/// A count this narrow that picks a word of a memory marks a place, such as a cursor's, and is no delay.
const WIDEST_PLACE: u8 = 5;

/// Moves the counters out of the control, and orders the logic to ask as little of them as it can.
pub(super) fn set_apart(circuit: &mut Circuit) {
    let chosen = choose(circuit);
    let registers = std::mem::take(&mut circuit.controls).into_iter();
    (circuit.counters, circuit.controls) =
        registers.partition(|register| chosen.contains(&register.node));
    read_steadiest_first(circuit);
}

/// The registers that reach themselves through an adder, and those that copy them.
fn choose(circuit: &Circuit) -> HashSet<NodeId> {
    let next: HashMap<_, _> = (circuit.updates())
        .map(|update| (update.register, update.next))
        .collect();
    let words = circuit.updates().map(|update| update.register);
    let addresses = addresses(circuit, &next);
    let words = words.filter(|register| match circuit.node(*register).width {
        1 => false,
        width => width > WIDEST_PLACE || !addresses.contains(register),
    });
    let words = Vec::from_iter(words);
    let widest = widest_counts(circuit, &next, &HashSet::from_iter(&words));
    let copies_a_count =
        |register: &NodeId| widest[register.index()] >= circuit.node(*register).width;
    words
        .into_iter()
        .filter(copies_a_count)
        .take(MOST_COUNTERS)
        .collect()
}

/// The nodes that go into a memory's address as numbers, and not by way of a test.
fn addresses(circuit: &Circuit, next: &HashMap<NodeId, NodeId>) -> HashSet<NodeId> {
    let reads = circuit.nodes.iter().filter_map(|node| match node.op {
        Op::Read { address, .. } => Some(address),
        _ => None,
    });
    let writes = circuit.domains.iter().flat_map(|domain| &domain.writes);
    let mut pending: Vec<_> = reads.chain(writes.map(|port| port.address)).collect();
    let mut found = HashSet::new();
    while let Some(id) = pending.pop() {
        let node = circuit.node(id);
        if node.width > 1 && found.insert(id) {
            pending.extend(node.op.operands().chain(next.get(&id).copied()));
        }
    }
    found
}

/// For each node, the width of the widest count whose low bits can flow into it. A count is one of
/// `words` that is in a ring with an adder.
fn widest_counts(
    circuit: &Circuit,
    next: &HashMap<NodeId, NodeId>,
    words: &HashSet<&NodeId>,
) -> Vec<u8> {
    let mut graph = DiGraph::<(), ()>::new();
    circuit.nodes.iter().for_each(|_| _ = graph.add_node(()));
    let mut widths = vec![0; circuit.nodes.len()];
    for (register, next) in next {
        graph.add_edge(node_index(register.index()), node_index(next.index()), ());
        widths[register.index()] =
            u8::from(words.contains(register)) * circuit.node(*register).width;
    }
    for (index, node) in circuit.nodes.iter().enumerate() {
        let feeders = match node.op {
            Op::Mux { low, high, .. } | Op::Binary(Binary::Add, low, high) => &[low, high][..],
            Op::Binary(Binary::Subtract | Binary::Remainder, low, _)
            | Op::Slice { of: low, from: 0 }
            | Op::Join { low, .. } => &[low],
            _ => &[],
        };
        graph.extend_with_edges(feeders.iter().map(|it| (index as u32, it.index() as u32)));
    }

    // Each ring comes after those that feed it.
    let mut widest = vec![0; circuit.nodes.len()];
    for ring in kosaraju_scc(&graph) {
        let is_adder = |it: &NodeIndex| {
            matches!(
                circuit.nodes[it.index()].op,
                Op::Binary(Binary::Add | Binary::Subtract, ..)
            )
        };
        let counts = ring.iter().any(is_adder);
        let own = ring.iter().filter(|_| counts).map(|it| widths[it.index()]);
        let fed = ring
            .iter()
            .flat_map(|&it| graph.neighbors(it))
            .map(|it| widest[it.index()]);
        let most = own.chain(fed).max().unwrap_or(0);
        ring.iter().for_each(|it| widest[it.index()] = most);
    }
    widest
}

/// How soon a node is likely to change as the counters run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pace {
    Control,
    Comparison,
    /// It follows the bit of a counter that is this far below bit 64.
    Bit(u8),
    Count,
    Orbit,
}

/// AND and OR skip their second operand if the first decides, and with it whatever that would have
/// asked of the counters.
pub(super) fn read_steadiest_first(circuit: &mut Circuit) {
    let mut paces = vec![Pace::Control; circuit.nodes.len()];
    for counter in &circuit.counters {
        paces[counter.node.index()] = Pace::Count;
    }
    for value in circuit.orbits.iter().flat_map(|it| &it.values) {
        paces[value.index()] = Pace::Orbit;
    }
    for (index, node) in circuit.nodes.iter_mut().enumerate() {
        let pace = |node: NodeId| paces[node.index()];
        let Some(quickest) = node.op.operands().map(pace).max() else {
            continue;
        };
        if let Op::Binary(Binary::And | Binary::Or, first, second) = &mut node.op
            && pace(*second) < pace(*first)
        {
            std::mem::swap(first, second);
        }
        paces[index] = match (node.op, quickest) {
            (
                Op::Slice {
                    from: from @ 1.., ..
                },
                Pace::Count,
            ) => Pace::Bit(64 - from),
            (Op::Matches { .. } | Op::Binary(Binary::Equal | Binary::Less, ..), Pace::Count) => {
                Pace::Comparison
            }
            (_, Pace::Count) if node.width == 1 => Pace::Bit(64),
            _ => quickest,
        };
    }
}
