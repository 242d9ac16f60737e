//! Files that lcdgen 0.1.0 read or wrote. Each must keep its meaning, so none is ever rewritten.

use std::fs;

use serde_json::Value;

use crate::command_line::lcdgen;
use crate::stand_ins::{Machine, Outcome};
use crate::support::manual::read;

fn stored(name: &str) -> String {
    read(&format!("tests/it/released/{name}"))
}

fn put_on(machine: &Machine, names: &[&str]) {
    for name in names {
        fs::write(machine.path(name), stored(name)).unwrap();
    }
}

/// Every key of `old` is in `new`, with a value of the same kind. An array goes by its first item.
fn assert_has_form(new: &Value, old: &Value, place: &str) {
    let kind = std::mem::discriminant;
    assert_eq!(kind(new), kind(old), "{place} was {old}, and is {new}");
    for (key, old) in old.as_object().into_iter().flatten() {
        let new = new.get(key).unwrap_or_else(|| panic!("{place} lost {key}"));
        assert_has_form(new, old, &format!("{place}.{key}"));
    }
    if let Some(first) = old.get(0) {
        assert_has_form(&new[0], first, &format!("{place}[0]"));
    }
}

#[test]
fn the_options_and_the_script_give_the_same_json() {
    let machine = Machine::bare();
    put_on(&machine, &["lcdgen.toml", "greeting.script"]);
    let said = lcdgen(&machine, "sim script --json --log", 1);
    let new: Value = serde_json::from_str(said.lines().next().unwrap()).unwrap();
    let old: Value = serde_json::from_str(&stored("sim.json")).unwrap();
    assert_has_form(&new, &old, "--json");
    assert_eq!(new["violations"][0]["rule"], old["violations"][0]["rule"]);

    // The file's waits are too short for its display, so that the JSON has a violation.
    let patient = "sim script --timing safe --expect 'I ♥ Ä!' --expect OK";
    lcdgen(&machine, patient, 0);
}

#[test]
#[ignore = "needs tclsh"]
fn a_built_folder_is_still_ours_and_its_report_keeps_its_form() {
    let machine = Machine::bare().with_real("tclsh").with_stand_in("vivado");
    put_on(&machine, &["hello.v", "hello.report.json"]);
    let mut build = machine.lcdgen();
    build.args(["build", "hello", "--out", "."]);
    build
        .envs([("SETUP_SLACK", "1"), ("HOLD_SLACK", "1")])
        .exits(0);
    let [new, old] = [
        machine.read("hello.report.json"),
        stored("hello.report.json"),
    ]
    .map(|text| serde_json::from_str::<Value>(&text).unwrap());
    assert_ne!(new["fmax_mhz"], old["fmax_mhz"]);
    assert_has_form(&new, &old, "the report");
}

#[test]
fn the_board_file_gives_the_same_pins() {
    let machine = Machine::bare();
    put_on(&machine, &["go-board.toml"]);
    lcdgen(&machine, "emit hello --board go-board.toml", 0);
    assert!(
        machine
            .read("build/hello/hello.pcf")
            .contains("set_io clk 15\nset_frequency clk 25\n")
    );
}

#[test]
#[ignore = "needs the pinned Yosys"]
fn the_scenario_gives_the_slot_machine_full_marks() {
    let machine = Machine::bare();
    put_on(&machine, &["slot-machine.toml"]);
    lcdgen(&machine, "emit slot-machine --out lab", 0);
    machine
        .lcdgen_with_real_tools()
        .args(["mark", "slot-machine.toml", "lab"])
        .exits(0);
}

/// The tutorial as it was. It must compile.
#[expect(unused)]
mod switches;

#[test]
fn a_project_takes_the_other_arty_as_the_tutorial_said() {
    use lcdgen::prelude::{Board, LcdConfig, Project};
    let config = LcdConfig::default();
    let top = crate::examples::thermometer::thermometer(&config).unwrap();
    let mut project = Project::new("top", &top, &config).unwrap();
    project.board = Board::A7_35;
    let folder = tempfile::tempdir().unwrap();
    project.write(&folder).unwrap();
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(read("build.tcl").contains("xc7a35ticsg324-1L"));
    assert!(read("top.xdc").contains("B11 IOSTANDARD LVCMOS33} [get_ports lcd_e]"));
}
