//! `terminal`: what arrives on the serial port appears on the display.
//!
//! ```text
//! uart_rx → UartReceiver → Ansi or MatrixOrbital → Page ← Panel → the display
//! ```
//!
//! The page takes each byte before the next can arrive, and the panel copies the page at the
//! display's own pace. So nothing queues, and nothing is lost however long the stream.

mod ansi;
mod cells;
mod commands;
mod cursor;
mod decimal;
mod eraser;
mod escapes;
mod matrix_orbital;
mod page;
mod utf8;

use std::time::Duration;

use rust_hdl::prelude::*;

pub(super) use self::ansi::Ansi;
use self::matrix_orbital::MatrixOrbital;
pub(super) use self::page::Page;
use super::{Built, Request};
use crate::blocks::{Optional, Synchronizer, Tick, Timer, UartReceiver, constant, optional};
use crate::config::{Baud, ConfigError, LcdConfig, Protocol};
use crate::hdl::{Port, Register, Role, Shell};
use crate::lcd::{Controller, LcdPort, Panel};

/// The panel waits this long between laps. No eye can tell, and a byte that arrives while the
/// panel stands still is quicker to simulate.
const REST: Duration = Duration::from_micros(500);

#[derive(DocumentedBlock, Defaults)]
struct Terminal {
    clock: Signal<In, Clock>,
    buttons: Signal<In, Bits<4>>,
    line: Signal<In, Bit>,
    lcd: LcdPort,
    /// Bounce needs no filter here: it only clears the page a few times.
    reset: Synchronizer<Bit>,
    receiver: UartReceiver,
    ansi: Optional<Ansi>,
    orbital: Optional<MatrixOrbital>,
    panel: Panel,
    rest: Timer,
    /// A block RAM answers a clock late.
    asked: Optional<Register<Bit>>,
    at_first_cell: Signal<Local, Bit>,
    rest_ticks: Constant<Bits<32>>,
}

impl Terminal {
    fn new(config: &LcdConfig, baud: Baud, protocol: Protocol) -> Result<Self, ConfigError> {
        // A byte from a fast sender lasts more than nine bits.
        let least =
            Page::slowest_action(config.size).div_ceil(9) * u64::from(baud.bits_per_second());
        let receiver = UartReceiver::new(config.clock, baud)?;
        if config.clock.hz() < least {
            let cause = format!(
                "a {} display needs a clock of at least {least} Hz for it",
                config.size
            );
            return Err(ConfigError::new(baud, cause));
        }
        let rest_ticks = Timer::cheapest_length(Tick::count(config.clock, REST));
        Ok(with_defaults!(Terminal {
            receiver,
            ansi: optional(protocol == Protocol::Ansi, || Ansi::new(config)),
            orbital: optional(protocol == Protocol::MatrixOrbital, || {
                MatrixOrbital::new(config)
            }),
            panel: Panel::new(config),
            asked: optional(config.block_ram, Register::default),
            rest: Timer::up_to(rest_ticks),
            rest_ticks: constant(rest_ticks),
        }))
    }
}

impl Logic for Terminal {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, reset, receiver, panel, rest);
        self.reset.raw.next = self.buttons.val().get_bit(0);
        self.receiver.reset.next = self.reset.level.val();
        self.receiver.line.next = self.line.val();

        if let Some(ansi) = &mut self.ansi {
            ansi.clock.next = self.clock.val();
            ansi.reset.next = self.reset.level.val();
            ansi.data.next = self.receiver.data.val();
            ansi.valid.next = self.receiver.valid.val();
            ansi.fault.next = self.receiver.fault.val();
            ansi.position.next = self.panel.screen.position.val();
            self.panel.screen.character.next = ansi.character.val();
        }
        if let Some(orbital) = &mut self.orbital {
            orbital.clock.next = self.clock.val();
            orbital.reset.next = self.reset.level.val();
            orbital.data.next = self.receiver.data.val();
            orbital.valid.next = self.receiver.valid.val();
            orbital.fault.next = self.receiver.fault.val();
            orbital.position.next = self.panel.screen.position.val();
            self.panel.screen.character.next = orbital.character.val();
        }

        self.at_first_cell.next = self.panel.screen.position.val() == 0;
        self.rest.tick.next = self.panel.tick.val();
        self.rest.restart.next = !self.at_first_cell.val();
        self.rest.length.next = self.rest_ticks.val();
        self.panel.screen.answered.next = self.rest.done.val() || !self.at_first_cell.val();
        if let Some(asked) = &mut self.asked {
            asked.clock.next = self.clock.val();
            asked.d.next = self.panel.screen.asking.val();
            if !asked.q.val() {
                self.panel.screen.answered.next = false;
            }
        }

        self.panel.reset.next = self.reset.level.val();
        LcdPort::link(&mut self.lcd, &mut self.panel.lcd);
    }
}

#[derive(clap::Args)]
pub(super) struct Own {
    /// What the bytes on the serial port mean [default: ansi]
    #[arg(long)]
    protocol: Option<Protocol>,
}

/// It has no `reset_n`, which opening the serial port can pulse.
pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    let baud = request.options.baud.unwrap_or_default();
    let protocol = request.own::<Own>()?.protocol.unwrap_or_default();
    let mut lcd = request.lcd.clone();
    if protocol == Protocol::MatrixOrbital {
        if !lcd.glyphs.is_empty() {
            let cause = "with --protocol matrix-orbital, the sender defines the glyphs";
            return Err(ConfigError::new("--glyph", cause));
        }
        lcd.live_glyphs = true;
        Controller::check_heal(&lcd)?;
    }
    let terminal = Terminal::new(&lcd, baud, protocol)?;
    let buttons = Port::restart("BTN0 clears it, and starts the display again");
    let line = Port::of(
        Role::SerialIn,
        1,
        &format!("the USB serial port: {baud}, 8N1"),
    );
    let top = Shell::new(terminal, Port::clock(), |terminal| &mut terminal.clock)
        .input(buttons, |terminal| &mut terminal.buttons)
        .input(line, |terminal| &mut terminal.line)
        .display(&lcd, |terminal| &mut terminal.lcd);
    Ok(top.finish().into())
}
