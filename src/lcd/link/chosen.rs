use rust_hdl::prelude::*;

use super::i2c::I2cLink;
use super::parallel::{Bus, BusControl};
use super::two_enables::TwoEnables;
use crate::blocks::{Optional, optional};
use crate::config::LcdConfig;
use crate::lcd::{I2cPort, LcdPort, WordSink};

/// The way from the controller to the display's pins.
#[derive(DocumentedBlock, Defaults)]
pub(in crate::lcd) struct Link {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub words: WordSink,
    pub control: BusControl,
    /// A start-up is due.
    pub restart: Signal<In, Bit>,
    /// The display has stopped answering, and will need a start-up.
    pub lost: Signal<Out, Bit>,
    pub lcd: LcdPort,
    bus: Bus,
    two_enables: Optional<TwoEnables>,
    backpack: Optional<I2cLink>,
}

impl Link {
    pub fn new(config: &LcdConfig) -> Self {
        with_defaults!(Link {
            bus: Bus::new(config.bus),
            two_enables: optional(config.size.has_two_chips(), TwoEnables::default),
            backpack: config.i2c.map(|i2c| I2cLink::new(config.clock, i2c)).into(),
        })
    }
}

impl Logic for Link {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, bus);
        WordSink::link(&mut self.words, &mut self.bus.words);
        BusControl::link(&mut self.control, &mut self.bus.control);
        self.bus.tick.next = self.tick.val();
        self.bus.pins.d_in.next = self.lcd.d_in.val();
        self.lcd.rs.next = self.bus.pins.rs.val();
        self.lcd.rw.next = self.bus.pins.rw.val();
        self.lcd.e.next = self.bus.pins.e.val();
        self.lcd.d.next = self.bus.pins.d.val();

        self.lcd.e2.next = false;
        if let Some(enables) = &mut self.two_enables {
            enables.clock.next = self.clock.val();
            enables.tick.next = self.tick.val();
            enables.rs.next = self.words.rs.val();
            enables.data.next = self.words.data.val();
            enables.sent.next = self.bus.words.ready.val();
            enables.armed.next = !self.bus.control.idle.val() && !self.bus.pins.e.val();
            self.lcd.e.next = enables.upper_e.val();
            self.lcd.e2.next = enables.lower_e.val();
        }

        self.lost.next = false;
        self.lcd.i2c.scl.next = true;
        self.lcd.i2c.sda.next = true;
        if let Some(backpack) = &mut self.backpack {
            backpack.clock.next = self.clock.val();
            backpack.tick.next = self.tick.val();
            backpack.restart.next = self.restart.val();
            backpack.word_waiting.next = self.words.valid.val();
            backpack.idle.next = self.bus.control.idle.val();
            backpack.rs.next = self.bus.pins.rs.val();
            backpack.e.next = self.bus.pins.e.val();
            backpack.nibble.next = bit_cast::<4, 8>(self.bus.pins.d.val());
            self.bus.tick.next = backpack.step.val();
            self.lost.next = backpack.lost.val();
            I2cPort::link(&mut self.lcd.i2c, &mut backpack.i2c);
        }
    }
}
