use rust_hdl::prelude::*;

use crate::hd44780::{Size, Word};
use crate::hdl::Rom;

/// Where a cell of the glass is in the chip's memory. On a 16x2 this is little but wires.
#[derive(LogicBlock)]
pub(super) struct CellAddress {
    pub position: Signal<In, Bits<16>>,
    /// The instruction that points the chip at this cell.
    pub instruction: Signal<Out, Bits<8>>,
    /// Writing the cell before does not bring the chip here.
    pub starts_run: Signal<Out, Bit>,
    rom: Rom<Bits<9>>,
}

impl CellAddress {
    pub fn new(size: Size) -> Self {
        let entry = |cell| {
            let instruction = Word::set_ddram_address(size.address(cell));
            bits(u64::from(size.starts_a_run(cell)) << 8 | u64::from(instruction.byte))
        };
        Self {
            position: Signal::default(),
            instruction: Signal::default(),
            starts_run: Signal::default(),
            rom: Rom::new((0..size.cells()).map(entry)),
        }
    }
}

impl Logic for CellAddress {
    #[hdl_gen]
    fn update(&mut self) {
        self.rom.address.next = self.position.val();
        self.instruction.next = bit_cast::<8, 9>(self.rom.data.val());
        self.starts_run.next = self.rom.data.val().get_bit(8);
    }
}
