//! Working out all that follows from one tick, or from one change of an input.

use std::rc::Rc;

use super::NeverSettles;
use super::evaluate::{Evaluator, Store};
use super::guard::{Low, Range, Slack};
use super::memo::{CONDITIONAL, Sources, Value};
use super::packing::Packing;
use crate::netlist::circuit::{Circuit, NodeId, Update, ones};

/// How often edges and latches may set each other off before the logic is taken to oscillate.
pub(in crate::netlist) const MOST_ROUNDS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Cause {
    PowerOn,
    Tick,
    Input(NodeId, u64),
}

/// A counter's next value: `offset`, plus the last of `source` if there is one.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub counter: u16,
    pub source: Option<u16>,
    pub offset: u64,
}

/// What a cause does to one value of the control, with any counts and memories that it admits.
#[derive(Clone, Copy)]
pub(super) struct Step<'a> {
    pub cause: Cause,
    pub ranges: &'a [Range],
    pub reads: &'a [(usize, u64)],
    /// Counters that are not here stay as they are.
    pub moves: &'a [Move],
    pub stores: &'a [Store],
    pub changes_pins: bool,
}

/// Registers that are updated together. One can only change if something has that it last read.
struct Bank {
    sources: Vec<Sources>,
    date: u64,
}

/// Their places among the banks. The domains follow.
const PROBES: usize = 0;
const LATCHES: usize = 1;

pub(super) struct Stepper {
    circuit: Rc<Circuit>,
    pub logic: Evaluator,
    pub packing: Packing,
    /// What the logic's control registers hold, packed.
    pub control: Vec<u64>,
    banks: Vec<Bank>,
    risen: Vec<bool>,
    pending: Vec<(NodeId, Value)>,
    last_changed: NodeId,
    ranges: Vec<Range>,
    moves: Vec<Move>,
}

impl Stepper {
    /// The control has its initial values.
    pub fn new(circuit: Rc<Circuit>) -> Self {
        let packing = Packing::new(&circuit);
        let firsts = (circuit.controls.iter()).map(|it| (it.node, Value::plain(it.first)));
        let domains = circuit.domains.iter().map(|domain| &domain.updates);
        let banks = [&circuit.probes, &circuit.latches]
            .into_iter()
            .chain(domains);
        let banks = banks.map(|updates| Bank {
            sources: vec![!0; updates.len()],
            date: 0,
        });
        let mut stepper = Self {
            banks: banks.collect(),
            logic: Evaluator::new(Rc::clone(&circuit)),
            control: vec![0; packing.words()],
            packing,
            risen: vec![false; circuit.triggers.len()],
            pending: firsts.collect(),
            last_changed: circuit.clock,
            ranges: Vec::new(),
            moves: Vec::new(),
            circuit,
        };
        stepper.commit();
        stepper
    }

    pub fn load(&mut self, control: &[u64], counts: &[u64]) {
        let mut changed = CONDITIONAL;
        for (place, &wanted) in control.iter().enumerate() {
            while self.control[place] != wanted {
                let register = self.packing.owner(place, self.control[place] ^ wanted);
                changed |= self.set(
                    register,
                    Value::plain(self.packing.value(register, control)),
                );
            }
        }
        for (counter, (register, &word)) in (0..).zip(self.circuit.counters.iter().zip(counts)) {
            let bits = self.circuit.node(register.node).width;
            let follows = Some(Low::new(counter, bits));
            changed |= (self.logic.memo).set_register(register.node, Value { word, follows });
        }
        self.logic.guards.0.clear();
        self.logic.reads.clear();
        self.logic.stores.clear();
        self.logic.memo.forget(changed);
    }

    /// Works out a step from what was loaded. Returns it, and the control after it.
    pub fn step(
        &mut self,
        cause: Cause,
        counts: &[u64],
    ) -> Result<(Step<'_>, &[u64]), NeverSettles> {
        let circuit = Rc::clone(&self.circuit);
        match cause {
            Cause::PowerOn => self.settle(&circuit, true)?,
            Cause::Input(register, word) => self.drive(&circuit, register, word)?,
            Cause::Tick => {
                self.drive(&circuit, circuit.clock, 0)?;
                self.drive(&circuit, circuit.clock, 1)?;
            }
        }
        self.sample(PROBES, &circuit.probes);
        let changes_pins = self.commit();

        self.moves.clear();
        for (counter, register) in (0..).zip(&circuit.counters) {
            let Value { word, follows } = self.logic.memo.register(register.node);
            let source = follows.map(|low| low.counter());
            let offset = word.wrapping_sub(source.map_or(0, |source| counts[usize::from(source)]));
            if source != Some(counter) || offset != 0 {
                self.moves.push(Move {
                    counter,
                    source,
                    offset,
                });
            }
        }
        let guards = self.logic.guards.0.iter();
        self.ranges.clear();
        (self.ranges).extend(guards.map(|&guard| Range::new(guard, counts)));
        let step = Step {
            cause,
            ranges: &self.ranges,
            reads: &self.logic.reads,
            moves: &self.moves,
            stores: &self.logic.stores,
            changes_pins,
        };
        Ok((step, &self.control))
    }

    #[inline]
    fn set(&mut self, register: NodeId, value: Value) -> Sources {
        if let Some(field) = self.packing.field(register) {
            field.put(&mut self.control, value.word);
        }
        self.logic.memo.set_register(register, value)
    }

    fn drive(
        &mut self,
        circuit: &Circuit,
        register: NodeId,
        word: u64,
    ) -> Result<(), NeverSettles> {
        self.pending.push((register, Value::plain(word)));
        self.commit();
        self.settle(circuit, false)
    }

    /// Lets latches follow and edges act, in rounds, until nothing more happens.
    fn settle(&mut self, circuit: &Circuit, mut is_power_on: bool) -> Result<(), NeverSettles> {
        for _ in 0..MOST_ROUNDS {
            if !circuit.latches.is_empty() {
                self.sample(LATCHES, &circuit.latches);
                if self.commit() {
                    continue;
                }
            }
            for (index, trigger) in circuit.triggers.iter().enumerate() {
                let level = self.logic.word(trigger.signal);
                let was = self.logic.memo.register(trigger.was).word;
                self.risen[index] = level > was && (trigger.is_reset || !is_power_on);
                // No logic reads it, so there is nothing to forget.
                _ = self.set(trigger.was, Value::plain(level));
            }
            if !self.risen.contains(&true) {
                return Ok(());
            }
            is_power_on = false;
            self.act(circuit);
        }
        Err(NeverSettles(
            circuit.origins.get(&self.last_changed).cloned(),
        ))
    }

    fn act(&mut self, circuit: &Circuit) {
        let mut stores = Vec::new();
        for (bank, domain) in (LATCHES + 1..).zip(&circuit.domains) {
            if !domain.triggers.iter().any(|&trigger| self.risen[trigger]) {
                continue;
            }
            self.sample(bank, &domain.updates);
            for port in &domain.writes {
                let mask = self.logic.word(port.mask);
                if mask != 0
                    && let Some(cell) = self.logic.cell(port.memory, port.address)
                {
                    stores.push(Store {
                        cell,
                        mask,
                        data: self.logic.word(port.data),
                    });
                }
            }
        }
        if !stores.is_empty() {
            stores.into_iter().for_each(|it| self.logic.store(it));
            self.logic.memo.forget(CONDITIONAL);
        }
        self.commit();
    }

    /// Notes the next values of a bank's registers, for [`Self::commit`].
    fn sample(&mut self, bank: usize, updates: &[Update]) {
        let changed = self.logic.memo.changes(&mut self.banks[bank].date);
        let mut sources = std::mem::take(&mut self.banks[bank].sources);
        for (&Update { register, next }, sources) in updates.iter().zip(&mut sources) {
            if *sources & changed == 0 {
                continue;
            }
            self.logic.memo.reading = 0;
            // One that holds its value goes on doing so, whatever that is.
            let next = self.logic.chosen(next);
            if next != register {
                let mut value = self.logic.value(next);
                if let Some(low) = value.follows {
                    value.follows = self.carry_over(register, value.word, low);
                }
                if value != self.logic.value(register) {
                    self.pending.push((register, value));
                }
            }
            *sources = self.logic.memo.watch();
        }
        self.banks[bank].sources = sources;
    }

    /// What `register` follows once it holds `word`. Control follows nothing, and a counter follows
    /// with all its bits, so it cannot follow a narrower one.
    fn carry_over(&mut self, register: NodeId, word: u64, low: Low) -> Option<Low> {
        let bits = self.circuit.node(register).width;
        let source = &self.circuit.counters[usize::from(low.counter())];
        if self.packing.field(register).is_some() || bits > self.circuit.node(source.node).width {
            self.logic.guards.add(low, Slack::NONE);
            return None;
        }
        let whole = Low::new(low.counter(), bits);
        if low.bits() < bits {
            self.logic
                .guards
                .add(whole, Slack::within(word & ones(bits), low.bits()));
        }
        Some(whole)
    }

    /// Returns whether any register changed.
    fn commit(&mut self) -> bool {
        if self.pending.is_empty() {
            return false;
        }
        let mut changed = 0;
        for index in 0..self.pending.len() {
            let (register, value) = self.pending[index];
            changed |= self.set(register, value);
        }
        self.last_changed = self.pending[0].0;
        self.pending.clear();
        self.logic.memo.forget(changed);
        true
    }
}
