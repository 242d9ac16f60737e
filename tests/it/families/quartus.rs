//! `build` with a stand-in for Quartus, which runs the project's files as the Tcl that they are.

use super::report;
use crate::stand_ins::{Machine, Outcome};

fn machine() -> Machine {
    Machine::bare()
        .with_real("tclsh")
        .with_stand_in("quartus_sh")
}

fn build(machine: &Machine, command: &str, slacks: [&str; 2], status: i32) -> String {
    let mut lcdgen = machine.lcdgen();
    lcdgen
        .arg("build")
        .args(command.split(' '))
        .args(["--out", "."]);
    (lcdgen.envs(["SETUP_SLACK", "HOLD_SLACK"].into_iter().zip(slacks))).exits(status)
}

#[test]
#[ignore = "needs tclsh and openFPGALoader"]
fn a_build_reads_its_figures_and_can_be_loaded() {
    let machine = machine();
    let said = build(&machine, "hello --board de2-115", ["15.000", "0.3"], 0);
    assert!(
        said.contains("1041 LUTs, 52 flip-flops, Fmax 200 MHz"),
        "{said}"
    );
    assert_eq!(machine.read("hello.sof"), "EP4CE115F29C7");
    assert_eq!(report(&machine, "hello")["versions"]["quartus_sh"], "0.0");
    super::loading::assert_intel_loads(&machine, "hello.sof");

    build(&machine, "host --board mdn-b2", ["150", "0.3"], 0);
    assert!(machine.read("host.pof").starts_with("EPM240"));
}

#[test]
#[ignore = "needs tclsh"]
fn failed_timing_or_an_error_leaves_only_a_good_build_of_the_same_sources() {
    let machine = machine();
    for (slacks, cause) in [
        (["-0.5", "0.3"], "Model Setup 'clk' lacks 0.5 ns"),
        (["15", "-0.1"], "Model Hold 'clk' lacks 0.1 ns"),
        (
            ["", ""],
            "failed: Error (171000): Can't fit design in device\n",
        ),
    ] {
        build(&machine, "hello --board de10-lite", ["15", "0.3"], 0);
        let said = build(&machine, "hello --board de10-lite", slacks, 1);
        assert!(said.contains(cause), "{said}");
        assert!(
            ["hello.sof", "hello.work/hello.svf"]
                .iter()
                .all(|it| machine.path(it).exists())
        );
        build(&machine, "hello --board de10-lite --text New", slacks, 1);
        for name in ["hello.sof", "hello.work/hello.sof", "hello.work/hello.svf"] {
            assert!(!machine.path(name).exists(), "{name}");
        }
    }
}
