//! The virtual board: it runs a design against the virtual LCD, with timed inputs.

mod board;
mod device;
mod film;
pub mod instruments;
mod lcd_link;
mod leaper;
pub(crate) mod scenario;
mod simulator;
mod supply;
mod transmitter;

pub use board::Bench;
pub(crate) use film::is_blank;
#[doc(hidden)]
pub use {
    board::Change, board::Strand, device::Device, lcd_link::display_for, leaper::Leaper,
    simulator::Simulator, transmitter::Transmitter,
};

/// Why a run could not be set up, or could not go on.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum BenchError {
    #[error("{name} is not an input of this design, which has {inputs}")]
    NoSuchInput { name: String, inputs: String },
    #[error("{value} does not fit in {name}, which has {width} bit(s)")]
    DoesNotFit {
        name: String,
        value: String,
        width: usize,
    },
    #[error("the design has no `{0}` output for the display")]
    NoLcdPort(&'static str),
    #[error(
        "the design's logic never settles: a signal depends on itself with no register between"
    )]
    LogicLoop,
    /// The same, at this place in a user's source.
    #[error(transparent)]
    LogicLoopAt(crate::config::ConfigError),
    #[error("the design's model stopped: {0}")]
    Halted(String),
}
