//! The evidence that every design gets.

use std::fs;
use std::path::Path;
use std::process::Command;

use lcdgen::bench::{Bench, Simulator};

use super::replay::{Replay, run};
use super::rig::{self, Rig};

/// Icarus and rust-hdl are far slower than Verilator. At a slow clock this is still a whole run.
const SLOW_CYCLES: u64 = 150_000;

/// Runs `scenario` on a design's Rust blocks, which must keep the LCD's rules. The emitted Verilog
/// must then lint clean, have no latch, nothing undriven and no X, and give the same pin trace under
/// Icarus and Verilator. `figures` takes each design on to its bitstream.
pub fn evidence(command: &str, scenario: impl FnOnce(&mut Bench)) {
    let mut bench = rig::bench(command);
    scenario(&mut bench);
    bench.assert_clean(command);
    assert!(
        bench.lcd().log().len() >= 5,
        "{command}: the scenario ends before the start-up does"
    );
    // The bench runs the flat design that is printed, so only this ties both to the Rust.
    let blocks = Simulator::without_skipping(rig::design(command).top).unwrap();
    let agreed = Replay::of_bench(&bench).on_device(blocks, SLOW_CYCLES);
    agreed.unwrap_or_else(|mismatch| panic!("{command}, in rust-hdl: {mismatch}"));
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
    let agreed = replay.under_icarus(dir, &["emitted.v"], "emitted", SLOW_CYCLES);
    agreed.unwrap_or_else(|mismatch| panic!("{command}, under Icarus: {mismatch}"));

    let script = "read_verilog emitted.v; hierarchy -top emitted; proc; check -assert; \
                  select -assert-none t:$*latch*";
    run(
        dir,
        lcdgen::internal::Tool::Yosys
            .find()
            .unwrap()
            .command()
            .args(["-q", "-p", script]),
    );
    let agreed = replay.under_verilator(dir, &["emitted.v"], &["emitted"]);
    agreed.unwrap_or_else(|mismatch| panic!("{command}, under Verilator: {mismatch}"));
}

#[track_caller]
pub fn assert_lints_clean(dir: &Path, file: &str) {
    let mut lint = Command::new("verilator");
    assert_eq!(run(dir, lint.args(["--lint-only", "-Wall", file])), "");
    let waived = fs::read_to_string(dir.join(file))
        .unwrap()
        .replace("lint_off DECLFILENAME", "");
    assert!(!waived.contains("lint_off"));
}
