//! Two circuits side by side on the same inputs, with a net for each pad that says they differ.
//!
//! With more than one clock, each is an input like any other, and a register moves in the step that
//! finds its clock newly high. Both circuits get the same treatment, so they stay comparable. A hard
//! block is outside: its outputs are inputs, and its inputs are compared as pads are.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::circuit::Register;
use super::{Block, Circuit, Logic, Memory, Net, Node, Pad};

pub struct Miter {
    pub(super) logic: Logic,
    /// Each register's initial value and next value.
    pub(super) states: Vec<(bool, Net)>,
    /// By their places among the states. A write takes place in each step in which it is enabled.
    pub(super) memories: BTreeMap<usize, Memory>,
    /// The nodes of the clocks.
    pub(super) clocks: HashSet<usize>,
    pub(super) differences: Vec<(String, Net)>,
}

/// A register of either circuit, with its nets in the miter's logic.
struct Moved {
    first: bool,
    next: Net,
    clocks: Vec<Net>,
    reset: Net,
    memory: Option<Memory>,
}

impl Moved {
    fn new(register: &Register, next: Net, nodes: &[Net]) -> Moved {
        let mut memory = match &register.block {
            Some(Block::Memory(memory)) => Some(memory.clone()),
            _ => None,
        };
        for write in memory.iter_mut().flat_map(|it| &mut it.writes) {
            let nets = [&mut write.clock, &mut write.enable, &mut write.data].into_iter();
            nets.chain(&mut write.address)
                .for_each(|net| *net = net.moved(nodes));
        }
        Moved {
            first: register.first,
            next: next.moved(nodes),
            clocks: register.clocks().iter().map(|it| it.moved(nodes)).collect(),
            reset: register.drive.reset.immediately().moved(nodes),
            memory,
        }
    }
}

impl Miter {
    pub fn new(one: &Circuit, other: &Circuit) -> Miter {
        let (mut logic, mut registers) = (Logic::default(), Vec::new());
        let [(one, ours), (other, theirs)] = [one, other].map(|circuit| {
            let mut circuit = with_hard_inputs_as_pads(circuit);
            let live = circuit.live_registers();
            let nexts: Vec<Net> = live.iter().map(|&number| circuit.next(number)).collect();
            let mut numbers = vec![0; circuit.registers.len()];
            (live.iter().zip(registers.len()..)).for_each(|(&old, new)| numbers[old] = new);
            let nodes = logic.absorb(&circuit.logic, |logic, number| {
                match &circuit.registers[number] {
                    Register {
                        block: Some(Block::Hard(_)),
                        name,
                        ..
                    } => logic.input(name),
                    _ => logic.state(numbers[number]),
                }
            });
            let moved = live.into_iter().zip(nexts);
            registers.extend(
                moved.map(|(number, next)| Moved::new(&circuit.registers[number], next, &nodes)),
            );
            (circuit, nodes)
        });

        let clocks: HashSet<Net> = registers
            .iter()
            .flat_map(|it| &it.clocks)
            .copied()
            .collect();
        let is_input =
            |net: &Net| matches!(logic.nodes()[net.node()], Node::Input(_) | Node::Output(..));
        let every_step_is_an_edge = clocks.len() == 1
            && clocks.iter().all(is_input)
            && registers.iter().all(|it| it.reset == Net::LOW);
        let (mut states, mut earlier_clocks, mut edges) = (Vec::new(), Vec::new(), HashMap::new());
        let (mut memories, count) = (BTreeMap::new(), registers.len());
        let mut edge = |logic: &mut Logic, clock: Net| {
            *edges.entry(clock).or_insert_with(|| {
                let earlier = logic.state(count + earlier_clocks.len());
                earlier_clocks.push((true, clock));
                let rises = logic.and(clock, !earlier);
                logic.or(rises, every_step_is_an_edge.into())
            })
        };
        for (number, register) in registers.into_iter().enumerate() {
            let edges = Vec::from_iter(register.clocks.iter().map(|&it| edge(&mut logic, it)));
            let moves = edges
                .iter()
                .fold(register.reset, |any, &one| logic.or(any, one));
            let held = logic.state(number);
            states.push((register.first, logic.choose(moves, held, register.next)));
            if let Some(mut memory) = register.memory {
                (memory.writes.iter_mut().zip(edges))
                    .for_each(|(it, edge)| it.enable = logic.and(it.enable, edge));
                memories.insert(number, memory);
            }
        }
        states.extend(earlier_clocks);

        let names: BTreeSet<&String> = one.pads.keys().chain(other.pads.keys()).collect();
        let differences = names.into_iter().map(|name| {
            let ours = Pad::moved(&one, name, &ours, &mut logic);
            let theirs = Pad::moved(&other, name, &theirs, &mut logic);
            let in_value = logic.xor(ours.value, theirs.value);
            let in_enable = logic.xor(ours.enable, theirs.enable);
            (name.clone(), logic.or(in_value, in_enable))
        });
        Miter {
            differences: differences.collect(),
            clocks: clocks.into_iter().map(Net::node).collect(),
            logic,
            states,
            memories,
        }
    }

    /// The name of the pad whose difference is output `number` of [`Miter::blif`].
    pub fn pad(&self, number: usize) -> Option<&str> {
        Some(&self.differences.get(number)?.0)
    }

    /// Whether an undefined value may reach a pad. Then a difference may be no fault.
    pub fn has_undefined(&self) -> bool {
        (self.live()).any(|(_, node)| matches!(node, Node::Undefined(_)))
    }

    /// The nodes that can affect a difference, in order.
    pub(super) fn live(&self) -> impl Iterator<Item = (usize, &Node)> {
        let roots = self.differences.iter().map(|(_, net)| *net).collect();
        let is_live = self
            .logic
            .cone(roots, |register| match self.memories.get(&register) {
                Some(memory) => memory.inputs(),
                None => vec![self.states[register].1],
            });
        (self.logic.nodes().iter().enumerate()).filter(move |(index, _)| is_live[*index])
    }
}

fn with_hard_inputs_as_pads(circuit: &Circuit) -> Circuit {
    let mut opened = circuit.clone();
    for (name, block) in circuit.hard_blocks() {
        let inputs = block
            .inputs
            .iter()
            .map(|(pin, &net)| (format!("{pin} of {name}"), Pad::driving(net)));
        opened.pads.extend(inputs);
    }
    opened
}
