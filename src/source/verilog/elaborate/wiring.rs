//! What drives each bit of each signal.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::netlist::json::Net;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Driver {
    pub source: Net,
    pub line: u32,
}

/// What a net makes of its drivers, where that is more than passing them on.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Resolution {
    PullUp,
    PullDown,
    And,
    Or,
}

#[derive(Default)]
pub(super) struct Wiring {
    /// A net on one side of a port is the net on the other, as in a simulator.
    joined: HashMap<Net, Net>,
    pub drivers: BTreeMap<Net, Vec<Driver>>,
    pub resolutions: BTreeMap<Net, Resolution>,
    /// The nets that something outside the logic may drive: pins, and vendors' cells.
    pub pads: HashSet<Net>,
    /// The nets that processes look through, each with its one driver.
    pub transparent: HashMap<Net, Net>,
}

impl Wiring {
    /// The one net that stands for all that are joined to `net`.
    pub fn root(&self, mut net: Net) -> Net {
        while let Some(&outer) = self.joined.get(&net) {
            net = outer;
        }
        net
    }

    /// All joins come before any other use.
    pub fn join(&mut self, inner: Net, outer: Net) {
        let (inner, outer) = (self.root(inner), self.root(outer));
        self.joined
            .extend((inner != outer).then_some((inner, outer)));
    }

    pub fn drive(&mut self, net: Net, source: Net, line: u32) {
        let is_itself = self.root(net) == self.root(source);
        let drivers = self.drivers.entry(self.root(net)).or_default();
        if !is_itself && drivers.iter().all(|it| it.source != source) {
            drivers.push(Driver { source, line });
        }
    }

    pub fn add_pad(&mut self, net: Net) {
        self.pads.insert(self.root(net));
    }

    pub fn resolve_by(&mut self, net: Net, resolution: Resolution) {
        self.resolutions.insert(self.root(net), resolution);
    }

    /// Lets processes see which of their signals are one and the same. A constant stays hidden: a
    /// reset that is tied off still gives its registers their initial values.
    pub fn look_through_wires(&mut self) {
        for (&net, drivers) in &self.drivers {
            if let [Driver { source, .. }] = drivers[..]
                && !(source.is_constant()
                    || self.pads.contains(&net)
                    || self.resolutions.contains_key(&net))
                && self.through(source) != net
            {
                self.transparent.insert(net, source);
            }
        }
    }

    pub fn through(&self, net: Net) -> Net {
        let mut net = self.root(net);
        while let Some(&source) = self.transparent.get(&net) {
            net = self.root(source);
        }
        net
    }
}
