//! `initial` and `always` blocks become initial values, logic, latches and flip-flops.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::frame::{Frame, Held, Slot, Timing};
use super::location::Location;
use super::logic::{Bits, is_constant, runs};
use super::tree::Node;
use super::{Elaborator, Result};
use crate::netlist::json::Net;

/// Flip-flops or latches that share their controls.
pub(super) struct Register {
    pub trigger: Trigger,
    /// The bits of the variable that it drives.
    pub nets: Bits,
    pub d: Bits,
    pub q: Bits,
    pub line: u32,
    /// Whether `=` sets it.
    pub is_blocking: bool,
    /// Registers of one process have the same number.
    pub process: usize,
}

#[derive(Clone)]
pub(super) enum Trigger {
    /// A latch, which is open while this is high.
    Level(Net),
    Edge(Edge, Load),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Edge {
    pub net: Net,
    pub is_rising: bool,
}

/// What a flip-flop takes with no clock.
#[derive(Clone)]
pub(super) enum Load {
    Never,
    Value { when: Net, value: Bits },
    SetOrClear { set: Bits, clear: Bits },
}

/// A word that a process assigns.
struct Outcome {
    slot: Slot,
    held: Held,
    is_blocking: bool,
}

impl<'a> Elaborator<'a> {
    pub(super) fn process(
        &mut self,
        timing: Timing,
        run: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Frame> {
        self.frame = Frame::new(timing);
        self.with_locals(run)?;
        Ok(std::mem::replace(
            &mut self.frame,
            Frame::new(Timing::default()),
        ))
    }

    /// What each word comes to in the end, when `<=` has had the last word.
    fn outcomes(&mut self, frame: &mut Frame) -> Vec<Outcome> {
        let mut words = BTreeMap::new();
        for (slot, held) in std::mem::take(frame.slots()) {
            let (is_blocking, mut held) = (!slot.is_late, Held::clone(&held));
            let slot = Slot {
                is_late: false,
                ..slot
            };
            if let Some(Outcome { held: early, .. }) = words.remove(&slot) {
                held.value = self.logic.blend(&held.assigned, &early.value, &held.value);
                let pairs = held.assigned.iter().zip(&early.assigned);
                held.assigned = pairs
                    .map(|(&late, &early)| self.logic.or(late, early))
                    .collect();
            }
            words.insert(
                slot,
                Outcome {
                    slot,
                    held,
                    is_blocking,
                },
            );
        }
        words.into_values().collect()
    }

    /// Runs an `initial` block, or the initial value of a declaration.
    pub(super) fn initialize(&mut self, node: Node<'a>) -> Result<()> {
        let mut frame = self.process(Timing::Initial, |this| {
            let address = node
                .link("internalSymbol")
                .map_or(node.address(), |it| it.0);
            match (node.optional("initializer"), this.variable_at(address)) {
                (Some(value), Some(variable)) => {
                    let value = this.evaluate(value)?;
                    this.assign(&Location::Words(variable, Vec::new()), &value, false);
                    Ok(())
                }
                _ => node
                    .optional("body")
                    .map_or(Ok(()), |body| this.execute(body)),
            }
        })?;
        for Outcome { slot, held, .. } in self.outcomes(&mut frame) {
            let variable = &mut self.variables[slot.variable];
            let width = variable.word.width;
            variable
                .initial
                .resize(variable.words * width, variable.word.blank());
            let bits = variable.initial[slot.word * width..].iter_mut();
            bits.zip(&held.value)
                .filter(|it| it.1.is_constant())
                .for_each(|(bit, value)| *bit = *value);
            if !is_constant(&held.value) {
                let name = variable.quoted_name();
                self.note(
                    "initial-signal",
                    format!("the initial value of {name} depends on a signal, so hardware ignores it. To follow the signal, use `assign`."),
                );
            }
        }
        Ok(())
    }

    pub(super) fn always(&mut self, node: Node<'a>) -> Result<()> {
        let (body, events) = match (node.text("procedureKind"), node.get("body")) {
            ("AlwaysComb" | "AlwaysLatch", body) => (body, Vec::new()),
            (_, body) if body.kind() != "Timed" => {
                if !node.flag("isFromAssertion") {
                    self.check_list(None, &[]);
                }
                (body, Vec::new())
            }
            (_, timed) => match timed.get("timing") {
                list if list.kind() == "EventList" => {
                    (timed.get("stmt"), list.list("events").collect())
                }
                any if any.kind() == "ImplicitEvent" => (timed.get("stmt"), Vec::new()),
                only => (timed.get("stmt"), vec![only]),
            },
        };
        let (mut edges, mut levels) = (Vec::new(), Bits::new());
        for event in &events {
            if event.kind() != "SignalEvent" {
                return self.refuse("this `always` loop never ends: only a test bench can have one; hardware repeats with a clock's edge");
            }
            let signal = self.evaluate(event.get("expr"))?;
            match event.text("edge") {
                _ if event.optional("iff").is_some() => return self.unsupported("`iff`"),
                "None" => levels.extend(signal),
                "BothEdges" => return self.refuse(TWO_CLOCKS),
                edge => edges.push(Edge {
                    net: signal[0],
                    is_rising: edge == "PosEdge",
                }),
            }
        }
        match (edges.is_empty(), levels.is_empty()) {
            (false, false) => self.refuse(
                "this block waits for an edge and for a level; give each signal `posedge` or `negedge`, or none of them",
            ),
            (false, true) => self.clocked(body, edges),
            (true, _) => {
                let mut frame = self.process(Timing::Combinational, |this| this.execute(body))?;
                let outcomes = self.outcomes(&mut frame);
                if self.scope.is_written_by_user {
                    self.check_order(&outcomes);
                    if !events.is_empty() {
                        self.check_list(Some(&levels), &outcomes);
                    }
                }
                self.drive_outcomes(outcomes);
                Ok(())
            }
        }
    }

    /// Drives what a process with no clock assigned.
    pub(super) fn drive_from(&mut self, mut frame: Frame) {
        let outcomes = self.outcomes(&mut frame);
        self.drive_outcomes(outcomes);
    }

    fn drive_outcomes(&mut self, outcomes: Vec<Outcome>) {
        for outcome in &outcomes {
            let (Held { value, assigned }, line) = (&outcome.held, self.line_of(outcome));
            for run in runs(value.len(), |bit| assigned[bit]) {
                match assigned[run.start] {
                    Net::LOW => {}
                    Net::HIGH => {
                        let nets = self.variables[outcome.slot.variable].nets(outcome.slot.word);
                        for (net, &source) in nets.skip(run.start).zip(&value[run]) {
                            self.wiring.drive(net, source, line);
                        }
                    }
                    enable => {
                        self.add_register(outcome, run.start, &value[run], Trigger::Level(enable))
                    }
                }
            }
        }
    }

    fn line_of(&self, outcome: &Outcome) -> u32 {
        let found = self.assigned_at.get(&(outcome.slot.variable, self.item));
        found.map_or(self.logic.line, |it| it.1)
    }

    /// A register for the bits of a word from `first` on.
    fn add_register(&mut self, outcome: &Outcome, first: usize, d: &[Net], trigger: Trigger) {
        let nets = self.variables[outcome.slot.variable].nets(outcome.slot.word);
        let (nets, q) = (
            Bits::from_iter(nets.skip(first).take(d.len())),
            self.logic.fresh(d.len()),
        );
        let line = self.line_of(outcome);
        (nets.iter().zip(&q)).for_each(|(&net, &q)| self.wiring.drive(net, q, line));
        self.registers.push(Register {
            trigger,
            nets,
            d: d.to_vec(),
            q,
            line,
            is_blocking: outcome.is_blocking,
            process: self.item,
        });
    }

    /// A simulator runs the block only when one of `listed` changes. Hardware follows all that it reads.
    fn check_list(&mut self, listed: Option<&[Net]>, outcomes: &[Outcome]) {
        let Some(listed) = listed else {
            return self.note(
                "sensitivity",
                "this block has no sensitivity list, so a simulator would hang in it. It runs as `always @*` does.",
            );
        };
        let listed: HashSet<_> = listed.iter().copied().collect();
        let results = outcomes
            .iter()
            .flat_map(|it| [&it.held.value, &it.held.assigned]);
        let read = self
            .logic
            .cone(&Bits::from_iter(results.flatten().copied()), |it| {
                listed.contains(&it)
            });
        let is_own = |net: &Net| {
            let own = |it: &Outcome| {
                self.variables[it.slot.variable]
                    .nets(it.slot.word)
                    .any(|it| it == *net)
            };
            outcomes.iter().any(own)
        };
        let missing = read
            .difference(&listed)
            .filter(|it| self.owner(**it).is_some());
        if let Some(&net) = missing.filter(|it| !is_own(it)).min() {
            let name = self.name_here(net);
            self.note(
                "sensitivity",
                format!("{name} is missing from the sensitivity list. A simulator misses its changes, and hardware does not. Write `always @*`."),
            );
        }
    }

    /// What the present module calls `net`, which may have come in through a port.
    fn name_here(&self, net: Net) -> String {
        let members = self.scope.body.list("members");
        let mut own =
            members.filter_map(|it| Some(&self.variables[*self.statics.get(&it.address())?]));
        let here =
            own.find(|it| it.words == 1 && it.nets(0).any(|it| self.wiring.through(it) == net));
        (here.or(self.owner(net).map(|it| it.0))).map_or(String::new(), |it| it.quoted_name())
    }

    fn check_order(&mut self, outcomes: &[Outcome]) {
        let results = Bits::from_iter(outcomes.iter().flat_map(|it| it.held.value.clone()));
        let read = self.logic.cone(&results, |_| false);
        let is_read_early = |it: &&Outcome| {
            let mut bits = self.variables[it.slot.variable]
                .nets(it.slot.word)
                .zip(&it.held.assigned);
            it.is_blocking
                && bits.any(|(net, &assigned)| assigned == Net::HIGH && read.contains(&net))
        };
        if let Some(outcome) = outcomes.iter().find(is_read_early) {
            let name = self.variables[outcome.slot.variable].quoted_name();
            self.note(
                "read-before-set",
                format!("{name} is read before this block sets it. A simulator gives its old value, and hardware the new one."),
            );
        }
    }

    /// The edge that the block does not test, or tests last, is its clock. The others act at once, as resets.
    fn clocked(&mut self, body: Node<'a>, mut edges: Vec<Edge>) -> Result<()> {
        let first_print = self.prints.len();
        let mut frame = self.process(Timing::Clocked, |this| this.execute(body))?;
        let outcomes = self.outcomes(&mut frame);
        edges.dedup();
        let first_test = |edge: &Edge| {
            let mut tests = frame.tested.iter();
            tests.position(|&it| self.logic.cone(&[it], |_| false).contains(&edge.net))
        };
        let tested = match edges.len() {
            1 => HashSet::new(),
            _ => self.logic.cone(&frame.tested, |_| false),
        };
        let (mut resets, mut clocks): (Vec<_>, Vec<_>) =
            edges.into_iter().partition(|it| tested.contains(&it.net));
        if clocks.is_empty() {
            resets.sort_by_cached_key(first_test);
            clocks.extend(resets.pop());
        }
        let [clock] = clocks[..] else {
            self.prints.truncate(first_print);
            return if outcomes.is_empty() && frame.writes.is_empty() {
                Ok(())
            } else {
                self.refuse(TWO_CLOCKS)
            };
        };

        for print in &mut self.prints[first_print..] {
            print.tap.edge = Some((clock.net, clock.is_rising));
        }
        // The later of two writes wins, and `<=` comes after `=`.
        frame.writes.sort_by_key(|it| it.is_late);
        for write in frame.writes {
            self.memories[write.memory]
                .writes
                .push((clock.net, clock.is_rising, write));
        }
        let level = |edge: &Edge, is_active: bool| (edge.net, Net::at(edge.is_rising == is_active));
        let mut at_rest = HashMap::from_iter(resets.iter().map(|it| level(it, false)));
        at_rest.extend([level(&clock, true)]);
        let mut in_reset = Vec::from_iter(resets.iter().map(|it| HashMap::from([level(it, true)])));
        let active = resets.iter().map(|it| {
            if it.is_rising {
                it.net
            } else {
                self.logic.not(it.net)
            }
        });
        let active = Bits::from_iter(active);
        let when = self.logic.any(&active);

        for outcome in &outcomes {
            let (Held { value, assigned }, own) = (&outcome.held, self.outer_value(outcome.slot));
            let loads =
                Vec::from_iter(in_reset.iter_mut().map(|it| self.logic.assuming(value, it)));
            let kind = |bit: usize| {
                let is_loaded = loads.iter().any(|it| it[bit] != own[bit]);
                let is_alike = loads.iter().all(|it| it[bit] == loads[0][bit]);
                (assigned[bit] != Net::LOW, is_loaded, is_alike)
            };
            for run in runs(value.len(), kind) {
                let (next, (is_assigned, is_loaded, is_alike)) =
                    (&value[run.clone()], kind(run.start));
                let load = match (is_loaded, is_alike) {
                    _ if !is_assigned => continue,
                    (false, _) => {
                        self.add_register(
                            outcome,
                            run.start,
                            next,
                            Trigger::Edge(clock, Load::Never),
                        );
                        continue;
                    }
                    (true, true) => {
                        let value = loads[0][run.clone()].to_vec();
                        Load::Value { when, value }
                    }
                    (true, false) => {
                        let (inverse, nothing) =
                            (self.logic.invert(next), vec![Net::LOW; next.len()]);
                        let [set, clear] =
                            [next, &inverse].map(|it| self.logic.mux(when, &nothing, it));
                        Load::SetOrClear { set, clear }
                    }
                };
                self.note_unclocked(self.variables[outcome.slot.variable].symbol.address());
                let d = self.logic.assuming(next, &mut at_rest);
                self.add_register(outcome, run.start, &d, Trigger::Edge(clock, load));
            }
        }
        Ok(())
    }
}

const TWO_CLOCKS: &str =
    "a flip-flop has one clock; test each other edge of this block in an `if`, as a reset";
