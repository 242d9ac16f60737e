//! What rust-hdl's `Probe` cannot see of a block: its doc comments, and what kind of leaf it is.
//!
//! The methods that a probe calls take no argument that could carry them, so the block leaves them
//! with its thread, where [`Instance::of`](super::hierarchy::Instance::of) picks them up.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rust_hdl::prelude::{Block, Verilog};

use crate::hd44780::Word;

#[derive(Clone, Copy, Default)]
pub(crate) struct Docs {
    /// The name of the block's type.
    pub kind: &'static str,
    pub is_own_module: bool,
    /// The first on each field, by name, and on the block itself under the empty name.
    pub paragraphs: &'static [(&'static str, &'static str)],
}

#[derive(PartialEq)]
pub(super) enum Leaf {
    Register {
        width: usize,
        first: u64,
        synchronizes: bool,
    },
    Counter {
        width: usize,
        is_prescaler: bool,
    },
    Span {
        ticks: u32,
        time: Option<RealTime>,
    },
    Rom(Rc<Table>),
    Ram {
        depth: usize,
        first: u64,
    },
    FieldRegister {
        fields: usize,
    },
    FieldSelect {
        taps: Vec<Tap>,
    },
    ByteSelect,
}

/// The fewest ticks that last so many microseconds, less some.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct RealTime {
    pub microseconds: u32,
    pub less: u32,
}

/// A ROM's contents.
#[derive(Clone, PartialEq)]
pub(crate) struct Table {
    /// As many as a power of two.
    pub words: Vec<u64>,
    /// The addresses whose low byte goes to the display, in the order in which they are read.
    pub listing: Vec<(usize, Word)>,
    /// The name of each value, if the words are states.
    pub states: Vec<String>,
    /// What a reader must know of its order.
    pub remark: Option<&'static str>,
}

impl Table {
    /// Keeps the low `width` bits of each word.
    pub(super) fn truncate(&mut self, width: usize) {
        let largest = self.words.iter().max().copied();
        (self.words.iter_mut()).for_each(|word| *word &= (1 << width) - 1);
        if self.words.iter().max().copied() != largest {
            self.states.clear();
        }
    }
}

/// Some bits of one field, widened to 64.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tap {
    pub field: usize,
    pub low: usize,
    pub width: usize,
    pub signed: bool,
}

thread_local! {
    static DOCS: Cell<Docs> = Cell::default();
    /// `Some` while a block is being asked for its code.
    static LEAF: RefCell<Option<Option<Leaf>>> = const { RefCell::new(None) };
}

/// For `#[derive(DocumentedBlock)]`, just before the block is visited.
pub(crate) fn leave_docs(docs: Docs) {
    DOCS.set(docs);
}

pub(super) fn take_docs() -> Docs {
    DOCS.take()
}

/// For a leaf's `hdl`. Returns whether it is lcdgen that asks.
pub(super) fn leave_leaf(leaf: Leaf) -> bool {
    LEAF.with_borrow_mut(|asked| asked.as_mut().map(|it| *it = Some(leaf)).is_some())
}

pub(super) fn code_of(block: &dyn Block) -> (Verilog, Option<Leaf>) {
    LEAF.set(Some(None));
    (block.hdl(), LEAF.take().flatten())
}
