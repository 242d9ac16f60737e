use std::time::Duration;

use rust_hdl::prelude::*;

use crate::blocks::{I2cWriter, RingCounter, Tick, Timer, constant};
use crate::config::{Frequency, I2c};
use crate::hd44780::Backpack;
use crate::hdl::{Register, Rom};
use crate::lcd::I2cPort;

/// How often a silent display is asked whether it is still there.
const ROLL_CALL: Duration = Duration::from_millis(4);

/// The byte that is on the wires.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Sending {
    Address,
    /// Every pin high but E. The expander starts with E and R/W high, and E must fall first.
    Park,
    /// The bus's pins.
    Pins,
}

/// Carries the bus's pins to a PCF8574 backpack. Each step of the bus lasts a byte, not a tick:
///
/// ```text
/// START  address  RS  E and high nibble  E low  E and low nibble  E low  STOP
/// ```
///
/// So E falls a byte later than the bus thinks, and rises two bytes later at least: no wait is short.
#[derive(DocumentedBlock, Defaults)]
pub(in crate::lcd) struct I2cLink {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    /// A start-up is due, so the expander may have lost its power.
    pub restart: Signal<In, Bit>,
    /// These five are the bus's.
    pub word_waiting: Signal<In, Bit>,
    pub idle: Signal<In, Bit>,
    pub rs: Signal<In, Bit>,
    pub e: Signal<In, Bit>,
    pub nibble: Signal<In, Bits<4>>,
    /// The bus's tick.
    pub step: Signal<Out, Bit>,
    /// The backpack does not answer. It is being looked for, and then needs a start-up.
    pub lost: Signal<Out, Bit>,
    pub i2c: I2cPort,
    writer: I2cWriter,
    sending: Register<Sending>,
    parked: Register<Bit>,
    missing: Register<Bit>,
    /// The addresses to try, each with its write bit. A failure moves on to the next.
    candidate: RingCounter,
    addresses: Rom<Bits<8>>,
    /// The expander's byte for E, RS and the nibble, from the top bit. It is only wires.
    pin_map: Rom<Bits<8>>,
    silence: Timer,
    parks: Signal<Local, Bit>,
    park_byte: Constant<Bits<8>>,
    roll_call_ticks: Constant<Bits<32>>,
}

impl I2cLink {
    /// The most ticks for a word: an address, and a byte for each of the bus's five steps.
    pub const WORD_TICKS: u32 = I2cWriter::ticks_for(6);

    pub fn new(clock: Frequency, i2c: I2c) -> Self {
        let addresses = Self::candidates(i2c);
        let pins = |at: u8| {
            i2c.backpack
                .writing(at & 0x20 != 0, at & 0x10 != 0, at & 0xf)
        };
        with_defaults!(I2cLink {
            candidate: RingCounter::new(addresses.len()),
            addresses: Rom::new(addresses.iter().map(|address| (address << 1).to_bits())),
            pin_map: Rom::new((0..0x40).map(|at| pins(at).to_bits())),
            silence: Timer::up_to(Self::roll_call_ticks(clock)),
            park_byte: constant(i2c.backpack.parked()),
            roll_call_ticks: constant(Self::roll_call_ticks(clock)),
        })
    }

    /// The most ticks that finding the backpack and parking its pins add to a start-up.
    pub fn finding_ticks(clock: Frequency, i2c: I2c) -> u32 {
        let tries = Self::candidates(i2c).len() as u32 + 1;
        Self::roll_call_ticks(clock) + tries * I2cWriter::ticks_for(1)
    }

    fn candidates(i2c: I2c) -> Vec<u8> {
        (i2c.address).map_or_else(|| Backpack::addresses().collect(), |given| vec![given])
    }

    fn roll_call_ticks(clock: Frequency) -> u32 {
        Timer::cheapest_length(Tick::count(clock, ROLL_CALL))
    }
}

impl Logic for I2cLink {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, writer, candidate, silence);
        dff_setup!(self, clock, sending, parked, missing);
        self.writer.tick.next = self.tick.val();
        self.writer.sda_in.next = self.i2c.sda_in.val();
        self.i2c.scl.next = self.writer.scl.val();
        self.i2c.sda.next = self.writer.sda.val();

        self.silence.tick.next = self.tick.val();
        self.silence.restart.next = self.writer.acknowledged.val();
        self.silence.length.next = self.roll_call_ticks.val();
        self.writer.start.next =
            self.word_waiting.val() || self.missing.q.val() || self.silence.done.val();
        self.writer.more.next = self.word_waiting.val() || !self.idle.val();

        self.addresses.address.next = self.candidate.count.val();
        self.pin_map.address.next = bit_cast::<16, 4>(self.nibble.val())
            .replace_bit(4, self.rs.val())
            .replace_bit(5, self.e.val());
        match self.sending.q.val() {
            Sending::Address => self.writer.data.next = self.addresses.data.val(),
            Sending::Park => self.writer.data.next = self.park_byte.val(),
            Sending::Pins => self.writer.data.next = self.pin_map.data.val(),
        }

        self.parks.next = self.idle.val() && !self.parked.q.val();
        if self.writer.failed.val() || (self.writer.acknowledged.val() && !self.writer.more.val()) {
            self.sending.d.next = Sending::Address;
        } else if self.writer.acknowledged.val() && self.parks.val() {
            self.sending.d.next = Sending::Park;
        } else if self.writer.acknowledged.val() {
            self.sending.d.next = Sending::Pins;
        }
        self.parked.d.next =
            !self.restart.val() && (self.parked.q.val() || self.sending.q.val() == Sending::Park);

        self.candidate.clear.next = false;
        self.candidate.advance.next = self.writer.failed.val();
        self.missing.d.next =
            self.writer.failed.val() || (self.missing.q.val() && !self.writer.acknowledged.val());
        self.lost.next = self.missing.q.val();
        // With nobody listening, the bus runs to the end of its word by itself.
        self.step.next = (self.writer.acknowledged.val() && !self.parks.val())
            || (self.missing.q.val() && self.tick.val());
    }
}
