//! Simulating a miter, in 64 runs at once.

use std::collections::HashMap;

use super::{Miter, Net, Node, Write};

/// How many tables a memory is worth.
const MEMORY_EFFORT: usize = 50;

/// A net in 64 runs at once. In a run where it is undefined, it is in neither set.
#[derive(Clone, Copy)]
struct Lanes {
    low: u64,
    high: u64,
}

impl Lanes {
    const UNKNOWN: Lanes = Lanes { low: 0, high: 0 };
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
    /// Runs 64 seeded sequences of inputs, until about `effort` tables have been looked up. Returns
    /// a pad that is certain to differ, and the step in which it does.
    pub fn simulate(&self, effort: usize) -> Option<(&str, usize)> {
        let live: Vec<_> = self.live().collect();
        let mut random = fastrand::Rng::with_seed(0);
        let mut values = vec![Lanes::UNKNOWN; self.logic.nodes().len()];
        let mut states: Vec<Lanes> = (self.states.iter())
            .map(|&(first, _)| Lanes::LEVELS[usize::from(first)])
            .collect();
        let level = |&it: &bool| Lanes::LEVELS[usize::from(it)];
        let mut cells: HashMap<_, Vec<_>> = (self.memories.iter())
            .map(|(&number, it)| (number, it.contents.iter().map(level).collect()))
            .collect();
        // Some runs leave an input alone for long, as a reset must be. The sets nest.
        let mut calm_lanes = HashMap::new();
        let mut inputs = Vec::new();
        for step in 0..effort / (live.len() + MEMORY_EFFORT * self.memories.len()).max(1000) {
            for &(index, node) in &live {
                let Lanes { high, .. } = values[index];
                values[index] = match node {
                    Node::Low => Lanes::LEVELS[0],
                    Node::Undefined(_) => continue,
                    Node::State(register) => states[*register],
                    Node::Fetch(nets) => fetch(
                        &cells[&self.logic.register_of(nets[0])],
                        &nets[1..],
                        &values,
                    ),
                    Node::Input(_) | Node::Output(..) if self.clocks.contains(&index) => {
                        Lanes::known(!high)
                    }
                    Node::Input(_) | Node::Output(..) => {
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
            for (number, cells) in &mut cells {
                self.memories[number]
                    .writes
                    .iter()
                    .for_each(|write| store(cells, write, &values));
            }
            for (state, (_, next)) in states.iter_mut().zip(&self.states) {
                *state = Lanes::of(*next, &values);
            }
        }
        None
    }
}

/// For each run, the address that `nets` spell, if that is known.
fn addresses(nets: &[Net], values: &[Lanes]) -> [Option<usize>; 64] {
    let mut addresses = [Some(0); 64];
    for &net in nets.iter().rev() {
        let Lanes { low, high } = Lanes::of(net, values);
        for (lane, address) in addresses.iter_mut().enumerate() {
            let is_known = (low | high) >> lane & 1 == 1;
            *address = address
                .filter(|_| is_known)
                .map(|it| it << 1 | (high >> lane & 1) as usize);
        }
    }
    addresses
}

fn fetch(cells: &[Lanes], address: &[Net], values: &[Lanes]) -> Lanes {
    let mut fetched = Lanes::UNKNOWN;
    for (lane, address) in addresses(address, values).into_iter().enumerate() {
        let Lanes { low, high } = address.map_or(Lanes::UNKNOWN, |it| cells[it]);
        (fetched.low, fetched.high) = (
            fetched.low | low & 1 << lane,
            fetched.high | high & 1 << lane,
        );
    }
    fetched
}

fn store(cells: &mut [Lanes], write: &Write, values: &[Lanes]) {
    let [enable, data] = [write.enable, write.data].map(|it| Lanes::of(it, values));
    for (lane, address) in addresses(&write.address, values).into_iter().enumerate() {
        let others = !(1 << lane);
        // With no known address, any cell may be the one.
        let (reached, high) = address.map_or((0..cells.len(), 0), |it| {
            (it..it + 1, enable.high & !others)
        });
        let select = Lanes {
            low: enable.low | others,
            high,
        };
        for cell in cells[reached].iter_mut().filter(|_| select.low != !0) {
            *cell = Lanes::choose(select, *cell, data);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Circuit, Pad};
    use super::*;

    /// A memory of eight bits, which is read and written at the same address.
    fn memory(contents: u8, stores_inverse: bool) -> Circuit {
        let mut circuit = Circuit::default();
        let memory = circuit.add_memory("m", (0..8).map(|it| contents >> it & 1 == 1).collect());
        let [clock, enable, data, address @ ..] =
            ["clk", "we", "d", "a0", "a1", "a2"].map(|it| circuit.logic.input(it));
        let read = circuit.logic.fetch(memory, &address);
        circuit.pads.insert("q".into(), Pad::driving(read));
        let (data, address) = (data.inverted_if(stores_inverse), address.to_vec());
        circuit.add_write(
            memory,
            Write {
                clock,
                enable,
                data,
                address,
            },
        );
        circuit
    }

    #[test]
    fn other_contents_and_other_writes_are_seen() {
        let departs = |other| {
            Miter::new(&memory(0x5a, false), &other)
                .simulate(100_000)
                .is_some()
        };
        assert!(!departs(memory(0x5a, false)));
        assert!(departs(memory(0x7a, false)) && departs(memory(0x5a, true)));
    }
}
