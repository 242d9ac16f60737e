//! One row of a design's port table, which gives its Verilog ports, its pins and its bench inputs.

use num_bigint::BigUint;

use super::Role;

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

/// A port of a top.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Port {
    pub name: String,
    pub width: usize,
    /// Set when the port is tied to a signal.
    pub direction: PortDirection,
    pub role: Option<Role>,
    pub pull_up: bool,
    /// Whether all its bits are 1 until somebody acts, as with a switch or a serial line.
    pub rests_high: bool,
    /// What the Verilog's port table says of it.
    pub purpose: String,
    /// How many of its bits, from bit 0, a board must have. The block sees 0 on any that it lacks.
    pub(crate) needed: usize,
    /// A 1 for each bit that is inverted between the pin and the block, for which 1 is always
    /// pressed, up or lit.
    pub(crate) active_low: u64,
    /// What the board prints beside each bit, once the port is on one or has named its pins.
    pub(crate) labels: Vec<String>,
    /// Whether it asks for pins. A top with a port that does not is a core.
    pub(crate) wants_pins: bool,
}

impl Port {
    /// A port with no pins. If `name` is a role's [`port_name`](Role::port_name), it has that role.
    pub fn new(name: &str, width: usize, purpose: &str) -> Self {
        Self {
            name: name.to_owned(),
            width,
            direction: PortDirection::Input,
            role: Role::of_port(name),
            wants_pins: false,
            pull_up: false,
            rests_high: false,
            purpose: purpose.to_owned(),
            needed: width,
            active_low: 0,
            labels: Vec::new(),
        }
    }

    /// Asks the board for `width` bits of a role. `purpose` may speak of BTN0 or SW0, whatever the
    /// board calls them. Switches start up.
    pub fn of(role: Role, width: usize, purpose: &str) -> Self {
        Self {
            rests_high: matches!(role, Role::Switches | Role::SerialIn),
            wants_pins: true,
            ..Self::new(role.port_name(), width, purpose)
        }
    }

    /// A port with one bit on each of `pins`, which are named as the board or the FPGA does.
    pub fn on_pins(name: &str, pins: &[impl ToString], purpose: &str) -> Self {
        Self {
            labels: pins.iter().map(ToString::to_string).collect(),
            wants_pins: true,
            ..Self::new(name, pins.len(), purpose)
        }
    }

    /// The board's oscillator, as `clk`.
    pub fn clock() -> Self {
        Self::of(Role::Clock, 1, "the clock")
    }

    /// The first four push buttons, as `btn`; pressed is 1.
    pub fn buttons(purpose: &str) -> Self {
        Self::of(Role::Buttons, 4, purpose)
    }

    /// The first four switches, as `sw`; up is 1.
    pub fn switches(purpose: &str) -> Self {
        Self::of(Role::Switches, 4, purpose)
    }

    /// The first four LEDs, as `led`; lit is 1.
    pub fn leds(purpose: &str) -> Self {
        Self::of(Role::Leds, 4, purpose)
    }

    /// The line from the USB serial port, as `uart_rx`.
    pub fn serial_in(purpose: &str) -> Self {
        Self::of(Role::SerialIn, 1, purpose)
    }

    /// The buttons of a design that only resets with the first, and so can do without.
    pub(crate) fn restart(purpose: &str) -> Self {
        Self::of(Role::Buttons, 4, purpose).needing(0)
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

    /// Makes do with a board that has only `needed` of its bits.
    pub(crate) fn needing(self, needed: usize) -> Self {
        Self { needed, ..self }
    }

    pub(crate) fn is_active_low(&self, bit: usize) -> bool {
        bit < 64 && self.active_low >> bit & 1 == 1
    }

    /// The levels on an input's pins until somebody acts.
    pub(crate) fn rest(&self) -> BigUint {
        match self.role {
            _ if self.rests_high => (BigUint::from(1u8) << self.width) - 1u8,
            Some(Role::Buttons) => self.active_low.into(),
            _ => BigUint::ZERO,
        }
    }

    /// Whether the bench or the user may set it.
    pub(crate) fn is_input(&self) -> bool {
        self.direction == PortDirection::Input
    }

    /// The bench takes a lone pin that floats as low, but the display pulls RS and R/W up. A
    /// two-way pin, such as SDA, is left to the other side.
    pub(crate) fn floats_high(&self) -> bool {
        self.pull_up && self.width == 1 && self.direction != PortDirection::Bidirectional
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

/// The port that `name` means, and the bit if it is written as `sw0`, `sw[0]` or the board's `KEY0`.
pub(crate) fn find_port_bit(ports: &[Port], name: &str) -> Option<(usize, Option<usize>)> {
    if let Some(whole) = ports.iter().position(|port| port.name == name) {
        return Some((whole, None));
    }
    let numbered = ports.iter().enumerate().find_map(|(index, port)| {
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
    });
    numbered.or_else(|| {
        ports.iter().enumerate().find_map(|(index, port)| {
            let mut labels = port.labels.iter();
            let bit = labels.position(|label| label.eq_ignore_ascii_case(name))?;
            Some((index, Some(bit)))
        })
    })
}
