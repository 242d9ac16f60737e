//! The ways of making a bitstream.

use super::site::{Built, Site};
use super::{gowin, ice40, quartus, vivado, xilinx};
use crate::job::FlowError;

/// One toolchain, for one family of chips.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Flow {
    Xilinx,
    Ice40,
    Gowin,
    Vivado,
    Quartus,
}

impl Flow {
    /// Makes the bitstream, and leaves files only in the work folder. Failed timing is an error.
    pub fn build(self, site: &Site) -> Result<Built, FlowError> {
        match self {
            Self::Xilinx => xilinx::build(site, &xilinx::workarounds::ALL),
            Self::Ice40 => ice40::build(site),
            Self::Gowin => gowin::build(site),
            Self::Vivado => vivado::build(site),
            Self::Quartus => quartus::build(site),
        }
    }
}
