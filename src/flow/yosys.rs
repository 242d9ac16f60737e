//! Synthesis: from Verilog to a netlist of Artix-7 cells.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;

use serde::Deserialize;

use super::log::Log;
use super::work::{WorkFile, run_in};
use super::{Area, FlowError, Tool};
use crate::emit::Folder;

pub(super) const NETLIST: &str = "netlist.json";

/// What Yosys made of a design.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Netlist {
    /// How many cells there are of each type, such as `LUT4` or `FDRE`.
    pub cells: BTreeMap<String, u64>,
}

impl Netlist {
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
    let netlist = WorkFile::fresh(folder, NETLIST)?;
    // Without block RAM and DSP cells, every cell has a model that the tests can simulate.
    let script = format!(
        "synth_xilinx -flatten -abc9 -nobram -nodsp -arch xc7 -top {}; write_json {}",
        folder.top, netlist.argument
    );
    run(folder, &script, "yosys.log")?.succeeded()?;

    let json = fs::read(&netlist.path).map_err(FlowError::reading(&netlist.path))?;
    count_cells(&json, &folder.top).map_err(FlowError::reading(&netlist.path))
}

/// The name of each bit of the top's ports, as nextpnr will know it. An error in the sources shows
/// here, as the user's.
pub(super) fn port_bits(folder: &Folder) -> Result<Vec<String>, FlowError> {
    let file = WorkFile::fresh(folder, "ports.json")?;
    let script = format!(
        "hierarchy -top {}; proc; write_json {}",
        folder.top, file.argument
    );
    let log = run(folder, &script, "ports.log")?;
    if log.status.code() == Some(1) && log.complaint().contains("ERROR") {
        return Err(FlowError::BadVerilog(log.complaint()));
    }
    log.succeeded()?;

    let json = fs::read(&file.path).map_err(FlowError::reading(&file.path))?;
    let top = module(&json, &folder.top).map_err(FlowError::reading(&file.path))?;
    let names = top
        .ports
        .into_iter()
        .flat_map(|(name, Port { bits, offset })| {
            let width = bits.len() as i64;
            (offset..offset + width).map(move |index| match (width, index) {
                (1, 0) => name.clone(),
                _ => format!("{name}[{index}]"),
            })
        });
    Ok(names.collect())
}

/// Reads the sources, sets the top's parameters, and runs `script`.
fn run(folder: &Folder, script: &str, log_name: &str) -> Result<Log, FlowError> {
    let mut yosys = Tool::Yosys.find()?.command();
    if !folder.parameters.is_empty() {
        let settings = folder
            .parameters
            .iter()
            .map(|set| format!(" -chparam {} {}", set.name, set.value));
        yosys.args([
            "-p",
            &format!(
                "hierarchy -top {}{}",
                folder.top,
                settings.collect::<String>()
            ),
        ]);
    }
    yosys.args(["-p", script]);
    // Sources are arguments, not part of the script, and the `./` keeps one from being an option.
    yosys.args(
        folder
            .sources
            .iter()
            .map(|source| Path::new(".").join(source)),
    );
    run_in(folder, &mut yosys, log_name)
}

#[derive(Deserialize)]
struct Module {
    #[serde(default)]
    ports: BTreeMap<String, Port>,
    cells: HashMap<String, Cell>,
}

#[derive(Deserialize)]
struct Port {
    bits: Vec<serde::de::IgnoredAny>,
    /// Its lowest index.
    #[serde(default)]
    offset: i64,
}

#[derive(Deserialize)]
struct Cell {
    r#type: String,
}

fn module(json: &[u8], name: &str) -> serde_json::Result<Module> {
    #[derive(Deserialize)]
    struct Design {
        modules: HashMap<String, Module>,
    }
    (serde_json::from_slice::<Design>(json)?.modules.remove(name))
        .ok_or_else(|| serde::de::Error::custom(format!("it has no module {name}")))
}

fn count_cells(json: &[u8], top: &str) -> serde_json::Result<Netlist> {
    let top = module(json, top)?;
    let mut cells = BTreeMap::new();
    // Types with a `$` are Yosys's bookkeeping.
    for cell in top
        .cells
        .into_values()
        .filter(|cell| !cell.r#type.starts_with('$'))
    {
        *cells.entry(cell.r#type).or_default() += 1;
    }
    Ok(Netlist { cells })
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
        let cells: HashMap<_, _> = (types.iter().enumerate())
            .map(|(name, kind)| (name.to_string(), serde_json::json!({ "type": kind })))
            .collect();
        let json = serde_json::json!({ "modules": { "top": { "cells": cells } } }).to_string();
        let netlist = count_cells(json.as_bytes(), "top").unwrap();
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
