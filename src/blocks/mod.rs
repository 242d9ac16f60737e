//! General rust-hdl blocks, which know nothing of displays.

mod debouncer;
mod i2c_writer;
mod metronome;
mod optional;
mod ring_counter;
mod synchronizer;
mod tick;
mod timer;
mod uart_receiver;

pub use debouncer::Debouncer;
pub(crate) use i2c_writer::I2cWriter;
pub use metronome::Metronome;
pub(crate) use optional::{Optional, optional};
pub(crate) use ring_counter::RingCounter;
pub use synchronizer::Synchronizer;
pub use tick::Tick;
pub(crate) use timer::Timer;
pub use uart_receiver::UartReceiver;

use rust_hdl::prelude::{Bits, Constant, bits};

/// A number that is known when the block is made.
pub(crate) fn constant<const N: usize>(value: impl TryInto<u64>) -> Constant<Bits<N>> {
    Constant::new(bits(value.try_into().unwrap_or(u64::MAX)))
}
