//! The pins of the Digilent Arty A7, as data and as rust-hdl signals.
//!
//! ```
//! use rust_hdl_bsp_arty::{LEDS, Pin};
//!
//! assert_eq!(LEDS[0].package_pin(), "H5");
//! assert_eq!("ja1".parse::<Pin>()?.package_pin(), "G13");
//! # Ok::<(), rust_hdl_bsp_arty::ParsePinError>(())
//! ```

mod pin;
pub mod pins;

pub use pin::{
    BUTTONS, CLOCK, JA, JB, JC, JD, LEDS, ParsePinError, Pin, RESET_N, SHIELD, SWITCHES, UART_RX,
    UART_TX,
};

/// The rate of the oscillator on [`CLOCK`].
pub const CLOCK_HZ: u64 = 100_000_000;
