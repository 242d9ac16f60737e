//! Finding tools, and what lcdgen says when it cannot.

use std::fs;

use crate::stand_ins::{Machine, Outcome};

fn row<'a>(table: &'a str, tool: &str) -> &'a str {
    table.lines().find(|row| row.starts_with(tool)).expect(tool)
}

#[test]
fn a_bare_machine_is_told_what_to_get() {
    let machine = Machine::bare();
    let table = machine.lcdgen().arg("doctor").exits(0);
    assert!(
        row(&table, "yosys").contains("lcdgen doctor --install"),
        "{table}"
    );

    let said = machine.lcdgen().args(["doctor", "--install"]).exits(1);
    assert!(
        said.contains("Vivado") && said.contains("openXC7"),
        "{said}"
    );
    let said = machine
        .lcdgen()
        .args(["doctor", "--install", "--mirror", "not a URL"])
        .exits(2);
    assert!(said.contains("not a URL"), "{said}");
}

#[test]
fn a_build_with_no_toolchain_names_a_tool_and_leaves_no_old_bitstream() {
    let machine = Machine::bare();
    for (toolchain, tool) in [("auto", "yosys"), ("open", "yosys"), ("vivado", "vivado")] {
        fs::write(machine.path("hello.bit"), "from an earlier build").unwrap();
        let said = machine
            .lcdgen()
            .args(["build", "hello", "--out", ".", "--toolchain", toolchain])
            .exits(1);
        assert!(said.contains(&format!("{tool} is not installed")), "{said}");
        assert!(!machine.path("hello.bit").exists());
    }
}

#[test]
fn a_program_on_the_path_comes_before_an_installed_one() {
    let machine = Machine::bare().with_installed("openFPGALoader");
    let table = machine.lcdgen().arg("doctor").exits(0);
    assert!(
        row(&table, "openFPGALoader").contains("cache/lcdgen/toolchain"),
        "{table}"
    );

    let machine = machine.with_stand_in("openFPGALoader");
    let table = machine.lcdgen().arg("doctor").exits(0);
    let found = row(&table, "openFPGALoader");
    assert!(
        found.contains(" 0.10.0 ") && found.ends_with("bin/openFPGALoader"),
        "{table}"
    );
}
