//! `make prove`: the proof in `proofs/`, and a broken design for each of its properties.

use std::fs;
use std::path::Path;
use std::process::Command;

use tempfile::TempDir;

use crate::support::replay::run;
use crate::support::rig::design;

/// The outputs of `stream_rules`, from bit 0.
const PROPERTIES: [&str; 12] = [
    "tcycE",
    "PWEH",
    "E_low",
    "tAS",
    "tAH",
    "tDSW",
    "tH",
    "power_on",
    "wake_up",
    "busy",
    "delivered",
    "ready_again",
];

/// How many of those are about single pulses.
const BUS_RULES: usize = 7;

/// A piece of the emitted Verilog, and what takes its place.
type Edit<'a> = (&'a str, &'a str);

/// A folder with the proof's sources, and `lcd-stream` after `edits`.
fn sources(options: &str, edits: &[Edit]) -> TempDir {
    let dir = tempfile::tempdir().unwrap();
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("proofs")).unwrap() {
        let file = file.unwrap();
        fs::copy(file.path(), dir.path().join(file.file_name())).unwrap();
    }
    let mut verilog = design(&format!("lcd-stream {options}"))
        .project(None)
        .unwrap()
        .verilog;
    for (right, wrong) in edits {
        assert!(
            verilog.contains(right),
            "the Verilog no longer has `{right}`"
        );
        verilog = verilog.replacen(right, wrong, 1);
    }
    fs::write(dir.path().join("lcd_stream.v"), verilog).unwrap();
    dir
}

/// Whether both the base case and the induction step hold.
fn is_proved(wires: u8, edits: &[Edit]) -> bool {
    let dir = sources(&format!("--bus {wires}"), edits);
    let script = format!(
        "read_verilog -formal lcd_stream.v lcd_rules.v stream_rules.v; chparam -set WIRES {wires} stream_rules; \
         hierarchy -top stream_rules; proc; flatten; expose w:*; \
         read_verilog -formal induction.sv; chparam -set WIRES {wires} induction; \
         hierarchy -top induction; proc; flatten; check -assert; memory; opt -keepdc -fast; \
         sat -tempinduct -prove-asserts -initsteps 1 -maxsteps 2"
    );
    let log = run(dir.path(), Command::new("yosys").args(["-p", &script]));
    let refuted = log.contains("proof failed") || log.contains("FAIL!");
    assert_ne!(
        log.contains("Induction step proven: SUCCESS!"),
        refuted,
        "{log}"
    );
    !refuted
}

/// The properties that break in a simulation from power-on.
fn broken_in_trial(mhz: u32, microseconds: u32, edits: &[Edit]) -> Vec<&'static str> {
    let dir = sources(&format!("--clock {mhz}MHz"), edits);
    let parameters = [
        format!("-Ptrial.CLOCKS_PER_US={mhz}"),
        format!("-Ptrial.MICROSECONDS={microseconds}"),
    ];
    let files = ["trial.v", "stream_rules.v", "lcd_rules.v", "lcd_stream.v"];
    run(
        dir.path(),
        Command::new("iverilog").args(parameters).args(files),
    );
    let said = run(dir.path(), Command::new("vvp").arg("a.out"));
    let held = u16::from_str_radix(&said.split_once("held ").unwrap().1[..12], 2).unwrap();
    let broken = PROPERTIES
        .into_iter()
        .enumerate()
        .filter(|(bit, _)| held >> bit & 1 == 0);
    broken.map(|(_, property)| property).collect()
}

#[test]
#[ignore = "needs yosys"]
fn every_property_holds_on_four_wires() {
    assert!(is_proved(4, &[]));
}

#[test]
#[ignore = "needs yosys"]
fn every_property_holds_on_eight_wires() {
    assert!(is_proved(8, &[]));
}

const SHORT_POWER_ON: Edit = ("power_on_ticks = 32'd40960", "power_on_ticks = 32'd8");

#[test]
#[ignore = "needs iverilog"]
fn each_bus_rule_fails_on_a_design_that_breaks_it() {
    let (rs, data) = ("assign lcd_rs = rs_q;", "assign lcd_d = data_q;");
    let cases: [(&[Edit], &[&str]); 6] = [
        (&[], &[]),
        (
            &[
                ("limit = 32'd8;", "limit = 32'd2;"),
                ("eight_wires || one_pulse ||", "eight_wires ||"),
            ],
            &["tcycE", "PWEH", "E_low"],
        ),
        (&[(rs, "assign lcd_rs = rs_q ^ armed_q;")], &["tAS", "tAH"]),
        (&[(rs, "assign lcd_rs = rs_q ^ (e_q && tick);")], &["tAH"]),
        (
            &[(data, "assign lcd_d = data_q ^ {8{e_q && tick}};")],
            &["tDSW", "tH"],
        ),
        (
            &[(data, "assign lcd_d = e_q && !tick ? ~data_q : data_q;")],
            &["tDSW"],
        ),
    ];
    for (edits, expected) in cases {
        // To reach the first pulse soon, each of them also starts too early.
        let edits = [edits, &[SHORT_POWER_ON]].concat();
        let mut broken = broken_in_trial(10, 30, &edits);
        broken.retain(|property| PROPERTIES[..BUS_RULES].contains(property));
        assert_eq!(broken, expected);
    }
}

#[test]
#[ignore = "needs iverilog and yosys"]
fn each_wait_and_promise_fails_on_a_design_that_breaks_it_and_so_does_the_proof() {
    let cases = [
        (
            ("power_on_ticks = 32'd40960", "power_on_ticks = 32'd39996"),
            "power_on",
            41_000,
        ),
        (
            ("first_wake_ticks = 32'd4100", "first_wake_ticks = 32'd4096"),
            "wake_up",
            46_000,
        ),
        (
            ("ordinary_ticks = 32'd64", "ordinary_ticks = 32'd56"),
            "busy",
            54_000,
        ),
        (
            (
                "assign words_data = held_data_q;",
                "assign words_data = held_data_q | 8'd128;",
            ),
            "delivered",
            54_000,
        ),
        (
            ("reset_due_q && !bus_idle", "reset_due_q"),
            "ready_again",
            134_000,
        ),
    ];
    for (edit, property, microseconds) in cases {
        assert_eq!(broken_in_trial(1, microseconds, &[edit]), [property]);
        assert!(!is_proved(8, &[edit]), "{property}");
    }
}
