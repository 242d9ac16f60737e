//! `TOP.core`, read by the real FuseSoC.

use std::fs;
use std::process::Command;

use crate::command_line::lcdgen;
use crate::stand_ins::{Machine, Outcome};
use crate::support::manual::in_repository;

/// Runs the FuseSoC that `make test` found or installed, and keeps it out of the user's folders.
fn fusesoc(machine: &Machine, arguments: &str) -> String {
    let installed = in_repository("target/fusesoc/bin/fusesoc");
    let mut command = Command::new(which::which("fusesoc").unwrap_or(installed));
    for folder in ["XDG_CACHE_HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"] {
        command.env(folder, machine.path("home"));
    }
    command
        .current_dir(machine.path(""))
        .args(["--cores-root", "cores", "run"]);
    command.args(arguments.split(' ')).exits(0)
}

#[test]
#[ignore = "needs fusesoc, make and verilator"]
fn another_core_can_depend_on_one_of_ours() {
    let machine = Machine::bare();
    // YAML would read this top's bare name as true.
    lcdgen(&machine, "emit lcd-stream --top on --out cores", 0);
    fusesoc(&machine, "--target lint ::on");

    let user = "CAPI=2:\nname: ::user:0\nfilesets: {rtl: {depend: ['::on']}}\n\
                targets: {default: {filesets: [rtl], toplevel: 'on', flow: lint, \
                flow_options: {tool: verilator}}}\n";
    fs::write(machine.path("cores/user.core"), user).unwrap();
    fusesoc(&machine, "--work-root user ::user");
    assert_eq!(
        machine.read("user/src/on_0/on.v"),
        machine.read("cores/on.v")
    );
}

#[test]
#[ignore = "needs fusesoc"]
fn a_design_with_pins_sets_up_a_vivado_project() {
    let machine = Machine::bare();
    lcdgen(&machine, "emit hello --board arty-a7-35 --out cores", 0);
    fusesoc(
        &machine,
        "--target synth --setup --work-root project ::hello",
    );
    let script = machine.read("project/hello_0.tcl");
    let part = "xc7a35ticsg324-1L";
    for wanted in [
        part,
        "/hello.v}",
        "/hello.xdc}",
        "/hello.vivado.xdc}",
        "top hello",
    ] {
        assert!(script.contains(wanted), "{wanted}\n{script}");
    }
}
