//! Each timing rule fires one picosecond below its limit, and not at it.

use firmware_sim::{Chip, DataWires, Time};

use crate::sender::{AFTER_FALL, Sender, UNTIL_FALL, ms, ns, rules, setup, us};

#[track_caller]
fn assert_limit(rule: &str, limit: Time, start: &Sender, send: impl Fn(&mut Sender, Time)) {
    let run = |time| {
        let mut sender = start.clone();
        send(&mut sender, time);
        sender
    };
    run(limit).assert_clean();

    let short = limit - Time::from_ps(1);
    let sender = run(short);
    assert_eq!(sender.violations(), [rule]);
    let finding = &sender.lcd.violations()[0];
    assert_eq!(
        (finding.measured, finding.required),
        (Some(short), Some(limit))
    );
}

/// Checks a bus rule on the safe chip and on the 5 V one, whose limits are given in that order.
#[track_caller]
fn assert_bus_limit(rule: &str, limits_ns: [u64; 2], send: impl Fn(&mut Sender, Time)) {
    for (chip, limit) in [Chip::safe(), Chip::hd44780u_5v()]
        .into_iter()
        .zip(limits_ns)
    {
        assert_limit(rule, ns(limit), &Sender::with_chip(chip), &send);
    }
}

#[test]
fn address_set_up() {
    assert_bus_limit("tAS", [60, 40], |s, time| {
        s.set(|pins| pins.rs = true).wait(time).e(true);
    });
    assert_bus_limit("tAS", [60, 40], |s, time| {
        s.set(|pins| (pins.rw, pins.data) = (true, None))
            .wait(time)
            .e(true);
    });
}

#[test]
fn address_hold() {
    assert_bus_limit("tAH", [20, 10], |s, time| {
        s.e(true)
            .wait(us(1))
            .e(false)
            .wait(time)
            .set(|pins| pins.rs = true);
    });
}

#[test]
fn enable_high() {
    assert_bus_limit("PWEH", [480, 230], |s, time| {
        s.e(true).wait(time).e(false);
    });
}

#[test]
fn enable_low() {
    assert_limit("PWEL", ns(450), &Sender::new(), |s, time| {
        s.e(true).wait(us(1)).e(false).wait(time).e(true);
    });
}

#[test]
fn enable_cycle() {
    assert_bus_limit("tcycE", [1200, 500], |s, time| {
        s.e(true)
            .wait(ns(480))
            .e(false)
            .wait(time - ns(480))
            .e(true);
    });
}

#[test]
fn data_set_up() {
    assert_bus_limit("tDSW", [195, 80], |s, time| {
        s.e(true).wait(us(1)).set(|pins| pins.data = Some(0x80));
        s.wait(time).e(false);
    });
}

#[test]
fn data_hold() {
    assert_bus_limit("tH", [10, 10], |s, time| {
        s.e(true)
            .wait(us(1))
            .e(false)
            .wait(time)
            .set(|pins| pins.data = None);
    });
}

#[test]
fn execution_times() {
    for (chip, command, limit) in [
        (Chip::safe(), 0x80, us(65)),
        (Chip::safe(), 0x01, ms(3)),
        (Chip::safe(), 0x02, ms(3)),
        (Chip::safe().oscillator_khz(380), 0x80, ns(32_500)),
        (Chip::typical(), 0x80, us(37)),
        (Chip::typical(), 0x01, us(1520)),
        (Chip::typical().oscillator_khz(190), 0x03, us(2160)),
        (Chip::typical().clear_time(us(2600)), 0x01, us(2600)),
        (Chip::typical().clear_time(us(2600)), 0x02, us(1520)),
    ] {
        assert_limit("busy", limit, &Sender::with_chip(chip), |s, time| {
            s.byte(false, command)
                .wait(time - AFTER_FALL - UNTIL_FALL)
                .text("A");
        });
    }
}

#[test]
fn power_on_wait() {
    for (chip, limit) in [(Chip::safe(), ms(40)), (Chip::hd44780u_5v(), ms(15))] {
        let start = Sender::at_power_on(setup(|setup| setup.chip = chip));
        assert_limit("power-on", limit, &start, |s, time| {
            s.wait(time - UNTIL_FALL).start_up();
        });
    }
}

#[test]
fn wake_up_waits() {
    let start = Sender::powered(setup(|_| {}));
    let wake_up = |s: &mut Sender, waits: [Time; 2]| {
        for wait in waits {
            s.pulse(false, 0x30).wait(wait - AFTER_FALL - UNTIL_FALL);
        }
        s.pulse(false, 0x30);
    };
    assert_limit("wake-up", us(4100), &start, |s, time| {
        wake_up(s, [time, ms(1)])
    });
    assert_limit("wake-up", us(100), &start, |s, time| {
        wake_up(s, [ms(5), time])
    });
}

#[test]
fn rs_must_not_change_while_e_is_high() {
    let mut s = Sender::new();
    s.e(true).wait(us(1)).set(|pins| pins.rs = true);
    assert_eq!(s.violations(), ["tAS"]);
}

#[test]
fn a_broken_hold_time_latches_the_value_from_before_the_edge() {
    let mut s = Sender::new();
    for nibble in [0x40, 0x10] {
        s.set(|pins| (pins.rs, pins.data) = (true, Some(nibble)));
        s.wait(us(1)).e(true).wait(us(1));
        s.set(|pins| (pins.e, pins.rs, pins.data) = (false, false, Some(0xf0)));
    }
    assert_eq!(s.violations(), ["tAH", "tH"]);
    assert_eq!(s.rows(), ["A", ""]);
}

#[test]
fn the_low_data_pins_do_not_matter_in_4_bit_mode() {
    let mut s = Sender::powered(setup(|setup| setup.data_wires = DataWires::Eight));
    s.four_bit = true;
    s.start_up().e(true).wait(us(1));
    s.set(|pins| (pins.e, pins.data) = (false, pins.data.map(|data| data ^ 0x0f)));
    s.assert_clean();
}

#[test]
fn a_write_while_busy_is_lost_and_counted_with_the_first_time() {
    let mut s = Sender::new();
    let first = s.byte(false, 0x01).now + UNTIL_FALL;
    s.text("lost").wait(ms(2)).text("kept");
    assert_eq!(s.rows(), ["kept", ""]);
    let finding = &s.lcd.violations()[0];
    assert_eq!((finding.time, finding.count), (first, 4));
    assert_eq!(
        finding.message,
        "A transfer came 1.3 µs after Clear; the chip needs 1.52 ms."
    );
}

#[test]
fn a_write_from_released_pins_is_a_violation() {
    let mut s = Sender::new();
    s.set(|pins| pins.data = None).e(true).wait(us(1)).e(false);
    assert_eq!(s.violations(), ["undefined-pin"]);
}

#[test]
fn timing_that_only_the_margin_minds_is_a_warning_and_loses_nothing() {
    let mut s = Sender::started(setup(|setup| setup.margin = Some(Chip::safe())));
    s.byte(false, 0x01).wait(ms(2)).text("Hi");
    assert_eq!(s.lcd.violations(), []);
    assert_eq!(rules(s.lcd.warnings()), ["busy"]);
    assert!(s.lcd.warnings()[0].message.contains("190 kHz"));
    assert_eq!(s.rows(), ["Hi", ""]);
}
