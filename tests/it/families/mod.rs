//! Building for the boards that are no Arty, and loading them.

mod loading;
mod quartus;
mod read_back;

use std::fs;

use crate::command_line::lcdgen;
use crate::stand_ins::{Machine, Outcome};

/// Runs `command` with the real machine's tools, and returns all that it printed.
#[track_caller]
fn for_real(machine: &Machine, command: &str, status: i32) -> String {
    let words = shlex::split(command).unwrap();
    machine.lcdgen_with_real_tools().args(words).exits(status)
}

fn report(machine: &Machine, top: &str) -> serde_json::Value {
    serde_json::from_str(&machine.read(&format!("{top}.report.json"))).unwrap()
}

#[test]
#[ignore = "needs the open toolchains"]
fn a_clock_that_the_design_cannot_keep_up_with_fails_the_build() {
    for (board, rate, bitstream) in [
        ("icestick", "12MHz", "bin"),
        ("tang-nano-9k", "27MHz", "fs"),
    ] {
        let machine = Machine::bare();
        let file = crate::support::manual::read(&format!("boards/{board}.toml"));
        fs::write(machine.path("fast.toml"), file.replace(rate, "500MHz")).unwrap();
        let said = for_real(&machine, "build hello --board fast.toml --out .", 1);
        assert!(said.contains("its clock is 500.0 MHz"), "{said}");
        assert!(!machine.path("hello").with_extension(bitstream).exists());
    }
}

#[test]
#[ignore = "needs the open toolchain"]
fn the_basys_3_has_a_bitstream_of_its_own() {
    let machine = Machine::bare();
    for_real(&machine, "build hello --board basys3 --out .", 0);
    assert_eq!(report(&machine, "hello")["verified"]["bitstream"], "proved");

    // Its chip has the IDCODE of the Arty 35T's, so nothing else would stop these.
    let said = lcdgen(&machine, "program hello.bit --board arty-a7-35", 2);
    assert!(said.contains("is for the basys3"), "{said}");
    fs::remove_file(machine.path("hello.report.json")).unwrap();
    assert!(lcdgen(&machine, "program hello.bit", 2).contains("--board"));
    lcdgen(&machine, "program hello.bit --board arty-a7-35", 2);
    let said = lcdgen(&machine, "program hello.bit --board basys3", 1);
    assert!(said.contains("openFPGALoader is not installed"), "{said}");
}

#[test]
#[ignore = "needs the open toolchain"]
fn long_the_nexys_has_a_bitstream_of_its_own() {
    let machine = Machine::bare();
    for_real(&machine, "build hello --board nexys-a7-100 --out .", 0);
    assert_eq!(report(&machine, "hello")["verified"]["bitstream"], "proved");
    let said = lcdgen(&machine, "program hello.bit --board arty-a7-100", 2);
    assert!(said.contains("is for the nexys-a7-100"), "{said}");
}

#[test]
fn each_board_is_told_which_tool_it_lacks() {
    let machine = Machine::bare();
    for (board, lack) in [
        ("icebreaker", "doctor --install"),
        ("tang-nano-9k", "doctor --install"),
        ("de10-lite", "quartus_sh is not installed"),
    ] {
        let said = lcdgen(&machine, &format!("build hello --board {board}"), 1);
        assert!(said.contains(lack), "{said}");
    }
    let said = lcdgen(&machine, "doctor --install --board icestick", 1);
    assert!(
        said.contains("need Python") || said.contains("apt"),
        "{said}"
    );
    let table = lcdgen(&machine, "doctor --board tang-nano-9k", 0);
    assert!(
        table.contains("gowin_pack") && !table.contains("vivado"),
        "{table}"
    );
}

#[test]
fn a_build_that_cannot_be_is_refused_before_anything_is_written() {
    let machine = Machine::bare();
    for (command, reason) in [
        ("build hello --board spartan3e-starter", "only ISE builds"),
        ("build hello --board de2 --toolchain open", "only Quartus"),
        (
            "build hello --board icestick --toolchain vivado",
            "leave out --toolchain",
        ),
        ("program hello --board de2 --flash", "Quartus's Programmer"),
    ] {
        let said = lcdgen(&machine, command, 2);
        assert!(said.contains(reason), "{said}");
        assert!(!machine.path("build").exists());
    }
    fs::write(machine.path("hello.bin"), "the user's").unwrap();
    lcdgen(&machine, "build hello --board icestick --out .", 2);
    assert!(!machine.path("hello.v").exists());
}
