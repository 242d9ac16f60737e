use rust_hdl::prelude::*;

use super::{Console, bus_ports};
use crate::config::LcdConfig;
use crate::hdl::{Port, Register, Shell, Top};
use crate::lcd::LcdPort;

/// A console as an AXI4-Lite slave of 32 bits. No output depends on an input in the same clock.
///
/// Every address is its one register. A write prints the low byte, and waits while the queue is
/// full. A read has bit 0 set if it is.
#[derive(DocumentedBlock, Defaults)]
struct AxiLite {
    clock: Signal<In, Clock>,
    reset: Signal<In, Bit>,
    awaddr: Signal<In, Bits<32>>,
    awvalid: Signal<In, Bit>,
    awready: Signal<Out, Bit>,
    wdata: Signal<In, Bits<32>>,
    wstrb: Signal<In, Bits<4>>,
    wvalid: Signal<In, Bit>,
    wready: Signal<Out, Bit>,
    bresp: Signal<Out, Bits<2>>,
    bvalid: Signal<Out, Bit>,
    bready: Signal<In, Bit>,
    araddr: Signal<In, Bits<32>>,
    arvalid: Signal<In, Bit>,
    arready: Signal<Out, Bit>,
    rdata: Signal<Out, Bits<32>>,
    rresp: Signal<Out, Bits<2>>,
    rvalid: Signal<Out, Bit>,
    rready: Signal<In, Bit>,
    lcd: LcdPort,
    console: Console,
    /// A write's address and data are taken together, a clock after there is room for them.
    taking: Register<Bit>,
    write_done: Register<Bit>,
    read_done: Register<Bit>,
    was_full: Register<Bit>,
}

impl Logic for AxiLite {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, console, taking, write_done, read_done);
        dff_setup!(self, clock, was_full);
        self.taking.d.next = self.awvalid.val()
            && self.wvalid.val()
            && self.console.ready.val()
            && !self.taking.q.val()
            && !self.write_done.q.val();
        self.write_done.d.next =
            self.taking.q.val() || (self.write_done.q.val() && !self.bready.val());
        if self.read_done.q.val() {
            self.read_done.d.next = !self.rready.val();
        } else {
            self.read_done.d.next = self.arvalid.val();
            self.was_full.d.next = !self.console.ready.val();
        }
        if self.reset.val() {
            self.taking.d.next = false;
            self.write_done.d.next = false;
            self.read_done.d.next = false;
        }

        self.awready.next = self.taking.q.val();
        self.wready.next = self.taking.q.val();
        self.bvalid.next = self.write_done.q.val();
        self.arready.next = !self.read_done.q.val();
        self.rvalid.next = self.read_done.q.val();
        self.rdata.next = bits::<32>(0).replace_bit(0, self.was_full.q.val());
        self.bresp.next = 0.into();
        self.rresp.next = 0.into();

        self.console.reset.next = self.reset.val();
        self.console.valid.next = self.taking.q.val() && self.wstrb.val().get_bit(0);
        self.console.data.next = bit_cast::<8, 32>(self.wdata.val());
        LcdPort::link(&mut self.lcd, &mut self.console.lcd);
    }
}

pub(super) fn top(config: &LcdConfig) -> Top {
    let core = with_defaults!(AxiLite {
        console: Console::new(config),
    });
    let shell = Shell::new(core, Port::clock(), |core| &mut core.clock)
        .input(Port::reset("rst"), |core| &mut core.reset);
    let shell = bus_ports!(shell, "s_axi_",
        input awaddr 32 "ignored: there is one register",
        input awvalid 1 "a write's address is there",
        output awready 1 "it is taken",
        input wdata 32 "the low byte is printed",
        input wstrb 4 "a write prints only if bit 0 is set",
        input wvalid 1 "a write's data is there",
        output wready 1 "it is taken, once the queue has room",
        output bresp 2 "always OKAY",
        output bvalid 1 "the write is done",
        input bready 1 "the master has seen that",
        input araddr 32 "ignored: there is one register",
        input arvalid 1 "a read's address is there",
        output arready 1 "it is taken",
        output rdata 32 "bit 0: the queue is full",
        output rresp 2 "always OKAY",
        output rvalid 1 "the read is done",
        input rready 1 "the master has seen that",
    );
    shell.display(config, |core| &mut core.lcd).finish()
}
