//! The two checks of a build: the netlist against the source, and the bits against the netlist.

mod abc;
mod cells;
mod evidence;
mod hard_blocks;
mod memories;
mod reader;

use self::abc::Verdict;
pub use self::evidence::Evidence;
pub use self::reader::circuit;
use super::database::XRay;
pub(crate) use super::gates::Circuit;
use super::gates::{Block, Miter, difference, other_setting};
use super::hard_blocks::{can_be_followed, trusted};
use super::read::decode;
use crate::board::Fpga;
use crate::board::constraints::Constraints;
use crate::job::{FlowError, Runner};
use crate::netlist::json::Module;

/// What runs ABC, and the folder for its files.
#[derive(Clone, Copy)]
pub struct Prover<'a> {
    pub runner: &'a dyn Runner,
    pub work: &'a str,
}

/// How many tables a simulation may look up: a second or two.
const EFFORT: usize = 20_000_000;

pub fn synthesis(
    source: &Circuit,
    netlist: &Circuit,
    prover: Prover,
) -> Result<Evidence, FlowError> {
    if let Some(what) = source.unexplained().chain(netlist.unexplained()).next() {
        return Ok(Evidence::no_model_of(what));
    }
    let miter = Miter::new(source, netlist);
    let fault = |how| {
        Err(FlowError::Miscompiled(
            "the netlist differs from the source",
            how,
        ))
    };
    if let Some(how) = other_setting(source, netlist) {
        return fault(how);
    }
    let verdict = abc::prove(&miter, prover)?;
    if let Verdict::Equal = verdict {
        return Ok(Evidence::Proved);
    }
    match (miter.simulate(EFFORT), verdict) {
        (Some((port, step)), _) => fault(format!("the port {port} departs in step {step}")),
        // ABC took each `x` for 0, where synthesis may take either level.
        (None, Verdict::Different(port)) if !miter.has_undefined() => {
            fault(format!("some inputs make the port {port} depart"))
        }
        (None, _) => Ok(Evidence::Simulated),
    }
}

/// `netlist` is the circuit of `module`.
pub fn bitstream(
    netlist: &Circuit,
    module: &Module,
    payload: &[u8],
    xdc: &Constraints,
    (xray, fpga): (XRay, &Fpga),
    prover: Prover,
) -> Result<Evidence, FlowError> {
    if let Some(what) = netlist.unexplained().next() {
        return Ok(Evidence::no_model_of(what));
    }
    let ports: Vec<_> = module.port_bits().map(|(_, name, _)| name).collect();
    let placement = xdc.place(&ports, None)?;
    let port_on = |pin: &str| match (0..ports.len()).find(|&bit| placement.package_pin(bit) == pin)
    {
        Some(bit) => ports[bit].clone(),
        None => format!("at the unused pin {pin}"),
    };
    let bits = decode(payload, xray, fpga, &port_on)?;

    let unexplained = bits.unexplained().next();
    let netlist = &as_far_as_bits_tell(netlist);
    let mut departure = difference(netlist, &bits);
    // Another nextpnr may restructure the logic, and still be right.
    if departure.is_some() && unexplained.is_none() && netlist.hard_blocks().is_empty() {
        let miter = Miter::new(netlist, &bits);
        departure.take_if(|_| matches!(abc::prove(&miter, prover), Ok(Verdict::Equal)));
    }
    let unpulled = (ports.iter()).find(|it| xdc.pulls_up(it) && !bits.pulled_up.contains(*it));
    let faults = [
        departure,
        unpulled.map(|port| format!("the port {port} has no pull-up")),
        unexplained.map(|what| format!("nothing explains {what}")),
    ];
    match Vec::from_iter(faults.into_iter().flatten()).join(", and ") {
        how if how.is_empty() => Ok(Evidence::Proved),
        how => Err(FlowError::Miscompiled(
            "the bitstream differs from the netlist",
            how,
        )),
    }
}

fn as_far_as_bits_tell(netlist: &Circuit) -> Circuit {
    let mut cut = netlist.clone();
    for register in &mut cut.registers {
        if let Some(Block::Hard(block)) = &mut register.block {
            block.inputs.retain(|pin, _| can_be_followed(pin));
        }
    }
    cut
}

/// What the proofs of `netlist` leave out.
pub fn taken_on_trust(netlist: &Circuit) -> Vec<String> {
    let kinds =
        std::collections::BTreeSet::from_iter(netlist.hard_blocks().iter().map(|it| it.1.kind));
    kinds
        .into_iter()
        .map(|kind| trusted(kind).to_owned())
        .collect()
}
