//! Bitstreams for iCE40 and Gowin, turned back into Verilog and run on the virtual LCD.

use std::fs;
use std::process::Command;

use lcdgen::internal::Tool;

use super::{for_real, report};
use crate::stand_ins::Machine;
use crate::support::replay::run;

/// The module `chip` must show `shown`, and make every write when the design's Rust blocks do.
fn assert_runs_as(machine: &Machine, design: &str, run_options: &str, shown: &str) {
    let writes = |subject: &str| {
        let command = format!("sim {subject} {run_options} --for 60ms --log --expect '{shown}'");
        let said = for_real(machine, &command, 0);
        let lines = said.lines().skip_while(|line| !line.contains(" ms "));
        Vec::from_iter(
            lines
                .take_while(|line| line.contains(" ms "))
                .map(String::from),
        )
    };
    let in_rust = writes(design);
    assert!(in_rust.len() > shown.chars().count(), "{in_rust:?}");
    assert_eq!(writes("--verilog chip.v --top chip"), in_rust);
}

fn yosys(machine: &Machine, script: &str) {
    run(
        &machine.path(""),
        lcdgen::internal::Tool::Yosys
            .find()
            .unwrap()
            .command()
            .args(["-q", "-p", script]),
    );
}

/// From `built/chip.bin` to `unpacked.v`.
fn unpack_ice40(machine: &Machine, pcf: &str, board: &str) {
    // icebox_vlog names the pads by the plainest form of constraints.
    let constraints = machine.read(pcf).replace("-pullup yes ", "");
    let pads = constraints
        .lines()
        .filter(|line| line.starts_with("set_io"));
    fs::write(machine.path("pads.pcf"), Vec::from_iter(pads).join("\n")).unwrap();
    let dir = machine.path("");
    run(
        &dir,
        Command::new("iceunpack").args(["built/chip.bin", "chip.asc"]),
    );
    let package = if board == "icestick" { "tq144" } else { "sg48" };
    let options = [
        "-c", "-s", "-n", "chip", "-d", package, "-p", "pads.pcf", "chip.asc",
    ];
    let verilog = run(&dir, Command::new("icebox_vlog").args(options));
    fs::write(machine.path("unpacked.v"), verilog).unwrap();
}

fn assert_ice40_runs(board: &str, design: &str, run_options: &str, shown: &str) {
    let machine = Machine::bare();
    fs::write(machine.path("sent"), shown).unwrap();
    let design = format!("{design} --top chip");
    for_real(
        &machine,
        &format!("build {design} --board {board} --out built"),
        0,
    );
    assert!(report(&machine, "built/chip")["fmax_mhz"].as_f64() > Some(12.0));
    super::loading::assert_ice40_loads(&machine, "built/chip.bin");

    unpack_ice40(&machine, "built/chip.pcf", board);

    // It declares its ports twice, which only Yosys takes. The one cell left is block RAM.
    yosys(
        &machine,
        "read_verilog unpacked.v; proc; opt_clean -purge; write_verilog -noattr chip.v; \
         write_file cells.v +/ice40/cells_sim.v",
    );
    let (chip, cells) = (machine.read("chip.v"), machine.read("cells.v"));
    if chip.contains("SB_RAM40_4K") {
        let start = cells.find("module SB_RAM40_4K ").unwrap();
        let model = cells[start..].split("endmodule").next().unwrap();
        let macros =
            ["0", "1", "V(v)"].map(|end| format!("`define ICE40_DEFAULT_ASSIGNMENT_{end}\n"));
        let whole = format!("{chip}{}{model}endmodule\n", macros.concat());
        fs::write(machine.path("chip.v"), whole).unwrap();
    }
    let run_options = format!("--board {board} {run_options}");
    assert_runs_as(&machine, &design, &run_options, shown);
}

#[test]
#[ignore = "needs the iCE40 toolchain and IceStorm"]
fn long_the_icebreaker_s_bitstream_is_a_terminal() {
    assert_ice40_runs("icebreaker", "terminal", "--send sent", "From the bits");
}

#[test]
#[ignore = "needs the iCE40 toolchain and IceStorm"]
fn the_icestick_s_bitstream_greets() {
    assert_ice40_runs("icestick", "hello --text Greetings", "", "Greetings");
}

/// The register has a reset value and no initial value, and an iCE40's flip-flops all start at 0.
const USER_S_OWN: &str = "
module chip (input clk, input rst, output reg lit);
    always @(posedge clk) if (rst) lit <= 1; else lit <= !lit;
endmodule
";

#[test]
#[ignore = "needs the iCE40 and Gowin toolchains, and IceStorm"]
fn a_user_s_design_builds_and_starts_at_its_reset_values() {
    let machine = Machine::bare();
    let pcf = "set_io clk 21\nset_io rst 78\nset_io lit 99\n";
    let cst = [("clk", 52), ("rst", 25), ("lit", 26)]
        .map(|(port, pin)| format!("IO_LOC \"{port}\" {pin};\n"));
    for (name, text) in [
        ("chip.v", USER_S_OWN),
        ("my.pcf", pcf),
        ("my.cst", &cst.concat()),
    ] {
        fs::write(machine.path(name), text).unwrap();
    }
    let build = "build --source chip.v --out built --constraints";
    for_real(&machine, &format!("{build} my.pcf --board icestick"), 0);
    unpack_ice40(&machine, "my.pcf", "icestick");
    yosys(
        &machine,
        "read_verilog unpacked.v; proc; sat -seq 1 -prove lit 1 -verify",
    );

    for_real(&machine, &format!("{build} my.cst --board tang-nano-9k"), 0);
    let built = || ["built/chip.bin", "built/chip.fs"].map(|name| machine.path(name).exists());
    assert_eq!(built(), [false, true]);
    fs::write(machine.path("chip.v"), USER_S_OWN.replace("!lit", "!")).unwrap();
    for_real(&machine, &format!("{build} my.cst --board tang-nano-9k"), 2);
    assert_eq!(built(), [false, false]);
}

/// Apicula names a pad by its tile. These are pins 52, 4, 3 and 25 to 30 in Gowin's pinout of the
/// QN88P: IOR17A, IOL5A, IOT2A, and the pairs IOB8, IOB11 and IOB13.
const TANG_NANO_PADS: &str = "
module chip (input clk, output lcd_rs, output lcd_e, output [3:0] lcd_d);
    top fabric (
        .R17C47_IA(clk), .R5C1_IA(1'b1), .R1C2_IA(1'b1),
        .R29C8_OA(lcd_rs), .R29C8_OB(lcd_e),
        .R29C11_OA(lcd_d[0]), .R29C11_OB(lcd_d[1]), .R29C13_OA(lcd_d[2]), .R29C13_OB(lcd_d[3])
    );
endmodule
";

#[test]
#[ignore = "needs the Gowin toolchain and openFPGALoader"]
fn the_tang_nano_s_bitstream_runs_the_self_test() {
    let machine = Machine::bare();
    // Its copy of the screen is in LUT RAM.
    let design = "self-test --top hello --board tang-nano-9k";
    for_real(&machine, &format!("build {design} --size 16x1 --out ."), 0);
    super::loading::assert_gowin_loads(&machine, "hello.fs");

    let pack = Tool::GowinPack.find().unwrap().command();
    let mut unpack = Command::new(
        pack.get_program()
            .to_str()
            .unwrap()
            .replace("gowin_pack", "gowin_unpack"),
    );
    unpack.envs(
        pack.get_envs()
            .filter_map(|(name, value)| Some((name, value?))),
    );
    run(
        &machine.path(""),
        unpack.args(["-d", "GW1N-9C", "-o", "fabric.v", "hello.fs"]),
    );

    // It loses the way from the clock's pad to the spines, so that one stretch is not checked.
    let from_the_pad = |line: &str| match line.split_once(" = ") {
        Some((tap, _)) if tap.ends_with("_GT00") => format!("{tap} = R17C47_IA;\n"),
        _ => format!("{line}\n"),
    };
    let fabric: String = machine.read("fabric.v").lines().map(from_the_pad).collect();
    fs::write(machine.path("unpacked.v"), fabric + TANG_NANO_PADS).unwrap();
    yosys(
        &machine,
        "read_verilog unpacked.v; read_verilog -defer +/gowin/cells_sim.v; hierarchy -top chip; proc; \
         flatten; opt_clean -purge; setundef -undriven -zero; opt -purge; write_verilog -noattr chip.v",
    );
    assert_runs_as(
        &machine,
        design,
        "--clock 27MHz --size 16x1",
        &"█".repeat(16),
    );
}
