//! The blocks that are described as data, and not by `#[hdl_gen]`. All of a design's state lives in them.

mod byte_select;
mod counter;
mod field_register;
mod field_select;
mod ram;
mod register;
mod rom;
mod span;

pub(crate) use byte_select::ByteSelect;
pub use counter::Counter;
pub(crate) use field_register::FieldRegister;
pub(crate) use field_select::FieldSelect;
pub use ram::Ram;
pub use register::Register;
pub use rom::Rom;
pub(crate) use span::Span;

use rust_hdl::prelude::{Block, Synth, Verilog, Wrapper};

use super::description::{Leaf, leave_leaf};
pub(crate) use super::description::{RealTime, Tap};
use super::hierarchy::Instance;
use super::printer;

/// What `block` is: as data for lcdgen, or as Verilog for rust-hdl's own emitter.
fn hdl_of(block: &dyn Block, leaf: Leaf) -> Verilog {
    match leave_leaf(leaf) {
        true => Verilog::Empty,
        false => Verilog::Wrapper(Wrapper {
            code: printer::leaf_body(&Instance::of(block)),
            cores: String::new(),
        }),
    }
}

/// The bits of a value that is at most 32 wide.
fn encode<T: Synth>(value: T) -> u64 {
    value.verilog().as_usize() as u64
}
