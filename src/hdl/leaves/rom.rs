use rust_hdl::prelude::*;

use super::{Leaf, encode, hdl_of};
use crate::hd44780::Word;
use crate::hdl::description::Table;

/// A table of up to 65,536 words, each at most 32 bits wide, read without a clock.
///
/// It is padded to a power of two with its last word, and ignores the address bits above that.
#[derive(LogicBlock, Defaults)]
pub struct Rom<T: Synth> {
    pub address: Signal<In, Bits<16>>,
    pub data: Signal<Out, T>,
    _words: Vec<T>,
    _listing: Vec<(usize, Word)>,
    _remark: Option<&'static str>,
}

impl<T: Synth> Rom<T> {
    pub fn new(words: impl IntoIterator<Item = T>) -> Self {
        const { assert!(T::BITS <= 32, "a Rom's words are at most 32 bits") };
        let mut words: Vec<T> = words.into_iter().collect();
        assert!(words.len() <= 1 << 16, "a Rom holds at most 65,536 words");
        let depth = words.len().next_power_of_two().max(2);
        words.resize(depth, words.last().copied().unwrap_or_default());
        with_defaults!(Rom { _words: words })
    }

    /// Says which addresses hold a word for the display in their low byte, in the order in which
    /// they are read. The Verilog lists them so, with text as text.
    pub(crate) fn listing(self, words: impl IntoIterator<Item = (usize, Word)>) -> Self {
        Self {
            _listing: words.into_iter().collect(),
            ..self
        }
    }

    /// With a comment above its table in the Verilog.
    pub(crate) fn explained(self, remark: Option<&'static str>) -> Self {
        Self {
            _remark: remark,
            ..self
        }
    }
}

impl Rom<Bits<8>> {
    /// A table of character codes.
    pub(crate) fn of_text(codes: impl IntoIterator<Item = u8>) -> Self {
        let codes = Vec::from_iter(codes);
        Self::new(codes.iter().map(|code| code.to_bits()))
            .listing(codes.into_iter().map(Word::data).enumerate())
    }
}

impl<T: Synth> Logic for Rom<T> {
    fn update(&mut self) {
        self.data.next = self._words[self.address.val().index() & (self._words.len() - 1)];
    }

    fn connect(&mut self) {
        self.data.connect();
    }

    fn hdl(&self) -> Verilog {
        let states = match T::descriptor().kind {
            TypeKind::Enum(states) => states,
            _ => Vec::new(),
        };
        let table = Table {
            words: self._words.iter().map(|&word| encode(word)).collect(),
            listing: self._listing.clone(),
            states,
            remark: self._remark,
        };
        hdl_of(self, Leaf::Rom(table.into()))
    }
}
