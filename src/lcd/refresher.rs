use rust_hdl::prelude::*;

use super::cell_steps::CellSteps;
use super::handover::Handover;
use super::ports::{ScreenReader, WordSource};
use crate::blocks::{Optional, RingCounter, optional};
use crate::config::LcdConfig;
use crate::hd44780::{Chips, Cursor, Word};
use crate::hdl::{Ram, Register, Rom};

/// Keeps the display equal to a screen, which is any function from cell number to character.
///
/// It looks at one cell a tick, in a ring, so a cell that never rests starves no other. It keeps a
/// copy of what the display holds and sends only what differs, so an unchanging screen leaves the
/// bus silent. A character is sampled once, and cannot change between its nibbles.
#[derive(DocumentedBlock, Defaults)]
pub struct Refresher {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// Forget what the display holds. Feed it [`Controller::starting`](super::Controller::starting).
    pub forget: Signal<In, Bit>,
    pub screen: ScreenReader,
    pub words: WordSource,
    steps: CellSteps,
    cells: RingCounter,
    /// Each cell's [`place`], and the instruction that points the chip at it. On a 16x2 these
    /// are only wires.
    places: Rom<Bits<16>>,
    pointers: Rom<Bits<8>>,
    copy: Ram<Bits<8>>,
    /// With this at its output, the copy can be a block RAM.
    fetched: Optional<Register<Bits<8>>>,
    character: Register<Bits<8>>,
    differs: Register<Bit>,
    /// The copy is not to be trusted until this lap is over.
    stale: Register<Bit>,
    /// The place that the chip points at. After a start-up it is out of date, but then it is not
    /// zero, so the first cell is addressed afresh.
    chip_at: Register<Bits<16>>,
    /// The chip points at this cell.
    addressed: Register<Bit>,
    handover: Optional<Handover>,
    taken: Signal<Local, Bit>,
    written: Signal<Local, Bit>,
    zero_is_space: Constant<Bit>,
}

/// A number for where `pointer` points. Writing a character there moves the chip on to the next.
fn place(&(chips, pointer): &(Chips, Word)) -> u64 {
    u64::from(chips == Chips::Lower) << 8
        | u64::from(pointer.byte ^ Word::set_ddram_address(0).byte)
}

impl Refresher {
    /// One that treats any live rows of CGRAM as further cells, after those of the display.
    pub(crate) fn for_display(config: &LcdConfig) -> Self {
        let (size, glyph_rows) = (config.size, config.live_glyph_rows());
        let on_glass = (0..size.cells()).map(|cell| {
            (
                size.chip_of(cell),
                Word::set_ddram_address(size.address(cell)),
            )
        });
        let in_glyphs =
            (0..glyph_rows as u8).map(|row| (Chips::Both, Word::set_cgram_address(row)));
        let cells = Vec::from_iter(on_glass.chain(in_glyphs));
        let places = cells.iter().map(place);
        with_defaults!(Refresher {
            cells: RingCounter::new(cells.len()),
            chip_at: Register::up_to(places.clone().fold(0, u64::max) + 1),
            places: Rom::new(places.map(bits)),
            pointers: Rom::new(cells.iter().map(|(_, pointer)| pointer.byte.to_bits())),
            copy: Ram::new(cells.len() as u16, 0.into()),
            fetched: optional(config.block_ram, Register::default),
            handover: optional(size.has_two_chips(), || {
                Handover::new(cells.iter().map(|&(chips, _)| chips), Cursor::Off)
            }),
            stale: Register::new(true),
            zero_is_space: Constant::new(false),
        })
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
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, steps, cells, copy, differs, addressed);
        dff_setup!(self, clock, character, stale, chip_at);
        self.places.address.next = self.cells.count.val();
        self.pointers.address.next = self.cells.count.val();
        self.copy.read_address.next = self.cells.count.val();
        self.copy.write_address.next = self.cells.count.val();
        self.screen.position.next = self.cells.count.val();

        self.screen.asking.next = self.steps.is_looking.val() && !self.forget.val();
        self.taken.next = self.screen.asking.val() && self.screen.answered.val() && self.tick.val();
        if self.taken.val() {
            self.character.d.next = self.screen.character.val();
        }

        self.words.valid.next = self.steps.is_sending.val();
        self.words.rs.next = self.addressed.q.val();
        if !self.addressed.q.val() {
            self.words.data.next = self.pointers.data.val();
        } else if self.zero_is_space.val() && self.character.q.val() & 0xdf == 0 {
            // A space is zero with bit 5 set, so that bit need not be tested.
            self.words.data.next = self.character.q.val() | 0x20;
        } else {
            self.words.data.next = self.character.q.val();
        }
        // While a word is being sent it only rises, and otherwise it follows the comparison.
        self.addressed.d.next = self.words.ready.val()
            || (self.words.valid.val() && self.addressed.q.val())
            || self.chip_at.q.val() == self.places.data.val();
        if let Some(handover) = &mut self.handover {
            handover.clock.next = self.clock.val();
            handover.starting.next = self.forget.val();
            handover.cell.next = self.cells.count.val();
            handover.sent.next = self.words.ready.val();
            if handover.due.val() {
                self.words.data.next = handover.instruction.val();
                self.addressed.d.next = false;
            }
        }
        self.written.next = self.words.ready.val() && self.addressed.q.val();
        self.copy.write.next = self.written.val();
        self.copy.write_data.next = self.character.q.val();
        if self.written.val() {
            self.chip_at.d.next = self.places.data.val() + 1;
        }

        self.differs.d.next = self.character.q.val() != self.copy.read_data.val();
        if let Some(fetched) = &mut self.fetched {
            fetched.clock.next = self.clock.val();
            // A block RAM cannot read a word as it is written.
            if self.written.val() {
                fetched.d.next = fetched.q.val();
            } else {
                fetched.d.next = self.copy.read_data.val();
            }
            self.differs.d.next = self.character.q.val() != fetched.q.val();
        }

        self.steps.restart.next = self.forget.val();
        self.steps.taken.next = self.taken.val();
        self.steps.outdated.next = self.stale.q.val() || self.differs.q.val();
        self.steps.written.next = self.written.val();
        self.cells.advance.next = self.steps.is_moving_on.val();
        self.cells.clear.next = self.forget.val();
        if self.forget.val() {
            self.stale.d.next = true;
        } else if self.steps.is_moving_on.val() {
            self.stale.d.next = self.stale.q.val() && !self.cells.is_last.val();
        }
    }
}
