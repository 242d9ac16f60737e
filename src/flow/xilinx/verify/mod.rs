//! The two checks of a build: the netlist against the source, and the bits against the netlist.

mod abc;
mod cells;
mod reader;

use std::fs;

use self::abc::Verdict;
pub use self::reader::circuit;
use crate::board::constraints::Constraints;
use crate::config::user_design::Source;
use crate::emit::Folder;
use crate::flow::report::Evidence;
use crate::flow::work::WorkFile;
use crate::flow::yosys;
use crate::flow::yosys::read_module;
use crate::gates::{Circuit, Miter, difference};
use crate::import::bitstream::{Chip, decode};
use crate::netlist::json::Module;
use crate::tools::FlowError;
use crate::tools::xray::{fabric, xray_database};

/// How many tables a simulation may look up: a second or two.
const EFFORT: usize = 20_000_000;

/// The source as plain gates, by as few of synthesis's steps as will do.
pub fn source(folder: &Folder) -> Result<Circuit, FlowError> {
    let file = WorkFile::fresh(folder, "source.json")?;
    let top = &folder.top;
    let tidy = "opt_expr -keepdc; opt_clean";
    let script = format!(
        "read_verilog -lib -nooverwrite +/xilinx/cells_sim.v; hierarchy -top {top}; proc; flatten; tribuf -logic; \
         {tidy}; wreduce -keepdc; memory_collect; memory_map; techmap; dffunmap; {tidy}; \
         hierarchy -purge_lib -top {top}; write_json {}",
        file.argument
    );
    let log = yosys::run(folder, &script, "source.log")?;
    if !log.status.success() {
        return Ok(Circuit::unknown(format!(
            "the source ({})",
            log.complaint()
        )));
    }
    let source = circuit(&read_module(&file.path, &folder.top)?);
    // It is large, and of no use to a reader.
    _ = fs::remove_file(&file.path);
    Ok(source)
}

pub fn synthesis(
    source: &Circuit,
    netlist: &Circuit,
    folder: &Folder,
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
    let verdict = abc::prove(&miter, folder)?;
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
    folder: &Folder,
) -> Result<Evidence, FlowError> {
    if let Some(what) = netlist.unexplained().next() {
        return Ok(Evidence::no_model_of(what));
    }
    let ports: Vec<_> = module.port_bits().map(|(_, name, _)| name).collect();
    let xdc = Constraints::read(&Source::new(&folder.path.join(folder.constraints_name()))?)?
        .checked()?;
    let placement = xdc.place(&ports, None)?;
    let port_on = |pin: &str| match (0..ports.len()).find(|&bit| placement.package_pin(bit) == pin)
    {
        Some(bit) => ports[bit].clone(),
        None => format!("at the unused pin {pin}"),
    };
    let fpga = folder.platform().fpga;
    let chip = Chip {
        database: &xray_database()?,
        part: &fpga.part,
        die: fabric(&fpga.device),
    };
    let bits = decode(payload, chip, &port_on)?;

    let unexplained = bits.unexplained().next();
    let mut departure = difference(netlist, &bits);
    // Another nextpnr may restructure the logic, and still be right.
    if departure.is_some() && unexplained.is_none() {
        let miter = Miter::new(netlist, &bits);
        departure.take_if(|_| matches!(abc::prove(&miter, folder), Ok(Verdict::Equal)));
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
