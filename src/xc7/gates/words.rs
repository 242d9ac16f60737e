//! Finding the counters among one-bit registers, so that a simulator can skip their time.

use std::collections::{HashMap, HashSet};

use super::logic::Node;
use super::{Circuit, Net};

/// Registers that move as one number, lowest bit first. They share a clock, an enable and a reset.
pub struct Word {
    pub registers: Vec<usize>,
    /// `None` for a lone register, which takes its own data.
    pub count: Option<Count>,
}

pub struct Count {
    /// While this is high, and the enable, the number moves by one.
    pub when: Net,
    pub is_down: bool,
}

impl Circuit {
    /// Every flip-flop that can affect a pad, each in one word.
    pub fn words(&mut self) -> Vec<Word> {
        let mut live = self.live_registers();
        live.retain(|&it| self.registers[it].block.is_none());
        let toggles: HashMap<usize, Net> = (live.iter())
            .filter_map(|&register| Some((register, self.toggle(register)?)))
            .collect();
        let controls = |circuit: &Circuit, register: usize, toggle: Net| {
            let drive = circuit.registers[register].drive;
            let reset = (drive.reset.when, drive.reset.immediately());
            (drive.clock, drive.enable, reset, toggle)
        };
        let by_controls: HashMap<_, _> = (live.iter())
            .filter_map(|&it| Some((controls(self, it, *toggles.get(&it)?), it)))
            .collect();

        // In a counter, each bit toggles when the one below it toggles to 0, or from 0 counting down.
        let mut words = Vec::new();
        for (&lowest, is_down) in live.iter().flat_map(|it| [(it, false), (it, true)]) {
            let Some(&when) = toggles.get(&lowest) else {
                continue;
            };
            let (mut registers, mut below) = (vec![lowest], lowest);
            loop {
                let level = self.logic.state(below).inverted_if(is_down);
                let carry = self.logic.and(level, toggles[&below]);
                match by_controls.get(&controls(self, lowest, carry)) {
                    Some(&next) if !registers.contains(&next) => below = next,
                    _ => break,
                }
                registers.push(below);
            }
            let count = Some(Count { when, is_down });
            words.push(Word { registers, count });
        }
        words.sort_by_key(|word| !word.registers.len());
        words.extend(live.into_iter().map(|register| Word {
            registers: vec![register],
            count: None,
        }));
        let mut taken = HashSet::new();
        words.retain(|Word { registers, .. }| {
            let is_free = !registers.iter().any(|register| taken.contains(register));
            taken.extend(registers.iter().copied().filter(|_| is_free));
            is_free
        });
        words
    }

    /// The net that makes a register toggle, if its data is itself XOR one net.
    fn toggle(&mut self, register: usize) -> Option<Net> {
        let (held, data) = (
            self.logic.state(register),
            self.registers[register].drive.data,
        );
        let mut candidates = vec![Net::HIGH];
        if let Node::Lut(_, inputs) = &self.logic.nodes()[data.node()] {
            candidates.extend(inputs.iter().flat_map(|&net| [net, !net]));
        }
        (candidates.into_iter()).find(|&net| self.logic.xor(held, net) == data)
    }
}
