use rust_hdl::prelude::*;

use super::cell_address::CellAddress;
use super::ports::{WordSink, WordSource};
use crate::blocks::RingCounter;
use crate::hd44780::Size;
use crate::hdl::Register;

/// Runs characters on from the end of one row to the start of the next, and from the last cell to
/// the first. The address follows a row's last character at once, so the cursor is always right.
#[derive(LogicBlock)]
pub(crate) struct Typewriter {
    pub clock: Signal<In, Clock>,
    /// Go to the first cell. Feed it [`Controller::starting`](super::Controller::starting).
    pub home: Signal<In, Bit>,
    pub characters: WordSink,
    pub words: WordSource,
    cells: RingCounter,
    address: CellAddress,
    /// A character has moved the chip's address on, and no instruction has since.
    drifted: Register<Bit>,
    must_address: Signal<Local, Bit>,
}

impl Typewriter {
    pub fn new(size: Size) -> Self {
        Self {
            clock: Signal::default(),
            home: Signal::default(),
            characters: WordSink::default(),
            words: WordSource::default(),
            cells: RingCounter::new(size.cells()),
            address: CellAddress::new(size),
            drifted: Register::default(),
            must_address: Signal::default(),
        }
    }
}

impl Logic for Typewriter {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells);
        dff_setup!(self, clock, drifted);
        self.address.position.next = self.cells.count.val();
        self.must_address.next = self.drifted.q.val() && self.address.starts_run.val();
        self.words.valid.next = self.must_address.val() || self.characters.valid.val();
        self.words.rs.next = !self.must_address.val();
        if self.must_address.val() {
            self.words.data.next = self.address.instruction.val();
        } else {
            self.words.data.next = self.characters.data.val();
        }
        self.characters.ready.next = self.words.ready.val() && !self.must_address.val();

        self.cells.clear.next = self.home.val();
        self.cells.advance.next = self.words.ready.val() && !self.must_address.val();
        if self.home.val() {
            self.drifted.d.next = false;
        } else if self.words.ready.val() {
            self.drifted.d.next = !self.must_address.val();
        }
    }
}
