use rust_hdl::prelude::*;

use super::cells::Cells;
use super::cursor::Cursor;
use super::eraser::Eraser;
use crate::config::LcdConfig;
use crate::hd44780::Size;

/// What a protocol can do to the [`Page`].
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub(in crate::designs) enum Action {
    Nothing,
    /// Write `code` at the cursor, and move on.
    Put,
    /// Write `code` over the character that was just put.
    Amend,
    NewLine,
    Return,
    Backspace,
    Left,
    Right,
    MoveTo,
    EraseInRow,
    EraseInPage,
    /// Erase everything, and go to the top left. It may interrupt any other action.
    Clear,
}

/// The text that the display should show, with a cursor.
///
/// An action lasts one clock, and its operands must hold until the next one, which may come after
/// [`Page::slowest_action`].
#[derive(DocumentedBlock, Defaults)]
pub(in crate::designs) struct Page {
    pub clock: Signal<In, Clock>,
    pub action: Signal<In, Action>,
    pub code: Signal<In, Bits<8>>,
    /// For `MoveTo`, counted from 1. A place off the screen means the nearest on it.
    pub to_row: Signal<In, Bits<8>>,
    pub to_column: Signal<In, Bits<8>>,
    /// For erasing: which sides of the cursor go with its own cell.
    pub backwards: Signal<In, Bit>,
    pub forwards: Signal<In, Bit>,
    /// Text goes on in the next row. Otherwise what does not fit is dropped.
    pub wraps: Signal<In, Bit>,
    /// Text moves up to make room. Otherwise the top row follows the last.
    pub scrolls: Signal<In, Bit>,
    /// A cell for the panel, and what it holds.
    pub position: Signal<In, Bits<16>>,
    pub character: Signal<Out, Bits<8>>,
    cursor: Cursor,
    eraser: Eraser,
    cells: Cells,
    asked_to_erase: Signal<Local, Bit>,
    both_sides: Signal<Local, Bit>,
}

impl Page {
    pub fn new(config: &LcdConfig) -> Self {
        with_defaults!(Page {
            cursor: Cursor::new(config.size),
            eraser: Eraser::new(config.size),
            cells: Cells::new(config),
        })
    }

    /// In clocks: the eraser's round, and the steps on either side of it.
    pub fn slowest_action(size: Size) -> u64 {
        size.cells() as u64 + 8
    }
}

impl Logic for Page {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, cursor, eraser, cells);
        self.cursor.action.next = self.action.val();
        self.cursor.to_row.next = self.to_row.val();
        self.cursor.to_column.next = self.to_column.val();
        self.cursor.wraps.next = self.wraps.val();
        self.cursor.scrolls.next = self.scrolls.val();
        self.cursor.erasing.next = self.eraser.busy.val();

        self.asked_to_erase.next =
            self.action.val() == Action::EraseInRow || self.action.val() == Action::EraseInPage;
        self.both_sides.next = self.action.val() == Action::Clear || self.cursor.scroll.val();
        self.eraser.start.next =
            self.asked_to_erase.val() || self.both_sides.val() || self.cursor.rub_out.val();
        self.eraser.backwards.next =
            self.both_sides.val() || (self.asked_to_erase.val() && self.backwards.val());
        self.eraser.forwards.next =
            self.both_sides.val() || (self.asked_to_erase.val() && self.forwards.val());
        self.eraser.all_rows.next =
            self.action.val() == Action::Clear || self.action.val() == Action::EraseInPage;
        self.eraser.cursor_row.next = self.cursor.row.val();
        self.eraser.cursor_column.next = self.cursor.column.val();

        self.cells.scroll.next = self.cursor.scroll.val();
        self.cells.write.next = self.cursor.write.val() || self.eraser.blank.val();
        if self.eraser.busy.val() {
            self.cells.row.next = self.eraser.row.val();
            self.cells.column.next = self.eraser.column.val();
            self.cells.code.next = 0x20.into();
        } else {
            self.cells.row.next = self.cursor.row.val();
            self.cells.column.next = self.cursor.column.val();
            self.cells.code.next = self.code.val();
        }
        self.cells.position.next = self.position.val();
        self.character.next = self.cells.character.val();
    }
}
