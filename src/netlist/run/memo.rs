//! The nodes' values, each kept until a register that went into it changes.
//!
//! Few registers change from one step to the next, so most of a step is known already.

use super::guard::Low;
use crate::netlist::circuit::{Circuit, NodeId, Op};

/// A node's value in the present tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Value {
    pub word: u64,
    /// Had this counter started the tick higher, that many low bits of `word` would be as much
    /// higher, and the rest the same.
    pub follows: Option<Low>,
}

impl Value {
    #[inline]
    pub fn plain(word: u64) -> Self {
        Self {
            word,
            follows: None,
        }
    }
}

/// Some registers, as a bit for each. Where there are too many, neighbours share a bit.
pub(super) type Sources = u64;

/// The counters and the memories that are written. To read one puts a condition on the step, so
/// each step has to do that for itself.
pub(super) const CONDITIONAL: Sources = 1 << 63;
const CLOCK: Sources = 1 << 62;

/// A value that has not been asked for over this many dates is forgotten.
const DATES: u64 = 64;

/// The date of what is never worked out: constants and registers.
const TIMELESS: u64 = u64::MAX;

#[derive(Clone, Copy)]
struct Entry {
    value: Value,
    sources: Sources,
    /// When it was last known to hold.
    date: u64,
}

pub(super) struct Memo {
    entries: Vec<Entry>,
    date: u64,
    /// For each recent date, what has changed since.
    changed_since: [Sources; DATES as usize],
    /// What has gone into any value so far.
    ever_read: Sources,
    /// What has gone into the value that is being worked out.
    pub reading: Sources,
}

impl Memo {
    /// Every register is 0.
    pub fn new(circuit: &Circuit) -> Self {
        let entries = circuit.nodes.iter().map(|node| {
            let (word, sources, date) = match node.op {
                Op::Constant(word) => (word, 0, TIMELESS),
                Op::Register => (0, CONDITIONAL, TIMELESS),
                _ => (0, 0, 0),
            };
            let value = Value::plain(word);
            Entry {
                value,
                sources,
                date,
            }
        });
        let mut entries: Vec<_> = entries.collect();
        for (index, register) in circuit.controls.iter().enumerate() {
            let bit = index * CLOCK.ilog2() as usize / circuit.controls.len();
            entries[register.node.index()].sources = 1 << bit;
        }
        entries[circuit.clock.index()].sources = CLOCK;
        Self {
            entries,
            date: DATES,
            changed_since: [0; DATES as usize],
            ever_read: 0,
            reading: 0,
        }
    }

    #[inline]
    pub fn register(&self, register: NodeId) -> Value {
        self.entries[register.index()].value
    }

    /// Returns what to [`forget`](Self::forget).
    #[inline]
    #[must_use]
    pub fn set_register(&mut self, register: NodeId, value: Value) -> Sources {
        let entry = &mut self.entries[register.index()];
        entry.value = value;
        entry.sources
    }

    /// Drops the values that any of `changed` went into.
    #[inline]
    pub fn forget(&mut self, changed: Sources) {
        if changed & self.ever_read != 0 {
            self.changed_since.iter_mut().for_each(|it| *it |= changed);
            self.date += 1;
            self.changed_since[(self.date % DATES) as usize] = 0;
        }
    }

    /// What has changed since `date`, which then moves on to the present.
    #[inline]
    pub fn changes(&self, date: &mut u64) -> Sources {
        match std::mem::replace(date, self.date) {
            old if self.date - old >= DATES => !0,
            recent => self.changed_since[(recent % DATES) as usize],
        }
    }

    /// What it has been [`reading`](Self::reading), whose changes are noted from now on.
    #[inline]
    pub fn watch(&mut self) -> Sources {
        self.ever_read |= self.reading;
        self.reading
    }

    #[inline(always)]
    pub fn recall(&mut self, node: NodeId) -> Option<Value> {
        let entry = &mut self.entries[node.index()];
        if entry.date < self.date {
            let changed = self.changed_since[(entry.date % DATES) as usize];
            if self.date - entry.date >= DATES || entry.sources & changed != 0 {
                return None;
            }
            entry.date = self.date;
        }
        self.reading |= entry.sources;
        Some(entry.value)
    }

    /// Keeps a value that is made of what it has been [`reading`](Self::reading).
    #[inline(always)]
    pub fn keep(&mut self, node: NodeId, value: Value) {
        self.entries[node.index()] = Entry {
            value,
            sources: self.watch(),
            date: self.date,
        };
    }
}
