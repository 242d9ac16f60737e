//! A board with a display wired to it.

use std::str::FromStr;

use super::{Board, Pin, Volts, Wiring};
use crate::config::{ConfigError, quoted};
use crate::hdl::{Port, Role, find_port_bit};

/// A port bit that the user has moved, as in `lcd_e=JB3`.
#[derive(Clone, Debug)]
pub struct MovedPin {
    port_bit: String,
    pin: String,
}

impl FromStr for MovedPin {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let form = "write PORT=PIN, as in lcd_e=JB3 or lcd_d0=JB1";
        let (port_bit, pin) =
            (text.split_once('=')).ok_or_else(|| ConfigError::new(quoted(text), form))?;
        Ok(Self {
            port_bit: port_bit.trim().to_owned(),
            pin: pin.to_owned(),
        })
    }
}

#[derive(Clone, Debug)]
pub struct Desk {
    pub board: Board,
    /// With its wires where the user has moved them.
    pub wiring: Wiring,
    /// Every `--pin`, the display's included.
    pub moves: Vec<(String, Pin)>,
}

impl Desk {
    /// A move may add a wire that the wiring lacks, such as R/W.
    pub fn new(board: Board, wiring: Wiring, moves: &[MovedPin]) -> Result<Self, ConfigError> {
        let mut desk = Self {
            board,
            wiring,
            moves: Vec::new(),
        };
        let wires = desk.wires();
        for MovedPin { port_bit, pin } in moves {
            let pin = (desk.board.pin(pin)).map_err(|cause| refusal(port_bit, cause))?;
            if let Ok((wire, bit)) = find_bit(&wires, port_bit)
                && let Some(role) = wires[wire].role
            {
                let pins = desk.wiring.pins.entry(role).or_default();
                pins.splice(bit..pins.len().min(bit + 1), [pin.clone()]);
            }
            desk.moves.push((port_bit.clone(), pin));
        }
        Ok(desk)
    }

    /// The pins of any role, from bit 0.
    pub fn pins(&self, role: Role) -> &[Pin] {
        match role.is_display() {
            true => self.wiring.pins(role),
            false => self.board.pins(role),
        }
    }

    /// Refuses a move of anything but the display's wires, for a design that has its own pins.
    pub fn check_only_wires_move(&self) -> Result<(), ConfigError> {
        let wires = self.wires();
        (self.moves.iter()).try_for_each(|(port_bit, _)| find_bit(&wires, port_bit).map(drop))
    }

    /// Refuses to read the display, unless that is possible and harmless. `stated` is the user's
    /// word for its level.
    pub fn check_reading(&self, has_rw: bool, stated: Option<Volts>) -> Result<(), ConfigError> {
        let mut needs = Vec::new();
        if !has_rw {
            let wirings = self.board.wirings.iter().filter(|each| each.has(Role::Rw));
            let names: String = wirings.map(|each| format!("{}, ", each.name)).collect();
            let or = if names.is_empty() { "" } else { "or " };
            needs.push(format!("a wiring with R/W ({names}{or}--pin lcd_rw=PIN)"));
        }
        match (self.wiring.volts, stated) {
            (Some(Volts::Five), _) => needs.push(format!(
                "another display: the {}'s own is a 5 V one",
                self.board
            )),
            (Some(Volts::ThreePointThree), _) | (None, Some(Volts::ThreePointThree)) => {}
            (None, _) => needs.push(
                "--lcd-volts 3.3, to state that the module is a 3.3 V one or has a level shifter"
                    .to_owned(),
            ),
        }
        if needs.is_empty() {
            return Ok(());
        }
        let cause = format!(
            "a 5 V module that is read puts 5 V on the FPGA's pins, which do not tolerate it. \
             Reading needs {}",
            needs.join(", and ")
        );
        Err(ConfigError::new("--busy-flag", cause))
    }

    /// A port for each wire that a display can have.
    fn wires(&self) -> Vec<Port> {
        let roles = Role::all().filter(|role| role.is_display());
        let wires = roles.map(|role| Port::of(role, self.pins(role).len().max(1), ""));
        wires.collect()
    }
}

/// The port and the bit that a move names.
pub(super) fn find_bit(ports: &[Port], name: &str) -> Result<(usize, usize), ConfigError> {
    let is_clock = |port: &Port| port.role == Some(Role::Clock);
    match find_port_bit(ports, name) {
        Some((port, _)) if is_clock(&ports[port]) => Err(refusal(name, "the clock cannot move")),
        Some((port, Some(bit))) => Ok((port, bit)),
        Some((port, None)) if ports[port].width == 1 => Ok((port, 0)),
        _ => {
            let movable = ports.iter().filter(|port| !is_clock(port));
            let movable: Vec<_> = movable.map(Port::bit_names).collect();
            let cause = format!("name one of these bits: {}", movable.join(", "));
            Err(refusal(name, cause))
        }
    }
}

pub(super) fn refusal(port_bit: &str, cause: impl ToString) -> ConfigError {
    ConfigError::new(format!("--pin {}", quoted(port_bit)), cause)
}
