//! `lcdgen emit` and `lcdgen wiring`, on a machine with no other program.

use std::collections::BTreeSet;
use std::fs;

use rust_hdl_bsp_arty::Wiring;

use crate::stand_ins::{Machine, Outcome};

/// Each bit of the ports of the module `top`.
fn port_bits(verilog: &str, top: &str) -> BTreeSet<String> {
    let (_, rest) = verilog
        .split_once(&format!("module {top} ("))
        .expect("the top module");
    let (ports, _) = rest.split_once(");").unwrap();
    let mut bits = BTreeSet::new();
    for declaration in ports.split(',') {
        let name = declaration.split_whitespace().last().unwrap();
        match declaration
            .split_once('[')
            .and_then(|(_, range)| range.split_once(':'))
        {
            Some((high, _)) => {
                bits.extend((0..=high.parse().unwrap()).map(|bit: u32| format!("{name}[{bit}]")))
            }
            None => _ = bits.insert(name.to_owned()),
        }
    }
    bits
}

/// The port bit and the package pin of each line that places one.
fn placements(xdc: &str) -> Vec<(String, String)> {
    (xdc.lines()
        .filter_map(|line| line.strip_prefix("set_property -dict {PACKAGE_PIN ")))
    .map(|line| {
        let target = line
            .split_once("[get_ports ")
            .unwrap()
            .1
            .strip_suffix(']')
            .unwrap();
        (
            target.trim_matches(['{', '}']).to_owned(),
            line.split(' ').next().unwrap().to_owned(),
        )
    })
    .collect()
}

#[test]
fn the_verilog_the_xdc_and_the_wiring_table_agree_for_every_wiring() {
    for wiring in Wiring::ALL {
        let machine = Machine::bare();
        machine
            .lcdgen()
            .args(["emit", "hello", "--wiring", wiring.name()])
            .exits(0);
        let table = machine
            .lcdgen()
            .args(["wiring", "--wiring", wiring.name()])
            .exits(0);
        let placed = placements(&machine.read("build/hello/hello.xdc"));

        let mut bits: Vec<_> = placed.iter().map(|(bit, _)| bit.clone()).collect();
        bits.sort();
        let in_verilog = port_bits(&machine.read("build/hello/hello.v"), "hello");
        assert_eq!(bits, Vec::from_iter(in_verilog), "{wiring}");

        for (bit, pin) in placed.iter().filter(|(bit, _)| bit.starts_with("lcd_")) {
            let row = table
                .lines()
                .find(|row| row.ends_with(bit.as_str()))
                .expect(bit);
            assert!(
                row.split_whitespace().any(|word| word == pin),
                "{wiring}: {row}"
            );
        }
    }
}

#[test]
fn the_wiring_table_has_all_sixteen_pins_with_the_bus_on_the_upper_half() {
    let table = Machine::bare().lcdgen().arg("wiring").exits(0);
    let rows = table
        .lines()
        .map(|row| row.split_whitespace().collect::<Vec<_>>());
    let pins: Vec<String> = (rows
        .filter(|words| words.first().is_some_and(|word| word.parse::<u8>().is_ok())))
    .map(|words| words[..3].join(" "))
    .collect();
    let expected = "1 VSS ground, 2 VDD 5, 3 VO contrast:, 4 RS JA1, 5 R/W ground, 6 E JA2, \
                    7 D0 ground, 8 D1 ground, 9 D2 ground, 10 D3 ground, \
                    11 D4 JA3, 12 D5 JA4, 13 D6 JA7, 14 D7 JA8, 15 A backlight:, 16 K ground";
    assert_eq!(pins.join(", "), expected);
}

#[test]
fn another_clock_gives_only_the_verilog_and_no_build() {
    let machine = Machine::bare();
    let said = machine
        .lcdgen()
        .args(["emit", "hello", "--clock", "12MHz", "--top", "lcd"])
        .exits(0);
    assert!(said.contains("100 MHz"), "{said}");
    let files: Vec<_> = fs::read_dir(machine.path("build/hello"))
        .unwrap()
        .map(|file| file.unwrap().file_name())
        .collect();
    assert_eq!(files, ["lcd.v"]);

    let said = machine
        .lcdgen()
        .args(["build", "hello", "--clock", "12MHz", "--out", "refused"])
        .exits(2);
    assert!(said.contains("100 MHz"), "{said}");
    assert!(!machine.path("refused").exists());
}

#[test]
fn a_folder_that_cannot_be_written_or_a_bad_top_is_bad_input() {
    let machine = Machine::bare();
    fs::write(machine.path("file"), "").unwrap();
    for subcommand in ["emit", "build"] {
        for (option, value) in [("--out", "file/out"), ("--top", "a;b")] {
            let said = machine
                .lcdgen()
                .args([subcommand, "hello", option, value])
                .exits(2);
            assert!(said.contains(value), "{said}");
        }
    }
}
