//! The Vivado scripts, run by a real Tcl with stand-ins for Vivado's commands.

use std::fs;
use std::process::Command;

use crate::stand_ins::{AWKWARD_FOLDER, Machine, Outcome};

fn machine() -> Machine {
    Machine::bare().with_real("tclsh").with_stand_in("vivado")
}

fn build(machine: &Machine, setup_slack: &str, hold_slack: &str) -> Command {
    let mut lcdgen = machine.lcdgen();
    lcdgen.args([
        "build",
        "hello",
        "--board",
        "arty-a7-35",
        "--out",
        AWKWARD_FOLDER,
    ]);
    lcdgen
        .env("SETUP_SLACK", setup_slack)
        .env("HOLD_SLACK", hold_slack);
    lcdgen
}

#[test]
#[ignore = "needs tclsh"]
fn with_only_vivado_a_build_uses_it_and_reports_its_figures() {
    let machine = machine();
    let said = machine
        .lcdgen()
        .args(["doctor", "--install", "--for", "build"])
        .exits(0);
    assert_eq!(said, "");

    let said = build(&machine, "6.000", "0.1").exits(0);
    assert!(
        said.contains("41 LUTs, 52 flip-flops, Fmax 250 MHz"),
        "{said}"
    );
    assert!(machine.path(AWKWARD_FOLDER).join("hello.bit").is_file());
    let expected = "\
read_verilog hello.v
read_xdc hello.xdc hello.vivado.xdc
synth_design -top hello -part xc7a35ticsg324-1L
opt_design
place_design
route_design
report_timing_summary -file hello.work/timing.txt
write_bitstream -force hello.work/hello.bit
";
    assert_eq!(
        machine.read(&format!("{AWKWARD_FOLDER}/calls.txt")),
        expected
    );
}

#[test]
#[ignore = "needs tclsh"]
fn negative_slack_fails_the_build_and_leaves_the_good_bitstream() {
    let machine = machine();
    for (setup, hold) in [("-0.25", "0.1"), ("6.0", "-0.25")] {
        build(&machine, "", "").exits(0);
        let bitstream = || std::fs::read(machine.path(AWKWARD_FOLDER).join("hello.bit")).unwrap();
        let (good, said) = (bitstream(), build(&machine, setup, hold).exits(1));
        assert!(
            said.contains("timing failed with a slack of -0.25 ns") && said.contains("vivado.log"),
            "{said}"
        );
        assert_eq!(bitstream(), good);
    }
}

#[test]
#[ignore = "needs tclsh"]
fn the_project_script_works_after_its_folder_has_moved() {
    let machine = machine();
    machine
        .lcdgen()
        .args(["emit", "hello", "--top", "lab5"])
        .exits(0);
    fs::rename(machine.path("build/hello"), machine.path(AWKWARD_FOLDER)).unwrap();
    let script = format!("{AWKWARD_FOLDER}/project.tcl");
    machine
        .command("vivado")
        .args(["-mode", "batch", "-source", &script])
        .exits(0);
    let expected = "\
create_project lab5 lab5_project -part xc7a100tcsg324-1
add_files -norecurse lab5.v
add_files -norecurse -fileset constrs_1 lab5.xdc lab5.vivado.xdc
import_files
set_property top lab5 sources_1
update_compile_order -fileset sources_1
";
    assert_eq!(
        machine.read(&format!("{AWKWARD_FOLDER}/calls.txt")),
        expected
    );
}
