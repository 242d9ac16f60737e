use rust_hdl::prelude::*;

use super::cell_address::CellAddress;
use super::ports::{ScreenReader, WordSource};
use crate::blocks::RingCounter;
use crate::hd44780::Size;
use crate::hdl::{Ram, Register};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Scan {
    /// Waiting for the screen's answer, and for a tick.
    Look,
    Compare,
    /// Sending the character if it differs, after its address if the chip is elsewhere.
    Send,
}

/// Keeps the display equal to a screen, which is any function from cell number to character.
///
/// It looks at one cell a tick, in a ring, so a cell that never rests starves no other. It keeps a
/// copy of what the display holds and sends only what differs, so an unchanging screen leaves the
/// bus silent. A character is sampled once, and cannot change between its nibbles.
#[derive(LogicBlock)]
pub struct Refresher {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Forget what the display holds. Feed it [`Controller::starting`](super::Controller::starting).
    pub forget: Signal<In, Bit>,
    pub screen: ScreenReader,
    pub words: WordSource,
    cells: RingCounter,
    address: CellAddress,
    copy: Ram<Bits<8>>,
    scan: Register<Scan>,
    character: Register<Bits<8>>,
    differs: Register<Bit>,
    /// The copy is not to be trusted until this lap is over.
    stale: Register<Bit>,
    /// The cell after the last one written, which is where the chip's address points.
    chip_at: Register<Bits<16>>,
    /// The chip's address points at this cell.
    addressed: Register<Bit>,
    written: Signal<Local, Bit>,
    zero_is_space: Constant<Bit>,
}

impl Refresher {
    pub fn new(size: Size) -> Self {
        Self::with_glyph_rows(size, 0)
    }

    /// One that treats so many rows of CGRAM as further cells, after those of the glass.
    pub(super) fn with_glyph_rows(size: Size, glyph_rows: usize) -> Self {
        let cells = size.cells() + glyph_rows;
        Self {
            clock: Signal::default(),
            tick: Signal::default(),
            forget: Signal::default(),
            screen: ScreenReader::default(),
            words: WordSource::default(),
            cells: RingCounter::new(cells),
            address: CellAddress::with_glyph_rows(size, glyph_rows),
            copy: Ram::new(cells as u16, 0.into()),
            scan: Register::default(),
            character: Register::default(),
            differs: Register::default(),
            stale: Register::new(true),
            chip_at: Register::up_to(cells as u64 - 1),
            addressed: Register::default(),
            written: Signal::default(),
            zero_is_space: Constant::new(false),
        }
    }

    /// Shows code 0 as a space. Here, after the character's register, that costs least.
    pub(crate) fn showing_zero_as_space(self) -> Self {
        Self {
            zero_is_space: Constant::new(true),
            ..self
        }
    }
}

impl Logic for Refresher {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cells, copy);
        dff_setup!(
            self, clock, scan, character, differs, stale, chip_at, addressed
        );
        self.address.position.next = self.cells.count.val();
        self.screen.position.next = self.cells.count.val();
        self.screen.asking.next = self.scan.q.val() == Scan::Look && !self.forget.val();

        self.words.valid.next = self.scan.q.val() == Scan::Send && self.differs.q.val();
        self.words.rs.next = self.addressed.q.val();
        if !self.addressed.q.val() {
            self.words.data.next = self.address.instruction.val();
        } else if self.zero_is_space.val() && self.character.q.val() == 0 {
            self.words.data.next = 0x20.into();
        } else {
            self.words.data.next = self.character.q.val();
        }
        self.written.next = self.words.ready.val() && self.addressed.q.val();

        self.copy.read_address.next = self.cells.count.val();
        self.copy.write_address.next = self.cells.count.val();
        self.copy.write_data.next = self.character.q.val();
        self.copy.write.next = self.written.val();
        self.differs.d.next =
            self.stale.q.val() || self.character.q.val() != self.copy.read_data.val();
        if self.written.val() {
            self.chip_at.d.next = self.cells.following.val();
        }

        self.cells.clear.next = self.forget.val();
        self.cells.advance.next = false;
        match self.scan.q.val() {
            Scan::Look => {
                if self.tick.val() && self.screen.answered.val() {
                    self.character.d.next = self.screen.character.val();
                    self.scan.d.next = Scan::Compare;
                }
            }
            Scan::Compare => {
                self.addressed.d.next = self.chip_at.q.val() == self.cells.count.val()
                    && !self.address.starts_run.val();
                self.scan.d.next = Scan::Send;
            }
            Scan::Send => {
                if self.words.ready.val() {
                    self.addressed.d.next = true;
                }
                if self.written.val() || !self.differs.q.val() {
                    self.cells.advance.next = true;
                    self.scan.d.next = Scan::Look;
                }
            }
        }

        if self.forget.val() {
            self.scan.d.next = Scan::Look;
            self.stale.d.next = true;
        } else if self.written.val() && self.cells.is_last.val() {
            self.stale.d.next = false;
        }
    }
}
