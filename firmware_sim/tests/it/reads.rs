//! The busy flag, the address counter and RAM, read back.

use firmware_sim::{Chip, DataWires, Time};

use crate::sender::{AFTER_FALL, Sender, ms, ns, rules, setup, us};

fn on_both_buses() -> [Sender; 2] {
    [DataWires::Four, DataWires::Eight]
        .map(|wires| Sender::started(setup(|setup| setup.data_wires = wires)))
}

#[test]
fn a_sender_that_polls_needs_no_waits() {
    for mut s in on_both_buses() {
        for (rs, byte) in [(false, 0x01), (false, 0xc5), (true, b'A')] {
            s.byte(rs, byte);
            let busy_polls = (0..10_000)
                .take_while(|_| s.read(false) & 0x80 != 0)
                .count();
            assert!((10..10_000).contains(&busy_polls));
        }
        assert_eq!(s.wait(us(6)).read(false), 0x46);
        assert_eq!(s.rows(), ["", "     A"]);
        s.assert_clean();
    }
}

#[test]
fn the_output_changes_exactly_when_announced() {
    let [_, mut s] = on_both_buses();
    let written = s.byte(false, 0x85).now - AFTER_FALL;
    s.set(|pins| (pins.rw, pins.data) = (true, None))
        .wait(ns(60))
        .e(true);
    let t_add = Time::from_ps(5_555_555);
    let mut previous = (s.now, None);
    for (time, value) in [
        (s.now + ns(360), Some(0x80)),
        (written + us(37), Some(0x00)),
        (written + us(37) + t_add, Some(0x05)),
    ] {
        assert_eq!(s.lcd.next_output_change(previous.0), Some(time));
        assert_eq!(s.lcd.bus_output(time - Time::from_ps(1)), previous.1);
        assert_eq!(s.lcd.bus_output(time), value);
        previous = (time, value);
    }
    assert_eq!(s.lcd.next_output_change(previous.0), None);

    s.wait(ms(1)).e(false);
    assert_eq!(s.lcd.bus_output(s.now + ns(4)), Some(0x05));
    assert_eq!(s.lcd.next_output_change(s.now), Some(s.now + ns(5)));
    assert_eq!(s.lcd.bus_output(s.now + ns(5)), None);
}

#[test]
fn ram_reads_back_in_order() {
    for mut s in on_both_buses() {
        for (address, bytes) in [(0x80, *b"Hi"), (0x7f, [0x0a, 0x15])] {
            s.commands(&[address]).text(bytes).commands(&[address]);
            assert_eq!([s.read(true), s.wait(us(37)).read(true)], bytes);
            s.wait(us(37));
        }
        s.assert_clean();
    }
}

#[test]
fn a_read_straight_after_a_write_is_stale() {
    let mut s = Sender::new();
    assert_ne!(s.text("A").read(true), b' ');
    assert_eq!(rules(s.lcd.warnings()), ["stale-read"]);
}

#[test]
fn ram_cannot_be_read_while_busy() {
    let mut s = Sender::new();
    s.byte(false, 0x80).read(true);
    assert_eq!(s.violations(), ["busy"]);
}

#[test]
fn a_stuck_busy_flag_stops_nothing_else() {
    let mut s = Sender::with_chip(Chip::safe().busy_flag_stuck());
    assert_eq!(s.text("Hi").wait(ms(100)).read(false), 0x82);
    assert_eq!(s.rows(), ["Hi", ""]);
    s.assert_clean();
}

#[test]
fn both_sides_driving_is_a_violation() {
    let mut s = Sender::new();
    s.set(|pins| pins.rw = true).wait(us(1)).assert_clean();
    assert_eq!(s.e(true).violations(), ["contention"]);

    for (delay, expected) in [(ns(4), vec!["contention"]), (ns(5), vec![])] {
        let mut s = Sender::new();
        s.set(|pins| (pins.rw, pins.data) = (true, None))
            .wait(us(1));
        s.e(true)
            .wait(us(1))
            .e(false)
            .wait(delay)
            .set(|pins| pins.data = Some(0));
        assert_eq!(s.violations(), expected);
    }
}
