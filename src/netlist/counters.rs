//! Choosing the registers to treat as counters. Any choice gives the same run, at another speed.

use std::collections::{HashMap, HashSet};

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
    let feeders: Vec<_> = words
        .map(|register| (register, feeders(circuit, &next, register)))
        .collect();

    let counts = feeders
        .iter()
        .filter(|(register, feeders)| feeders.contains(&(*register, true)));
    let counts: HashSet<_> = counts.map(|(register, _)| *register).collect();
    let copies_a_count = |register: NodeId, feeders: &HashSet<(NodeId, bool)>| {
        let width = |node| circuit.node(node).width;
        (feeders.iter()).any(|&(node, _)| counts.contains(&node) && width(node) >= width(register))
    };
    let chosen = feeders
        .iter()
        .filter(|(register, feeders)| copies_a_count(*register, feeders));
    chosen
        .map(|(register, _)| *register)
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

/// The nodes whose low bits can flow into `register`, and whether they pass an adder on the way.
fn feeders(
    circuit: &Circuit,
    next: &HashMap<NodeId, NodeId>,
    register: NodeId,
) -> HashSet<(NodeId, bool)> {
    let (mut found, mut pending) = (HashSet::new(), vec![(next[&register], false)]);
    while let Some((node, added)) = pending.pop() {
        if !found.insert((node, added)) {
            continue;
        }
        match circuit.node(node).op {
            Op::Register => pending.extend(next.get(&node).map(|&next| (next, added))),
            Op::Mux { low, high, .. } => pending.extend([(low, added), (high, added)]),
            Op::Binary(Binary::Add, a, b) => pending.extend([(a, true), (b, true)]),
            Op::Binary(Binary::Subtract, a, _) => pending.push((a, true)),
            Op::Binary(Binary::Remainder, low, _)
            | Op::Slice { of: low, from: 0 }
            | Op::Join { low, .. } => pending.push((low, added)),
            _ => {}
        }
    }
    found.retain(|&(node, _)| circuit.node(node).op == Op::Register);
    found
}

/// How soon a node is likely to change as the counters run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Pace {
    Control,
    Comparison,
    /// It follows the bit of a counter that is this far below bit 64.
    Bit(u8),
    Count,
}

/// AND and OR skip their second operand if the first decides, and with it whatever that would have
/// asked of the counters.
fn read_steadiest_first(circuit: &mut Circuit) {
    let mut paces = vec![Pace::Control; circuit.nodes.len()];
    for counter in &circuit.counters {
        paces[counter.node.index()] = Pace::Count;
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
