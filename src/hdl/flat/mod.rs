//! A whole design as one list of nets, with no blocks or leaves left between them.
//!
//! [`lower`] makes it from rust-hdl's syntax trees, giving every expression its Rust width and
//! every signal one driver, which leaves no room for a latch, an X or a race. The [`passes`] then
//! take out what a person would not have written.

mod expr;
mod lower;
mod modules;
mod operator;
mod passes;

use std::rc::Rc;

use num_bigint::BigUint;

pub(crate) use self::expr::{Expr, Node, ones};
pub(super) use self::lower::{Style, Tie, lower, lower_alone};
pub(super) use self::modules::Module;
pub(crate) use self::operator::Operator;
pub(crate) use super::description::Table;

/// A place in [`Flat::nets`].
pub(crate) type NetId = usize;

#[derive(Clone, Default)]
pub(crate) struct Flat {
    pub nets: Vec<Net>,
    /// One for each of the top's ports.
    pub pads: Vec<Pad>,
    /// Each block, after those inside it.
    pub sections: Vec<Section>,
    pub widgets: Vec<Widget>,
    /// The blocks that are to be printed as modules, each after those inside it.
    pub(super) modules: Vec<Module>,
}

#[derive(Clone)]
pub(crate) struct Net {
    /// The blocks that it is in, and then its own name.
    pub path: Vec<String>,
    pub width: usize,
    pub driver: Driver,
    /// That of the block which drives it.
    pub section: usize,
    pub standing: Standing,
    pub remark: Option<&'static str>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Standing {
    /// It only links a leaf, or holds part of an expression.
    Incidental,
    Named,
    /// Synthesis is told to leave it.
    Kept,
    /// A register of a synchroniser.
    Synchronizing,
    /// A port of a module.
    Port,
    /// The same, where the module has other instances: this is the net of that port in the first.
    /// They stay alike, so nothing is assumed of an input, and all keep an output that any needs.
    Shared(NetId),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Driver {
    /// An input of the top, or a widget's output.
    Outside,
    /// Nothing reads it.
    Removed,
    Constant(BigUint),
    Logic(Expr),
    Register {
        clock: Expr,
        first: BigUint,
        next: Expr,
    },
    /// The address has just the bits that the table needs.
    Rom {
        address: Expr,
        table: Rc<Table>,
    },
    /// The net is the word at `read_address`. Both addresses have just the bits that it needs.
    Ram {
        first: BigUint,
        clock: Expr,
        write: Expr,
        write_address: Expr,
        write_data: Expr,
        read_address: Expr,
    },
    /// High once a microsecond, less two clocks, has passed since `clear`, at the rate that the
    /// parameter `CLK_HZ` gives.
    Prescaler {
        clock: Expr,
        clear: Expr,
    },
    /// A number of ticks at that rate.
    Span(super::description::RealTime),
}

#[derive(Clone)]
pub(crate) struct Pad {
    /// What the outside drives.
    pub sensed: Option<NetId>,
    pub driven: Option<Expr>,
    /// While this is high, the pad floats.
    pub released: Option<Expr>,
}

#[derive(Clone)]
pub(crate) struct Section {
    pub path: Vec<String>,
    pub doc: Option<&'static str>,
}

/// An instance of a module.
#[derive(Clone)]
pub(crate) struct Widget {
    pub name: String,
    pub section: usize,
    pub inside: Inside,
    /// Each port's name, whether it is an input, and what is on it.
    pub ports: Vec<(String, bool, Expr)>,
}

#[derive(Clone)]
pub(crate) enum Inside {
    /// The Verilog of one of rust-hdl's stock blocks.
    Stock(String),
    /// A block of this type, and its ports.
    Block(String, Rc<Flat>, Vec<super::Port>),
}

impl Driver {
    pub fn operands_mut(&mut self) -> Vec<&mut Expr> {
        match self {
            Self::Outside | Self::Removed | Self::Constant(_) | Self::Span(_) => Vec::new(),
            Self::Logic(value) | Self::Rom { address: value, .. } => vec![value],
            Self::Register { clock, next, .. } => vec![clock, next],
            Self::Prescaler { clock, clear } => vec![clock, clear],
            Self::Ram {
                clock,
                write,
                write_address,
                write_data,
                read_address,
                ..
            } => vec![clock, write, write_address, write_data, read_address],
        }
    }

    pub fn operands(&self) -> Vec<Expr> {
        let mut copy = self.clone();
        copy.operands_mut()
            .into_iter()
            .map(|it| it.clone())
            .collect()
    }
}

impl Flat {
    /// What the pads and the widgets read.
    pub fn roots(&self) -> impl Iterator<Item = &Expr> {
        let pads = self
            .pads
            .iter()
            .flat_map(|pad| [&pad.driven, &pad.released]);
        let ports = self.widgets.iter().flat_map(|widget| &widget.ports);
        let inputs = ports.filter_map(|(_, is_input, value)| is_input.then_some(value));
        pads.flatten().chain(inputs)
    }

    /// Whether it has a use for the parameter `CLK_HZ`.
    pub fn follows_clock_rate(&self) -> bool {
        let inner = |it: &Widget| matches!(&it.inside, Inside::Block(_, flat, _) if flat.follows_clock_rate());
        (self.nets.iter()).any(|it| matches!(it.driver, Driver::Prescaler { .. } | Driver::Span(_)))
            || self.widgets.iter().any(inner)
    }

    /// For each pad, whether it is read, and only by synchronisers.
    pub fn asynchronous_pads(&self) -> Vec<bool> {
        let mut readers = vec![Vec::new(); self.nets.len()];
        for (reader, expr) in self.expressions() {
            expr.for_each_read(&mut |net, _| readers[net].push(reader));
        }
        let is_asynchronous = |sensed: NetId| {
            let (mut open, mut seen) = (readers[sensed].clone(), vec![false; readers.len()]);
            while let Some(reader) = open.pop() {
                match reader.map(|id| (id, &self.nets[id])) {
                    Some((id, _)) if std::mem::replace(&mut seen[id], true) => {}
                    Some((
                        id,
                        Net {
                            driver: Driver::Logic(_),
                            ..
                        },
                    )) => open.extend(&readers[id]),
                    Some((_, net)) if net.standing == Standing::Synchronizing => {}
                    _ => return false,
                }
            }
            seen.contains(&true)
        };
        (self
            .pads
            .iter()
            .map(|pad| pad.sensed.is_some_and(is_asynchronous)))
        .collect()
    }

    /// Every expression, with the net that it is for.
    pub fn expressions(&self) -> impl Iterator<Item = (Option<NetId>, Expr)> {
        let nets = self.nets.iter().enumerate().flat_map(|(id, net)| {
            (net.driver.operands().into_iter()).map(move |operand| (Some(id), operand))
        });
        nets.chain(self.roots().map(|root| (None, root.clone())))
    }

    /// Replaces every expression by what `change` makes of it. Returns whether any is new.
    fn rewrite(&mut self, change: impl Fn(&Flat, &Expr) -> Expr) -> bool {
        let new: Vec<Expr> = (self.expressions().map(|(_, old)| change(self, &old))).collect();
        let nets = self
            .nets
            .iter_mut()
            .flat_map(|net| net.driver.operands_mut());
        let pads = (self.pads.iter_mut()).flat_map(|pad| [&mut pad.driven, &mut pad.released]);
        let ports = self.widgets.iter_mut().flat_map(|widget| &mut widget.ports);
        let inputs = ports.filter_map(|(_, is_input, value)| is_input.then_some(value));
        let places = nets.chain(pads.flatten()).chain(inputs).zip(new);
        places.fold(false, |changed, (place, new)| {
            changed | (std::mem::replace(place, new) != *place)
        })
    }
}
