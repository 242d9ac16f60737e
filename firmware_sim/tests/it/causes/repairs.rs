//! What is said of each fault of the wires, the protocol and the waits.

use firmware_sim::{Glass, Lcd, Pins, Rule, Setup, Time};

use super::{causes, causes_through, eight_wires, only};
use crate::sender::{Sender, ms, setup, us};
use crate::trace::{check, files::vcd};

const MORNING: [&str; 2] = ["Good morning", ""];

fn morning(setup: Setup) -> Sender {
    let mut sender = Sender::started(setup);
    sender.text("Good morning");
    sender
}

fn four_wires_through(fault: impl Fn(Pins) -> Pins) -> Vec<firmware_sim::Cause> {
    causes_through(&morning(Setup::default()), Setup::default(), fault)
}

fn data(change: impl Fn(u8) -> u8) -> impl Fn(Pins) -> Pins {
    move |pins| Pins {
        data: pins.data.map(&change),
        ..pins
    }
}

#[test]
fn crossed_wires_are_named_with_their_places_on_the_header() {
    let swapped = four_wires_through(data(|d| d & 0x9f | d << 1 & 0x40 | d >> 1 & 0x20));
    let words = ["DB5 and DB6 are crossed.", "pins 12 and 13."];
    assert_eq!(only(&swapped, "crossed-wires", &words), MORNING);
    assert_eq!(swapped[0].pins, ["DB5", "DB6"]);
    assert!(swapped[0].is_fatal);

    let rs_and_e = four_wires_through(|pins| Pins {
        rs: pins.e,
        e: pins.rs,
        ..pins
    });
    assert_eq!(
        only(&rs_and_e, "crossed-wires", &["RS and E", "4 and 6"]),
        MORNING
    );
    let one_along = four_wires_through(data(|d| d << 1 | d >> 3 & 0x10));
    only(
        &one_along,
        "crossed-wires",
        &["from 11 to 14, from 12 to 11"],
    );
    let reversed = causes_through(
        &morning(eight_wires()),
        eight_wires(),
        data(u8::reverse_bits),
    );
    assert_eq!(
        only(&reversed, "crossed-wires", &["reverse order"]),
        MORNING
    );
}

#[test]
fn a_stuck_wire_is_named_and_the_screen_is_not_guessed() {
    let rs = four_wires_through(|pins| Pins { rs: false, ..pins });
    assert_eq!(
        only(&rs, "stuck-wire", &["RS is stuck low", "pin 4"]),
        MORNING
    );
    let db7 = four_wires_through(data(|d| d | 0x80));
    assert!(only(&db7, "stuck-wire", &["DB7 is stuck high", "pin 14"]).is_empty());
    only(
        &four_wires_through(|pins| Pins { e: false, ..pins }),
        "stuck-wire",
        &["E is stuck low"],
    );
    let rw = four_wires_through(|pins| Pins { rw: true, ..pins });
    assert_eq!(only(&rw, "rw-high", &["pin 5, to ground"]), MORNING);
    assert!(rw[0].explains.contains(&Rule::NeverInitialised));
}

#[test]
fn an_open_wire_is_told_from_a_stuck_one() {
    let file = vcd(&morning(Setup::default()).changes);
    for (code, pin) in [('!', "RS"), ('@', "R/W"), ('#', "E")] {
        let open = file.replace(&format!("\n0{code}"), &format!("\nz{code}"));
        let report = check(open.replace(&format!("\n1{code}"), &format!("\nz{code}")));
        only(&report.causes, "open-wire", &[&format!("{pin} is open")]);
    }
}

#[test]
fn a_sender_that_hangs_in_a_poll_with_rw_grounded() {
    let mut s = Sender::powered(Setup::default());
    s.wake_up().commands(&[0x28]);
    for _ in 0..500 {
        s.read(false);
    }
    let grounded = causes_through(&s, Setup::default(), |pins| Pins { rw: false, ..pins });
    assert!(only(&grounded, "poll-without-rw", &["fixed waits"]).is_empty());
}

#[test]
fn the_switch_to_four_bits_sent_as_a_byte_or_left_out() {
    let finish =
        |s: &mut Sender| causes(s.commands(&[0x28, 0x0c, 0x01, 0x06]).text("Good morning"));
    let mut as_bytes = Sender::powered(Setup::default());
    for byte in [0x30, 0x30, 0x30, 0x20] {
        as_bytes.byte(false, byte).wait(ms(5));
    }
    let words = ["One nibble too many", "follows the switch to 4 bits"];
    assert_eq!(
        only(&finish(&mut as_bytes), "extra-nibble", &words),
        MORNING
    );
    let left_out = finish(&mut Sender::powered(Setup::default()));
    assert_eq!(
        only(&left_out, "missing-nibble", &["lone nibble 2"]),
        MORNING
    );
}

#[test]
fn a_start_up_that_keeps_the_text_from_the_glass() {
    for (setup, start_up, id, words) in [
        (
            eight_wires(),
            &[0x28, 0x0c, 0x01][..],
            "bus-width",
            "Send 0x38",
        ),
        (
            Setup::default(),
            &[0x38, 0x0c, 0x01],
            "bus-width",
            "Send 0x28",
        ),
        (
            Setup::default(),
            &[0x28, 0x0c, 0x01, 0x07],
            "entry-mode",
            "0x07",
        ),
        (
            Setup::default(),
            &[0x28, 0x0c, 0x08, 0x01],
            "display-off",
            "0x0C",
        ),
        (
            Setup::default(),
            &[0x20, 0x0c, 0xc0],
            "one-line",
            "Send 0x28",
        ),
    ] {
        let mut s = Sender::powered(setup);
        s.wake_up().commands(start_up).text("Good morning");
        assert!(only(&causes(&s), id, &[words]).contains(&"Good morning".into()));
    }
    let mut s = morning(Setup::default());
    assert_eq!(
        only(&causes(s.commands(&[0x18; 16])), "shift", &["0x18"]),
        MORNING
    );
    let mut s = Sender::new();
    s.commands(&[0x40]).text([0x1f; 8]).text("Good morning");
    assert_eq!(only(&causes(&s), "text-in-cgram", &["0x80"]), MORNING);
}

#[test]
fn waits_that_are_all_short_name_the_clock_that_they_suit() {
    for (meant, actual) in [(50, 100), (12, 100), (27, 50), (1, 12)] {
        let good = morning(Setup::default());
        let mut lcd = Lcd::new(setup(|setup| {
            (setup.chip, setup.clock_hz) = (firmware_sim::Chip::safe(), Some(actual * 1_000_000));
        }));
        for &(time, pins) in &good.changes {
            lcd.set_pins(Time::from_ps(time.as_ps() * meant / actual), pins);
        }
        let report = lcd.diagnose(good.now);
        let words = format!("written for {meant} MHz, and it runs at {actual} MHz");
        assert_eq!(only(&report.causes, "fast-clock", &[&words]), MORNING);
        let mut violations = report.violations.iter();
        assert!(violations.all(|finding| report.causes[0].explains.contains(&finding.rule)));
    }
}

#[test]
fn one_short_wait_is_the_only_one_advised() {
    let mut s = Sender::new();
    s.byte(false, 0x01).wait(us(65)).text("Good morning");
    let found = causes(&s);
    assert_eq!(only(&found, "short-wait", &["after Clear"]), MORNING);
    assert_eq!(found[0].fix, "Wait 3 ms after Clear or Home.");

    let mut early = Sender::at_power_on(Setup::default());
    early.wait(ms(1)).start_up().text("Good morning");
    let words = ["--powered", "power cycle"];
    assert_eq!(only(&causes(&early), "early-start", &words), MORNING);
}

#[test]
fn two_repairs_that_fit_equally_are_both_given() {
    let mut s = Sender::powered(eight_wires());
    s.commands(&[0x38, 0x0c, 0x05]).text("Good morning");
    let ids: Vec<_> = causes(&s).iter().map(|cause| cause.id).collect();
    assert_eq!(ids, ["crossed-wires", "entry-mode"]);
}

#[test]
fn noise_has_no_cause_and_says_so() {
    for seed in 0..20 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut s = Sender::powered(if seed % 2 == 0 {
            Setup::default()
        } else {
            eight_wires()
        });
        for _ in 0..200 {
            s.pulse(rng.bool(), rng.u8(..)).wait(us(rng.u64(..200)));
        }
        let report = s.lcd.diagnose(s.now);
        assert_eq!(report.causes, [], "{seed}");
        assert!(report.notes[0].starts_with("No repair"));
    }
}

#[test]
fn a_40x4_is_mended_in_both_halves() {
    let mut lcd = Lcd::new(setup(|setup| setup.glass = Glass::TWO_CHIPS));
    let sender = morning(Setup::default());
    for &(time, pins) in &sender.changes {
        lcd.set_pins_and_e2(time, data(|d| d.reverse_bits() << 4)(pins), pins.e);
    }
    let rows = only(
        &lcd.diagnose(ms(99)).causes,
        "crossed-wires",
        &["DB4 and DB7"],
    );
    assert_eq!(rows, [MORNING, MORNING].concat());
}
