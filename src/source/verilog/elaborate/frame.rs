//! What a process has assigned so far, on every path through it at once.
//!
//! Each branch runs on a layer of its own, and then the layers are joined by multiplexers. A
//! `break`, `return` or `disable` leaves its layers with the statement that it ends.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::logic::{Bits, runs};
use super::storage::{MemoryWrite, Role};
use super::tree::Address;
use super::{Elaborator, Result};
use crate::netlist::json::Net;

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Timing {
    Initial,
    #[default]
    Combinational,
    Clocked,
}

/// A word of a variable, as `=` leaves it or as `<=` will.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot {
    pub variable: usize,
    pub word: usize,
    pub is_late: bool,
}

#[derive(Clone)]
pub(super) struct Held {
    pub value: Bits,
    /// For each bit, when the process has assigned it.
    pub assigned: Bits,
}

pub(super) type Slots = BTreeMap<Slot, Rc<Held>>;

struct Layer {
    /// When its branch is taken.
    condition: Net,
    slots: Slots,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Goal {
    Break,
    Continue,
    /// The end of a block, a task or a function.
    EndOf(Address),
}

/// A statement that can be left early.
struct Escape {
    goal: Goal,
    /// How many layers and variables there were outside it.
    layers: usize,
    variables: usize,
    exits: Vec<(Net, Slots)>,
    is_taken: Net,
}

pub(super) struct Frame {
    pub timing: Timing,
    layers: Vec<Layer>,
    escapes: Vec<Escape>,
    /// Whether the present path has left by an exit.
    pub has_left: bool,
    /// In the order of their statements.
    pub writes: Vec<MemoryWrite>,
    /// The condition of every branch.
    pub tested: Bits,
}

impl Frame {
    pub fn new(timing: Timing) -> Self {
        let (condition, slots) = (Net::HIGH, Slots::new());
        Self {
            timing,
            layers: vec![Layer { condition, slots }],
            escapes: Vec::new(),
            has_left: false,
            writes: Vec::new(),
            tested: Bits::new(),
        }
    }

    /// Those of the present branch.
    pub fn slots(&mut self) -> &mut Slots {
        &mut self.layers.last_mut().expect("the first stays").slots
    }

    pub fn find(&self, slot: Slot) -> Option<&Rc<Held>> {
        (self.layers.iter().rev()).find_map(|layer| layer.slots.get(&slot))
    }
}

/// Drops what belongs to the variables from `first` on.
pub(super) fn forget_from(slots: &mut Slots, first: usize) {
    slots.split_off(&Slot {
        variable: first,
        word: 0,
        is_late: false,
    });
}

impl Elaborator<'_> {
    pub(super) fn held(&self, slot: Slot) -> Rc<Held> {
        self.frame.find(slot).cloned().unwrap_or_else(|| {
            let variable = &self.variables[slot.variable];
            let value = match (self.frame.timing, variable.role) {
                (_, Role::Local { .. }) | (Timing::Initial, Role::Static) => {
                    variable.initial_word(slot.word)
                }
                _ => self.outer_value(slot),
            };
            let assigned = vec![Net::LOW; value.len()];
            Rc::new(Held { value, assigned })
        })
    }

    /// The word as other processes see it.
    pub(super) fn outer_value(&self, slot: Slot) -> Bits {
        let nets = self.variables[slot.variable].nets(slot.word);
        nets.map(|net| self.wiring.through(net)).collect()
    }

    /// When the present statement runs.
    pub(super) fn path(&mut self) -> Net {
        let mut path = Net::HIGH;
        for layer in &self.frame.layers {
            path = self.logic.and(path, layer.condition);
        }
        for escape in &self.frame.escapes {
            let stays = self.logic.not(escape.is_taken);
            path = self.logic.and(path, stays);
        }
        path
    }

    /// Runs a branch. Returns what it assigned, unless it never gets to its end.
    pub(super) fn branch<T>(
        &mut self,
        condition: Net,
        run: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<(Option<Slots>, T)> {
        let slots = Slots::new();
        self.frame.tested.push(condition);
        self.frame.layers.push(Layer { condition, slots });
        let result = run(self)?;
        let slots = self.frame.layers.pop().map(|layer| layer.slots);
        let has_left = std::mem::take(&mut self.frame.has_left);
        Ok((slots.filter(|_| !has_left), result))
    }

    /// Runs `run` with `true` where `condition` holds, and with `false` elsewhere.
    pub(super) fn either(
        &mut self,
        condition: Net,
        mut run: impl FnMut(&mut Self, bool) -> Result<Bits>,
    ) -> Result<Bits> {
        if condition.is_constant() {
            return run(self, condition == Net::HIGH);
        }
        let opposite = self.logic.not(condition);
        let (taken, high) = self.branch(condition, |this| run(this, true))?;
        let (other, low) = self.branch(opposite, |this| run(this, false))?;
        self.join(Vec::from_iter(taken.map(|it| (condition, it))), other);
        if low.len() != high.len() {
            return self.refuse("the length of a string cannot depend on a signal");
        }
        Ok(self.logic.mux(condition, &low, &high))
    }

    /// Runs a statement that [`Self::leave`] can end with `goal`.
    pub(super) fn escapable(
        &mut self,
        goal: Goal,
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.frame.escapes.push(Escape {
            goal,
            layers: self.frame.layers.len(),
            variables: self.variables.len(),
            exits: Vec::new(),
            is_taken: Net::LOW,
        });
        let (ending, ()) = self.branch(Net::HIGH, run)?;
        let exits = self.frame.escapes.pop().map(|it| it.exits);
        self.join(exits.unwrap_or_default(), ending);
        Ok(())
    }

    pub(super) fn leave(&mut self, goal: Goal) -> Result<()> {
        /// More can only come from a loop whose end depends on a signal.
        const MOST_EXITS: usize = 4096;
        let path = self.path();
        let Some(escape) = self.frame.escapes.iter_mut().rfind(|it| it.goal == goal) else {
            return self.refuse("hardware can only disable a block from inside it");
        };
        let layers = self.frame.layers[escape.layers..].iter();
        let mut slots: Slots = layers.flat_map(|it| it.slots.clone()).collect();
        forget_from(&mut slots, escape.variables);
        escape.exits.push((path, slots));
        escape.is_taken = self.logic.or(escape.is_taken, path);
        self.frame.has_left = true;
        match escape.exits.len() > MOST_EXITS {
            true => self.refuse(super::loops::UNBOUNDED),
            false => Ok(()),
        }
    }

    /// Goes on from the one of `arms` whose net is high, or else from `otherwise`.
    pub(super) fn join(&mut self, mut arms: Vec<(Net, Slots)>, otherwise: Option<Slots>) {
        let Some(mut joined) = otherwise.or_else(|| Some(arms.pop()?.1)) else {
            self.frame.has_left = true;
            return;
        };
        let mut writers = BTreeMap::<Slot, Vec<usize>>::new();
        for (arm, (_, slots)) in arms.iter().enumerate() {
            (slots.keys()).for_each(|&slot| writers.entry(slot).or_default().push(arm));
        }
        if !arms.is_empty() {
            writers.extend(joined.keys().map(|&it| (it, Vec::from_iter(0..arms.len()))));
        }
        for (slot, writers) in writers {
            let before = self.held(slot);
            let in_arm = |&arm: &usize| (arms[arm].0, &**arms[arm].1.get(&slot).unwrap_or(&before));
            let choices: Vec<_> = writers.iter().map(in_arm).collect();
            let held = self.choose_held(slot, &choices, joined.get(&slot).unwrap_or(&before));
            joined.insert(slot, Rc::new(held));
        }
        self.frame.slots().extend(joined);
    }

    fn choose_held(&mut self, slot: Slot, arms: &[(Net, &Held)], default: &Held) -> Held {
        let flags_at = |bit: usize| {
            let flags = arms.iter().map(|(_, held)| held.assigned[bit]);
            (default.assigned[bit], flags.collect::<Bits>())
        };
        let mut assigned = Bits::new();
        for run in runs(default.value.len(), flags_at) {
            let bit = run.start..=run.start;
            let flags = arms.iter().map(|it| (it.0, &it.1.assigned[bit.clone()]));
            let flag = (self.logic).choose(&Vec::from_iter(flags), &default.assigned[bit]);
            assigned.extend(flag.repeat(run.len()));
        }

        // A latch is closed where its bit is not assigned, so any value will do there. Its own
        // would make a loop.
        let is_free = self.frame.timing == Timing::Combinational
            && !matches!(self.variables[slot.variable].role, Role::Local { .. });
        let filled = |held: &Held, spare: &[Net]| -> Bits {
            let bit = |bit: usize| match is_free && held.assigned[bit] == Net::LOW {
                true => spare[bit],
                false => held.value[bit],
            };
            (0..spare.len()).map(bit).collect()
        };
        let spare = (arms.iter()).fold(default.value.clone(), |spare, it| filled(it.1, &spare));
        let default = filled(default, &spare);
        let values: Vec<_> = arms.iter().map(|it| filled(it.1, &default)).collect();
        let values = arms.iter().zip(&values).map(|(arm, it)| (arm.0, &it[..]));
        let value = self.logic.choose(&Vec::from_iter(values), &default);
        Held { value, assigned }
    }
}
