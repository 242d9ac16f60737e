//! What a board lacks for a design, and where it could go.

use crate::board::{Board, Pin};
use crate::config::ConfigError;
use crate::hdl::{Port, Role};

const TOO_FEW: &str =
    "\nToo few are spare; a board file with `like` and a [[connector]] can add some.";
const TO_GROUND: &str =
    "\nWire each button or switch between its pin and ground: the FPGA pulls it up.";

/// Refuses `offers` that leave a needed bit with no pin, and gives the options that would correct them.
pub(super) fn check(
    board: &Board,
    design: &str,
    ports: &[Port],
    offers: &[Vec<Option<Pin>>],
) -> Result<(), ConfigError> {
    let is_taken = |pin: &Pin| offers.iter().flatten().flatten().any(|taken| taken == pin);
    let mut spare = board.spare_pins().filter(|pin| !is_taken(pin));
    let (mut lacks, mut flags) = (Vec::new(), String::new());
    let (mut too_few, mut to_ground) = ("", "");
    // A clock with no pin is inside the FPGA.
    for (port, offer) in ports
        .iter()
        .zip(offers)
        .filter(|(port, _)| port.role != Some(Role::Clock))
    {
        let missing = Vec::from_iter((0..port.needed).filter(|&bit| offer[bit].is_none()));
        let (needed, found) = (port.needed, port.needed - missing.len());
        lacks.push(match port.role {
            _ if missing.is_empty() => continue,
            Some(role @ (Role::Buttons | Role::Switches)) => {
                to_ground = TO_GROUND;
                format!("{needed} {} (it has {found})", role.name())
            }
            Some(Role::SerialIn) => "a serial port".to_owned(),
            _ => format!("a place for {}", port.bit_names()),
        });
        for bit in missing {
            let number = (port.width > 1).then(|| bit.to_string());
            let name = port.name.clone() + &number.unwrap_or_default();
            let pin = spare.next().map(|pin| pin.label.as_str());
            if pin.is_none() {
                too_few = TOO_FEW;
            }
            flags += &format!(" --pin {name}={}", pin.unwrap_or("PIN"));
        }
    }
    if lacks.is_empty() {
        return Ok(());
    }
    let cause = format!(
        "{design} needs more than the board has: {}. Put the rest on header pins:\n \
         {flags}{too_few}{to_ground}",
        lacks.join(", ")
    );
    Err(ConfigError::new(format!("--board {board}"), cause))
}
