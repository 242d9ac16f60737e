//! `self-test`: the design to load when the screen is blank.

use std::time::Duration;

use rust_hdl::prelude::*;

use super::{Built, Request};
use crate::blocks::{Metronome, Synchronizer, Tick, constant};
use crate::config::{ConfigError, LcdConfig};
use crate::hd44780::Charset;
use crate::hdl::{Port, Register, Role, Rom, Shell};
use crate::lcd::{Controller, LcdPort, Panel};

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    Starting,
    /// Every cell filled.
    Cells,
    /// Each row under its number.
    Rows,
    /// The character ROM, a screen at a time.
    Characters,
}

/// Shows its stages in turn, for ever. One more LED lights at each.
#[derive(DocumentedBlock, Defaults)]
struct SelfTest {
    clock: Signal<In, Clock>,
    buttons: Signal<In, Bits<4>>,
    leds: Signal<Out, Bits<4>>,
    lcd: LcdPort,
    reset: Synchronizer<Bit>,
    pager: Metronome,
    stage: Register<Stage>,
    /// The code in the first cell.
    page: Register<Bits<9>>,
    lit: Register<Bits<4>>,
    numbered_rows: Rom<Bits<8>>,
    panel: Panel,
    code: Signal<Local, Bits<9>>,
    filled: Constant<Bits<8>>,
    first_code: Constant<Bits<9>>,
    cells: Constant<Bits<9>>,
}

/// The ROM's first visible code, and its fullest character.
fn landmarks(charset: Charset) -> (usize, u8) {
    match charset {
        Charset::A00 => (0x20, 0xff),
        Charset::A02 => (0x10, 0x16),
    }
}

impl SelfTest {
    fn new(config: &LcdConfig, page_time: Duration) -> Self {
        let (size, (first_code, filled)) = (config.size, landmarks(config.charset));
        // As in "Row 2-------->": the arrow shows that a row reaches its last column.
        let row = |number| format!("{:-<1$}>", format!("Row {number}"), size.columns() - 1);
        let rows = (1..=size.rows()).flat_map(|number| row(number).into_bytes());
        with_defaults!(SelfTest {
            pager: Metronome::new(Tick::count(config.clock, page_time)),
            numbered_rows: Rom::of_text(rows),
            panel: Panel::new(config),
            filled: constant(filled),
            first_code: constant(first_code),
            cells: constant(size.cells()),
        })
    }
}

impl Logic for SelfTest {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reset, pager, panel);
        dff_setup!(self, clock, stage, page, lit);
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.panel.reset.next = self.reset.level.val();
        LcdPort::link(&mut self.lcd, &mut self.panel.lcd);
        self.pager.tick.next = self.panel.tick.val();
        self.pager.restart.next = self.stage.q.val() == Stage::Starting;
        self.numbered_rows.address.next = self.panel.screen.position.val();
        self.code.next = self.page.q.val() + bit_cast::<9, 16>(self.panel.screen.position.val());
        self.leds.next = self.lit.q.val();

        self.panel.screen.answered.next = true;
        self.panel.screen.character.next = self.filled.val();
        match self.stage.q.val() {
            Stage::Starting => {
                self.lit.d.next = 0b0001.into();
                if !self.panel.starting.val() {
                    self.stage.d.next = Stage::Cells;
                }
            }
            Stage::Cells => {
                self.lit.d.next = 0b0011.into();
                if self.pager.beat.val() {
                    self.stage.d.next = Stage::Rows;
                }
            }
            Stage::Rows => {
                self.lit.d.next = 0b0111.into();
                self.panel.screen.character.next = self.numbered_rows.data.val();
                self.page.d.next = self.first_code.val();
                if self.pager.beat.val() {
                    self.stage.d.next = Stage::Characters;
                }
            }
            Stage::Characters => {
                self.lit.d.next = 0b1111.into();
                if self.code.val().get_bit(8) {
                    self.panel.screen.character.next = 0x20.into();
                } else {
                    self.panel.screen.character.next = bit_cast::<8, 9>(self.code.val());
                }
                if self.pager.beat.val() {
                    self.page.d.next = self.page.q.val() + self.cells.val();
                    if (self.page.q.val() + self.cells.val()).get_bit(8) {
                        self.stage.d.next = Stage::Cells;
                    }
                }
            }
        }
        if self.reset.level.val() {
            self.stage.d.next = Stage::Starting;
        }
    }
}

pub(super) fn build(Request { options, lcd, .. }: &Request) -> Result<Built, ConfigError> {
    let page_time = options.step_time.unwrap_or(Duration::from_secs(2));
    let top = Shell::new(SelfTest::new(lcd, page_time), Port::clock(), |test| {
        &mut test.clock
    })
    .input(Port::restart("BTN0 starts it again"), |test| {
        &mut test.buttons
    })
    .output(
        Port::of(
            Role::Leds,
            4,
            "running; all cells; row order; character set",
        )
        .needing(0),
        |test| &mut test.leds,
    )
    .display(lcd, |test| &mut test.lcd)
    .finish();
    let pages = 2 + (256 - landmarks(lcd.charset).0).div_ceil(lcd.size.cells()) as u32;
    let into_the_last_page = page_time * (pages - 1) + page_time / 2;
    Ok(Built {
        script_time: Controller::start_up_time(lcd) + into_the_last_page,
        ..top.into()
    })
}
