//! Proving two circuits equal, by matching each register with its like.
//!
//! All registers begin in one class, and a class is split until its members agree in initial value,
//! clock and next value, as functions of the classes. By induction, the members of a class are then
//! equal in every cycle, and so are pads that are the same function of them. No name or placement
//! is trusted.

use std::collections::{HashMap, HashSet};

use sha2::{Digest, Sha256};

use super::{Block, Circuit, HardBlock, Logic, Net, Pad};

/// What registers must agree in. Each joins the test once those before it split nothing more, so a
/// fault is named for what it is.
const TRAITS: [&str; 4] = [
    "takes another next value",
    "has another clock",
    "has another kind of reset",
    "starts at the other level",
];

const MEMORY_FAULTS: [&str; TRAITS.len()] = [
    "is written in another way",
    TRAITS[1],
    TRAITS[2],
    "has other initial contents",
];

struct Side {
    circuit: Circuit,
    /// Each register that can affect a pad, and its [`TRAITS`].
    live: Vec<(usize, [Vec<Net>; TRAITS.len()])>,
    classes: Vec<usize>,
}

impl Side {
    fn new(circuit: &Circuit) -> Side {
        let mut circuit = circuit.clone();
        let live = circuit.live_registers().into_iter().map(|number| {
            let register = circuit.registers[number].clone();
            // What must simply be equal is the name of an input.
            let [shape, first] = match &register.block {
                None => {
                    let (next, reset) = (circuit.next(number), register.drive.reset.immediately());
                    return (
                        number,
                        [next, register.drive.clock, reset, register.first.into()]
                            .map(|it| vec![it]),
                    );
                }
                Some(Block::Memory(memory)) => {
                    let bytes = Vec::from_iter(memory.contents.iter().map(|&it| u8::from(it)));
                    [
                        format!("{} words", bytes.len()),
                        format!("{:x}", Sha256::digest(bytes)),
                    ]
                }
                Some(Block::Hard(block)) => [
                    format!("{:?}", block.inputs.keys()),
                    format!("{:?}", block.settings),
                ],
            }
            .map(|name| vec![circuit.logic.input(&name)]);
            (
                number,
                [
                    [shape, register.inputs()].concat(),
                    register.clocks(),
                    Vec::new(),
                    first,
                ],
            )
        });
        Side {
            live: live.collect(),
            classes: vec![0; circuit.registers.len()],
            circuit,
        }
    }

    /// Copies the logic into `shared`, with each register as its class.
    fn merge_into(&self, shared: &mut Logic) -> Vec<Net> {
        shared.absorb(&self.circuit.logic, |logic, register| {
            logic.state(self.classes[register])
        })
    }
}

/// How `actual` departs from `expected`, in `expected`'s names. `None` is a proof that it does not.
pub fn difference(expected: &Circuit, actual: &Circuit) -> Option<String> {
    if let Some(fault) = other_setting(expected, actual) {
        return Some(fault);
    }
    let mut sides = [expected, actual].map(Side::new);
    let mut class_count = 0;
    for (last_trait, fault) in TRAITS.iter().enumerate() {
        loop {
            let before = std::mem::replace(&mut class_count, split(&mut sides, last_trait));
            if let Some(register) = unmatched(&sides) {
                let register = &expected.registers[register];
                let name = &register.name;
                return Some(match &register.block {
                    None => format!("the register {name} {fault}"),
                    Some(Block::Memory(_)) => {
                        format!("the memory {name} {}", MEMORY_FAULTS[last_trait])
                    }
                    Some(Block::Hard(block)) => {
                        format!("the {} {name} is connected in another way", block.kind)
                    }
                });
            }
            if class_count == before {
                break;
            }
        }
    }

    let mut shared = Logic::default();
    let nodes = sides.each_ref().map(|side| side.merge_into(&mut shared));
    let name = (expected.pads.keys().chain(actual.pads.keys())).find(|name| {
        Pad::moved(expected, name, &nodes[0], &mut shared)
            != Pad::moved(actual, name, &nodes[1], &mut shared)
    })?;
    Some(format!("the port {name} is driven in another way"))
}

/// A setting of an expected hard block that its likest in `actual` lacks.
pub fn other_setting(expected: &Circuit, actual: &Circuit) -> Option<String> {
    let others = actual.hard_blocks();
    expected
        .hard_blocks()
        .into_iter()
        .find_map(|(name, block)| {
            let departures = |other: &HardBlock| {
                let pairs = block
                    .settings
                    .iter()
                    .filter_map(|(key, wanted)| Some((key, wanted, other.settings.get(key)?)));
                let words = pairs.filter(|it| it.1 != it.2).map(|(key, wanted, found)| {
                    format!(
                        "{key} of the {} {name} is {found}, and should be {wanted}",
                        block.kind
                    )
                });
                Vec::from_iter(words)
            };
            let alike = others.iter().filter(|it| it.1.kind == block.kind);
            alike
                .map(|it| departures(it.1))
                .min_by_key(Vec::len)?
                .into_iter()
                .next()
        })
}

/// Splits each class by the traits up to `last_trait`. Returns how many classes there are.
fn split(sides: &mut [Side; 2], last_trait: usize) -> usize {
    let (mut shared, mut classes) = (Logic::default(), HashMap::new());
    for side in sides {
        let nodes = side.merge_into(&mut shared);
        for (register, traits) in &side.live {
            let traits: Vec<Net> = (traits[..=last_trait].iter().flatten())
                .map(|net| net.moved(&nodes))
                .collect();
            let unused = classes.len();
            let class = &mut side.classes[*register];
            *class = *classes.entry((*class, traits)).or_insert(unused);
        }
    }
    classes.len()
}

/// An expected register whose class has no actual one.
fn unmatched([expected, actual]: &[Side; 2]) -> Option<usize> {
    let taken: HashSet<usize> = (actual.live.iter())
        .map(|(register, _)| actual.classes[*register])
        .collect();
    (expected.live.iter().map(|(register, _)| *register))
        .find(|&register| !taken.contains(&expected.classes[register]))
}

#[cfg(test)]
mod tests {
    use super::super::{Drive, Reset};
    use super::*;

    /// Three stages, numbered in the given order, with the last on a pad.
    fn pipeline(order: [usize; 3]) -> Circuit {
        let mut circuit = Circuit::default();
        circuit.add("", [false; 3]);
        let [clock, mut data, when] = ["clk", "d", "rst"].map(|name| circuit.logic.input(name));
        for (stage, number) in order.into_iter().enumerate() {
            circuit.registers[number].name = format!("stage{stage}");
            circuit.registers[number].drive = Drive {
                clock,
                enable: Net::HIGH,
                data,
                reset: Reset {
                    when,
                    ..Reset::default()
                },
            };
            data = circuit.logic.state(number);
        }
        circuit.pads.insert("q".into(), Pad::driving(data));
        circuit
    }

    #[test]
    fn each_kind_of_fault_is_named_at_its_register_in_any_numbering() {
        let with = |fault: fn(&mut Circuit)| {
            let mut actual = pipeline([2, 0, 1]);
            fault(&mut actual);
            difference(&pipeline([0, 1, 2]), &actual)
        };
        assert_eq!(with(|_| {}), None);
        let faults: [fn(&mut Circuit); 4] = [
            |c| c.registers[0].drive.data = !c.registers[0].drive.data,
            |c| c.registers[0].drive.clock = !c.registers[0].drive.clock,
            |c| c.registers[0].drive.reset.is_immediate = true,
            |c| c.registers[0].first = true,
        ];
        for (fault, words) in faults.into_iter().zip(TRAITS) {
            let said = with(fault).unwrap();
            assert!(said.contains("stage") && said.ends_with(words), "{said}");
        }
        let floating = with(|c| c.pads.get_mut("q").unwrap().enable = Net::LOW);
        assert!(floating.is_some());
    }
}
