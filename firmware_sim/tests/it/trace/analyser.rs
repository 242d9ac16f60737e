//! An analyser's trace blames the sender only for what is certain.

use firmware_sim::trace::Start;
use firmware_sim::{Chip, Setup};

use super::files::{saleae_csv, sigrok, vcd};
use super::{assert_hello, check, check_with, has_note, hello};
use crate::sender::{Sender, ms, ns, rules, trimmed, us};

#[test]
fn a_short_pulse_is_blamed_only_if_the_sample_rate_proves_it() {
    let mut s = hello();
    s.wait(ns(100)).e(true).wait(ns(200)).e(false).wait(us(2));
    let coarse = check(sigrok(&s.changes, 10_000_000));
    assert_eq!(coarse.violations, []);
    assert!(
        has_note(&coarse, "100 ns") && has_note(&coarse, "PWEH"),
        "{:?}",
        coarse.notes
    );

    let fine = check_with(vcd(&s.changes), |options| {
        options.sample_rate_hz = 50_000_000.try_into().ok()
    });
    assert_eq!(rules(&fine.unwrap().violations), ["PWEH"]);
}

#[test]
fn sigrok_s_own_vcd_counts_as_an_analyser_s() {
    let comment =
        "META samplerate: 1000000\n$comment\n Acquisition with 7/8 channels at 1 MHz\n$end\n";
    assert!(has_note(
        &check(format!("{comment}{}", vcd(&hello().changes))),
        "known only to 1 µs"
    ));
}

#[test]
fn the_first_pulse_is_obeyed_and_never_blamed() {
    let mut s = Sender::at_power_on(Setup::default());
    s.wait(us(1))
        .set(|pins| (pins.e, pins.rs, pins.data) = (true, true, Some(0x20)));
    s.wait(ns(10))
        .set(|pins| pins.rs = false)
        .wait(ns(10))
        .e(false);
    s.commands(&[0x28, 0x0c])
        .text("Hello")
        .commands(&[0xc0])
        .text("World");
    let file = saleae_csv(&s.changes, 100_000_000);
    assert_hello(&check(&file));

    let from_power_on = check_with(&file, |options| options.start = Some(Start::PowerOn)).unwrap();
    assert!(rules(&from_power_on.violations).starts_with(&["tAS", "PWEH"]));
}

#[test]
fn a_capture_may_begin_between_two_bytes_or_within_one() {
    let mut s = Sender::new();
    let begin = s.changes.len();
    s.text("x")
        .commands(&[0x82, 0x01])
        .text("Hello")
        .commands(&[0xc0])
        .text("World");
    for skipped_pulses in 0..4 {
        let report = check(saleae_csv(
            &s.changes[begin + 3 * skipped_pulses..],
            100_000_000,
        ));
        assert_eq!(
            trimmed(&report.screen),
            ["Hello", "World"],
            "{skipped_pulses}"
        );
        assert_eq!(report.violations, []);
        assert_eq!(rules(&report.warnings), ["never-initialised"]);
    }
}

#[test]
fn a_recorded_busy_flag_is_believed() {
    let record = |answer: u8| {
        let mut s = Sender::with_chip(Chip::typical().oscillator_khz(350));
        s.byte(true, b'H').wait(us(27)).read(false);
        s.text("i").wait(ms(1));
        for (_, pins) in &mut s.changes {
            pins.data.get_or_insert(answer);
        }
        check(saleae_csv(&s.changes, 100_000_000))
    };
    let ready = record(0x00);
    assert_eq!(trimmed(&ready.screen), ["Hi", ""]);
    assert_eq!((ready.violations, ready.warnings), (vec![], vec![]));
    assert_eq!(rules(&record(0x80).violations), ["busy"]);
}
