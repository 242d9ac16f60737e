//! Following each net to what really drives it, once every process is done.

use std::collections::{HashMap, HashSet};

use super::literal::small;
use super::logic::{Bits, Function, Kind};
use super::storage::Role;
use super::wiring::{Driver, Resolution};
use super::{Elaborator, Result};
use crate::netlist::json::Net;

#[derive(Default)]
pub(super) struct Settled {
    /// The source of each net that has just one.
    sources: HashMap<Net, Net>,
    /// The line of the first driver of each net.
    pub lines: HashMap<Net, u32>,
    /// The nets that have several, or are pads.
    pub shared: Vec<(Net, Driver)>,
    /// What the outputs come to of gates that proved needless.
    folded: HashMap<Net, Net>,
    visited: HashSet<usize>,
    /// The gates that anything reads.
    pub needed: Vec<usize>,
}

impl Elaborator<'_> {
    pub(super) fn resolve_drivers(&mut self) -> Result<()> {
        let mut all = std::mem::take(&mut self.wiring.drivers);
        (self.wiring.resolutions.keys()).for_each(|&net| _ = all.entry(net).or_default());
        for (net, mut drivers) in all {
            if let [first, second, ..] = drivers[..]
                && self.wiring.transparent.contains_key(&net)
            {
                self.logic.line = second.line;
                let name = self
                    .owner(net)
                    .map_or(String::new(), |it| it.0.quoted_name());
                return self.refuse(crate::netlist::two_drivers(
                    &name,
                    self.text.place(first.line),
                ));
            }
            self.settled
                .lines
                .extend(drivers.first().map(|it| (net, it.line)));
            drivers.retain(|it| it.source != Net::FLOATING);
            let is_pad = self.wiring.pads.contains(&net);
            let source = match (
                self.wiring.resolutions.get(&net).filter(|_| !is_pad),
                &drivers[..],
            ) {
                (None, _) if is_pad => self.share(net, &drivers),
                (None, []) => Net::FLOATING,
                (None, [only]) => only.source,
                (None, _) => self.share(net, &drivers),
                (Some(Resolution::And), _) => {
                    let levels =
                        Bits::from_iter(drivers.iter().map(|it| self.pulled_up(it.source)));
                    self.logic.all(&levels)
                }
                (Some(Resolution::Or), _) => self
                    .logic
                    .any(&Bits::from_iter(drivers.iter().map(|it| it.source))),
                (Some(&pull), _) => {
                    let bus = match drivers[..] {
                        [] => Net::FLOATING,
                        [only] => only.source,
                        _ => {
                            let bus = self.logic.fresh(1)[0];
                            self.share(bus, &drivers)
                        }
                    };
                    match pull {
                        Resolution::PullUp => self.pulled_up(bus),
                        // To any operator, a net that floats is 0.
                        _ => self.logic.parity(&[bus]),
                    }
                }
            };
            self.settled.sources.insert(net, source);
        }
        // A ring of plain wires has no driver.
        for net in Vec::from_iter(self.settled.sources.keys().copied()) {
            let (mut slow, mut fast) = (Some(net), self.source_of(net));
            while fast.is_some() && fast != slow {
                slow = slow.and_then(|it| self.source_of(it));
                fast = fast.and_then(|it| self.source_of(self.source_of(it)?));
            }
            self.settled
                .sources
                .extend(fast.map(|it| (self.wiring.root(it), Net::FLOATING)));
        }
        Ok(())
    }

    fn share(&mut self, net: Net, drivers: &[Driver]) -> Net {
        self.settled
            .shared
            .extend(drivers.iter().map(|&it| (net, it)));
        net
    }

    fn pulled_up(&mut self, net: Net) -> Net {
        self.logic.gate(Kind::PullUp, vec![vec![net]], 1)[0]
    }

    /// One step towards what drives a bit of a signal.
    pub(super) fn source_of(&self, net: Net) -> Option<Net> {
        let root = self.wiring.root(net);
        let source = self.settled.sources.get(&root).copied().or_else(|| {
            let (variable, place) = self
                .owner(root)
                .filter(|_| !self.wiring.pads.contains(&root))?;
            Some(match variable.role {
                Role::Net => Net::FLOATING,
                _ => variable.initial_bit(place),
            })
        });
        source.or(Some(root)).filter(|&it| it != net)
    }

    /// The gate's output, the register's, the pad or the constant behind `net`.
    pub(super) fn origin(&self, net: Net) -> Net {
        std::iter::successors(Some(net), |&it| self.source_of(it))
            .last()
            .unwrap_or(net)
    }

    /// The same, with constants worked through the gates. Notes the gates that are left.
    pub(super) fn settle(&mut self, bits: &[Net]) -> Bits {
        super::deeply(|| bits.iter().map(|&net| self.settle_net(net)).collect())
    }

    fn settle_net(&mut self, net: Net) -> Net {
        let net = self.origin(net);
        if let Some(gate) = self
            .logic
            .driver(net)
            .filter(|&it| self.settled.visited.insert(it))
        {
            let mut function = self.logic.gates[gate].function.clone();
            function.inputs = function.inputs.iter().map(|it| self.settle(it)).collect();
            let outputs = self.logic.gates[gate].outputs();
            let result = function
                .known_result()
                .or_else(|| self.fixed_word(&function));
            match result.filter(|it| {
                it.iter()
                    .all(|&net| self.logic.driver(self.refolded(net)) != Some(gate))
            }) {
                Some(result) => self.settled.folded.extend(outputs.into_iter().zip(result)),
                None => self.settled.needed.push(gate),
            }
        }
        self.refolded(net)
    }

    fn refolded(&self, net: Net) -> Net {
        let steps = std::iter::successors(Some(net), |it| self.settled.folded.get(it).copied());
        steps.last().unwrap_or(net)
    }

    /// What a read gives that has a constant address, in a memory that is never written.
    fn fixed_word(&self, read: &Function) -> Option<Bits> {
        let Kind::Read(memory) = read.kind else {
            return None;
        };
        let memory = Some(&self.memories[memory]).filter(|it| it.writes.is_empty())?;
        let address = small(&read.inputs[0], false)? as usize;
        memory
            .contents
            .chunks(memory.width)
            .nth(address)
            .map(Bits::from)
    }
}
