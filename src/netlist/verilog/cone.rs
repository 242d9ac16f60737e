//! The statements that work some nodes out.
//!
//! A node that only one arm of a multiplexer needs goes under an `if`, so most of a large design
//! is passed over in each tick.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use crate::netlist::circuit::{Binary, Circuit, NodeId, Op};

/// How deep the `if`s go. Compilers do badly with many more.
const DEEPEST: usize = 24;

/// That a node is other than 0, or that it is 0.
pub(super) type Condition = (NodeId, bool);

/// All the conditions under which a node is needed, the outermost first.
type Scope = Vec<Condition>;

/// Each of `roots` is needed under its condition, whose node must be an earlier root.
pub(super) fn statements(circuit: &Circuit, roots: &[(NodeId, Option<Condition>)]) -> String {
    let mut cone = Cone {
        circuit,
        unwritten: scopes(circuit, roots),
        open: Scope::new(),
        text: String::new(),
    };
    roots.iter().for_each(|&(root, _)| cone.write(root));
    cone.enter(Scope::new());
    cone.text
}

/// A node's operands, the deciding one first, and when each of the others matters.
fn needs(circuit: &Circuit, id: NodeId) -> Vec<(NodeId, Option<Condition>)> {
    match (circuit.node(id).op, circuit.node(id).width) {
        (Op::Mux { select, low, high }, _) => vec![
            (select, None),
            (low, Some((select, false))),
            (high, Some((select, true))),
        ],
        (Op::Binary(op @ (Binary::And | Binary::Or), a, b), 1) if circuit.node(a).width == 1 => {
            vec![(a, None), (b, Some((a, op == Binary::And)))]
        }
        (op, _) => op.operands().map(|operand| (operand, None)).collect(),
    }
}

/// A node's scope is what the scopes of its uses share.
fn scopes(circuit: &Circuit, roots: &[(NodeId, Option<Condition>)]) -> HashMap<NodeId, Scope> {
    let (mut pending, mut found) = (BTreeMap::<NodeId, Scope>::new(), HashMap::new());
    let (mut uses, mut outer) = (roots.to_vec(), Scope::new());
    loop {
        for (node, condition) in uses {
            let more = condition.filter(|_| outer.len() < DEEPEST);
            let wanted = outer.iter().copied().chain(more);
            let scope = (pending.entry(node)).or_insert_with(|| wanted.clone().collect());
            scope.truncate(shared(scope, wanted));
        }
        // All its uses come later in the circuit, so they have been seen.
        let Some((node, scope)) = pending.pop_last() else {
            return found;
        };
        if !matches!(circuit.node(node).op, Op::Constant(_) | Op::Register) {
            found.insert(node, scope.clone());
        }
        (uses, outer) = (needs(circuit, node), scope);
    }
}

fn shared(scope: &[Condition], other: impl Iterator<Item = Condition>) -> usize {
    let pairs = scope.iter().zip(other);
    pairs.take_while(|(one, other)| *one == other).count()
}

struct Cone<'a> {
    circuit: &'a Circuit,
    unwritten: HashMap<NodeId, Scope>,
    open: Scope,
    text: String,
}

impl Cone<'_> {
    fn write(&mut self, id: NodeId) {
        if let Some(scope) = self.unwritten.remove(&id) {
            for (operand, _) in needs(self.circuit, id) {
                self.write(operand);
            }
            self.enter(scope);
            _ = writeln!(self.text, "{id} = {};", expression(self.circuit, id));
        }
    }

    fn enter(&mut self, scope: Scope) {
        let kept = shared(&self.open, scope.iter().copied());
        self.text += &"end\n".repeat(self.open.len() - kept);
        for (node, is_set) in &scope[kept..] {
            let sign = if *is_set { "!=" } else { "==" };
            _ = writeln!(self.text, "if ({node} {sign} 0) begin");
        }
        self.open = scope;
    }
}

fn expression(circuit: &Circuit, id: NodeId) -> String {
    let node = circuit.node(id);
    match node.op {
        Op::Register | Op::Constant(_) | Op::Orbit { .. } => unreachable!("it is not worked out"),
        Op::Slice { of, from } => format!("{of}[{from} +: {}]", node.width),
        Op::Join { low, high, at } => format!("{low} | {high} << {at}"),
        Op::Mux { select, low, high } => format!("{select} ? {high} : {low}"),
        Op::Matches {
            word,
            mask,
            pattern,
        } => format!("({word} & {mask}) == {pattern}"),
        Op::Read { memory, address } => {
            let words = circuit.memories[memory as usize].words;
            format!("{address} < {words} ? m{memory}[{address}] : 0")
        }
        Op::Binary(op, a, b) => match op {
            Binary::And => format!("{a} & {b}"),
            Binary::Or => format!("{a} | {b}"),
            Binary::Xor => format!("{a} ^ {b}"),
            Binary::Equal => format!("{a} == {b}"),
            Binary::Less => format!("{a} < {b}"),
            Binary::Add => format!("{a} + {b}"),
            Binary::Subtract => format!("{a} - {b}"),
            Binary::Multiply => format!("{a} * {b}"),
            Binary::Divide => format!("|{b} ? {a} / {b} : 0"),
            Binary::Remainder => format!("|{b} ? {a} % {b} : 0"),
            Binary::ShiftLeft => format!("{b} < {} ? {a} << {b} : 0", node.width),
            Binary::ShiftRight => format!("{b} < {} ? {a} >> {b} : 0", node.width),
        },
    }
}
