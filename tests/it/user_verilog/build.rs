//! `build --verilog`, by both toolchains.

use std::fs;

use super::{assert_says, fixture, lcdgen};
use crate::stand_ins::{AWKWARD_FOLDER, Machine, Outcome};

const COUNTER: &str = "\
module counter #(parameter BITS = 8, RATE = 1.0) (input clk, output [3:0] usr_led); `include \"step.vh\"
    reg [BITS-1:0] count = 0; reg [1:0] steps [0:0]; initial $readmemh(\"step.mem\", steps);
    always @(posedge clk) count <= count + `STEP(steps);
    assign usr_led = count[BITS-1 -: 4];
endmodule
";

/// Writes the design, and returns the arguments that build it.
fn counter(machine: &Machine) -> String {
    fs::create_dir(machine.path(AWKWARD_FOLDER)).unwrap();
    fs::write(machine.path(AWKWARD_FOLDER).join("counter.v"), COUNTER).unwrap();
    fs::write(
        machine.path("step.vh"),
        "\u{feff}`define STEP(word) word[0]",
    )
    .unwrap();
    fs::write(machine.path("step.mem"), "1").unwrap();
    fs::write(machine.path("counter.xdc"), fixture("lab.xdc")).unwrap();
    format!(
        "build --verilog '{AWKWARD_FOLDER}/counter.v' --top counter --xdc counter.xdc --param BITS=27 --param RATE=2.5 --board arty-a7-35"
    )
}

#[test]
#[ignore = "needs the open toolchain"]
fn the_open_toolchain_builds_from_a_master_xdc() {
    let machine = Machine::bare();
    let build = counter(&machine) + " --toolchain open";
    let said = lcdgen(&machine, &build).exits(0);
    assert_says(&said, "27 flip-flops");
    assert_says(&said, "Only Vivado reads these lines of the XDC: 7.");
    assert!(machine.path("build/counter/counter.bit").is_file());

    assert_says(
        &lcdgen(&machine, &format!("{build} --wiring arty-io")).exits(2),
        "no port on IO7",
    );
    assert!(machine.path("build/counter/counter.bit").exists());

    let source = machine.path(AWKWARD_FOLDER).join("counter.v");
    fs::write(
        &source,
        "\u{feff}".to_owned() + &COUNTER.replace("clk,", "clk, input go,"),
    )
    .unwrap();
    assert_says(&lcdgen(&machine, &build).exits(2), "go has no pin");
    assert!(!machine.path("build/counter/counter.bit").exists());
    fs::write(&source, COUNTER.replace("+ `STEP(steps);", "+;")).unwrap();
    assert_says(
        &lcdgen(&machine, &build).exits(2),
        "counter.v:3: syntax error",
    );
}

#[test]
#[ignore = "needs tclsh"]
fn vivado_is_given_the_user_s_own_files_and_parameters() {
    let machine = Machine::bare().with_real("tclsh").with_stand_in("vivado");
    let mut build = machine.lcdgen();
    build.args(shlex::split(&counter(&machine)).unwrap());
    build
        .envs([
            ("SETUP_SLACK", "1"),
            ("HOLD_SLACK", "1"),
            ("LC_ALL", "C.UTF-8"),
        ])
        .exits(0);

    let calls = machine.read("build/counter/calls.txt");
    assert_says(&calls, "µ/counter.v");
    assert_says(&calls, " counter.sources/counter.xdc counter.vivado.xdc\n");
    assert_says(
        &calls,
        "-top counter -part xc7a35ticsg324-1L -generic BITS=27 -generic RATE=2.5 -include_dirs counter.sources",
    );
    assert_says(&calls, " counter.sources/step.mem\n");
}

#[test]
#[ignore = "needs the open toolchain"]
fn a_vendor_s_pad_is_built_on_its_pin() {
    let machine = Machine::bare();
    let top = "module top (input clk, input go, output reg seen, inout pad);
        wire level; IOBUF buffer (.IO(pad), .I(1'b1), .T(go), .O(level));
        always @(posedge clk) seen <= level;
        endmodule";
    let pins = [("clk", "E3"), ("go", "A8"), ("seen", "H5"), ("pad", "G13")].map(|(port, pin)| {
        format!("set_property -dict {{PACKAGE_PIN {pin} IOSTANDARD LVCMOS33}} [get_ports {port}]\n")
    });
    fs::write(machine.path("top.v"), top).unwrap();
    fs::write(machine.path("top.xdc"), pins.concat()).unwrap();
    let said = lcdgen(&machine, "build --source . --board arty-a7-35").exits(0);
    assert_says(&said, "1 flip-flops");
    assert_says(&said, "bitstream proved, synthesis proved");
}
