use rust_hdl::prelude::*;

use super::Loops;
use crate::blocks::{RingCounter, constant};
use crate::hd44780::{Size, Word};
use crate::hdl::{Register, Rom};
use crate::lcd::WordSource;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Sending {
    Address,
    Character,
    Shift,
}

/// Scrolls with the chip's own shift, so that each step is whole.
///
/// It writes the chip's lines a column at a time, round and round. Once the display is full, each
/// new column goes just out of sight on the right, and then a shift brings it in.
#[derive(DocumentedBlock, Defaults)]
pub(super) struct Shifting {
    pub clock: Signal<In, Clock>,
    pub rewind: Signal<In, Bit>,
    pub step: Signal<In, Bit>,
    pub words: WordSource,
    sending: Register<Sending>,
    second_line: Register<Bit>,
    column: RingCounter,
    index: RingCounter,
    glass_full: Register<Bit>,
    step_due: Register<Bit>,
    first_text: Rom<Bits<8>>,
    second_text: Rom<Bits<8>>,
    /// Gives the long ROMs a clock to themselves; the address before a character takes far more.
    character: Register<Bits<8>>,
    column_done: Signal<Local, Bit>,
    two_lines: Constant<Bit>,
    visible: Constant<Bits<16>>,
    first_address: Constant<Bits<8>>,
    second_address: Constant<Bits<8>>,
    shift_left: Constant<Bits<8>>,
}

impl Shifting {
    pub const WORDS_A_STEP: usize = 5;

    /// On four rows a shift leaks text from one row into another, and 40 columns leave none hidden.
    pub fn suits(size: Size) -> bool {
        size.rows() <= 2 && size.columns() < size.line_length()
    }

    pub fn new(size: Size, loops: &Loops) -> Self {
        let visible = size.cells_in_a_run();
        // A line's first cell is in the second row, or else half-way along the only one.
        let text = |first_cell: usize| {
            let (row, column) = (first_cell / size.columns(), first_cell % size.columns());
            Rom::of_text((0..loops.length).map(|index| loops.code(row, column + index)))
        };
        with_defaults!(Shifting {
            column: RingCounter::new(size.line_length()),
            index: RingCounter::new(loops.length),
            first_text: text(0),
            second_text: text(visible),
            two_lines: Constant::new(size.has_two_lines()),
            visible: constant(visible),
            first_address: constant(Word::set_ddram_address(size.address(0)).byte),
            second_address: constant(Word::set_ddram_address(size.address(visible)).byte),
            shift_left: constant(Word::SHIFT_LEFT.byte),
        })
    }
}

impl Logic for Shifting {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, column, index, character);
        dff_setup!(self, clock, sending, second_line, glass_full, step_due);
        self.first_text.address.next = self.index.count.val();
        self.second_text.address.next = self.index.count.val();
        if self.second_line.q.val() {
            self.character.d.next = self.second_text.data.val();
            self.words.data.next =
                self.second_address.val() | bit_cast::<8, 16>(self.column.count.val());
        } else {
            self.character.d.next = self.first_text.data.val();
            self.words.data.next =
                self.first_address.val() | bit_cast::<8, 16>(self.column.count.val());
        }
        if self.column.count.val() == self.visible.val() {
            self.glass_full.d.next = true;
        }

        self.words.valid.next = self.sending.q.val() != Sending::Shift || self.step_due.q.val();
        self.words.rs.next = self.sending.q.val() == Sending::Character;
        self.column_done.next = false;
        match self.sending.q.val() {
            Sending::Character => {
                self.words.data.next = self.character.q.val();
                if self.words.ready.val() {
                    self.second_line.d.next = self.two_lines.val() && !self.second_line.q.val();
                    self.column_done.next = !self.two_lines.val() || self.second_line.q.val();
                    if self.column_done.val() && self.glass_full.q.val() {
                        self.sending.d.next = Sending::Shift;
                    } else {
                        self.sending.d.next = Sending::Address;
                    }
                }
            }
            Sending::Shift => {
                self.words.data.next = self.shift_left.val();
                if self.words.ready.val() {
                    self.step_due.d.next = false;
                    self.sending.d.next = Sending::Address;
                }
            }
            Sending::Address => {
                if self.words.ready.val() {
                    self.sending.d.next = Sending::Character;
                }
            }
        }
        self.column.advance.next = self.column_done.val();
        self.index.advance.next = self.column_done.val();
        self.column.clear.next = self.rewind.val();
        self.index.clear.next = self.rewind.val();
        if self.rewind.val() {
            self.sending.d.next = Sending::Address;
            self.second_line.d.next = false;
            self.glass_full.d.next = false;
            self.step_due.d.next = false;
        } else if self.step.val() {
            self.step_due.d.next = true;
        }
    }
}
