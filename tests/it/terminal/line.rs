//! Rates, noise and breaks on the serial line.

use lcdgen::bench::{Device, Simulator};
use lcdgen::blocks::UartReceiver;
use lcdgen::config::Frequency;
use lcdgen::firmware_sim::Time;
use lcdgen::hdl::{Port, Shell};

use super::{Link, QUICK, QUICK_BAUD};
use crate::support::rig::{ms, us};

/// What a bare receiver makes of `bytes`, sent without a gap at `clocks_a_bit`.
fn received(receiver: UartReceiver, bytes: &[u8], clocks_a_bit: f64) -> Vec<u8> {
    let top = Shell::new(receiver, Port::clock(), |uart| &mut uart.clock)
        .input(Port::serial_in(""), |uart| &mut uart.line)
        .output(Port::new("valid", 1, ""), |uart| &mut uart.valid)
        .output(Port::new("data", 8, ""), |uart| &mut uart.data);
    let (line, valid, data) = (1, 2, 3);
    let mut device = Simulator::new(top.finish()).unwrap();
    let frames = bytes.iter().map(|&byte| 0x200 | u16::from(byte) << 1);
    let levels = frames
        .chain([0x3ff])
        .flat_map(|frame| (0..10).map(move |bit| frame >> bit & 1));
    let (mut cycle, mut got) = (0, Vec::new());
    for (level, count) in levels.zip(1..) {
        device.set(line, &level.into()).unwrap();
        let end = (f64::from(count) * clocks_a_bit) as u64;
        while cycle < end {
            cycle += device.run(end - cycle).unwrap();
            if device.get(valid) == Some(1) {
                got.push(device.get(data).unwrap() as u8);
            }
        }
    }
    got
}

#[test]
fn the_receiver_follows_a_sender_2_percent_off_however_the_clock_rounds() {
    let mut random = fastrand::Rng::with_seed(7);
    // The fewest clocks a bit, and the worst roundings of them, leave the least margin.
    let worst = [16.0, 16.49, 16.5, 16.99, 17.49, 17.5, 18.5, 868.06];
    let others: Vec<_> = (0..20).map(|_| 16.0 + 30.0 * random.f64()).collect();
    for ratio in worst.into_iter().chain(others) {
        for error in [0.98, 1.02] {
            let clock = Frequency::from_hz((115_200.0 * ratio) as u64).unwrap();
            let receiver = UartReceiver::new(clock, Default::default()).unwrap();
            let mut bytes = [0x00, 0xff, 0x55, 0xaa, 0x7f, 0x80].repeat(4);
            bytes.extend((0..20).map(|_| random.u8(..)));
            assert_eq!(
                received(receiver, &bytes, ratio / error),
                bytes,
                "{ratio}, {error}"
            );
        }
    }
}

#[test]
fn echo_hello_shows_with_the_defaults() {
    for error in [0.98, 1.02] {
        let mut link = Link::new("", 115_200.0 * error);
        link.hold(true, ms(55));
        assert_eq!(link.send("hello\r\n").rows(), ["hello", ""]);
    }
}

#[test]
fn no_byte_is_lost_during_the_start_up() {
    let mut link = Link::new(&format!("{QUICK} --size 40x2"), QUICK_BAUD * 1.02);
    let text = "0123456789".repeat(8);
    link.send(&text).hold(true, ms(40));
    assert_eq!(link.rows().concat(), text);
}

#[test]
fn no_byte_is_lost_in_a_long_stream_that_outruns_the_display() {
    // With no line ends, one lost byte would move all that follow it.
    let text: String = (0..200).map(|number| format!("{number:03} ")).collect();
    let mut link = Link::new("--clock 16MHz --baud 1000000 --size 20x4", 1_020_000.0);
    link.hold(true, ms(50));
    assert_eq!(link.send(&text).rows().join(" "), text[720..799]);
}

#[test]
fn the_slowest_actions_may_follow_each_other_at_full_rate() {
    let mut link = Link::quick("--size 40x2");
    link.baud *= 1.02;
    link.send("\x0c\x0ca\nb\n\n\nc\x08\x08d\n°\x1b[Ke");
    assert_eq!(link.rows(), ["d", "°e"]);
}

#[test]
fn a_break_or_a_glitch_shows_nothing_and_ends_a_sequence() {
    let mut link = Link::quick("");
    link.send("a");
    link.hold(false, us(3));
    link.hold(true, us(200));
    link.send("b\x1b]");
    link.hold(false, ms(250));
    link.hold(true, us(16));
    assert_eq!(link.send("c").rows(), ["abc", ""]);
}

#[test]
fn noise_never_wedges_either_protocol() {
    let mut random = fastrand::Rng::with_seed(8);
    // Matrix Orbital's longest command has a screenful of arguments.
    for (protocol, clear) in [("ansi", vec![0x0c]), ("matrix-orbital", vec![0x0c; 34])] {
        let mut link = Link::quick(&format!("--protocol {protocol}"));
        for _ in 0..5 {
            for _ in 0..300 {
                link.hold(random.bool(), Time::from_ns(random.u64(..80_000)));
            }
            link.hold(true, ms(1));
            assert_eq!(link.send(&clear).send("fine").rows(), ["fine", ""]);
        }
    }
}
