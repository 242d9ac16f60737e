//! The ALU, worked with its switches and buttons.

use lcdgen::bench::Bench;

use crate::support::evidence::evidence;
use crate::support::rig::{Rig, bench, bench_with, ms, us};

/// A press of exactly 20 ms, the first 5 of them bouncing.
fn press(bench: &mut Bench, button: &str) {
    let now = bench.now();
    bench.press(button, now, us(900));
    bench.press(button, now + ms(2), ms(1));
    bench.press(button, now + ms(5), ms(15));
    bench.run_until(now + us(41_300)).unwrap();
}

fn enter(bench: &mut Bench, a: u8, b: u8) {
    for (button, nibble) in [
        ("btn1", a >> 4),
        ("btn1", a & 15),
        ("btn2", b >> 4),
        ("btn2", b & 15),
    ] {
        bench.set_at(bench.now(), "sw", nibble).unwrap();
        press(bench, button);
    }
}

#[track_caller]
fn assert_shows(bench: &mut Bench, rows: [&str; 2], leds: u64) {
    assert_eq!(
        (&bench.rows_at(bench.now())[..2], bench.output("led")),
        (&rows.map(String::from)[..], Some(leds))
    );
}

fn a_sum_and_a_difference(bench: &mut Bench) {
    bench.run_until(ms(60)).unwrap();
    assert_shows(bench, ["0 + 0", "= 0"], 0b0001);
    enter(bench, 200, 100);
    assert_shows(bench, ["200 + 100", "= 300"], 0b0010);
    press(bench, "btn3");
    assert_shows(bench, ["200 - 100", "= 100"], 0b1000);
    enter(bench, 5, 60);
    assert_shows(bench, ["5 - 60", "= -55"], 0b0110);
}

#[test]
fn it_steps_through_every_operation_and_shows_whole_results() {
    let mut bench = bench("alu --clock 500kHz");
    a_sum_and_a_difference(&mut bench);
    enter(&mut bench, 255, 255);
    let results = [
        ("*", 65025, 2),
        ("&", 255, 4),
        ("|", 255, 4),
        ("^", 0, 1),
        ("<<", 32640, 6),
        (">>", 1, 0),
        ("+", 510, 6),
    ];
    for (operator, result, leds) in results {
        press(&mut bench, "btn3");
        assert_shows(
            &mut bench,
            [&format!("255 {operator} 255"), &format!("= {result}")],
            leds,
        );
    }
    press(&mut bench, "btn0");
    bench.run_until(bench.now() + ms(40)).unwrap();
    assert_shows(&mut bench, ["0 + 0", "= 0"], 0b0001);
    bench.assert_clean("alu");
}

#[test]
fn it_works_at_the_board_s_clock_and_on_larger_glass() {
    let mut bench = bench_with("alu --size 20x4", |chip| chip.oscillator_khz(350));
    a_sum_and_a_difference(&mut bench);
    assert_eq!(bench.rows_at(bench.now())[2..], ["", ""]);
    bench.assert_clean("alu");
}

#[test]
fn skipping_is_exact() {
    crate::skipping::assert_skipping_is_exact("alu");
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_the_alu() {
    evidence("alu --clock 200kHz", a_sum_and_a_difference);
}
