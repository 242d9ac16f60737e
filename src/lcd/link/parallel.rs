use rust_hdl::prelude::*;

use crate::blocks::Tick;
use crate::hd44780::{BusWidth, timing};
use crate::hdl::Register;
use crate::lcd::WordSink;

// Every step on the bus lasts one tick, so these two cover all of its rules.
const _: () = assert!(Tick::SHORTEST.as_nanos() >= timing::ENABLE_HIGH.as_nanos());
const _: () = assert!(2 * Tick::SHORTEST.as_nanos() >= timing::ENABLE_CYCLE.as_nanos());

/// What the bus is told beside its words, and what it reports.
#[derive(LogicInterface, Default)]
pub struct BusControl {
    /// Send only the word's high nibble, as a chip still in 8-bit mode expects.
    pub one_pulse: Signal<In, Bit>,
    /// Read the busy flag. It goes before a word that is waiting.
    pub read: Signal<In, Bit>,
    /// No transfer is under way.
    pub idle: Signal<Out, Bit>,
    /// E is high for a write.
    pub writing: Signal<Out, Bit>,
    /// `flag` is the busy flag in this clock.
    pub flag_valid: Signal<Out, Bit>,
    pub flag: Signal<Out, Bit>,
}

/// One chip's pins, as [`LcdPort`](crate::lcd::LcdPort) describes them.
#[derive(LogicInterface, Default)]
pub struct BusPins {
    pub rs: Signal<Out, Bit>,
    pub rw: Signal<Out, Bit>,
    pub e: Signal<Out, Bit>,
    pub d: Signal<Out, Bits<8>>,
    pub d_in: Signal<In, Bits<8>>,
}

/// Puts one word on the pins, a step to a tick:
///
/// ```text
/// tick    0     1     2     3     4
/// RS    ==X==============================
/// E     ________/‾‾‾‾‾\_____/‾‾‾‾‾\______
/// D     ========X== high ===X=== low ====
/// ready __________________________|______
/// ```
///
/// The chip takes data as E falls, so data changes as E rises, a whole tick from either fall.
/// It has no reset: a transfer that has begun always ends. It leaves the chip's execution times
/// to its sender, and stores no word, which is why `ready` comes last.
#[derive(DocumentedBlock, Defaults)]
pub struct Bus {
    pub clock: Signal<In, Clock>,
    pub tick: Signal<In, Bit>,
    pub words: WordSink,
    pub control: BusControl,
    pub pins: BusPins,
    rs: Register<Bit>,
    rw: Register<Bit>,
    e: Register<Bit>,
    data: Register<Bits<8>>,
    /// E rises at the next tick.
    armed: Register<Bit>,
    second_nibble: Register<Bit>,
    begins: Signal<Local, Bit>,
    last_pulse: Signal<Local, Bit>,
    eight_wires: Constant<Bit>,
}

impl Bus {
    /// The ticks from the start of a transfer to the rise of E.
    pub(in crate::lcd) const LEAD_TICKS: u32 = 1;
    /// The most ticks from the first rise of E to its last fall.
    pub(in crate::lcd) const PULSE_TICKS: u32 = 3;

    pub fn new(width: BusWidth) -> Self {
        with_defaults!(Bus {
            data: Register::up_to((1 << width.bits()) - 1),
            eight_wires: Constant::new(width == BusWidth::Eight),
        })
    }
}

impl Logic for Bus {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, rs, rw, e, data, armed, second_nibble);
        self.control.idle.next = !self.e.q.val() && !self.armed.q.val();
        self.last_pulse.next =
            self.eight_wires.val() || self.control.one_pulse.val() || self.second_nibble.q.val();

        self.begins.next =
            self.control.idle.val() && (self.control.read.val() || self.words.valid.val());
        if self.tick.val() {
            self.armed.d.next = self.begins.val() || (self.e.q.val() && !self.last_pulse.val());
            self.e.d.next = self.armed.q.val();
            self.second_nibble.d.next = (self.e.q.val() && !self.last_pulse.val())
                || (self.armed.q.val() && self.second_nibble.q.val());
            // As gates, not as an `if`: an enable of its own would cost RS a second LUT.
            self.rs.d.next = (self.begins.val() && self.words.rs.val() && !self.control.read.val())
                || (!self.begins.val() && self.rs.q.val());
            if self.begins.val() {
                self.rw.d.next = self.control.read.val();
            }
            if self.armed.q.val() {
                if self.eight_wires.val() || self.second_nibble.q.val() {
                    self.data.d.next = self.words.data.val();
                } else {
                    self.data.d.next = self.words.data.val() >> 4;
                }
            }
        }

        self.control.writing.next = self.e.q.val() && !self.rw.q.val();
        self.words.ready.next =
            self.tick.val() && self.control.writing.val() && self.last_pulse.val();
        self.control.flag_valid.next =
            self.tick.val() && self.e.q.val() && self.rw.q.val() && !self.second_nibble.q.val();
        if self.eight_wires.val() {
            self.control.flag.next = self.pins.d_in.val().get_bit(7);
        } else {
            self.control.flag.next = self.pins.d_in.val().get_bit(3);
        }

        self.pins.rs.next = self.rs.q.val();
        self.pins.rw.next = self.rw.q.val();
        self.pins.e.next = self.e.q.val();
        self.pins.d.next = self.data.q.val();
    }
}
