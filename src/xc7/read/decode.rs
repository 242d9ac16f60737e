//! From a bitstream to the circuit that it makes, by its bits and Project X-Ray's database alone.

use super::fabric::{Fabric, Seam};
use super::features::Features;
use super::frames::set_bits;
use super::pads::Pin;
use super::tracer::Tracer;
use crate::board::Fpga;
use crate::job::FlowError;
use crate::xc7::database::{Database, XRay, die};
use crate::xc7::gates::Circuit;

/// Reads `payload`, and calls the pad on each package pin `name(pin)`.
pub fn decode(
    payload: &[u8],
    xray: XRay,
    fpga: &Fpga,
    name: &dyn Fn(&str) -> String,
) -> Result<Circuit, FlowError> {
    let (part, die) = (&fpga.part, die(fpga));
    let ones = match set_bits(payload, &xray.json(&format!("{part}/part.json"))?) {
        Ok(ones) => ones,
        Err(reason) => return Ok(Circuit::unknown(format!("any of it, as {reason}"))),
    };
    let mut database = Database::open(xray, die)?;
    let features = Features::new(&ones, &mut database)?;

    let json = xray.text(&format!("{die}/tileconn.json"))?;
    let seams: Vec<Seam> = serde_json::from_str(&json).map_err(FlowError::reading(xray.folder))?;
    let fabric = Fabric::new(&mut database, &seams)?;
    let pins = Pin::all(
        &xray.text(&format!("{part}/package_pins.csv"))?,
        &fabric,
        name,
    );
    Ok(Tracer::trace(&fabric, &features, &pins))
}
