//! Names for the Arty's pins and wirings, for a top of your own.

pub use rust_hdl_bsp_arty::{
    BUTTONS, CLOCK, JA, JB, JC, JD, LEDS, RESET_N, SHIELD, SWITCHES, UART_RX, UART_TX,
};

use super::Board;

/// A way to connect a display to the Arty.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wiring {
    /// A bare module on Pmod JA: 4 bits, write-only.
    PmodJa,
    /// As [`Wiring::PmodJa`], with R/W on JA9.
    PmodJaRw,
    /// NYCU's Arty I/O shield: 4 bits, with an R/W that must be driven.
    ArtyIo,
    /// As [`Wiring::PmodJa`], with D0-D3 on Pmod JB: 8 bits, write-only.
    PmodJaJb,
    /// Digilent's Pmod CLP on JA and the lower row of JB: 8 bits, with R/W.
    PmodClp,
}

impl Wiring {
    /// The wiring of that name in the Arty's board file.
    pub fn pins(self) -> super::Wiring {
        const NAMES: [&str; 5] = ["pmod-ja", "pmod-ja-rw", "arty-io", "pmod-ja-jb", "pmod-clp"];
        Board::A7_100
            .wiring(NAMES[self as usize])
            .expect("the Arty has each of these")
            .clone()
    }
}
