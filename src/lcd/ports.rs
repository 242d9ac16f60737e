//! The bundles of signals that the layers pass between them.

use rust_hdl::prelude::*;

use crate::board::Wiring;
use crate::config::LcdConfig;
use crate::hdl::{Port, Role, Shell};

/// The sending end of a stream of words.
///
/// Once `valid` is up, it and the word must hold until `ready`. That is high for one clock, when
/// the word has been used, and never while `valid` is low.
#[derive(LogicInterface, Default)]
#[join = "WordSink"]
pub struct WordSource {
    pub valid: Signal<Out, Bit>,
    /// 1 for a character, 0 for an instruction.
    pub rs: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    pub ready: Signal<In, Bit>,
}

/// The receiving end of a [`WordSource`].
#[derive(LogicInterface, Default)]
#[join = "WordSource"]
pub struct WordSink {
    pub valid: Signal<In, Bit>,
    pub rs: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub ready: Signal<Out, Bit>,
}

/// The asking end of a screen, which is any function from cell number to character.
///
/// A screen that answers at once ties `answered` high. A slower one starts when `asking` rises, and
/// holds its answer until `asking` falls, which it does for at least two clocks between cells.
/// Cells are asked for in order, and from the first again after a start-up.
#[derive(LogicInterface, Default)]
#[join = "ScreenSource"]
pub struct ScreenReader {
    /// The cell, counted row by row from the top left.
    pub position: Signal<Out, Bits<16>>,
    pub asking: Signal<Out, Bit>,
    pub character: Signal<In, Bits<8>>,
    pub answered: Signal<In, Bit>,
}

/// The answering end of a [`ScreenReader`].
#[derive(LogicInterface, Default)]
#[join = "ScreenReader"]
pub struct ScreenSource {
    pub position: Signal<In, Bits<16>>,
    pub asking: Signal<In, Bit>,
    pub character: Signal<Out, Bits<8>>,
    pub answered: Signal<Out, Bit>,
}

/// A backpack's two wires. Both are open drain: high lets a wire float.
#[derive(LogicInterface, Default)]
pub struct I2cPort {
    pub scl: Signal<Out, Bit>,
    pub sda: Signal<Out, Bit>,
    /// What SDA reads.
    pub sda_in: Signal<In, Bit>,
}

/// The display's pins, of which a link uses its own. Each output comes straight from a flip-flop.
#[derive(LogicInterface, Default)]
pub struct LcdPort {
    pub rs: Signal<Out, Bit>,
    /// Low unless the busy flag is polled. While it is high, the data pins must float.
    pub rw: Signal<Out, Bit>,
    pub e: Signal<Out, Bit>,
    /// D7 to D0, or on a 4-bit bus D7 to D4 in the low four bits.
    pub d: Signal<Out, Bits<8>>,
    /// What the data pins read, in the same order. Only the busy flag needs it.
    pub d_in: Signal<In, Bits<8>>,
    /// The E of a 40x4's lower chip.
    pub e2: Signal<Out, Bit>,
    /// For a backpack, in place of all the others.
    pub i2c: I2cPort,
}

impl<B: Block + 'static> Shell<B> {
    /// Adds a port for each of the display's wires, to go where the board's wiring of that name has it.
    ///
    /// # Panics
    /// If `wiring` has another number of data pins than `config`'s bus.
    pub fn lcd(
        mut self,
        config: &LcdConfig,
        wiring: &Wiring,
        lcd: fn(&mut B) -> &mut LcdPort,
    ) -> Self {
        assert!(
            config.i2c.is_some() || wiring.bus() == config.bus,
            "the wiring's data pins must fit the bus"
        );
        self.wiring = Some(wiring.name.clone());
        self.display(
            &LcdConfig {
                rw_is_wired: wiring.has(Role::Rw),
                ..config.clone()
            },
            lcd,
        )
    }

    /// Adds a port for each of the display's wires, which a board places by its role.
    pub(crate) fn display(self, config: &LcdConfig, lcd: fn(&mut B) -> &mut LcdPort) -> Self {
        if config.i2c.is_some() {
            return self.backpack(lcd);
        }
        let rs = Port::of(Role::Rs, 1, "the display's RS");
        let mut shell = self.output(rs, move |block| &mut lcd(block).rs);
        if config.rw_is_wired || config.busy_flag {
            let rw = Port::of(Role::Rw, 1, "the display's R/W");
            shell = shell.output(rw, move |block| &mut lcd(block).rw);
        }
        let e = Port::of(Role::E, 1, "the display's E");
        shell = shell
            .output(e, move |block| &mut lcd(block).e)
            .second_enable(config, lcd);

        let purpose = format!("the display's D7 to D{}", 8 - config.bus.bits());
        let data = Port::of(Role::Data, config.bus.bits(), &purpose);
        if !config.busy_flag {
            return shell.output(data, move |block| &mut lcd(block).d);
        }
        shell
            .tristate(
                data,
                move |block| &mut lcd(block).d,
                move |block| &mut lcd(block).rw,
            )
            .feeding(move |block| &mut lcd(block).d_in)
    }

    /// Adds `lcd_e2`, if the display has it.
    pub(crate) fn second_enable(self, config: &LcdConfig, lcd: fn(&mut B) -> &mut LcdPort) -> Self {
        let e2 = Port::of(Role::E2, 1, "the E of the display's lower two rows");
        match config.size.has_two_chips() {
            true => self.output(e2, move |block| &mut lcd(block).e2),
            false => self,
        }
    }

    fn backpack(self, lcd: fn(&mut B) -> &mut LcdPort) -> Self {
        // Pulled up, so that an unplugged backpack reads as no answer.
        let wire = |role, name| Port {
            pull_up: true,
            ..Port::of(role, 1, &format!("the backpack's {name}; open drain"))
        };
        self.open_drain(wire(Role::Scl, "SCL"), move |block| &mut lcd(block).i2c.scl)
            .open_drain(wire(Role::Sda, "SDA"), move |block| &mut lcd(block).i2c.sda)
            .feeding(move |block| &mut lcd(block).i2c.sda_in)
    }
}
