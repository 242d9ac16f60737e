//! `lcd-module`: two rows in, and the display's pins out.

use rust_hdl::prelude::*;

use super::{Built, Request};
use crate::config::{ConfigError, LcdConfig};
use crate::hdl::leaves::ByteSelect;
use crate::hdl::{Port, Rom, Shell};
use crate::lcd::{LcdPort, Panel, Refresher};

/// Shows two rows of sixteen characters, each with its leftmost in the top byte.
///
/// A zero byte shows as a space, since Verilog pads a short string with zeros on the left. On
/// larger glass the rows stand at the top left.
#[derive(DocumentedBlock, Defaults)]
pub struct LcdModule {
    pub clock: Signal<In, Clock>,
    /// Active high. One clock of it runs the start-up again.
    pub reset: Signal<In, Bit>,
    pub row_a: Signal<In, Bits<128>>,
    pub row_b: Signal<In, Bits<128>>,
    pub lcd: LcdPort,
    /// For each cell, from the top bit: outside the two rows, in row B, and the column.
    places: Rom<Bits<6>>,
    from_a: ByteSelect,
    from_b: ByteSelect,
    panel: Panel,
}

impl LcdModule {
    /// Refuses glass smaller than 16x2.
    pub fn new(config: &LcdConfig) -> Result<Self, ConfigError> {
        config.check_at_least_16x2()?;
        let place = |(row, column): (usize, usize)| match (row, column) {
            (0..2, 0..16) => (row << 4 | column).to_bits(),
            _ => bits(1 << 5),
        };
        Ok(with_defaults!(LcdModule {
            places: Rom::new(config.size.places().map(place)),
            panel: Panel::around(
                config,
                Refresher::for_display(config).showing_zero_as_space()
            ),
        }))
    }
}

impl Logic for LcdModule {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, panel);
        self.panel.reset.next = self.reset.val();
        LcdPort::link(&mut self.lcd, &mut self.panel.lcd);

        self.places.address.next = self.panel.screen.position.val();
        self.from_a.bytes.next = self.row_a.val();
        self.from_b.bytes.next = self.row_b.val();
        self.from_a.index.next = bit_cast::<4, 6>(self.places.data.val());
        self.from_b.index.next = bit_cast::<4, 6>(self.places.data.val());
        self.panel.screen.answered.next = true;
        if self.places.data.val().get_bit(5) {
            self.panel.screen.character.next = 0.into();
        } else if self.places.data.val().get_bit(4) {
            self.panel.screen.character.next = self.from_b.chosen.val();
        } else {
            self.panel.screen.character.next = self.from_a.chosen.val();
        }
    }
}

/// The ports have the names, and the order, of the course module that this one replaces.
pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    if request.lcd.busy_flag {
        let cause = "lcd-module keeps LCD_RW low and LCD_D an output, so it cannot read";
        return Err(ConfigError::new("--busy-flag", cause));
    }
    let row = |name, which| {
        Port::new(
            name,
            128,
            &format!("the {which} row; leftmost in the top byte"),
        )
    };
    let data = Port::new(
        "LCD_D",
        request.lcd.bus.bits(),
        "the display's data, D7 on top",
    );
    let (config, lcd): (_, fn(&mut LcdModule) -> &mut LcdPort) =
        (&request.lcd, |core| &mut core.lcd);
    let shell = Shell::new(LcdModule::new(config)?, Port::clock(), |core| {
        &mut core.clock
    })
    .input(Port::reset("reset"), |core| &mut core.reset)
    .input(row("row_A", "top"), |core| &mut core.row_a)
    .input(row("row_B", "bottom"), |core| &mut core.row_b);
    if config.i2c.is_some() {
        return Ok(shell.display(config, lcd).finish().into());
    }
    let top = shell
        .output(Port::new("LCD_E", 1, "the display's E"), |core| {
            &mut core.lcd.e
        })
        .output(Port::new("LCD_RS", 1, "the display's RS"), |core| {
            &mut core.lcd.rs
        })
        .output(
            Port::new("LCD_RW", 1, "the display's R/W, always low"),
            |core| &mut core.lcd.rw,
        )
        .output(data, |core| &mut core.lcd.d)
        .second_enable(config, lcd);
    Ok(top.finish().into())
}
