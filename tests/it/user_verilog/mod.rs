//! Users' own Verilog, on the virtual board and through a build.

mod build;
mod causes;
mod diagnoses;
mod dialects;
mod edges;
mod folder;
mod hand_in;
mod hookup;
mod lab;
mod meanings;
mod projects;
mod sources;

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::stand_ins::{Machine, Outcome};

/// `lcdgen` with `arguments` split as a shell would split them.
fn lcdgen(machine: &Machine, arguments: &str) -> Command {
    let mut command = machine.lcdgen_with_real_tools();
    command.args(shlex::split(arguments).unwrap());
    command
}

/// The report that `command` prints with `--json`, as it exits with `status`.
#[track_caller]
fn report(command: &mut Command, status: i32) -> Value {
    let said = command.arg("--json").exits(status);
    serde_json::from_str(said.lines().next().unwrap()).unwrap()
}

fn fixture(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/it/user_verilog");
    fs::read_to_string(folder.join(name)).unwrap()
}

#[track_caller]
fn assert_says(said: &str, words: &str) {
    assert!(said.contains(words), "no {words:?} in\n{said}");
}

#[test]
fn wrong_usage_is_refused_before_any_tool_is_needed() {
    let machine = Machine::bare();
    fs::write(machine.path("a.v"), "").unwrap();
    fs::write(machine.path("b.sv"), "module b (input c); endmodule").unwrap();
    for (arguments, refusal) in [
        ("sim", "name a DESIGN"),
        ("sim hello --verilog a.v --top a", "but not both"),
        ("sim hello --xdc a.xdc", "are for --source"),
        ("play --verilog a.v", "a.v: it has no Verilog module"),
        (
            "sim --verilog a.v --top 'a; b'",
            "--top `a; b`: a module's name",
        ),
        ("sim --verilog b.v --top a", "b.v: cannot read it"),
        ("sim --source /dev/null", "it is not a file or a folder"),
        ("sim --source . --signal x=y", "the roles are e, rs"),
        (
            "sim --verilog a.v --top a --text Hi",
            "--text: it cannot change your own design",
        ),
        (
            "sim --verilog a.v --top a --param N=1 --param N=2",
            "it is given twice",
        ),
        (
            "sim --verilog a.v --top a --xdc a.v",
            "a.v: it puts no port on a pin",
        ),
        ("build --source b.sv", "give them with --constraints"),
        (
            "build --verilog a.v --top a --clock 1MHz",
            "--clock: it cannot change",
        ),
        (
            "sim hello --expect a --expect b --expect c",
            "the display has 2 row(s)",
        ),
        (
            "sim hello --expect 12345678901234567",
            "17 characters, and a row has 16",
        ),
    ] {
        assert_says(
            &machine
                .lcdgen()
                .args(shlex::split(arguments).unwrap())
                .exits(2),
            refusal,
        );
    }
    let said = machine.lcdgen().args(["sim", "--source", "b.sv"]).exits(1);
    assert_says(&said, "need Python");
}

#[test]
fn a_ready_made_design_is_marked_by_its_screen_too() {
    let machine = Machine::bare();
    let sim = |options: &str| {
        lcdgen(
            &machine,
            &format!("sim hello --for 80ms --text 21°C --text ok {options}"),
        )
    };
    sim("--expect '21°C ' --expect ok").exits(0);
    let difference = "row 1: expected │27°C            │\n       shown    │21°C            │\n                  ^\n";
    assert!(
        sim("--expect 27°C --expect ok")
            .exits(1)
            .ends_with(difference)
    );
    assert_says(
        &sim("--expect 21°C").exits(1),
        "row 2: expected │                │",
    );
    sim("--timing typical").exits(0);
    assert_says(&sim("--timing typical --strict").exits(1), "violation: ");
}
