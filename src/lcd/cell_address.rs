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
        Self::with_glyph_rows(size, 0)
    }

    /// The positions after the glass's are so many rows of CGRAM.
    pub fn with_glyph_rows(size: Size, glyph_rows: usize) -> Self {
        let entry = |starts_run: bool, instruction: Word| {
            bits(u64::from(starts_run) << 8 | u64::from(instruction.byte))
        };
        let cell = |cell| {
            entry(
                size.starts_a_run(cell),
                Word::set_ddram_address(size.address(cell)),
            )
        };
        let glyph_row = |row| entry(row == 0, Word::set_cgram_address(row as u8));
        let cells = (0..size.cells()).map(cell);
        Self {
            position: Signal::default(),
            instruction: Signal::default(),
            starts_run: Signal::default(),
            rom: Rom::new(cells.chain((0..glyph_rows).map(glyph_row))),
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
