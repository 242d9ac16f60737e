//! Synthesis: from Verilog to a netlist of Artix-7 cells.

use std::collections::BTreeMap;

use super::latches::first_latch;
use super::workarounds::{self, Workaround};
use crate::emit::{Folder, write_whole};
use crate::flow::report::Area;
use crate::flow::work::WorkFile;
use crate::flow::yosys::{DESIGN, NETLIST, run};
use crate::flow::yosys::{cell_counts, read_module};
use crate::netlist::json::Module;
use crate::tools::FlowError;

/// What Yosys made of a design.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Netlist {
    /// How many cells there are of each type, such as `LUT4` or `FDRE`.
    pub cells: BTreeMap<String, u64>,
}

impl Netlist {
    pub(super) fn of(module: &Module) -> Netlist {
        let cells = cell_counts(module);
        Netlist { cells }
    }

    /// Inverters, shift registers and LUT RAM count as the LUTs they occupy; latches as flip-flops.
    pub fn area(&self) -> Area {
        let total = |each: fn(&str) -> u64| {
            self.cells
                .iter()
                .map(|(cell, count)| each(cell) * count)
                .sum()
        };
        Area {
            luts: total(luts_in),
            flip_flops: total(|cell| u64::from(cell.starts_with("FD") || cell.starts_with("LD"))),
        }
    }
}

fn luts_in(cell: &str) -> u64 {
    match cell {
        "RAM32M" | "RAM64M" | "RAM128X1D" | "RAM256X1S" => 4,
        "RAM32X1D" | "RAM64X1D" | "RAM128X1S" => 2,
        "RAM32X1S" | "RAM64X1S" | "INV" => 1,
        _ => u64::from(cell.starts_with("LUT") || cell.starts_with("SRL")),
    }
}

/// Synthesises the folder's sources, and leaves the netlist for
/// [`place_and_route`](super::place_and_route). A core needs no pins for this.
pub fn synthesize(folder: &Folder) -> Result<Netlist, FlowError> {
    synthesize_with(folder, &workarounds::ALL).map(|module| Netlist::of(&module))
}

pub(super) fn synthesize_with(
    folder: &Folder,
    workarounds: &[Workaround],
) -> Result<Module, FlowError> {
    let [mut early, mut flags, mut late] = [const { String::new() }; 3];
    for (number, workaround) in workarounds.iter().enumerate() {
        match workaround {
            Workaround::Early(command) => early += &format!("{command}; "),
            Workaround::Flag(flag) => flags += &format!(" {flag}"),
            Workaround::Late(command) => late += &format!("{command}; "),
            Workaround::Map(text) => {
                let file = WorkFile::fresh(folder, &format!("workaround{number}.v"))?;
                write_whole(&file.path, text)?;
                late += &format!("techmap -max_iter 1 -map {}; ", file.argument);
            }
            Workaround::Tristates => {}
        }
    }
    let (top, netlist) = (&folder.top, WorkFile::fresh(folder, NETLIST)?);
    // Without block RAM and DSP cells, every cell has a model that the build can be checked by.
    let synth = format!("synth_xilinx -flatten -abc9 -nobram -nodsp -arch xc7 -top {top}");
    // nextpnr and the checks must not each make their own choice for an `x`.
    let script = format!(
        "{synth} -run :map_memory; {early}{synth}{flags} -run map_memory:; \
         setundef -zero -params; {late}opt_clean; hierarchy -purge_lib -top {top}; write_json {}",
        netlist.argument
    );
    run(folder, &script, "yosys.log")?.succeeded()?;

    let module = read_module(&netlist.path, top)?;
    let design = || read_module(&WorkFile::new(folder, DESIGN).path, top).ok();
    match first_latch(&module, design) {
        Some(refusal) => Err(FlowError::BadVerilog(refusal)),
        None => Ok(module),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn area_counts_every_cell_that_occupies_a_lut_or_a_flip_flop() {
        let types = [
            "LUT2",
            "LUT2",
            "INV",
            "SRL16E",
            "RAM32M",
            "FDRE",
            "LDCE",
            "CARRY4",
            "$scopeinfo",
        ];
        let cells: BTreeMap<_, _> = (types.iter().enumerate())
            .map(|(name, kind)| {
                (
                    name.to_string(),
                    serde_json::json!({ "type": kind, "connections": {} }),
                )
            })
            .collect();
        let json = serde_json::json!({ "cells": cells, "ports": {}, "netnames": {} });
        let netlist = Netlist::of(&serde_json::from_value(json).unwrap());
        assert_eq!(
            netlist.area(),
            Area {
                luts: 8,
                flip_flops: 2
            }
        );
        assert_eq!(netlist.cells.values().sum::<u64>(), 8);
    }
}
