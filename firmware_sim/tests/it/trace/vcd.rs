//! Simulators' traces: their dialects, X and Z, and damage.

use firmware_sim::trace::Start;
use firmware_sim::{Chip, Setup};

use super::files::{DECLARATIONS, vcd, vcd_declaring};
use super::{assert_hello, check, check_with, has_note, hello, refusal};
use crate::sender::{Sender, ms, ns, rules, trimmed, us};

#[test]
fn vhdl_values_short_vectors_and_foreign_types_are_read() {
    let declarations = format!(
        "$attrbegin misc 02 x 1 $end\n$var real 64 R level $end\n$var string 0 S state $end\n{DECLARATIONS}"
    );
    let file = vcd_declaring(&declarations, &hello().changes)
        .replace("1ps", "\n 1000 fs\n")
        .replace(
            "#0\n",
            "#0\n$dumpvars U! U@ U# bUUUU % r1.5 R sIDLE S $end\n$comment 1# $end #1\n",
        )
        .replace("1!", "H!")
        .replace("0!", "L!")
        .replace("b00", "b")
        .replace('\n', "\r\n");
    assert_hello(&check(format!("\u{feff}{file}")));
}

#[test]
fn a_glitch_of_no_duration_is_no_pulse() {
    assert_hello(&check(
        vcd(&hello().changes).replace("0#\n", "0#\n1#\n0#\n"),
    ));
}

#[test]
fn x_matters_only_when_the_chip_looks() {
    let file = vcd(&hello().changes);
    assert_hello(&check(format!("{file}#99000000000\nx!\nbx %\n")));
    assert_hello(&check(format!("{file}#99000000000\n$dumpoff x# x! $end\n")));

    for (file, clue) in [
        (file.replace("1!", "x!"), "on RS"),
        (file.replace("0@", "z@"), "on R/W"),
        (file.replace("b1111", "b11z1"), "on DB5"),
        (format!("{file}#99000000000\nx#\n"), "E became"),
    ] {
        let violations = check(file).violations;
        assert_eq!(rules(&violations), ["undefined-pin"]);
        assert!(violations[0].message.contains(clue), "{violations:?}");
    }
    let never_reset = check(file.replace("0#", "x#").replace("1#", "x#"));
    assert_eq!(
        rules(&never_reset.violations),
        ["no-enable", "undefined-pin"]
    );
}

#[test]
fn a_4_bit_sender_may_leave_the_low_half_of_an_8_bit_port_open() {
    let file = vcd(&hello().changes)
        .replace("4 % lcd_d [3:0]", "8 % lcd_d [7:0]")
        .replace(" %\n", "zzzz %\n");
    assert_hello(&check(file));
}

#[test]
fn timing_for_5_volts_only_is_a_warning_unless_judged_strictly() {
    let mut s = Sender::new();
    for nibble in [0x40, 0x10] {
        s.set(|pins| (pins.rs, pins.data) = (true, Some(nibble)));
        s.wait(us(1)).e(true).wait(ns(250)).e(false).wait(us(1));
    }
    let report = check(vcd(&s.changes));
    assert_eq!(
        (rules(&report.violations), rules(&report.warnings)),
        (vec![], vec!["PWEH"])
    );
    assert!(report.warnings[0].message.contains("3 V"));

    let strict = check_with(vcd(&s.changes), |options| options.setup.chip = Chip::safe()).unwrap();
    assert_eq!(
        (rules(&strict.violations), rules(&strict.warnings)),
        (vec!["PWEH"], vec![])
    );
}

#[test]
fn a_simulation_starts_at_power_on_unless_told_otherwise() {
    let mut s = Sender::at_power_on(Setup::default());
    s.wait(ms(1))
        .start_up()
        .text("Hello")
        .commands(&[0xc0])
        .text("World");
    assert_eq!(rules(&check(vcd(&s.changes)).violations)[0], "power-on");
    assert_hello(
        &check_with(vcd(&s.changes), |options| {
            options.start = Some(Start::Powered)
        })
        .unwrap(),
    );
}

#[test]
fn the_screens_on_the_way_are_kept_on_request() {
    let mut s = hello();
    s.wait(ms(100)).commands(&[0x01]).text("Bye");
    assert_eq!(check(vcd(&s.changes)).screens, []);
    let report = check_with(vcd(&s.changes), |options| options.keep_screens = true).unwrap();
    let first_rows = report
        .screens
        .iter()
        .map(|(time, screen)| (*time, trimmed(screen).remove(0)));
    let expected = [(ms(0), ""), (ms(60), "Hello"), (report.end, "Bye")];
    assert_eq!(
        first_rows.collect::<Vec<_>>(),
        expected.map(|(time, row)| (time, row.to_owned()))
    );
}

#[test]
fn a_truncated_file_is_read_as_far_as_it_goes() {
    let file = vcd(&hello().changes);
    assert!(!has_note(&check(&file), "truncated"));
    let last_pulse = file.rfind("1#").unwrap();
    for tail in ["1", "b10", "b1010\n", "#4", "$comment and"] {
        let report = check(format!("{}{tail}", &file[..last_pulse]));
        assert_eq!(trimmed(&report.screen), ["Hello", "Worl"]);
        assert!(has_note(&report, "truncated"), "{tail}");
    }
}

#[test]
fn damage_is_refused_with_its_line() {
    let start = vcd(&[]);
    for (file, expected) in [
        (String::new(), "the file is empty"),
        ("module top;\nendmodule\n".into(), "this is not a VCD"),
        (start[..60].into(), "line 3: the file is truncated"),
        (start.replace("1ps", "1 parsec"), "line 1: the $timescale"),
        (
            start.replace("$timescale", "$date"),
            "line 8: no $timescale",
        ),
        (
            format!("{start}#5\n#4\n"),
            "line 10: the time goes backwards",
        ),
        (
            format!("{start}\x1b[2J\n"),
            r#"line 9: expected a time or a value, found "\u{1b}[2J""#,
        ),
        (
            format!("{start}#50000000\n").replace("1ps", "1s"),
            "line 9: the time is over 200 days",
        ),
    ] {
        let message = refusal(file);
        assert!(message.starts_with(expected), "{message}");
    }
}
