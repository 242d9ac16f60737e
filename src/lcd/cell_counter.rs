use rust_hdl::prelude::*;

use crate::hd44780::{Size, Word};
use crate::hdl::{Register, Rom};

/// Steps through the cells of the glass, round and round, and knows each one's address.
#[derive(LogicBlock)]
pub(super) struct CellCounter {
    pub clock: Signal<In, Clock>,
    pub clear: Signal<In, Bit>,
    pub advance: Signal<In, Bit>,
    pub position: Signal<Out, Bits<16>>,
    /// The position after this one. It means nothing at the last.
    pub following: Signal<Out, Bits<16>>,
    pub is_last: Signal<Out, Bit>,
    /// The instruction that points the chip at this cell.
    pub set_address: Signal<Out, Bits<8>>,
    /// Writing the cell before does not bring the chip here.
    pub starts_run: Signal<Out, Bit>,
    count: Register<Bits<16>>,
    /// From the top bit: `is_last`, `starts_run`, `set_address`. On a 16x2 it is little but wires.
    rom: Rom<Bits<10>>,
    wraps_by_itself: Constant<Bit>,
}

impl CellCounter {
    pub fn new(size: Size) -> Self {
        let last = size.cells() - 1;
        let entry = |cell| {
            let flags = u64::from(cell == last) << 9 | u64::from(size.starts_a_run(cell)) << 8;
            bits(flags | Word::set_ddram_address(size.address(cell)).packed())
        };
        Self {
            clock: Signal::default(),
            clear: Signal::default(),
            advance: Signal::default(),
            position: Signal::default(),
            following: Signal::default(),
            is_last: Signal::default(),
            set_address: Signal::default(),
            starts_run: Signal::default(),
            count: Register::up_to(last as u64),
            rom: Rom::new((0..size.cells()).map(entry)),
            wraps_by_itself: Constant::new(size.cells().is_power_of_two()),
        }
    }
}

impl Logic for CellCounter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, count);
        self.rom.address.next = self.count.q.val();
        self.position.next = self.count.q.val();
        self.following.next = self.count.q.val() + 1;
        self.is_last.next = self.rom.data.val().get_bit(9);
        self.starts_run.next = self.rom.data.val().get_bit(8);
        self.set_address.next = bit_cast::<8, 10>(self.rom.data.val());
        if self.clear.val()
            || (self.advance.val() && self.is_last.val() && !self.wraps_by_itself.val())
        {
            self.count.d.next = 0.into();
        } else if self.advance.val() {
            self.count.d.next = self.following.val();
        }
    }
}
