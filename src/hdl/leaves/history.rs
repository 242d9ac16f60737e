//! A leaf's state as one number, which the bench can compare, and can set back to an earlier one.

use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use rust_hdl::prelude::Synth;

use super::encode;
use super::state::{Shared, hand_over};

/// A value of a signal, made fit for a hash table.
#[derive(Clone, Copy)]
pub(super) struct Coded<T> {
    pub value: T,
    code: u64,
}

impl<T: Synth> Coded<T> {
    pub fn new(value: T) -> Self {
        Self {
            value,
            code: encode(value),
        }
    }
}

impl<T> PartialEq for Coded<T> {
    fn eq(&self, other: &Self) -> bool {
        self.code == other.code
    }
}

impl<T> Eq for Coded<T> {}

impl<T> Hash for Coded<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.code.hash(state);
    }
}

/// What a leaf holds, and a number for each thing that it has held in this era.
pub(super) struct History<V> {
    held: V,
    held_number: u64,
    /// The number of what it should hold. The bench may change it.
    wanted: Shared,
    numbers: HashMap<V, u64>,
    values: HashMap<u64, V>,
    next_number: u64,
    own_era: u64,
    era: Shared,
    bulk: Shared,
}

impl<V: Clone + Eq + Hash> History<V> {
    pub fn new(initial: V) -> Self {
        Self {
            held: initial,
            held_number: 0,
            wanted: Shared::default(),
            numbers: HashMap::new(),
            values: HashMap::new(),
            next_number: 1,
            own_era: 0,
            era: Shared::default(),
            bulk: Shared::default(),
        }
    }

    /// To be called from the leaf's `connect`.
    pub fn hand_over(&mut self) {
        hand_over(|state| {
            state.registers.push(self.wanted.clone());
            (self.era, self.bulk) = (state.era.clone(), state.bulk.clone());
        });
    }

    pub fn get(&mut self) -> &V {
        if self.wanted.get() != self.held_number {
            self.held_number = self.wanted.get();
            self.held = self.values[&self.held_number].clone();
        }
        &self.held
    }

    /// Holds `value`, which is about `words` long.
    pub fn set(&mut self, value: V, words: usize) {
        // Era 0 is before any bench has asked for a history.
        if self.era.get() != 0 {
            if self.era.get() != self.own_era {
                self.own_era = self.era.get();
                self.numbers = HashMap::from([(self.held.clone(), self.held_number)]);
                self.values = HashMap::from([(self.held_number, self.held.clone())]);
            }
            self.held_number = self
                .numbers
                .get(&value)
                .copied()
                .unwrap_or(self.next_number);
            if self.held_number == self.next_number {
                self.next_number += 1;
                self.numbers.insert(value.clone(), self.held_number);
                self.values.insert(self.held_number, value.clone());
                self.bulk.add(words as u64);
            }
            self.wanted.set(self.held_number);
        }
        self.held = value;
    }
}
