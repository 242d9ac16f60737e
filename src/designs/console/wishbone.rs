use rust_hdl::prelude::*;

use super::{Console, bus_ports};
use crate::config::LcdConfig;
use crate::hdl::{Port, Register, Shell, Top};
use crate::lcd::LcdPort;

/// A console as a Wishbone B4 slave: classic cycles, 32 bits, with bytes selected.
///
/// Every address is its one register. A write prints the low byte, and waits while the queue is
/// full. A read has bit 0 set if it is.
#[derive(DocumentedBlock, Defaults)]
struct Wishbone {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    cyc_i: Signal<In, Bit>,
    stb_i: Signal<In, Bit>,
    we_i: Signal<In, Bit>,
    adr_i: Signal<In, Bits<32>>,
    sel_i: Signal<In, Bits<4>>,
    dat_i: Signal<In, Bits<32>>,
    dat_o: Signal<Out, Bits<32>>,
    ack_o: Signal<Out, Bit>,
    lcd: LcdPort,
    console: Console,
    served: Register<Bit>,
    waiting: Signal<Local, Bit>,
}

impl Logic for Wishbone {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, console, served);
        self.waiting.next = self.cyc_i.val() && self.stb_i.val() && !self.served.q.val();
        self.console.reset.next = self.reset.val();
        self.console.valid.next =
            self.waiting.val() && self.we_i.val() && self.sel_i.val().get_bit(0);
        self.console.data.next = bit_cast::<8, 32>(self.dat_i.val());
        self.served.d.next = self.waiting.val()
            && (self.console.ready.val() || !self.console.valid.val())
            && !self.reset.val();
        // A master that gives a cycle up must see no acknowledge.
        self.ack_o.next = self.served.q.val() && self.cyc_i.val() && self.stb_i.val();
        self.dat_o.next = bits::<32>(0).replace_bit(0, !self.console.ready.val());
        LcdPort::link(&mut self.lcd, &mut self.console.lcd);
    }
}

pub(super) fn top(config: &LcdConfig) -> Top {
    let core = with_defaults!(Wishbone {
        console: Console::new(config),
    });
    let shell = Shell::new(core, Port::clock(), |core| &mut core.clock)
        .input(Port::reset("rst"), |core| &mut core.reset);
    let shell = bus_ports!(shell, "wb_",
        input cyc_i 1 "a bus cycle is under way",
        input stb_i 1 "this slave is addressed",
        input we_i 1 "1 to write, 0 to read",
        input adr_i 32 "ignored: there is one register",
        input sel_i 4 "a write prints only if bit 0 is set",
        input dat_i 32 "the low byte is printed",
        output dat_o 32 "bit 0: the queue is full",
        output ack_o 1 "done; a write waits for room in the queue",
    );
    shell.display(config, |core| &mut core.lcd).finish()
}
