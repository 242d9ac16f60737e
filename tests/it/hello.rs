//! `hello`, judged at its pins.

use lcdgen::firmware_sim::Time;

use crate::support::evidence::evidence;
use crate::support::rig::{Rig, bench, bench_with, ms, us};

const GREETING: [&str; 2] = ["Hello World!", "Using FPGA"];

#[test]
fn the_text_shows_at_every_clock_on_every_legal_oscillator() {
    let clocks = "32kHz 43kHz 999999Hz 1MHz 1000001Hz 2MHz 3MHz 5.5MHz 12MHz 50MHz 100MHz 500MHz";
    let chips = [
        ("safe", 190),
        ("safe", 270),
        ("safe", 350),
        ("typical", 270),
        ("typical", 350),
    ];
    for clock in clocks.split(' ') {
        for (timing, khz) in chips {
            let command = format!("hello --clock {clock} --timing {timing}");
            let mut bench = bench_with(&command, |chip| chip.oscillator_khz(khz));
            assert_eq!(bench.rows_at(ms(70)), GREETING, "{command} at {khz} kHz");
            bench.assert_clean(&command);
        }
    }
}

#[test]
fn no_wait_is_rounded_down_at_an_awkward_clock() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..100 {
        let hz = (32_000.0 * 15_625_f64.powf(random.f64())) as u64;
        let timing = ["safe", "typical"][random.usize(..2)];
        let command = format!("hello --clock {hz}Hz --timing {timing}");
        let mut bench = bench(&command);
        assert_eq!(bench.rows_at(ms(70)), GREETING, "{command}");
        bench.assert_clean(&command);
    }
}

#[test]
fn typical_timing_on_a_slow_chip_is_caught() {
    let mut bench = bench_with("hello --timing typical", |chip| chip.oscillator_khz(190));
    assert_ne!(bench.rows_at(ms(70)), GREETING);
    assert_eq!(bench.lcd().violations()[0].rule.name(), "busy");
}

#[test]
fn no_character_is_lost_after_a_slow_clear() {
    let mut bench = bench_with("hello", |chip| chip.clear_time(us(2600)));
    assert_eq!(bench.rows_at(ms(55)), GREETING);
    bench.assert_clean("a Clear of 2.6 ms");
}

#[test]
fn a_full_screen_is_complete_within_55_ms_and_then_the_bus_rests() {
    let mut bench = bench("hello --text 0123456789abcdef --text ghijklmnopqrstuv");
    assert_eq!(
        bench.rows_at(ms(55)),
        ["0123456789abcdef", "ghijklmnopqrstuv"]
    );
    assert_eq!(
        bench.words_since(Time::ZERO)[..8],
        [0x30, 0x30, 0x30, 0x20, 0x28, 0x0c, 0x01, 0x06]
    );
    let changes = bench.trace().len();
    bench.run_until(ms(60_000)).unwrap();
    assert_eq!(bench.trace().len(), changes);
}

#[test]
fn a_reset_at_any_phase_of_any_write_finishes_it_and_starts_again() {
    for (clock, cycle_ns) in [("43kHz", 23_256), ("2MHz", 500), ("100MHz", 250)] {
        let command = format!("hello --clock {clock} --text Hi");
        let mut undisturbed = bench(&command);
        undisturbed.run_until(ms(70)).unwrap();
        let words = undisturbed.words_since(Time::ZERO);
        for entry in undisturbed.lcd().log() {
            for cycles_before in 0..22 {
                let at = entry.time - Time::from_ns(cycles_before * cycle_ns);
                let case = format!("{command}, reset at {at}");
                let mut bench = bench(&command);
                bench.press("btn0", at, Time::from_ns(cycle_ns));
                assert_eq!(bench.rows_at(at + ms(60)), ["Hi", ""], "{case}");
                bench.assert_clean(&case);
                // No word was cut short or mixed with another. In 4-bit mode the first two
                // wake-up nibbles make one byte.
                let (before, after) = bench
                    .lcd()
                    .log()
                    .split_at(bench.lcd().log().partition_point(|e| e.time < at + ms(30)));
                assert_eq!(
                    bench.words_since(Time::ZERO)[..before.len()],
                    words[..before.len()],
                    "{case}"
                );
                assert!(after.len() >= words.len() - 1, "{case}");
            }
        }
    }
}

#[test]
fn a_reset_recovers_a_display_that_is_between_two_nibbles() {
    for (rs, nibble) in (0..16).flat_map(|nibble| [(false, nibble), (true, nibble)]) {
        let mut bench = bench("hello");
        bench.run_until(ms(60)).unwrap();
        bench.stray_pulse(rs, nibble << 4);
        bench.press("btn0", ms(61), ms(20));
        assert_eq!(bench.rows_at(ms(81 + 55)), GREETING, "{rs} {nibble}");
        assert_eq!(bench.lcd().violations(), [], "{rs} {nibble}");
    }
}

#[test]
fn the_other_buttons_do_nothing() {
    let mut bench = bench("hello");
    bench.set_at(ms(60), "btn", 0b1110).unwrap();
    bench.run_until(ms(200)).unwrap();
    assert_eq!(bench.words_since(ms(55)), [0; 0]);
}

fn reset_during_the_text(bench: &mut lcdgen::bench::Bench) {
    bench.press("btn0", us(50_105), us(100));
    assert_eq!(bench.rows_at(ms(110)), GREETING);
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_at_the_board_s_clock() {
    evidence("hello", reset_during_the_text);
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_where_a_clock_is_longer_than_a_tick() {
    evidence("hello --clock 43kHz", reset_during_the_text);
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_where_a_tick_is_not_a_microsecond() {
    evidence(
        "hello --clock 5.5MHz --timing typical",
        reset_during_the_text,
    );
}
