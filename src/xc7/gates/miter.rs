//! Two circuits side by side on the same inputs, with a net for each pad that says they differ.
//!
//! With more than one clock, each is an input like any other, and a register moves in the step that
//! finds its clock newly high. Both circuits get the same treatment, so they stay comparable.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::fmt::Write;

use super::logic::Node;
use super::{Circuit, Logic, Net, Pad};

pub struct Miter {
    logic: Logic,
    /// Each register's initial value and next value.
    states: Vec<(bool, Net)>,
    /// The nodes of the clocks.
    clocks: HashSet<usize>,
    differences: Vec<(String, Net)>,
}

/// A net in 64 runs at once. In a run where it is undefined, it is in neither set.
#[derive(Clone, Copy)]
struct Lanes {
    low: u64,
    high: u64,
}

impl Lanes {
    const LEVELS: [Lanes; 2] = [Lanes::known(0), Lanes::known(!0)];

    const fn known(high: u64) -> Lanes {
        Lanes { low: !high, high }
    }

    fn of(net: Net, values: &[Lanes]) -> Lanes {
        match values[net.node()] {
            Lanes { low, high } if net.is_inverted() => Lanes {
                low: high,
                high: low,
            },
            upright => upright,
        }
    }

    fn choose(select: Lanes, if_low: Lanes, if_high: Lanes) -> Lanes {
        let pick = |a: u64, b: u64| select.low & a | select.high & b | a & b;
        Lanes {
            low: pick(if_low.low, if_high.low),
            high: pick(if_low.high, if_high.high),
        }
    }
}

impl Miter {
    pub fn new(one: &Circuit, other: &Circuit) -> Miter {
        let (mut logic, mut registers) = (Logic::default(), Vec::new());
        let nodes = [one, other].map(|circuit| {
            let mut circuit = circuit.clone();
            let live = circuit.live_registers();
            let nexts: Vec<Net> = live.iter().map(|&number| circuit.next(number)).collect();
            let mut numbers = vec![0; circuit.registers.len()];
            (live.iter().zip(registers.len()..)).for_each(|(&old, new)| numbers[old] = new);
            let nodes = logic.absorb(&circuit.logic, |register| numbers[register]);
            registers.extend(live.into_iter().zip(nexts).map(|(number, next)| {
                let register = &circuit.registers[number];
                let (clock, reset) = (register.drive.clock, register.drive.reset.immediately());
                let nets = [next, clock, reset].map(|net| net.moved(&nodes));
                (register.first, nets)
            }));
            nodes
        });

        let clocks: HashSet<Net> = registers.iter().map(|(_, [_, clock, _])| *clock).collect();
        let is_input = |net: &Net| matches!(logic.nodes()[net.node()], Node::Input(_));
        let every_step_is_an_edge = clocks.len() == 1
            && clocks.iter().all(is_input)
            && (registers.iter()).all(|(_, [.., reset])| *reset == Net::LOW);
        let (mut states, mut earlier_clocks) = (Vec::new(), Vec::new());
        let mut edges = HashMap::new();
        for (number, &(first, [next, clock, reset])) in registers.iter().enumerate() {
            let edge = *edges.entry(clock).or_insert_with(|| {
                let earlier = logic.state(registers.len() + earlier_clocks.len());
                earlier_clocks.push((true, clock));
                logic.and(clock, !earlier)
            });
            let moves = logic.or(edge, reset);
            let moves = logic.or(moves, every_step_is_an_edge.into());
            let held = logic.state(number);
            states.push((first, logic.choose(moves, held, next)));
        }
        states.extend(earlier_clocks);

        let names: BTreeSet<&String> = one.pads.keys().chain(other.pads.keys()).collect();
        let differences = names.into_iter().map(|name| {
            let ours = Pad::moved(one, name, &nodes[0], &mut logic);
            let theirs = Pad::moved(other, name, &nodes[1], &mut logic);
            let in_value = logic.xor(ours.value, theirs.value);
            let in_enable = logic.xor(ours.enable, theirs.enable);
            (name.clone(), logic.or(in_value, in_enable))
        });
        Miter {
            differences: differences.collect(),
            clocks: clocks.into_iter().map(Net::node).collect(),
            logic,
            states,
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

    /// Runs 64 seeded sequences of inputs, until about `effort` tables have been looked up. Returns
    /// a pad that is certain to differ, and the step in which it does.
    pub fn simulate(&self, effort: usize) -> Option<(&str, usize)> {
        let live: Vec<_> = self.live().collect();
        let mut random = fastrand::Rng::with_seed(0);
        let mut values = vec![Lanes { low: 0, high: 0 }; self.logic.nodes().len()];
        let mut states: Vec<Lanes> = (self.states.iter())
            .map(|&(first, _)| Lanes::LEVELS[usize::from(first)])
            .collect();
        // Some runs leave an input alone for long, as a reset must be. The sets nest.
        let mut calm_lanes = HashMap::new();
        let mut inputs = Vec::new();
        for step in 0..effort / live.len().max(1000) {
            for &(index, node) in &live {
                let Lanes { high, .. } = values[index];
                values[index] = match node {
                    Node::Low => Lanes::LEVELS[0],
                    Node::Undefined(_) => continue,
                    Node::State(register) => states[*register],
                    Node::Input(_) if self.clocks.contains(&index) => Lanes::known(!high),
                    Node::Input(_) => {
                        let calm = calm_lanes.entry(index);
                        let calm = calm.or_insert_with(|| [random.u64(..), random.u64(..)]);
                        let held = (calm.iter().zip([16, 512]))
                            .filter(|(_, period)| step % period != 0)
                            .fold(0, |held, (lanes, _)| held | lanes);
                        Lanes::known(high ^ random.u64(..) & !held)
                    }
                    Node::Lut(table, nets) => {
                        inputs.clear();
                        inputs.extend(nets.iter().map(|net| values[net.node()]));
                        table.expand(&inputs, Lanes::LEVELS, Lanes::choose)
                    }
                };
            }
            let differs = |net: Net| Lanes::of(net, &values).high != 0;
            if let Some((name, _)) = self.differences.iter().find(|(_, net)| differs(*net)) {
                return Some((name, step));
            }
            for (state, (_, next)) in states.iter_mut().zip(&self.states) {
                *state = Lanes::of(*next, &values);
            }
        }
        None
    }

    /// In ABC's input format, with undefined values as 0. Its outputs are never 1 if the two agree.
    pub fn blif(&self) -> String {
        fn buffer(text: &mut String, net: Net, name: &str) {
            let level = u8::from(!net.is_inverted());
            _ = writeln!(text, ".names n{} {name}\n{level} 1", net.node());
        }
        let (mut ports, mut body) = (String::from(".model miter\n"), String::new());
        for (number, (_, net)) in self.differences.iter().enumerate() {
            _ = writeln!(ports, ".outputs o{number}");
            buffer(&mut body, *net, &format!("o{number}"));
        }
        for (index, node) in self.live() {
            _ = match node {
                Node::Low | Node::Undefined(_) => writeln!(body, ".names n{index}"),
                Node::Input(_) => writeln!(ports, ".inputs n{index}"),
                Node::State(register) => {
                    let (first, next) = self.states[*register];
                    buffer(&mut body, next, &format!("d{index}"));
                    writeln!(body, ".latch d{index} n{index} {}", u8::from(first))
                }
                Node::Lut(table, nets) => {
                    let width = nets.len();
                    // A row is written highest bit first.
                    let names = nets.iter().rev().map(|net| format!("n{} ", net.node()));
                    let ones = (0..1 << width).filter(|row| table.0 >> row & 1 == 1);
                    let rows: String = ones.map(|row| format!("{row:0width$b} 1\n")).collect();
                    write!(body, ".names {}n{index}\n{rows}", String::from_iter(names))
                }
            };
        }
        // ABC cannot read a model with no input.
        ports + ".inputs unused\n" + &body + ".end\n"
    }

    /// The nodes that can affect a difference, in order.
    fn live(&self) -> impl Iterator<Item = (usize, &Node)> {
        let roots = self.differences.iter().map(|(_, net)| *net).collect();
        let is_live = (self.logic).cone(roots, |register| vec![self.states[register].1]);
        (self.logic.nodes().iter().enumerate()).filter(move |(index, _)| is_live[*index])
    }
}
