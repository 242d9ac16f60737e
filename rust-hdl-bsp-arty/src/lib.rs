//! The Digilent Arty A7 as data: its two FPGAs, its pins, the ways to wire an HD44780 display to
//! it, and the XDC constraints that follow from them.
//!
//! ```
//! use rust_hdl_bsp_arty::{CLOCK, LEDS, PortPins, xdc};
//!
//! let constraints = xdc(&[PortPins::new("clk", &[CLOCK]), PortPins::new("led", &LEDS)])?;
//! assert!(constraints.contains("{PACKAGE_PIN H5 IOSTANDARD LVCMOS33} [get_ports {led[0]}]"));
//! # Ok::<(), rust_hdl_bsp_arty::PinError>(())
//! ```

mod board;
mod constraints;
mod pin;
pub mod pins;
mod wiring;

pub use board::{Board, CLOCK_HZ};
pub use constraints::{PinError, PortPins, check, is_identifier, xdc};
pub use pin::{
    BUTTONS, CLOCK, JA, JB, JC, JD, LEDS, ParsePinError, Pin, RESET_N, SHIELD, SWITCHES, UART_RX,
    UART_TX,
};
pub use wiring::{LcdPins, Wiring};
