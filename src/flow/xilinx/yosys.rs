//! Synthesis: from Verilog to a netlist of Artix-7 cells.

use std::collections::BTreeMap;

use serde_json::Value;

use super::refusals::{first_broken_block_ram, first_latch};
use super::workarounds::{self, Workaround, edits};
use crate::flow::report::Area;
use crate::flow::site::Site;
use crate::flow::yosys::{DESIGN, NETLIST, cell_counts, job, module_of};
use crate::job::FlowError;
use crate::netlist::json::Module;
use crate::xc7::hard_blocks::kind_of;
use crate::xc7::prove::{Circuit, circuit};

const MANY_LUTS: u64 = 128;

/// What Yosys made of a design.
pub struct Synthesised {
    pub(super) json: Vec<u8>,
    pub(super) module: Module,
    /// How many cells there are of each type, such as `LUT4` or `FDRE`.
    pub cells: BTreeMap<String, u64>,
}

impl Synthesised {
    fn new(json: Vec<u8>, top: &str) -> Result<Self, FlowError> {
        let module = module_of(&json, top)?;
        Ok(Self {
            cells: cell_counts(&module),
            json,
            module,
        })
    }

    /// A netlist with no hard block keeps its bytes.
    fn edited(self, top: &str, workarounds: &[Workaround]) -> Result<Self, FlowError> {
        if !self
            .cells
            .keys()
            .any(|kind| kind.starts_with("RAMB") || kind_of(kind).is_some())
        {
            return Ok(self);
        }
        let mut file: Value = serde_json::from_slice(&self.json).unwrap_or_default();
        for workaround in workarounds {
            match workaround {
                Workaround::ClockManagers => {
                    edits::spell_out_clock_managers(&mut file["modules"][top])
                }
                Workaround::HoldTimes => edits::delay_block_ram_data(&mut file["modules"][top]),
                _ => {}
            }
        }
        Self::new(file.to_string().into(), top)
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
            block_rams: total(|cell| {
                u64::from(cell == "RAMB18E1") + 2 * u64::from(cell == "RAMB36E1")
            }),
        }
    }

    /// Says so if memories take many LUTs.
    pub fn remark(&self) -> Option<String> {
        let memories = self.cells.iter().filter(|it| it.0.starts_with("RAM"));
        let luts: u64 = memories.map(|(cell, count)| luts_in(cell) * count).sum();
        (luts >= MANY_LUTS).then(|| {
            format!("Memories take {luts} LUTs. One goes into block RAM if each word that is read from it goes straight into a register.")
        })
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

/// Synthesises the folder's sources. A core needs no pins for this.
pub fn synthesize(site: &Site) -> Result<Synthesised, FlowError> {
    synthesize_with(site, &workarounds::ALL)
}

pub(super) fn synthesize_with(
    site: &Site,
    workarounds: &[Workaround],
) -> Result<Synthesised, FlowError> {
    let mut maps = Vec::new();
    let [mut early, mut flags, mut late] = [const { String::new() }; 3];
    for (number, workaround) in workarounds.iter().enumerate() {
        match workaround {
            Workaround::Early(command) => early += &format!("{command}; "),
            Workaround::Flag(flag) => flags += &format!(" {flag}"),
            Workaround::Late(command) => late += &format!("{command}; "),
            Workaround::Map(text) => {
                let file = site.work(&format!("workaround{number}.v"));
                late += &format!("techmap -max_iter 1 -map {file}; ");
                maps.push((file.into(), text.as_bytes().to_vec()));
            }
            Workaround::BlockRams(text) if !site.folder.is_ready_made => {
                let file = site.work("block_rams.txt");
                early += &format!(
                    "memory_libmap -logic-cost-rom 0.015625 -lib +/xilinx/lutrams_xc5v.txt -lib {file}; \
        techmap -map +/xilinx/brams_xc6v_map.v; "
                );
                flags += " -nobram";
                maps.push((file.into(), text.as_bytes().to_vec()));
            }
            _ => {}
        }
    }
    let (top, netlist) = (&site.folder.top, site.work(NETLIST));
    if site.folder.is_ready_made {
        // With time to spare, ABC can map for area.
        early += "scratchpad -copy abc9.script.flow2 abc9.script; scratchpad -set abc9.D 5000; ";
        flags += " -nobram";
    }
    // A product stays in LUTs, where the proofs can see into it.
    let synth = format!("synth_xilinx -flatten -abc9 -nodsp -arch xc7 -top {top}");
    // nextpnr and the checks must not each make their own choice for an `x`.
    let script = format!(
        "{synth} -run :map_memory; {early}{synth}{flags} -run map_memory:; \
         setundef -zero -params; {late}opt_clean; hierarchy -purge_lib -top {top}; write_json {netlist}"
    );
    let mut yosys = job(site, &script, "yosys.log")?.writing(&netlist);
    yosys.inputs.extend(maps);
    let made = Synthesised::new(site.runner.run(yosys)?.succeeded()?.take(netlist)?, top)?;
    let made = made.edited(top, workarounds)?;
    let design = || module_of(&site.read(&site.work(DESIGN)).ok()?, top).ok();
    first_latch(&made.module, design)
        .or_else(|| first_broken_block_ram(&made.module))
        .map_or(Ok(made), |refusal| Err(refusal.into()))
}

/// The source as plain gates, by as few of synthesis's steps as will do.
pub(super) fn as_gates(site: &Site) -> Result<Circuit, FlowError> {
    let (top, file) = (&site.folder.top, site.work("source.json"));
    let tidy = "opt_expr -keepdc; opt_clean";
    let script = format!(
        "read_verilog -lib -nooverwrite +/xilinx/cells_sim.v; hierarchy -top {top}; proc; flatten; tribuf -logic; \
         {tidy}; wreduce -keepdc; memory_collect; techmap; dffunmap; {tidy}; \
         hierarchy -purge_lib -top {top}; write_json {file}"
    );
    let mut done = site
        .runner
        .run(job(site, &script, "source.log")?.handing_back(&file))?;
    match done.is_success() {
        true => Ok(circuit(&module_of(&done.take(file)?, top)?)),
        false => Ok(Circuit::unknown(format!(
            "the source ({})",
            done.complaint()
        ))),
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
        let json = serde_json::json!({ "modules": { "top": json } }).to_string();
        let netlist = Synthesised::new(json.into(), "top").unwrap();
        assert_eq!(
            netlist.area(),
            Area {
                luts: 8,
                flip_flops: 2,
                block_rams: 0
            }
        );
        assert_eq!(netlist.cells.values().sum::<u64>(), 8);
    }
}
