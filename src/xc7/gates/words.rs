//! Finding the counters among one-bit registers, so that a simulator can skip their time.

use std::collections::{HashMap, HashSet};

use super::logic::Node;
use super::{Circuit, Net};

/// How many LUTs may lie between an adder and its register.
const DEEPEST_SUM: usize = 2;

/// Registers that move as one number, lowest bit first. They share a clock, and any asynchronous reset.
pub struct Word {
    pub registers: Vec<usize>,
    /// `None` for a lone register, which takes its own data.
    pub count: Option<Count>,
}

pub struct Count {
    /// While this is high, the number moves by one.
    pub when: Net,
    pub is_down: bool,
    /// What each register takes in any case, after its enable and its synchronous reset.
    pub next: Vec<Net>,
    /// While this is low, they all hold.
    pub may_change: Net,
}

impl Circuit {
    /// Every flip-flop that can affect a pad, each in one word.
    pub fn words(&mut self) -> Vec<Word> {
        let mut live = self.live_registers();
        live.retain(|&it| self.registers[it].block.is_none());
        let controls = |circuit: &Circuit, register: usize| {
            let drive = circuit.registers[register].drive;
            (drive.clock, drive.reset.immediately())
        };
        let mut by_carry = HashMap::new();
        let mut starts = Vec::new();
        for &register in &live {
            for carry in self.carries(register) {
                by_carry
                    .entry((controls(self, register), carry))
                    .or_insert_with(Vec::new)
                    .push(register);
                starts.extend([(register, carry, false), (register, carry, true)]);
            }
        }

        // In a counter, each bit toggles when the one below it toggles to 0, or from 0 counting down.
        let mut chains = Vec::new();
        for (lowest, first_carry, is_down) in starts {
            let mut bits = vec![(lowest, first_carry)];
            while let Some(&(below, carry)) = bits.last() {
                let level = self.logic.state(below).inverted_if(is_down);
                let carry = self.logic.and(level, carry);
                let mut above = by_carry
                    .get(&(controls(self, lowest), carry))
                    .into_iter()
                    .flatten();
                match above.find(|&&it| bits.iter().all(|bit| bit.0 != it)) {
                    Some(&next) => bits.push((next, carry)),
                    None => break,
                }
            }
            if bits.len() > 2 {
                chains.push((bits, is_down));
            }
        }
        // Every tail of a counter is one too.
        chains.sort_by_key(|it| !it.0.len());
        let (mut words, mut taken) = (Vec::new(), HashSet::new());
        for (bits, is_down) in chains {
            if bits.iter().all(|it| !taken.contains(&it.0))
                && let Some(count) = self.count(&bits, is_down)
            {
                let registers = Vec::from_iter(bits.iter().map(|it| it.0));
                taken.extend(registers.iter().copied());
                words.push(Word {
                    registers,
                    count: Some(count),
                });
            }
        }
        live.retain(|it| !taken.contains(it));
        words.extend(live.into_iter().map(|register| Word {
            registers: vec![register],
            count: None,
        }));
        words
    }

    /// `bits` are the registers, each with the carry into it. `None` if they never count together.
    fn count(&mut self, bits: &[(usize, Net)], is_down: bool) -> Option<Count> {
        let (mut tests, mut reasons, mut next) = (vec![bits[0].1], Vec::new(), Vec::new());
        for &(register, carry) in bits {
            let (drive, held) = (self.registers[register].drive, self.logic.state(register));
            let reset = if drive.reset.is_immediate {
                Net::LOW
            } else {
                drive.reset.when
            };
            for test in [drive.enable, !reset, self.takes_sum(register, carry)] {
                tests.extend((!tests.contains(&test)).then_some(test));
            }
            for reason in [drive.enable, reset] {
                reasons.extend((!reasons.contains(&reason)).then_some(reason));
            }
            let enabled = self.logic.choose(drive.enable, held, drive.data);
            next.push(self.logic.choose(reset, enabled, drive.reset.to.into()));
        }
        let when = tests
            .into_iter()
            .fold(Net::HIGH, |all, it| self.logic.and(all, it));
        let may_change = reasons
            .into_iter()
            .fold(Net::LOW, |any, it| self.logic.or(any, it));
        (when != Net::LOW).then_some(Count {
            when,
            is_down,
            next,
            may_change,
        })
    }

    /// The nets that a register is XORed with on the way to its own data. For a lowest bit that is 1.
    fn carries(&mut self, register: usize) -> Vec<Net> {
        let (held, mut found) = (self.logic.state(register), vec![Net::HIGH]);
        let mut level = vec![self.registers[register].drive.data];
        for _ in 0..=DEEPEST_SUM {
            let inputs = level
                .iter()
                .flat_map(|it| match &self.logic.nodes()[it.node()] {
                    Node::Lut(table, inputs) => {
                        if let (&[one, other], true) = (&inputs[..], table.0 & 0xf == 0b0110) {
                            let carry = [(one, other), (other, one)]
                                .into_iter()
                                .filter(|it| it.0 == held);
                            found.extend(carry.flat_map(|it| [it.1, !it.1]));
                        }
                        &inputs[..]
                    }
                    _ => &[],
                });
            level = inputs.copied().collect();
        }
        found
    }

    /// A net that is high only while the register's data is the register XOR `carry`, whatever those are.
    fn takes_sum(&mut self, register: usize, carry: Net) -> Net {
        let (held, data) = (
            self.logic.state(register),
            self.registers[register].drive.data,
        );
        let sum = self.logic.xor(held, carry);
        let mut tests = Vec::new();
        for (is_held, is_sum) in [(false, true), (true, false), (false, false), (true, true)] {
            if sum.node() != held.node() || is_held != is_sum {
                let test = self
                    .assuming(data, [(sum, is_sum), (held, is_held)], DEEPEST_SUM)
                    .unwrap_or(data);
                tests.push(test.inverted_if(!is_sum));
            }
        }
        tests
            .into_iter()
            .fold(Net::HIGH, |all, test| self.logic.and(all, test))
    }

    /// What `net` is with those two nets at those levels, if it is near the first of them.
    fn assuming(&mut self, net: Net, known: [(Net, bool); 2], depth: usize) -> Option<Net> {
        let given = |net: Net, (known, level): (Net, bool)| {
            (net.node() == known.node()).then(|| Net::from(level == (net == known)))
        };
        if let Some(level) = given(net, known[0]) {
            return Some(level);
        }
        let (Node::Lut(table, inputs), 1..) = (self.logic.nodes()[net.node()].clone(), depth)
        else {
            return None;
        };
        let changed = Vec::from_iter(inputs.iter().map(|&it| self.assuming(it, known, depth - 1)));
        changed.iter().any(Option::is_some).then_some(())?;
        let inputs = inputs
            .iter()
            .zip(changed)
            .map(|(&it, changed)| changed.or(given(it, known[1])).unwrap_or(it));
        Some(
            self.logic
                .lut(table, &Vec::from_iter(inputs))
                .inverted_if(net.is_inverted()),
        )
    }
}
