//! One row of a design's port table, which gives its Verilog ports, its XDC and its bench inputs.

use rust_hdl_bsp_arty::{self as arty, Pin, PortPins};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortDirection {
    /// The one clock, which the bench drives itself.
    Clock,
    Input,
    Output,
    Bidirectional,
}

impl PortDirection {
    /// As Verilog declares it.
    pub(crate) fn keyword(self) -> &'static str {
        match self {
            Self::Clock | Self::Input => "input",
            Self::Output => "output",
            Self::Bidirectional => "inout",
        }
    }
}

/// A port of a top, and the pins that it goes to.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    pub name: String,
    pub width: usize,
    /// Set when the port is tied to a signal.
    pub direction: PortDirection,
    /// From bit 0. Empty for a core, which has no pins.
    pub pins: Vec<Pin>,
    pub pull_up: bool,
    /// Whether all its bits are 1 until somebody acts, as with a switch or a serial line.
    pub rests_high: bool,
    /// What the Verilog's port table says of it.
    pub purpose: String,
}

impl Port {
    /// A port with no pins.
    pub fn new(name: &str, width: usize, purpose: &str) -> Self {
        Self {
            name: name.to_owned(),
            width,
            direction: PortDirection::Input,
            pins: Vec::new(),
            pull_up: false,
            rests_high: false,
            purpose: purpose.to_owned(),
        }
    }

    /// A port with one bit on each of `pins`.
    pub fn on_pins(name: &str, pins: &[Pin], purpose: &str) -> Self {
        Self {
            pins: pins.to_vec(),
            ..Self::new(name, pins.len(), purpose)
        }
    }

    /// The Arty's 100 MHz oscillator, as `clk`.
    pub fn clock() -> Self {
        Self::on_pins("clk", &[arty::CLOCK], "the clock")
    }

    /// The four push buttons, as `btn`; pressed is 1.
    pub fn buttons(purpose: &str) -> Self {
        Self::on_pins("btn", &arty::BUTTONS, purpose)
    }

    /// The four slide switches, as `sw`; up is 1.
    pub fn switches(purpose: &str) -> Self {
        Self::on_pins("sw", &arty::SWITCHES, purpose).resting_high()
    }

    /// The four green LEDs, as `led`.
    pub fn leds(purpose: &str) -> Self {
        Self::on_pins("led", &arty::LEDS, purpose)
    }

    /// The red button, as `reset_n`; pressed is 0.
    pub(crate) fn red_button() -> Self {
        Self::on_pins(
            "reset_n",
            &[arty::RESET_N],
            "the red button: resets when low",
        )
        .resting_high()
    }

    /// The line from the USB serial port, as `uart_rx`.
    pub fn serial_in(purpose: &str) -> Self {
        Self::on_pins("uart_rx", &[arty::UART_RX], purpose).resting_high()
    }

    /// A core's reset input.
    pub(crate) fn reset(name: &str) -> Self {
        Self::new(
            name,
            1,
            "synchronous, active high; not needed after configuration",
        )
    }

    pub(crate) fn resting_high(self) -> Self {
        Self {
            rests_high: true,
            ..self
        }
    }

    /// Whether the bench or the user may set it.
    pub(crate) fn is_input(&self) -> bool {
        self.direction == PortDirection::Input
    }

    /// Whether the design may drive it.
    pub(crate) fn is_driven(&self) -> bool {
        matches!(
            self.direction,
            PortDirection::Output | PortDirection::Bidirectional
        )
    }

    /// Its purpose, with nothing in it that could end a comment.
    pub(crate) fn printable_purpose(&self) -> String {
        (self.purpose).replace(|c: char| c != ' ' && !c.is_ascii_graphic(), "?")
    }

    /// Its bits as a user names them: `lcd_e`, or `sw0 to sw3`.
    pub(crate) fn bit_names(&self) -> String {
        match (&self.name, self.width) {
            (name, 1) => name.clone(),
            (name, width) => format!("{name}0 to {name}{}", width - 1),
        }
    }
}

impl From<&Port> for PortPins {
    fn from(port: &Port) -> Self {
        let mut pins = Self::new(&port.name, &port.pins);
        pins.width = port.width;
        pins.pull_up = port.pull_up;
        pins
    }
}

/// The port that `name` means, and the bit if it is written as `sw0` or `sw[0]`.
pub(crate) fn find_port_bit(ports: &[Port], name: &str) -> Option<(usize, Option<usize>)> {
    if let Some(whole) = ports.iter().position(|port| port.name == name) {
        return Some((whole, None));
    }
    ports.iter().enumerate().find_map(|(index, port)| {
        let suffix = name.strip_prefix(&port.name)?;
        let digits = suffix
            .strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'));
        let bit = digits
            .unwrap_or(suffix)
            .parse()
            .ok()
            .filter(|&bit| bit < port.width)?;
        Some((index, Some(bit)))
    })
}
