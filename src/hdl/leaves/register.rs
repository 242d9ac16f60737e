use rust_hdl::prelude::*;

use super::{Leaf, encode, hdl_of};
use crate::hdl::bits_for;

/// A D flip-flop of up to 32 bits, with a true initial value. It works with `dff_setup!`.
///
/// Use it in place of rust-hdl's `DFF`, which the bench cannot see and so cannot skip time around.
#[derive(LogicBlock, Defaults)]
pub struct Register<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub d: Signal<In, T>,
    pub q: Signal<Out, T>,
    _initial: T,
    _width: usize,
    _truncate: fn(T, usize) -> T,
    _value: T,
    _synchronizes: bool,
}

impl<T: Synth> Register<T> {
    /// A register that holds `initial` after configuration.
    pub fn new(initial: T) -> Self {
        const { assert!(T::BITS <= 32, "a Register holds at most 32 bits") };
        with_defaults!(Register {
            q: Signal::new_with_default(initial),
            _initial: initial,
            _width: T::BITS,
            _truncate: |value, _| value,
            _value: initial,
        })
    }

    /// One of the two that an asynchronous input passes. The vendors' tools are told so.
    pub(crate) fn synchronizing(initial: T) -> Self {
        Self {
            _synchronizes: true,
            ..Self::new(initial)
        }
    }
}

impl<const N: usize> Register<Bits<N>> {
    /// A register that starts at zero and has only as many flip-flops as `largest` needs.
    pub fn up_to(largest: u64) -> Self {
        let width = bits_for(largest);
        assert!(width <= N, "{largest} does not fit in {N} bits");
        Self {
            _width: width,
            _truncate: |value, width| value & ((1 << width) - 1),
            ..Self::default()
        }
    }

    /// The same flip-flops, holding `initial` after configuration.
    pub(crate) fn starting_at(self, initial: Bits<N>) -> Self {
        Self {
            _width: self._width,
            _truncate: self._truncate,
            ..Self::new(initial)
        }
    }
}

impl<T: Synth> Default for Register<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Synth> Logic for Register<T> {
    fn update(&mut self) {
        if self.clock.pos_edge() {
            self._value = (self._truncate)(self.d.val(), self._width);
        }
        self.q.next = self._value;
    }

    fn connect(&mut self) {
        self.q.connect();
    }

    fn hdl(&self) -> Verilog {
        let (width, first) = (self._width, encode(self._initial));
        hdl_of(
            self,
            Leaf::Register {
                width,
                first,
                synchronizes: self._synchronizes,
            },
        )
    }
}
