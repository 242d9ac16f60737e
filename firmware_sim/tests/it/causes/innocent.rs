//! Working senders that do unusual things have no cause, wherever their trace begins and ends.

use fastrand::Rng;
use firmware_sim::{DataWires, Time};

use super::faults::Run;
use crate::sender::{Sender, ms, setup};

type Habit = fn(&mut Sender);

const HABITS: [(&str, Habit); 16] = [
    ("plain", |s| {
        _ = s.text("Hello, World!").commands(&[0xc0]).text("0123456789")
    }),
    ("symbols", |s| _ = s.text(b"[____^^||~]@{}\xdf\xff")),
    ("katakana", |s| {
        _ = s.text(b"\xba\xdd\xc6\xc1\xca \xbe\xb6\xb2\xb1\xb3\xb4\xb5\xb7")
    }),
    ("digits", |s| {
        _ = s.commands(&[0x00, 0x00]).text("12:34 56.78-90")
    }),
    ("glyphs", |s| {
        s.commands(&[0x40])
            .text([0, 10, 31, 31, 14, 4, 0, 0, 1, 2, 3, 5, 6, 7, 17, 27]);
        s.commands(&[0x80]).text(b"I \0 FPGA \x01\x09");
    }),
    ("blanks itself", |s| {
        _ = s.text("Good night").wait(ms(200)).commands(&[0x08])
    }),
    ("blanks itself after a glimpse", |s| {
        _ = s.text("Good night").wait(ms(60)).commands(&[0x08])
    }),
    ("clears", |s| {
        _ = s.text("Good night").wait(ms(60)).commands(&[0x01])
    }),
    ("wipes", |s| {
        _ = s.text("Gone").wait(ms(200)).commands(&[0x80]).text("    ")
    }),
    ("writes in the dark", |s| {
        _ = s.commands(&[0x08]).text("Surprise party").commands(&[0x0c])
    }),
    ("scrolls away", |s| {
        s.text("A long line of text that scrolls");
        (0..34).for_each(|_| _ = s.wait(ms(150)).commands(&[0x18]));
    }),
    ("scrolls as it types", |s| {
        _ = s.commands(&[0x90, 0x07]).text("Typing from the right edge")
    }),
    ("right to left", |s| {
        _ = s.commands(&[0x8f, 0x04]).text("abcdefghijklmnop")
    }),
    ("spins and counts", |s| {
        b"|/-0123456789ABCDEF"
            .iter()
            .for_each(|&code| _ = s.commands(&[0x80]).text([code]))
    }),
    ("restarts in mid-byte", |s| {
        _ = s
            .text("old")
            .pulse(true, 0x60)
            .wait(ms(40))
            .start_up()
            .text("new")
    }),
    ("reads back", |s| {
        s.text("Read me").read(false);
        s.commands(&[0x80]).read(true);
    }),
];

fn run(name: &str, habit: Habit, wires: DataWires) -> Run {
    let mut sender = Sender::started(setup(|setup| setup.data_wires = wires));
    habit(&mut sender);
    Run {
        name: format!("{name}, on {wires:?} wires"),
        eight_wires: wires == DataWires::Eight,
        changes: sender.changes,
        ..Run::default()
    }
}

#[test]
fn no_habit_has_a_cause_in_any_part_of_its_trace() {
    let mut rng = Rng::with_seed(3);
    for (name, habit) in HABITS {
        for wires in [DataWires::Four, DataWires::Eight] {
            let whole = run(name, habit, wires);
            assert_eq!(whole.check().causes, [], "{}", whole.name);
            for _ in 0..25 {
                let end = rng.usize(2..=whole.changes.len());
                let start = if rng.bool() { 0 } else { rng.usize(..end) };
                let part = Run {
                    changes: whole.changes[start..end].into(),
                    sample_rate_hz: (start > 0).then(|| 100_000_000.try_into().unwrap()),
                    ..whole.clone()
                };
                assert_eq!(
                    part.check_until(Time::ZERO).causes,
                    [],
                    "{}, {start}..{end}",
                    whole.name
                );
            }
        }
    }
}

#[test]
fn four_rows_may_be_written_in_the_chip_s_own_order() {
    let mut s = Sender::started(setup(|setup| setup.glass = "20x4".parse().unwrap()));
    s.text([b'1'; 20])
        .text([b'3'; 20])
        .commands(&[0xc0])
        .text([b'2'; 20])
        .text([b'4'; 20]);
    assert_eq!(super::causes(&s), []);
}

#[test]
fn text_that_is_wiped_before_anyone_could_read_it_is_no_habit() {
    let wipes: Habit = |s| _ = s.text("Good night").commands(&[0x08]);
    assert_eq!(
        run("wipes at once", wipes, DataWires::Four).check().causes[0].id,
        "blank-screen"
    );
}
