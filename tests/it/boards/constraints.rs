//! The files that `emit` writes for each family.

use std::collections::BTreeSet;
use std::fs;
use std::process::Command;

use super::every_wiring;
use crate::command_line::lcdgen;
use crate::emit::port_bits;
use crate::stand_ins::{Machine, Outcome};

const FORMATS: [(&str, &str, usize, usize); 5] = [
    // The extension, how a line that places a bit opens, and which words are the bit and the pin.
    ("xdc", "set_property", 7, 3),
    ("pcf", "set_io", 1, 2),
    ("cst", "IO_LOC", 1, 2),
    ("qsf", "set_location_assignment", 3, 1),
    ("ucf", "NET", 1, 4),
];

/// Each bit and its package pin, from the one file of constraints that `emit` left.
fn placements(machine: &Machine, top: &str) -> Vec<(String, String)> {
    let path = |kind| format!("build/{top}/{top}.{kind}");
    let present = FORMATS
        .iter()
        .filter(|(kind, ..)| machine.path(&path(kind)).exists());
    let [(kind, opening, bit, pin)] = Vec::from_iter(present)[..] else {
        panic!("{top} must have one file of constraints");
    };
    let text = machine.read(&path(kind)).replace(" -pullup yes", "");
    let lines = text.lines().filter(|line| {
        line.starts_with(opening) && !line.contains("PERIOD") && !line.contains("TIG")
    });
    let placed = lines.map(|line| {
        let line = line.trim_end_matches(']').replace(['"', ';', '{', '}'], "");
        let words: Vec<_> = line.split(' ').collect();
        let mut bit = words[*bit].replace('<', "[").replace(['>', ']'], "");
        bit.extend(bit.contains('[').then_some(']'));
        (bit, words[*pin].replace("PIN_", ""))
    });
    placed.collect()
}

#[test]
fn every_bit_of_the_verilog_has_a_pin_of_its_own_and_the_one_that_wiring_shows() {
    // One folder serves all, so each family's files must also give way to the next one's.
    let machine = Machine::bare();
    for options in every_wiring() {
        lcdgen(&machine, &format!("emit hello {options}"), 0);
        let placed = placements(&machine, "hello");
        let mut bits = port_bits(&machine.read("build/hello/hello.v"), "hello");
        if options.contains("mdn-b2") {
            bits.remove("clk");
        }
        let (names, pins): (BTreeSet<_>, BTreeSet<_>) = placed.iter().cloned().unzip();
        assert_eq!((names, pins.len()), (bits, placed.len()), "{options}");

        let guide = lcdgen(&machine, &format!("wiring {options}"), 0);
        for (bit, pin) in placed
            .iter()
            .filter(|(bit, _)| bit.starts_with("lcd_") && !bit.ends_with("on"))
        {
            assert!(
                guide.contains(&format!("FPGA pin {pin:4} {bit}\n")),
                "{guide}"
            );
        }
    }
}

#[test]
fn each_board_has_its_maker_s_pins() {
    let machine = Machine::bare();
    // In the order of the ports: the clock, the controls, RS, R/W, E, the data, and what is held.
    for (command, pins) in [
        (
            "hello --board basys3",
            "W5 U18 T18 W19 T17 J1 L2 J2 G2 H1 K2",
        ),
        (
            "hello --board nexys-a7-100",
            "E3 N17 M18 P17 M17 C17 D18 E18 G17 D17 E17",
        ),
        ("terminal --board icestick", "21 9 78 79 80 81 87 88"),
        (
            "terminal --board icebreaker",
            "35 10 20 19 18 6 4 2 47 45 3 48",
        ),
        (
            "terminal --board tang-nano-9k",
            "52 4 3 18 25 26 27 28 29 30",
        ),
        ("hello --board de10-lite", "P11 B8 A7 V10 W10 V9 W9 V8 W8"),
        (
            "hello --board de2",
            "N2 G26 N23 P23 W26 K1 K4 K3 J1 J2 H1 H2 J4 J3 H4 H3 L4 K2",
        ),
        (
            "hello --board de2-115",
            "Y2 M23 M21 N21 R24 M2 M1 L4 L3 L1 L2 K7 K1 K2 M3 M5 L5 L6",
        ),
        (
            "hello --board spartan3e-starter",
            "C9 K17 D18 V4 H13 L18 L17 M18 R15 R16 P17 M15 D16",
        ),
        (
            "host --board mdn-b2",
            "77 55 56 57 58 61 66 67 68 81 69 100 54 99 53 98 52 97 1 96 92 95",
        ),
    ] {
        lcdgen(&machine, &format!("emit {command}"), 0);
        let placed = placements(&machine, command.split(' ').next().unwrap());
        assert_eq!(
            Vec::from_iter(placed.iter().map(|(_, pin)| &**pin)).join(" "),
            pins
        );
    }
}

#[test]
fn clocks_standards_and_resistors_are_in_each_format_s_own_words() {
    let machine = Machine::bare();
    for (board, file, words) in [
        ("icestick", "pcf", "set_frequency clk 12\n"),
        ("icestick", "pcf", "set_io -pullup yes we_n 45\n"),
        (
            "tang-nano-9k",
            "cst",
            "IO_PORT \"btn[0]\" IO_TYPE=LVCMOS18 PULL_MODE=UP;\n",
        ),
        (
            "spartan3e-starter",
            "ucf",
            "\"btn<0>\" LOC = \"K17\" | IOSTANDARD = LVTTL | PULLDOWN;\n",
        ),
        (
            "spartan3e-starter",
            "ucf",
            "NET \"clk\" PERIOD = 20.000 ns HIGH 50%;\n",
        ),
        ("de2-115", "qsf", "IO_STANDARD \"2.5 V\" -to btn[0]\n"),
        ("de2-115", "qsf", "WEAK_PULL_UP_RESISTOR ON -to we_n\n"),
        ("de2-115", "sdc", "-period 20.000 [get_ports clk]\n"),
        ("de10-lite", "qsf", "\"SINGLE IMAGE WITH ERAM\"\n"),
        (
            "mdn-b2",
            "qsf",
            "RESERVE_ALL_UNUSED_PINS \"AS INPUT TRI-STATED\"\n",
        ),
        (
            "mdn-b2",
            "sdc",
            "-period 181.818 [get_pins {oscillator|osc}]\n",
        ),
        ("basys3", "core", "part: xc7a35tcpg236-1\n"),
    ] {
        lcdgen(&machine, &format!("emit host --board {board}"), 0);
        let text = machine.read(&format!("build/host/host.{file}"));
        assert!(text.contains(words), "{board}: {text}");
    }
}

#[test]
fn a_project_that_quartus_has_saved_again_is_no_obstacle() {
    let machine = Machine::bare();
    lcdgen(&machine, "emit hello --board de2", 0);
    let saved = "QUARTUS_VERSION = \"13.0\"\r\nPROJECT_REVISION = \"hello\"\r\n";
    fs::write(machine.path("build/hello/hello.qpf"), saved).unwrap();
    lcdgen(&machine, "emit hello --board de2 --text Hi", 0);
    assert_eq!(machine.read("build/hello/hello.qpf"), saved);
}

/// Stands for Quartus: each file that the project names must be there.
const READ_PROJECT: &str = "
proc set_global_assignment {flag name value} {
    if {[string match {*[CG]_FILE} $name] && ![file exists $value]} { error $value }
    if {$name eq {SDC_FILE}} { source $value }
    if {$name eq {TOP_LEVEL_ENTITY}} { puts -nonewline $value }
}
proc set_location_assignment {pin to port} {}
proc set_instance_assignment {flag name value to port} {}
proc create_clock {flag name period nanoseconds source} { expr {1 / $nanoseconds} }
foreach known {get_ports get_pins derive_clock_uncertainty} { proc $known args {} }
# Quartus leaves an index in brackets as it is.
proc set_false_path {args} {}
proc unknown {index} { incr index 0 }
source host.qsf
";

const OSCILLATOR: &str = "module maxii_ufm #(parameter address_width = 0, osc_sim_setting = 0)
    (input oscena, arclk, ardin, arshft, drclk, drshft, output osc); endmodule";

#[test]
#[ignore = "needs tclsh and iverilog"]
fn a_quartus_project_is_tcl_and_its_top_entity_elaborates() {
    for board in ["de10-lite", "de2", "de2-115", "mdn-b2"] {
        let machine = Machine::bare();
        let written = lcdgen(&machine, &format!("emit host --board {board} --out ."), 0);
        fs::write(machine.path("read.tcl"), READ_PROJECT).unwrap();
        fs::write(machine.path("oscillator.v"), OSCILLATOR).unwrap();
        let here = machine.path("");
        let top = Command::new("tclsh")
            .arg("read.tcl")
            .current_dir(&here)
            .exits(0);
        assert_eq!(top == "host_board", board == "mdn-b2");

        let mut iverilog = Command::new("iverilog");
        iverilog.args(["-t", "null", "-Wportbind", "-s", &top, "oscillator.v"]);
        iverilog.args(written.lines().filter(|file| file.ends_with(".v")));
        assert_eq!(iverilog.current_dir(&here).exits(0), "");
    }
}
