use rust_hdl::prelude::*;

use super::state::{Shared, hand_over};
use super::{Narrowed, encode, leaf};
use crate::hdl::bits_for;

/// A memory that is written on the clock and read without it, as LUT RAM is.
///
/// Its depth is rounded up to a power of two, and it ignores the address bits above that.
#[derive(LogicBlock)]
pub struct Ram<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub write: Signal<In, Bit>,
    pub write_address: Signal<In, Bits<16>>,
    pub write_data: Signal<In, T>,
    pub read_address: Signal<In, Bits<16>>,
    pub read_data: Signal<Out, T>,
    _initial: T,
    _words: Vec<T>,
    _changes: Shared,
}

impl<T: Synth> Ram<T> {
    /// At least `depth` words, all `initial` after configuration.
    pub fn new(depth: u16, initial: T) -> Self {
        const { assert!(T::BITS <= 32, "a Ram's words are at most 32 bits") };
        Self {
            clock: Signal::default(),
            write: Signal::default(),
            write_address: Signal::default(),
            write_data: Signal::default(),
            read_address: Signal::default(),
            read_data: Signal::default(),
            _initial: initial,
            _words: vec![initial; usize::from(depth).next_power_of_two().max(2)],
            _changes: Shared::default(),
        }
    }
}

impl<T: Synth> Logic for Ram<T> {
    fn update(&mut self) {
        let mask = self._words.len() - 1;
        if self.clock.pos_edge() && self.write.val() {
            let word = &mut self._words[self.write_address.val().index() & mask];
            if *word != self.write_data.val() {
                *word = self.write_data.val();
                self._changes.add(1);
            }
        }
        self.read_data.next = self._words[self.read_address.val().index() & mask];
    }

    fn connect(&mut self) {
        self.read_data.connect();
        hand_over(|state| state.registers.push(self._changes.clone()));
    }

    fn hdl(&self) -> Verilog {
        let (width, depth) = (T::BITS, self._words.len());
        let [write, read] = ["write_address", "read_address"]
            .map(|name| Narrowed::new(name, 16, bits_for(depth as u64 - 1)));
        let body = format!(
            "\
reg [{}:0] words [0:{}];
integer index;
initial for (index = 0; index < {depth}; index = index + 1) words[index] = {width}'h{:x};
always @(posedge clock) if (write) words[{}] <= write_data;
assign read_data = words[{}];
{}{}",
            width - 1,
            depth - 1,
            encode(self._initial),
            write.low_bits(),
            read.low_bits(),
            write.ignore_rest(),
            read.ignore_rest(),
        );
        leaf(&format!("ram{depth}x{width}"), &body)
    }
}
