//! Following each wire back to what drives it. Only logic that reaches a pad is ever visited.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::fabric::{Fabric, Wire};
use super::features::Features;
use super::pads::Pin;
use super::{block_rams, clocks, hard_blocks, pads, slice};
use crate::xc7::block_ram::BlockRam;
use crate::xc7::gates::{Circuit, Net};

/// Each kind of site. It gives the net on a wire that is one of its outputs.
const SITES: [for<'a> fn(&mut Tracer<'a>, &Wire<'a>) -> Option<Net>; 5] = [
    slice::output,
    pads::output,
    clocks::output,
    block_rams::output,
    hard_blocks::output,
];

/// Traces the inputs of some registers, whose outputs are already in use.
type Unfinished<'a> = Box<dyn FnOnce(&mut Tracer<'a>) + 'a>;

pub struct Tracer<'a> {
    pub fabric: &'a Fabric<'a>,
    pub features: &'a Features,
    pub pins: &'a [Pin<'a>],
    pub circuit: Circuit,
    /// `None` while a wire is being followed.
    nets: HashMap<Wire<'a>, Option<Net>>,
    storage: HashMap<String, Range<usize>>,
    pub block_rams: HashMap<String, Rc<BlockRam>>,
    unfinished: Vec<Unfinished<'a>>,
}

impl<'a> Tracer<'a> {
    pub fn trace(fabric: &'a Fabric<'a>, features: &'a Features, pins: &'a [Pin<'a>]) -> Circuit {
        let mut tracer = Tracer {
            fabric,
            features,
            pins,
            circuit: Circuit::default(),
            nets: HashMap::new(),
            storage: HashMap::new(),
            block_rams: HashMap::new(),
            unfinished: Vec::new(),
        };
        for what in &features.unexplained {
            tracer.circuit.doubt(what.clone());
        }
        for pin in pins {
            if pin.is_pulled_up(features) {
                tracer.circuit.pulled_up.insert(pin.name.clone());
            }
            let pad = pin.pad(&mut tracer);
            if pad.enable != Net::LOW {
                tracer.circuit.pads.insert(pin.name.clone(), pad);
            }
        }
        while let Some(finish) = tracer.unfinished.pop() {
            finish(&mut tracer);
        }
        tracer.circuit
    }

    /// The net on the wire `name` of `tile`.
    pub fn net(&mut self, tile: &'a str, name: impl Into<String>) -> Net {
        let name = name.into();
        let wire = Wire { tile, name };
        match self.nets.get(&wire) {
            Some(Some(net)) => return *net,
            Some(None) => return self.cannot_explain("a loop of logic through", &wire),
            None => {}
        }
        let node = self.fabric.node(wire);
        (self.nets).extend(node.iter().map(|wire| (wire.clone(), None)));
        let net = self.driver(&node);
        (self.nets).extend(node.into_iter().map(|wire| (wire, Some(net))));
        net
    }

    /// The registers called `name`. The first call adds them, and `finish` drives them later.
    pub fn storage(
        &mut self,
        name: String,
        firsts: impl IntoIterator<Item = bool>,
        finish: impl FnOnce(&mut Self, Range<usize>) + 'a,
    ) -> Range<usize> {
        let cells = self.storage.entry(name).or_insert_with_key(|name| {
            let cells = self.circuit.add(name, firsts);
            let later = cells.clone();
            (self.unfinished).push(Box::new(|tracer| finish(tracer, later)));
            cells
        });
        cells.clone()
    }

    /// For the inputs of something whose outputs may feed them.
    pub fn later(&mut self, finish: impl FnOnce(&mut Self) + 'a) {
        self.unfinished.push(Box::new(finish));
    }

    pub fn cannot_explain(&mut self, what: &str, Wire { tile, name }: &Wire) -> Net {
        (self.circuit).cannot_explain(format!("{what} {name} in {tile}"))
    }

    fn driver(&mut self, node: &[Wire<'a>]) -> Net {
        for wire in node {
            let constant = ["GND_WIRE", "VCC_WIRE"].map(|name| name == wire.name);
            if constant != [false; 2] {
                return constant[1].into();
            }
            if let Some(net) = SITES.iter().find_map(|site| site(self, wire)) {
                return net;
            }
        }
        let (fabric, features) = (self.fabric, self.features);
        let feeding = |sources: &dyn Fn(&Wire) -> Vec<&'a str>| -> Vec<Wire<'a>> {
            let each = node.iter().flat_map(|wire| {
                let (tile, names) = (wire.tile, sources(wire).into_iter().map(String::from));
                names.map(move |name| Wire { tile, name })
            });
            each.collect()
        };
        let mut sources = feeding(&|wire| features.choices(wire.tile, &wire.name));
        if sources.is_empty() {
            sources = feeding(&|wire| fabric.feed(wire).into_iter().collect());
        }
        let is_powered =
            |wire: &Wire| (fabric.buffers(wire).iter()).all(|on| features.is_on(wire.tile, on));
        match &sources[..] {
            [] => self.cannot_explain("the undriven wire", &node[0]),
            [source] if is_powered(source) => self.net(source.tile, &source.name),
            [source] => self.cannot_explain("the unpowered clock wire", source),
            _ => self.cannot_explain("two drivers of", &node[0]),
        }
    }
}
