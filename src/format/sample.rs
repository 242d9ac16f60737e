use rust_hdl::prelude::*;

use crate::blocks::{Optional, constant, optional};
use crate::hdl::Register;

/// The one sample that all of a field's cells come from: a shift register of up to 64 bits.
#[derive(DocumentedBlock, Defaults)]
pub(super) struct Sample {
    pub clock: Signal<In, Clock>,
    pub load: Signal<In, Bit>,
    pub new_low: Signal<In, Bits<32>>,
    pub new_high: Signal<In, Bits<32>>,
    /// Move up by one bit, with `shift_in` at the bottom.
    pub shift: Signal<In, Bit>,
    pub shift_in: Signal<In, Bit>,
    pub low: Signal<Out, Bits<32>>,
    pub high: Signal<Out, Bits<32>>,
    pub top_bit: Signal<Out, Bit>,
    low_bits: Register<Bits<32>>,
    high_bits: Optional<Register<Bits<32>>>,
    /// The top bit's place in its half.
    top_place: Constant<Bits<5>>,
}

impl Sample {
    pub fn new(width: usize) -> Self {
        let largest = u64::MAX >> (64 - width);
        with_defaults!(Sample {
            low_bits: Register::up_to(largest.min(u32::MAX.into())),
            high_bits: optional(width > 32, || Register::up_to(largest >> 32)),
            top_place: constant((width - 1) % 32),
        })
    }
}

impl Logic for Sample {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, low_bits);
        if self.load.val() {
            self.low_bits.d.next = self.new_low.val();
        } else if self.shift.val() {
            self.low_bits.d.next = (self.low_bits.q.val() << 1).replace_bit(0, self.shift_in.val());
        }
        self.low.next = self.low_bits.q.val();
        self.high.next = 0.into();
        self.top_bit.next = self.low_bits.q.val().get_bit(self.top_place.val().index());

        if let Some(high_bits) = &mut self.high_bits {
            high_bits.clock.next = self.clock.val();
            if self.load.val() {
                high_bits.d.next = self.new_high.val();
            } else if self.shift.val() {
                high_bits.d.next =
                    (high_bits.q.val() << 1).replace_bit(0, self.low_bits.q.val().get_bit(31));
            } else {
                high_bits.d.next = high_bits.q.val();
            }
            self.high.next = high_bits.q.val();
            self.top_bit.next = high_bits.q.val().get_bit(self.top_place.val().index());
        }
    }
}
