use rust_hdl::prelude::*;

use super::handover::Handover;
use super::ports::{WordSink, WordSource};
use crate::blocks::{Optional, RingCounter, optional};
use crate::config::LcdConfig;
use crate::hd44780::Word;
use crate::hdl::{Register, Rom};

/// Runs characters on from the end of one row to the start of the next, and from the last cell to
/// the first. The address follows a row's last character at once, so the cursor is always right.
#[derive(DocumentedBlock, Defaults)]
pub(crate) struct Typewriter {
    pub clock: Signal<In, Clock>,
    /// Go to the first cell. Feed it [`Controller::starting`](super::Controller::starting).
    pub home: Signal<In, Bit>,
    pub characters: WordSink,
    pub words: WordSource,
    cells: RingCounter,
    /// The instruction that points the chip at each cell, and whether it is needed to get there.
    addresses: Rom<Bits<8>>,
    starts_run: Rom<Bit>,
    /// A character has moved the chip's address on, and no instruction has since.
    drifted: Register<Bit>,
    handover: Optional<Handover>,
    must_address: Signal<Local, Bit>,
}

impl Typewriter {
    pub fn new(config: &LcdConfig) -> Self {
        let size = config.size;
        let cells = 0..size.cells();
        with_defaults!(Typewriter {
            cells: RingCounter::new(size.cells()),
            addresses: Rom::new(
                cells
                    .clone()
                    .map(|cell| Word::set_ddram_address(size.address(cell)).byte.to_bits()),
            ),
            handover: optional(size.has_two_chips(), || {
                Handover::new(cells.clone().map(|cell| size.chip_of(cell)), config.cursor)
            }),
            starts_run: Rom::new(cells.map(|cell| size.starts_a_run(cell))),
        })
    }
}

impl Logic for Typewriter {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells);
        dff_setup!(self, clock, drifted);
        self.addresses.address.next = self.cells.count.val();
        self.starts_run.address.next = self.cells.count.val();
        self.must_address.next = self.drifted.q.val() && self.starts_run.data.val();
        self.words.valid.next = self.must_address.val() || self.characters.valid.val();
        self.words.rs.next = !self.must_address.val();
        if self.must_address.val() {
            self.words.data.next = self.addresses.data.val();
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

        if let Some(handover) = &mut self.handover {
            handover.clock.next = self.clock.val();
            handover.starting.next = self.home.val();
            handover.cell.next = self.cells.count.val();
            handover.sent.next = self.words.ready.val();
            if handover.due.val() && !self.home.val() {
                self.words.data.next = handover.instruction.val();
                self.drifted.d.next = true;
            }
        }
    }
}
