use rust_hdl::prelude::*;

use super::commands::{Command, Commands};
use super::page::{Action, Page};
use crate::blocks::{Optional, constant, optional};
use crate::config::LcdConfig;
use crate::hd44780::GLYPH_ROWS;
use crate::hdl::{Ram, Register, Rom};

/// A page and eight glyphs, written in Matrix Orbital's protocol.
///
/// The positions after the page's cells are the glyphs' rows, for a panel with live glyphs.
#[derive(DocumentedBlock, Defaults)]
pub(super) struct MatrixOrbital {
    pub clock: Signal<In, Clock>,
    pub reset: Signal<In, Bit>,
    /// These three come from a [`UartReceiver`](crate::blocks::UartReceiver).
    pub data: Signal<In, Bits<8>>,
    pub valid: Signal<In, Bit>,
    pub fault: Signal<In, Bit>,
    pub position: Signal<In, Bits<16>>,
    pub character: Signal<Out, Bits<8>>,
    commands: Commands,
    action: Register<Action>,
    wraps: Register<Bit>,
    scrolls: Register<Bit>,
    page: Page,
    /// Addressed by position, whose upper bits it ignores.
    glyphs: Ram<Bits<5>>,
    /// With this at its output, that can be a block RAM.
    fetched: Optional<Register<Bits<8>>>,
    first_row_of: Rom<Bits<16>>,
    glyph_row: Register<Bits<16>>,
    defining: Signal<Local, Bit>,
    cells: Constant<Bits<16>>,
}

impl MatrixOrbital {
    pub fn new(config: &LcdConfig) -> Self {
        let size = config.size;
        let first_rows = (size.cells()..size.cells() + GLYPH_ROWS).step_by(8);
        with_defaults!(MatrixOrbital {
            commands: Commands::new(size),
            wraps: Register::new(true),
            scrolls: Register::new(true),
            page: Page::new(config),
            glyphs: Ram::new(GLYPH_ROWS as u16, 0.into()),
            fetched: optional(config.block_ram, Register::default),
            first_row_of: Rom::new(first_rows.map(ToBits::to_bits)),
            glyph_row: Register::up_to(GLYPH_ROWS as u64 - 1),
            cells: constant(size.cells()),
        })
    }
}

impl Logic for MatrixOrbital {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, commands, action, page, glyphs);
        dff_setup!(self, clock, wraps, scrolls, glyph_row);
        self.commands.abandon.next = self.reset.val() || self.fault.val();
        self.commands.data.next = self.data.val();
        self.commands.valid.next = self.valid.val();

        self.action.d.next = Action::Nothing;
        if self.reset.val() {
            self.action.d.next = Action::Clear;
            self.wraps.d.next = true;
            self.scrolls.d.next = true;
        } else if self.commands.text.val() {
            match self.commands.latest.val().index() {
                8 => self.action.d.next = Action::Backspace,
                10 => self.action.d.next = Action::NewLine,
                12 => self.action.d.next = Action::Clear,
                13 => self.action.d.next = Action::Return,
                _ => self.action.d.next = Action::Put,
            }
        } else if self.commands.part.val() && self.commands.to_come.val() == 0 {
            match self.commands.command.val() {
                Command::Clear => self.action.d.next = Action::Clear,
                Command::Home => self.action.d.next = Action::MoveTo,
                Command::GoTo => self.action.d.next = Action::MoveTo,
                Command::Left => self.action.d.next = Action::Left,
                Command::Right => self.action.d.next = Action::Right,
                Command::WrapOn => self.wraps.d.next = true,
                Command::WrapOff => self.wraps.d.next = false,
                Command::ScrollOn => self.scrolls.d.next = true,
                Command::ScrollOff => self.scrolls.d.next = false,
                _ => {}
            }
        }

        self.page.action.next = self.action.q.val();
        self.page.code.next = self.commands.latest.val();
        if self.commands.command.val() == Command::Home {
            self.page.to_column.next = 1.into();
            self.page.to_row.next = 1.into();
        } else {
            self.page.to_column.next = self.commands.previous.val();
            self.page.to_row.next = self.commands.latest.val();
        }
        self.page.backwards.next = false;
        self.page.forwards.next = false;
        self.page.wraps.next = self.wraps.q.val();
        self.page.scrolls.next = self.scrolls.q.val();

        // A glyph's number comes with its eight rows still to come.
        self.defining.next =
            self.commands.part.val() && self.commands.command.val() == Command::DefineGlyph;
        self.first_row_of.address.next = bit_cast::<16, 8>(self.commands.latest.val());
        if self.defining.val() && self.commands.to_come.val() == 8 {
            self.glyph_row.d.next = self.first_row_of.data.val();
        } else if self.defining.val() {
            self.glyph_row.d.next = self.glyph_row.q.val() + 1;
        }
        self.glyphs.write.next = self.defining.val() && self.commands.to_come.val() < 8;
        self.glyphs.write_address.next = self.glyph_row.q.val();
        self.glyphs.write_data.next = bit_cast::<5, 8>(self.commands.latest.val());

        self.page.position.next = self.position.val();
        self.glyphs.read_address.next = self.position.val();
        self.character.next = bit_cast::<8, 5>(self.glyphs.read_data.val());
        if let Some(fetched) = &mut self.fetched {
            fetched.clock.next = self.clock.val();
            fetched.d.next = bit_cast::<8, 5>(self.glyphs.read_data.val());
            self.character.next = fetched.q.val();
        }
        if self.position.val() < self.cells.val() {
            self.character.next = self.page.character.val();
        }
    }
}
