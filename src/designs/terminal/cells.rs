use rust_hdl::prelude::*;

use crate::blocks::{Optional, optional};
use crate::config::LcdConfig;
use crate::hdl::{Ram, Register, Rom};

/// The page's memory: written by row and column, and read by cell number.
///
/// Its rows form a ring, so scrolling moves no text: the top row becomes the bottom one.
#[derive(DocumentedBlock, Defaults)]
pub(super) struct Cells {
    pub clock: Signal<In, Clock>,
    pub scroll: Signal<In, Bit>,
    /// It takes effect a clock late, which keeps the writer's logic off the memory's paths.
    pub write: Signal<In, Bit>,
    pub row: Signal<In, Bits<16>>,
    pub column: Signal<In, Bits<16>>,
    pub code: Signal<In, Bits<8>>,
    pub position: Signal<In, Bits<16>>,
    /// From a block RAM, it comes a clock after `position`.
    pub character: Signal<Out, Bits<8>>,
    memory: Ram<Bits<8>>,
    fetched: Optional<Register<Bits<8>>>,
    /// The row of the memory that is at the top of the display.
    top: Register<Bits<16>>,
    writing: Register<Bit>,
    address: Register<Bits<16>>,
    data: Register<Bits<8>>,
    row_of: Rom<Bits<16>>,
    column_of: Rom<Bits<16>>,
    /// The address at which a row starts. A `Rom` ignores the carry, which closes the ring.
    start_to_write: Rom<Bits<16>>,
    start_to_read: Rom<Bits<16>>,
}

impl Cells {
    pub fn new(config: &LcdConfig) -> Self {
        let size = config.size;
        assert!(size.rows().is_power_of_two());
        let stride = size.columns().next_power_of_two();
        let depth = size.rows() * stride;
        let starts = || Rom::new((0..depth).step_by(stride).map(ToBits::to_bits));
        with_defaults!(Cells {
            memory: Ram::new(depth as u16, b' '.to_bits()),
            fetched: optional(config.block_ram, Register::default),
            top: Register::up_to(size.rows() as u64 - 1),
            address: Register::up_to(depth as u64 - 1),
            row_of: Rom::new(size.places().map(|(row, _)| row.to_bits())),
            column_of: Rom::new(size.places().map(|(_, column)| column.to_bits())),
            start_to_write: starts(),
            start_to_read: starts(),
        })
    }
}

impl Logic for Cells {
    #[with_options]
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, memory, writing, address, data);
        dff_setup!(self, clock, top);
        if self.scroll.val() {
            self.top.d.next = self.top.q.val() + 1;
        }

        self.start_to_write.address.next = self.row.val() + self.top.q.val();
        self.writing.d.next = self.write.val();
        self.address.d.next = self.start_to_write.data.val() | self.column.val();
        self.data.d.next = self.code.val();
        self.memory.write.next = self.writing.q.val();
        self.memory.write_address.next = self.address.q.val();
        self.memory.write_data.next = self.data.q.val();

        self.row_of.address.next = self.position.val();
        self.column_of.address.next = self.position.val();
        self.start_to_read.address.next = self.row_of.data.val() + self.top.q.val();
        self.memory.read_address.next = self.start_to_read.data.val() | self.column_of.data.val();
        self.character.next = self.memory.read_data.val();
        if let Some(fetched) = &mut self.fetched {
            fetched.clock.next = self.clock.val();
            fetched.d.next = self.memory.read_data.val();
            self.character.next = fetched.q.val();
        }
    }
}
