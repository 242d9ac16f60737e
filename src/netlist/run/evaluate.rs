//! Working out a node, and with it the guards under which other counts would give the same.
//!
//! Only what is needed is read, since whatever is read of a counter narrows its guard.

use std::rc::Rc;

use super::guard::{Guards, Low, Slack};
use super::memo::{CONDITIONAL, Memo, Value};
use crate::netlist::circuit::{Binary, Circuit, Node, NodeId, Op, ones};
use crate::netlist::orbit::Tracker;

/// A change to those bits of a memory's word that are in `mask`.
#[derive(Clone, Copy)]
pub(super) struct Store {
    pub cell: usize,
    pub mask: u64,
    pub data: u64,
}

impl Store {
    pub fn onto(&self, word: u64) -> u64 {
        word & !self.mask | self.data & self.mask
    }
}

pub(super) struct Evaluator {
    circuit: Rc<Circuit>,
    pub memo: Memo,
    /// The memories' words, as they were at the start of the tick.
    pub cells: Vec<u64>,
    pub stores: Vec<Store>,
    /// The cells that were read and might hold something else another time.
    pub reads: Vec<(usize, u64)>,
    pub guards: Guards,
    /// For each counter, when it last changed.
    pub last_moved: Vec<u64>,
    pub nodes_worked_out: u64,
    /// One for each orbit.
    pub trackers: Vec<Tracker>,
}

impl Evaluator {
    pub fn new(circuit: Rc<Circuit>) -> Self {
        Self {
            memo: Memo::new(&circuit),
            cells: circuit.cells.clone(),
            stores: Vec::new(),
            reads: Vec::new(),
            guards: Guards::default(),
            last_moved: vec![0; circuit.counters.len()],
            nodes_worked_out: 0,
            trackers: vec![Tracker::default(); circuit.orbits.len()],
            circuit,
        }
    }

    #[inline(always)]
    pub fn value(&mut self, node: NodeId) -> Value {
        match self.memo.recall(node) {
            Some(value) => value,
            None => self.refresh(node),
        }
    }

    /// A node's value, which then holds only for the very count that it follows.
    #[inline(always)]
    pub fn word(&mut self, node: NodeId) -> u64 {
        let value = self.value(node);
        self.pin(value)
    }

    #[inline(always)]
    pub fn pin(&mut self, value: Value) -> u64 {
        if let Some(low) = value.follows {
            self.guards.add(low, Slack::NONE);
        }
        value.word
    }

    /// The node that a tree of multiplexers passes on.
    #[inline(always)]
    pub fn chosen(&mut self, mut node: NodeId) -> NodeId {
        while let Op::Mux { select, low, high } = self.circuit.node(node).op {
            node = if self.word(select) == 0 { low } else { high };
            self.nodes_worked_out += 1;
        }
        node
    }

    /// The cell at an address, if the memory reaches that far.
    pub fn cell(&mut self, memory: u32, address: NodeId) -> Option<usize> {
        let memory = self.circuit.memories[memory as usize];
        let address = self.word(address);
        (address < memory.words as u64).then(|| memory.start + address as usize)
    }

    fn refresh(&mut self, id: NodeId) -> Value {
        let Node { op, width } = self.circuit.node(id);
        let outer = std::mem::take(&mut self.memo.reading);
        let value = match op {
            Op::Constant(_) | Op::Register => unreachable!("it is timeless"),
            Op::Mux { select, low, high } => {
                let chosen = if self.word(select) == 0 { low } else { high };
                self.value(chosen)
            }
            Op::Slice { of, from } => self.slice(of, from, width),
            Op::Join { low, high, at } => {
                let mut value = self.value(low);
                value.word |= self.word(high) << at;
                value
            }
            Op::Matches {
                word,
                mask,
                pattern,
            } => self.matches(word, mask, pattern),
            Op::Orbit { orbit, member } => Value::plain(self.in_orbit(orbit.into(), member.into())),
            Op::Read { memory, address } => Value::plain(self.read(memory, address)),
            Op::Binary(op @ (Binary::And | Binary::Or | Binary::Xor), a, b) => {
                Value::plain(match (op, self.word(a)) {
                    (Binary::And, 0) => 0,
                    (Binary::Or, a) if a == ones(width) => a,
                    (_, a) => op.apply(a, self.word(b)),
                })
            }
            Op::Binary(op, a, b) => {
                let (a, b) = (self.value(a), self.value(b));
                let word = op.apply(a.word, b.word) & ones(width);
                match (a.follows, b.follows) {
                    (None, None) => Value::plain(word),
                    _ => Value {
                        word,
                        follows: self.follow(op, a, b, word, width),
                    },
                }
            }
        };
        self.nodes_worked_out += 1;
        self.memo.keep(id, value);
        self.memo.reading |= outer;
        value
    }

    #[cold]
    fn in_orbit(&mut self, number: usize, member: usize) -> u64 {
        let circuit = Rc::clone(&self.circuit);
        let orbit = &circuit.orbits[number];
        let (base, age) = (
            orbit.members.iter().map(|&it| self.word(it)).collect(),
            self.word(orbit.age),
        );
        let value = orbit.value(member, base, age, &mut self.trackers[number]);
        self.nodes_worked_out += std::mem::take(&mut self.trackers[number].work);
        value
    }

    fn read(&mut self, memory: u32, address: NodeId) -> u64 {
        let Some(cell) = self.cell(memory, address) else {
            return 0;
        };
        if self.circuit.memories[memory as usize].is_written {
            self.memo.reading |= CONDITIONAL;
            self.reads.push((cell, self.cells[cell]));
        }
        let store = self.stores.iter().find(|store| store.cell == cell);
        store.map_or(self.cells[cell], |store| store.onto(self.cells[cell]))
    }

    /// A cell has one store, so that a write which is undone at once changes nothing.
    pub fn store(&mut self, store: Store) {
        match self.stores.iter_mut().find(|it| it.cell == store.cell) {
            Some(first) => {
                (first.mask, first.data) = (first.mask | store.mask, store.onto(first.data))
            }
            None => self.stores.push(store),
        }
    }

    fn slice(&mut self, of: NodeId, from: u8, width: u8) -> Value {
        let whole = self.value(of);
        let word = whole.word >> from & ones(width);
        let Some(low) = whole.follows.filter(|low| from < low.bits()) else {
            return Value::plain(word);
        };
        let low = Low::new(low.counter(), low.bits().min(from + width));
        if from == 0 {
            return Value {
                word,
                follows: Some(low),
            };
        }
        self.guards.add(low, Slack::within(whole.word, from));
        Value::plain(word)
    }

    fn matches(&mut self, word: NodeId, mask: NodeId, pattern: NodeId) -> Value {
        let (word, mask, pattern) = (self.value(word), self.value(mask), self.word(pattern));
        let (word, mask) = if self.leads(mask, word) {
            (mask, word)
        } else {
            (word, mask)
        };
        let mask = self.pin(mask);
        if let Some(low) = word.follows {
            self.guard_match(low, word.word, mask, pattern);
        }
        Value::plain(u64::from(word.word & mask == pattern))
    }

    fn guard_match(&mut self, low: Low, word: u64, mask: u64, pattern: u64) {
        let (moving, wrong) = (mask & ones(low.bits()), (word & mask) ^ pattern);
        if moving == 0 || wrong & !moving != 0 {
            return;
        }
        let bits = moving.ilog2() as u8 + 1;
        let slack = match wrong {
            0 => Slack::within(word, moving.trailing_zeros() as u8),
            _ => Slack::before_match(word, moving, pattern & moving, bits),
        };
        self.guards.add(Low::new(low.counter(), bits), slack);
    }

    /// Of two operands only one can follow its counter: that whose counter changed last.
    fn leads(&self, a: Value, b: Value) -> bool {
        let moved = |value: Value| {
            value
                .follows
                .map(|low| self.last_moved[usize::from(low.counter())])
        };
        moved(a) > moved(b)
    }

    /// Guards `result`, of which an operand follows a counter, and says what it follows itself.
    fn follow(&mut self, op: Binary, a: Value, b: Value, result: u64, width: u8) -> Option<Low> {
        let is_swapped =
            matches!(op, Binary::Equal | Binary::Less | Binary::Add) && self.leads(b, a);
        let (moving, other) = if is_swapped { (b, a) } else { (a, b) };
        let (word, other) = (moving.word, self.pin(other));
        let low = moving.follows?;
        let unwrapped = Slack::within(word, low.bits());
        let both_unwrapped = unwrapped.and(Slack::within(result, low.bits()));
        let between = |lowest: u64, highest: u64| Slack {
            below: word - lowest,
            above: highest - word,
        };
        let (slack, follows) = match op {
            Binary::Add | Binary::Subtract if low.bits() == width => return Some(low),
            Binary::Add | Binary::Subtract => (both_unwrapped, Some(low)),
            Binary::Equal => {
                self.guard_match(low, word, u64::MAX, other);
                return None;
            }
            Binary::Less => {
                let side = match (is_swapped, result == 1) {
                    (false, true) => between(0, other - 1),
                    (false, false) => between(other, u64::MAX),
                    (true, true) => between(other + 1, u64::MAX),
                    (true, false) => between(0, other),
                };
                (unwrapped.and(side), None)
            }
            Binary::Divide | Binary::Remainder if other != 0 => {
                let same_quotient = Slack {
                    below: word % other,
                    above: other - 1 - word % other,
                };
                match op {
                    Binary::Divide => (unwrapped.and(same_quotient), None),
                    _ => (both_unwrapped.and(same_quotient), Some(low)),
                }
            }
            _ => (Slack::NONE, None),
        };
        self.guards.add(low, slack);
        follows
    }
}
