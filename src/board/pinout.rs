//! Where each bit of a top's ports is.

use super::Pin;
use crate::hdl::Role;

/// In the order of the top's ports.
#[derive(Clone, Debug)]
pub struct Pinout(pub Vec<Placed>);

/// A port, with one pin for each bit.
#[derive(Clone, Debug)]
pub struct Placed {
    pub name: String,
    pub role: Option<Role>,
    pub pins: Vec<Pin>,
}

impl Placed {
    /// Each pin, after its bit as Verilog names it: `lcd_e`, or `led[0]`.
    pub fn bits(&self) -> impl Iterator<Item = (String, &Pin)> {
        (self.pins.iter().enumerate()).map(|(bit, pin)| match self.pins.len() {
            1 => (self.name.clone(), pin),
            _ => (format!("{}[{bit}]", self.name), pin),
        })
    }
}

impl Pinout {
    pub fn bits(&self) -> impl Iterator<Item = (String, &Pin)> {
        self.0.iter().flat_map(Placed::bits)
    }

    pub fn port(&self, role: Role) -> Option<&Placed> {
        self.0.iter().find(|port| port.role == Some(role))
    }

    /// Refuses two bits on one pin.
    pub(super) fn check(&self) -> Result<(), String> {
        for (index, (second, pin)) in self.bits().enumerate() {
            if let Some((first, _)) = self.bits().take(index).find(|&(_, other)| other == pin) {
                let place = &pin.package_pin;
                return Err(format!(
                    "{first} and {second} are both on {pin} (package pin {place})"
                ));
            }
        }
        Ok(())
    }
}
