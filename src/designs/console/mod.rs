//! `console`: the terminal without its serial port, for a processor to print to.

mod axi_lite;
mod wishbone;

use rust_hdl::prelude::*;

use super::terminal::{Ansi, Page};
use super::{Built, Request};
use crate::blocks::{Timer, constant};
use crate::config::{ConfigError, LcdConfig};
use crate::hdl::{Port, Register, Shell, Top};
use crate::lcd::{LcdPort, Panel};

/// Shows a stream of bytes: UTF-8, with new lines, scrolling and ANSI escape sequences.
///
/// Its queue holds one byte, for as many clocks as erasing the page would take. It never waits for
/// the display, which follows the page at its own pace.
#[derive(DocumentedBlock, Defaults)]
struct Console {
    clock: Signal<In, Clock>,
    /// Empties the queue and the page, and starts the display again.
    reset: Signal<In, Bit>,
    /// A byte passes in each clock in which `valid` and `ready` are both high.
    valid: Signal<In, Bit>,
    ready: Signal<Out, Bit>,
    data: Signal<In, Bits<8>>,
    lcd: LcdPort,
    queued: Register<Bits<8>>,
    full: Register<Bit>,
    /// The byte has been steady for a clock, as the page needs.
    steady: Register<Bit>,
    /// Runs while the page may be busy with the last byte.
    digest: Timer,
    page: Ansi,
    /// The page answers a clock late.
    asked: Register<Bit>,
    panel: Panel,
    digest_clocks: Constant<Bits<32>>,
}

impl Console {
    fn new(config: &LcdConfig) -> Self {
        // A core may go into any FPGA, and these memories suit them all.
        let config = &LcdConfig {
            block_ram: true,
            ..config.clone()
        };
        let digest_clocks = Page::slowest_action(config.size) as u32;
        with_defaults!(Console {
            digest: Timer::up_to(digest_clocks),
            page: Ansi::new(config),
            panel: Panel::new(config),
            digest_clocks: constant(digest_clocks),
        })
    }
}

impl Logic for Console {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, full, steady, digest, page, asked, panel);
        dff_setup!(self, clock, queued);
        self.ready.next = !self.full.q.val();
        if self.ready.val() {
            self.queued.d.next = self.data.val();
        }
        self.page.valid.next = self.steady.q.val() && self.digest.done.val();
        self.digest.restart.next = self.page.valid.val() || self.reset.val();
        self.steady.d.next = self.full.q.val() && !self.digest.restart.val();
        self.full.d.next =
            self.steady.d.val() || (self.valid.val() && self.ready.val() && !self.reset.val());
        self.digest.tick.next = true;
        self.digest.length.next = self.digest_clocks.val();

        self.page.reset.next = self.reset.val();
        self.page.fault.next = false;
        self.page.data.next = self.queued.q.val();
        self.page.position.next = self.panel.screen.position.val();
        self.asked.d.next = self.panel.screen.asking.val();
        self.panel.screen.answered.next = self.asked.q.val();
        self.panel.screen.character.next = self.page.character.val();
        self.panel.reset.next = self.reset.val();
        LcdPort::link(&mut self.lcd, &mut self.panel.lcd);
    }
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum PortKind {
    /// Bytes with valid and ready
    #[default]
    Stream,
    /// A Wishbone B4 slave, with a C header
    Wishbone,
    /// An AXI4-Lite slave, with a C header
    AxiLite,
}

#[derive(clap::Args)]
pub(super) struct Own {
    /// How a console takes its bytes [default: stream]
    #[arg(long)]
    port: Option<PortKind>,
}

pub(super) fn build(request: &Request) -> Result<Built, ConfigError> {
    let kind = request.own::<Own>()?.port.unwrap_or_default();
    let top = match kind {
        PortKind::Stream => stream,
        PortKind::Wishbone => wishbone::top,
        PortKind::AxiLite => axi_lite::top,
    };
    Ok(Built {
        has_register: kind != PortKind::Stream,
        ..top(&request.lcd).into()
    })
}

fn stream(config: &LcdConfig) -> Top {
    let ready = "the byte is taken at an edge where valid and ready are high";
    Shell::new(Console::new(config), Port::clock(), |core| &mut core.clock)
        .input(Port::reset("rst"), |core| &mut core.reset)
        .input(Port::new("valid", 1, "data holds a byte"), |core| {
            &mut core.valid
        })
        .output(Port::new("ready", 1, ready), |core| &mut core.ready)
        .input(Port::new("data", 8, "the next byte of text"), |core| {
            &mut core.data
        })
        .display(config, |core| &mut core.lcd)
        .finish()
}

/// Ties a bus's signals to ports of the same names, after `prefix`.
macro_rules! bus_ports {
    ($shell:expr, $prefix:literal, $($direction:ident $name:ident $width:literal $purpose:literal,)*) => {
        $shell$(.$direction(
            Port::new(concat!($prefix, stringify!($name)), $width, $purpose),
            |core| &mut core.$name,
        ))*
    };
}
use bus_ports;
