//! Each mistake beyond timing is named, and its innocent look-alike is not.

use firmware_sim::{Chip, DataWires, Report, Setup};

use crate::sender::{Sender, ms, rules, setup, us};

fn diagnose(sender: &Sender) -> Report {
    sender.lcd.diagnose(sender.now + ms(1))
}

#[track_caller]
fn assert_warnings(sender: &Sender, expected: &[&str]) {
    let report = diagnose(sender);
    assert_eq!(report.violations, []);
    assert_eq!(rules(&report.warnings), expected);
}

fn eight_wires() -> Setup {
    setup(|setup| setup.data_wires = DataWires::Eight)
}

#[test]
fn a_correct_sender_raises_none() {
    for setup in [Setup::default(), eight_wires()] {
        let mut s = Sender::started(setup);
        s.text("Hello")
            .commands(&[0x40])
            .text([0x0a, 0x1f, 0xff])
            .commands(&[0xc0])
            .text([0]);
        assert_warnings(s.text([b' '; 30]).wait(ms(500)), &[]);
    }
}

#[test]
fn a_restart_from_any_half_sent_byte_raises_none() {
    for nibble in 0..16 {
        let halves: [&dyn Fn(&mut Sender); 3] = [
            &|s| _ = s.pulse(false, nibble << 4),
            &|s| _ = s.pulse(true, nibble << 4),
            &|s| _ = s.read_pulse(false),
        ];
        for send_half in halves {
            let mut s = Sender::new();
            send_half(s.text("old"));
            assert_warnings(s.wait(ms(40)).start_up().text("new"), &[]);
        }
    }
}

#[test]
fn a_run_that_stops_during_a_wake_up_raises_none() {
    assert_warnings(Sender::new().text("Hi").wake_up(), &[]);
}

#[test]
fn e_never_pulses() {
    let mut s = Sender::powered(Setup::default());
    for level in ["low", "high"] {
        let report = diagnose(&s);
        assert_eq!(rules(&report.violations), ["no-enable"]);
        assert!(report.violations[0].message.contains(level));
        s.e(true);
    }
}

#[test]
fn e_may_start_high() {
    let mut s = Sender::at_power_on(Setup::default());
    s.e(true)
        .wait(us(1))
        .set(|pins| (pins.e, pins.rs) = (false, true));
    assert_eq!(rules(&diagnose(&s).violations), ["no-enable"]);
    assert_warnings(s.wait(ms(40)).start_up().text("Hi"), &[]);
}

#[test]
fn never_initialised() {
    let mut no_function_set = Sender::powered(eight_wires());
    no_function_set.commands(&[0x0c]).text("Hi");
    let mut no_nibble_2 = Sender::powered(Setup::default());
    no_nibble_2.pulse(false, 0x30).wait(ms(5)).pulse(true, 0x40);
    let mut only_reads = Sender::powered(Setup::default());
    only_reads.read(false);

    for (sender, clue) in [
        (no_function_set, "No Function Set"),
        (no_nibble_2, "4-bit"),
        (only_reads, "R/W"),
    ] {
        let violations = diagnose(&sender).violations;
        assert_eq!(rules(&violations), ["never-initialised"]);
        assert!(violations[0].message.contains(clue), "{violations:?}");
    }
}

#[test]
fn display_left_off() {
    let mut s = Sender::powered(Setup::default());
    s.wake_up().commands(&[0x28, 0x08, 0x01, 0x06]).text("Hi");
    assert_warnings(&s, &["display-off"]);
    assert_warnings(s.commands(&[0x0c]), &[]);
}

#[test]
fn one_line_mode_matters_only_on_two_line_glass() {
    for (size, expected) in [
        ("16x2", &["one-line-mode"][..]),
        ("16x1-split", &["one-line-mode"]),
        ("16x1", &[]),
    ] {
        let mut s = Sender::powered(setup(|setup| setup.glass = size.parse().unwrap()));
        assert_warnings(s.wake_up().commands(&[0x20, 0x0c]).text("Hi"), expected);
    }
}

#[test]
fn a_late_function_set_matters_only_if_it_lasts() {
    let mut s = Sender::new();
    assert_warnings(s.commands(&[0x2c]).text("a"), &["late-function-set"]);
    assert_warnings(s.commands(&[0x22, 0x28]).text("b"), &[]);
}

#[test]
fn a_lost_nibble_phase_shows_in_rs_in_the_rhythm_or_at_the_end() {
    let mut by_rs = Sender::new();
    by_rs.pulse(false, 0x80).pulse(true, 0x40);
    let mut by_rhythm = Sender::new();
    by_rhythm
        .pulse(true, 0x40)
        .wait(us(65))
        .text("Hi")
        .pulse(true, 0x40);
    let mut at_the_end = Sender::new();
    at_the_end.text("Hi").pulse(true, 0x40);

    for (sender, clue) in [
        (by_rs, "RS or R/W"),
        (by_rhythm, "paused"),
        (at_the_end, "silent"),
    ] {
        let warnings = diagnose(&sender).warnings;
        assert_eq!(rules(&warnings), ["nibble-phase"]);
        assert!(warnings[0].message.contains(clue), "{warnings:?}");
    }
}

#[test]
fn missing_waits_are_not_taken_for_a_lost_phase() {
    let mut s = Sender::powered(Setup::default());
    s.wake_up()
        .byte(false, 0x28)
        .byte(false, 0x0c)
        .byte(true, b'A');
    assert!(!rules(&diagnose(&s).warnings).contains(&"nibble-phase"));
}

#[test]
fn text_off_screen_is_a_mistake_unless_it_scrolls() {
    let mut s = Sender::new();
    assert_warnings(s.text("0123456789abcdef"), &[]);
    assert_warnings(s.text("gh"), &["off-screen"]);
    let finding = &diagnose(&s).warnings[0];
    assert!(finding.count == 2 && finding.message.starts_with("'g' was written at 0x10"));
    assert_warnings(s.commands(&[0x18, 0x02]), &[]);
}

#[test]
fn a_16x4_addressed_as_a_20x4() {
    for (starts, expected) in [([0x94, 0xd4], &["row-address"][..]), ([0x90, 0xd0], &[])] {
        let mut s = Sender::started(setup(|setup| setup.glass = "16x4".parse().unwrap()));
        for start in starts {
            s.commands(&[start]).text("Some text");
        }
        assert_warnings(&s, expected);
    }
}

#[test]
fn text_after_a_glyph_goes_into_cgram() {
    let mut s = Sender::new();
    assert_warnings(
        s.commands(&[0x40]).text([0x1f; 8]).text("Hi"),
        &["text-in-cgram"],
    );
}

#[test]
fn data_pins_in_reverse_order() {
    for (setup, unconnected) in [(Setup::default(), 4), (eight_wires(), 0)] {
        let mut good = Sender::started(setup);
        let mut reversed = Sender::at_power_on(setup);
        for &(time, mut pins) in &good.text("Hello").changes {
            pins.data = pins.data.map(|data| data.reverse_bits() << unconnected);
            reversed.now = time;
            reversed.set(|all| *all = pins);
        }
        assert_eq!(rules(&diagnose(&reversed).warnings)[0], "reversed-data");
    }
}

#[test]
fn polling_for_ever_is_a_mistake_and_timing_out_is_not() {
    let mut s = Sender::with_chip(Chip::safe().busy_flag_stuck());
    for _ in 0..30 {
        s.wait(ms(1)).read(false);
    }
    assert_warnings(&s, &["endless-poll"]);
    assert_warnings(s.text("on"), &[]);
}
