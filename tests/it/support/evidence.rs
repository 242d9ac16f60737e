//! The evidence that every design gets.

use std::fs;
use std::path::Path;
use std::process::Command;

use lcdgen::bench::Bench;

use super::replay::{Replay, run};
use super::rig::{self, Rig};

/// Icarus is a thousand times slower than Verilator. At a slow clock this is still a whole run.
const ICARUS_CYCLES: u64 = 150_000;

/// Runs `scenario` on a design's Rust blocks, which must keep the LCD's rules. Then:
///
/// - the emitted Verilog lints clean, has no X under Icarus, and gives the same pin trace there
///   and under Verilator;
/// - so does Yosys's netlist, which has no latch and nothing undriven.
pub fn evidence(command: &str, scenario: impl FnOnce(&mut Bench)) {
    let mut bench = rig::bench(command);
    scenario(&mut bench);
    bench.assert_clean(command);
    assert!(
        bench.lcd().log().len() >= 5,
        "{command}: the scenario ends before the start-up does"
    );
    let project = rig::design(command).project(Some("emitted")).unwrap();
    assert_verilog_agrees(command, &project.verilog, &bench);
}

/// The tools' part of [`evidence`], for Verilog whose top is `emitted`.
pub fn assert_verilog_agrees(command: &str, verilog: &str, bench: &Bench) {
    let replay = Replay::of_bench(bench);
    let dir = tempfile::tempdir().unwrap();
    let dir = dir.path();
    fs::write(dir.join("emitted.v"), verilog).unwrap();
    assert_lints_clean(dir, "emitted.v");
    let agreed = replay.under_icarus(dir, &["emitted.v"], "emitted", ICARUS_CYCLES);
    agreed.unwrap_or_else(|mismatch| panic!("{command}, under Icarus: {mismatch}"));

    // The second half reads Yosys's own models of the cells, so the netlist stands alone.
    let script = "read_verilog emitted.v; hierarchy -top emitted; proc; check -assert; \
                  synth_xilinx -flatten -abc9 -nobram -nodsp -arch xc7 -top emitted; check -assert; \
                  select -assert-none t:LD* t:$*latch*; \
                  rename emitted netlist; splitnets; opt_clean -purge; write_verilog -noattr netlist.v; \
                  write_file cells.v +/xilinx/cells_sim.v";
    run(dir, Command::new("yosys").args(["-q", "-p", script]));
    let sources = ["emitted.v", "netlist.v", "-v", "cells.v"];
    let agreed = replay.under_verilator(dir, &sources, &["emitted", "netlist"]);
    agreed.unwrap_or_else(|mismatch| panic!("{command}, under Verilator: {mismatch}"));
}

#[track_caller]
pub fn assert_lints_clean(dir: &Path, file: &str) {
    let mut lint = Command::new("verilator");
    assert_eq!(
        run(
            dir,
            lint.args(["--lint-only", "-Wall", "-Wno-DECLFILENAME", file])
        ),
        ""
    );
    assert!(
        !fs::read_to_string(dir.join(file))
            .unwrap()
            .contains("lint_off")
    );
}
