//! Causes as the command shows them, in our own designs' waveforms and in traces of real faults.

#[path = "../../../firmware_sim/tests/it/causes/faults.rs"]
mod faults;

use lcdgen::bench::{Bench, Change};
use lcdgen::firmware_sim::{Pins, Time};
use serde_json::{Value, json};

use self::faults::{Run, found};
use super::Desk;
use crate::support::catalogue::designs;
use crate::support::rig::{bench, ms};

impl Desk {
    /// The exit status and the causes.
    fn causes(&self, arguments: &str) -> (i32, Vec<Value>) {
        let outcome = self.lcdgen(&format!("{arguments} --json"));
        let report: Value = serde_json::from_str(&outcome.stdout).expect(&outcome.stderr);
        (outcome.status, report["causes"].as_array().unwrap().clone())
    }
}

#[test]
fn the_cause_comes_first_and_its_consequences_give_no_advice() {
    let desk = Desk::with_hello("");
    let crossed = "check trace --signal db4=lcd_d[0] --signal db5=lcd_d[2] --signal db6=lcd_d[1] --signal db7=lcd_d[3]";
    let said = desk.lcdgen(crossed).stdout;
    let expected = "│████████████████│\n\
                    │                │\n\
                    └────────────────┘\n\
                    cause: DB5 and DB6 are crossed.\n  \
                    Swap the wires on the display's pins 12 and 13. It would then show:\n  \
                    │Hello World!    │\n  \
                    │Using FPGA      │\n  \
                    It explains:\n    \
                    violation: ";
    assert!(said.contains(expected) && !said.contains("Fix:"), "{said}");

    let cause = json!({
        "id": "crossed-wires",
        "message": "DB5 and DB6 are crossed.",
        "fix": "Swap the wires on the display's pins 12 and 13.",
        "pins": ["DB5", "DB6"],
        "rows": ["Hello World!    ", "Using FPGA      "],
    });
    assert_eq!(desk.causes(crossed), (1, vec![cause]));
}

#[test]
fn a_two_wire_trace_is_checked_against_the_backpack_that_is_named() {
    let desk = Desk::empty();
    desk.lcdgen("sim hello --bus i2c --i2c-address 0x27 --clock 1MHz --for 150ms --vcd trace");
    assert_eq!(desk.verdict("--strict"), "0 |Hello World!| [] []");
    for (option, id) in [
        ("--i2c-address 0x3f", "wrong-address"),
        ("--backpack mjkdz", "pin-map"),
        ("--backpack lcm1602", "backlight-off"),
    ] {
        let (status, causes) = desk.causes(&format!("check trace {option}"));
        assert_eq!((status, &causes[0]["id"]), (1, &json!(id)));
    }
}

#[test]
fn no_design_has_a_cause_at_any_moment() {
    for design in designs() {
        for options in [
            "",
            "--bus 8 --size 20x4 --init short",
            "--bus i2c --timing typical",
        ] {
            let options = match &*design.name {
                "lcd-module" | "slot-machine" | "alu" => options.replace("--size 20x4", ""),
                _ => options.to_owned(),
            };
            let command = format!(
                "{} --clock 2MHz {options} {}",
                design.name,
                design.required().join(" ")
            );
            let mut bench = bench(&command);
            for time in [41, 45, 46, 48, 50, 52, 60, 150].map(ms) {
                bench.run_until(time).unwrap();
                assert_eq!(
                    bench.lcd().diagnose(time).causes,
                    [],
                    "{command}, at {time}"
                );
            }
        }
    }
}

#[test]
#[ignore = "takes a minute"]
fn long_no_design_has_a_cause_in_half_a_minute() {
    for design in designs() {
        let command = format!(
            "{} --clock 2MHz {}",
            design.name,
            design.required().join(" ")
        );
        let mut bench = bench(&command);
        for time in (1..=15).map(|n| ms(2000 * n)) {
            bench.run_until(time).unwrap();
            assert_eq!(
                bench.lcd().diagnose(time).causes,
                [],
                "{command}, at {time}"
            );
        }
    }
}

fn pin_changes(bench: &Bench) -> Vec<(Time, Pins)> {
    let (mut pins, mut changes) = (Pins::default(), Vec::<(Time, Pins)>::new());
    for change in bench.trace() {
        let &Change::Output { cycle, port, value } = change else {
            continue;
        };
        let (port, time) = (&bench.ports()[port], bench.time_of(cycle));
        match &*port.name {
            "lcd_rs" => pins.rs = value == Some(1),
            "lcd_rw" => pins.rw = value == Some(1),
            "lcd_e" => pins.e = value == Some(1),
            "lcd_d" => pins.data = value.map(|data| (data << (8 - port.width)) as u8),
            _ => continue,
        }
        changes.pop_if(|last| last.0 == time);
        changes.push((time, pins));
    }
    changes
}

#[test]
fn the_true_cause_comes_first_in_our_own_designs() {
    let commands = [
        "hello",
        "hello --bus 8",
        "hello --init short --timing typical",
        "hello --wiring pmod-ja-rw --lcd-volts 3.3 --busy-flag",
        "screen --text 'Count {n:u8}' --text 'of 255'",
        "slot-machine",
        "alu --bus 8",
    ];
    let runs = commands.map(|command| {
        let mut bench = bench(&format!("{command} --clock 2MHz"));
        bench.run_until(ms(80)).unwrap();
        Run {
            name: command.into(),
            changes: pin_changes(&bench),
            eight_wires: command.contains("--bus 8"),
            ..Run::default()
        }
    });
    assert!(found(&runs, 200, 14) >= 190);
}
