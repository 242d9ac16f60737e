//! A core's parameter `CLK_HZ`.

use std::fs;

use crate::stand_ins::{Machine, Outcome};
use crate::support::catalogue::designs;

/// A core that was emitted for 2.1 MHz, where a tick is far longer than 1 µs.
fn emitted() -> Machine {
    let machine = Machine::bare();
    let emit = [
        "emit",
        "screen",
        "--text=Rate {n:u4}",
        "--clock=2.1MHz",
        "--out=.",
    ];
    machine.lcdgen().args(emit).exits(0);
    machine
}

#[test]
fn every_core_has_it_and_no_design_with_pins() {
    for design in designs() {
        let built = lcdgen::designs::Design::new(&design.name, design.required()).unwrap();
        let verilog = built.project(None).unwrap().verilog;
        let has_it = verilog.contains("parameter CLK_HZ = 100000000");
        assert_eq!(has_it, design.is_core, "{}", design.name);
    }
}

#[test]
#[ignore = "needs yosys"]
fn one_file_keeps_every_rule_at_any_rate_in_its_range() {
    let machine = emitted();
    let run = |parameter: u64, clock: u64| {
        let mut sim = machine.lcdgen_with_real_tools();
        sim.args([
            "sim",
            "--verilog=screen.v",
            "--top=screen",
            "--strict",
            "--for=90ms",
        ])
        .args(["--expect=Rate  0", &format!("--clock={clock}Hz")])
        .arg(format!("--param=CLK_HZ={parameter}"));
        sim
    };
    for hz in [2_000_000, 2_000_001, 33_333_333, 500_000_000] {
        run(hz, hz).exits(0);
    }
    run(12_000_000, 13_000_000).exits(1);
}

#[test]
#[ignore = "needs yosys, iverilog and verilator"]
fn a_rate_out_of_range_stops_each_tool_with_a_message() {
    let machine = emitted();
    for hz in [1_999_999, 500_000_001] {
        let top = format!("module top; screen #(.CLK_HZ({hz})) u (); endmodule");
        fs::write(machine.path("top.v"), top).unwrap();
        for command in [
            "iverilog -t null",
            "verilator --lint-only -Wno-fatal",
            "yosys -q -p 'hierarchy -check -top top'",
        ] {
            let words = shlex::split(command).unwrap();
            let mut tool = match words[0].as_str() {
                "yosys" => lcdgen::internal::Tool::Yosys.find().unwrap().command(),
                name => std::process::Command::new(name),
            };
            tool.args(&words[1..]).args(["top.v", "screen.v"]);
            let output = tool.current_dir(machine.path("")).output().unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            assert!(!output.status.success(), "{command}");
            assert!(
                said.contains("CLK_HZ_must_be_from_2_MHz_to_500_MHz"),
                "{said}"
            );
        }
    }
}
