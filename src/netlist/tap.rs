//! Looking at a design's inner nets, which changes nothing in it.

use super::circuit::WORD;
use super::json::Net;

/// Nets that get ports of their own on the circuit, a word each. To set the first to 1 mutes them
/// all, so that they cost nothing.
#[derive(Clone)]
pub struct Tap {
    pub(crate) nets: Vec<Net>,
    /// A clock, and whether its edge is the rising one. With one, the tap takes the other nets at
    /// each edge that finds the first net high, and its own first bit flips.
    pub(crate) edge: Option<(Net, bool)>,
    /// Whether a run stops when it changes.
    pub is_timed: bool,
}

impl Tap {
    pub(crate) fn of(nets: Vec<Net>) -> Self {
        Self {
            nets,
            edge: None,
            is_timed: true,
        }
    }

    pub fn ports(&self) -> usize {
        self.nets.len().div_ceil(WORD)
    }
}

/// A `$display`.
#[derive(Clone)]
pub struct Print {
    /// When it runs, and then the bits of each value.
    pub tap: Tap,
    /// Whether it is in an `initial` block.
    pub is_once: bool,
    pub pieces: Vec<Piece>,
}

#[derive(Clone)]
pub enum Piece {
    Text(String),
    /// With the size of its field, if that is given.
    Time(Option<usize>),
    Value {
        width: usize,
        is_signed: bool,
        /// The letter after the `%`.
        form: char,
        columns: Option<usize>,
        is_padded_with_zeros: bool,
    },
}
