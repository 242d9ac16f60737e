use rust_hdl::prelude::*;

use super::page::Action;
use crate::blocks::constant;
use crate::hd44780::Size;
use crate::hdl::{Register, Rom};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Idle,
    /// Bringing a cursor that is below the display back onto it.
    MakeRoom,
    /// Waiting for the row that scrolled in to be blank.
    Settle,
    Write,
}

/// Where the next character goes.
///
/// It may rest just right of the display, or just below it. It wraps or scrolls only when something
/// more comes, so a full row leaves no blank one, and the last line stays in view.
#[derive(DocumentedBlock, Defaults)]
pub(super) struct Cursor {
    pub clock: Signal<In, Clock>,
    /// This and the next four are as in [`Page`](super::Page).
    pub action: Signal<In, Action>,
    pub to_row: Signal<In, Bits<8>>,
    pub to_column: Signal<In, Bits<8>>,
    pub wraps: Signal<In, Bit>,
    pub scrolls: Signal<In, Bit>,
    pub erasing: Signal<In, Bit>,
    pub row: Signal<Out, Bits<16>>,
    pub column: Signal<Out, Bits<16>>,
    /// The character goes to `row` and `column` in this clock.
    pub write: Signal<Out, Bit>,
    /// The rows move up at the end of this clock, and the cursor is then on the last.
    pub scroll: Signal<Out, Bit>,
    /// It is moving back onto a cell that is to be erased.
    pub rub_out: Signal<Out, Bit>,
    y: Register<Bits<16>>,
    x: Register<Bits<16>>,
    step: Register<Step>,
    /// Room is being made for an empty line, and not for a character.
    feeding: Register<Bit>,
    nearest_row: Rom<Bits<16>>,
    nearest_column: Rom<Bits<16>>,
    beside: Signal<Local, Bit>,
    below: Signal<Local, Bit>,
    rows: Constant<Bits<16>>,
    last_row: Constant<Bits<16>>,
    columns: Constant<Bits<16>>,
}

impl Cursor {
    pub fn new(size: Size) -> Self {
        let (rows, columns) = (size.rows() as u64, size.columns() as u64);
        let nearest = |last| Rom::new((0..256).map(|from_one| bits(from_one.clamp(1, last) - 1)));
        with_defaults!(Cursor {
            y: Register::up_to(rows),
            x: Register::up_to(columns),
            nearest_row: nearest(rows),
            nearest_column: nearest(columns),
            rows: constant(rows),
            last_row: constant(rows - 1),
            columns: constant(columns),
        })
    }
}

impl Logic for Cursor {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, y, x, step, feeding);
        self.nearest_row.address.next = bit_cast::<16, 8>(self.to_row.val());
        self.nearest_column.address.next = bit_cast::<16, 8>(self.to_column.val());
        self.beside.next = self.x.q.val() == self.columns.val();
        self.below.next = self.y.q.val() == self.rows.val();
        self.row.next = self.y.q.val();
        self.column.next = self.x.q.val();
        self.write.next = self.step.q.val() == Step::Write;
        self.scroll.next =
            self.step.q.val() == Step::MakeRoom && self.below.val() && self.scrolls.val();
        self.rub_out.next = self.action.val() == Action::Backspace && self.x.q.val() != 0;

        match self.step.q.val() {
            Step::Idle => {}
            Step::MakeRoom => {
                if self.scroll.val() {
                    self.y.d.next = self.last_row.val();
                } else if self.below.val() {
                    self.y.d.next = 0.into();
                }
                self.step.d.next = Step::Settle;
            }
            Step::Settle => {
                if !self.erasing.val() && self.feeding.q.val() {
                    self.y.d.next = self.y.q.val() + 1;
                    self.step.d.next = Step::Idle;
                } else if !self.erasing.val() {
                    self.step.d.next = Step::Write;
                }
            }
            Step::Write => {
                self.x.d.next = self.x.q.val() + 1;
                self.step.d.next = Step::Idle;
            }
        }

        // Below the display it is always in column 0, so it is never both below and beside.
        match self.action.val() {
            Action::Put => {
                self.feeding.d.next = false;
                if !self.beside.val() {
                    self.step.d.next = Step::MakeRoom;
                } else if self.wraps.val() {
                    self.x.d.next = 0.into();
                    self.y.d.next = self.y.q.val() + 1;
                    self.step.d.next = Step::MakeRoom;
                }
            }
            Action::Amend => {
                self.x.d.next = self.x.q.val() - 1;
                self.step.d.next = Step::Write;
            }
            Action::NewLine => {
                self.x.d.next = 0.into();
                self.feeding.d.next = true;
                self.step.d.next = Step::MakeRoom;
            }
            Action::Return => self.x.d.next = 0.into(),
            Action::Right => {
                if !self.beside.val() && !self.below.val() {
                    self.x.d.next = self.x.q.val() + 1;
                }
            }
            Action::MoveTo => {
                self.y.d.next = self.nearest_row.data.val();
                self.x.d.next = self.nearest_column.data.val();
            }
            Action::Clear => {
                self.y.d.next = 0.into();
                self.x.d.next = 0.into();
                self.step.d.next = Step::Idle;
            }
            _ => {
                if self.rub_out.val() || (self.action.val() == Action::Left && self.x.q.val() != 0)
                {
                    self.x.d.next = self.x.q.val() - 1;
                }
            }
        }
    }
}
