//! `script` and `self-test`: the designs for learning the chip and for finding faults.

use lcdgen::bench::Bench;
use lcdgen::firmware_sim::Time;
use tempfile::NamedTempFile;

use crate::support::evidence::evidence;
use crate::support::rig::{Rig, bench, ms, us};

/// A file that holds `text`, and the command that plays it.
fn script(text: &str, options: &str) -> (NamedTempFile, String) {
    let file = NamedTempFile::new().unwrap();
    std::fs::write(&file, text).unwrap();
    let command = format!("script --script '{}' {options}", file.path().display());
    (file, command)
}

#[test]
fn the_classic_script_plays_word_for_word() {
    let words = [0x22, 0x28, 0x01, 0x0f, 0x06, 0x02, 0x148];
    let (_file, command) = script(
        &words.map(|word| format!("{word:04x} // a word\n")).concat(),
        "",
    );
    let mut bench = bench(&command);
    assert_eq!(bench.rows_at(ms(60)), ["H", ""]);
    assert_eq!(bench.words_since(Time::ZERO)[8..], words);
    assert_eq!(bench.lcd().violations(), []);
}

fn waits_and_loops(bench: &mut Bench) {
    assert_eq!(bench.rows_at(ms(65)), ["", ""]);
    assert_eq!(bench.rows_at(ms(75)), ["a", ""]);
    assert_eq!(bench.rows_at(ms(115)), ["ab", ""]);
    assert_eq!(bench.rows_at(ms(135)), ["ab", ""]);
    assert_eq!(bench.rows_at(ms(145)), ["aba", ""]);
}

const WAITS: &str = "wait 20ms\n\"a\"\nwait 10ms\nwait 20ms\n\"b\"\nwait 20ms\n";

#[test]
fn waits_stand_before_between_and_after_the_words_of_a_loop() {
    let (_file, command) = script(WAITS, "--loop");
    let mut bench = bench(&command);
    waits_and_loops(&mut bench);
    bench.assert_clean("waits");
    crate::skipping::assert_skipping_is_exact(&command);
}

#[test]
fn the_longest_script_plays_to_its_end() {
    let (_file, command) = script(&("0080 0178 ".repeat(2047) + "0180 0121"), "--clock 100kHz");
    let mut bench = bench(&command);
    bench.run_until(ms(600)).unwrap();
    assert_eq!(bench.screen().codes()[0][..3], [b'x', 0x80, b'!']);
    assert_eq!(bench.lcd().log().len(), 8 + 4096);
}

fn one_word_a_press(bench: &mut Bench) {
    assert_eq!(
        (bench.rows_at(ms(100))[0].as_str(), bench.output("led")),
        ("", Some(0))
    );
    for (press, (shown, number)) in [("a", 1), ("ab", 2), ("", 3), ("a", 1)]
        .into_iter()
        .enumerate()
    {
        let at = ms(100 + 100 * press as u64);
        for bounce in [0, 1500, 3000, 60_000, 62_000] {
            bench.press("btn1", at + us(bounce), us(700));
        }
        bench.press("btn1", at + ms(5), ms(54));
        assert_eq!(
            (bench.rows_at(at + ms(99))[0].as_str(), bench.output("led")),
            (shown, Some(number))
        );
    }
}

#[test]
fn each_bouncing_press_sends_one_word_and_shows_its_number() {
    let (_file, command) = script("\"ab\" 1", "--step --loop");
    let mut bench = bench(&command);
    one_word_a_press(&mut bench);
    bench.assert_clean("steps");
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_scripts() {
    let (_file, command) = script(WAITS, "--loop --clock 500kHz --bus 8");
    evidence(&command, waits_and_loops);
    let (_file, command) = script("\"ab\" 1", "--step --loop --clock 100kHz");
    evidence(&command, one_word_a_press);
}

fn every_stage(bench: &mut Bench) {
    let mut stage = |millis| (bench.rows_at(ms(millis)), bench.output("led").unwrap());
    assert_eq!(stage(10).1, 0b0001);
    assert_eq!(stage(70), (vec!["█".repeat(16); 2], 0b0011));
    assert_eq!(
        stage(110),
        (
            vec!["Row 1---------->".into(), "Row 2---------->".into()],
            0b0111
        )
    );
    let mut codes = Vec::new();
    for page in 0..7 {
        bench.run_until(ms(150 + 40 * page)).unwrap();
        assert_eq!(bench.output("led"), Some(0b1111));
        codes.extend(bench.screen().codes().concat());
    }
    assert_eq!(codes, Vec::from_iter(0x20..=0xff));
    assert_eq!(bench.rows_at(ms(430))[1], "█".repeat(16));
}

#[test]
fn the_self_test_shows_every_cell_the_row_order_and_the_whole_rom() {
    let mut bench = bench("self-test --step-time 40ms");
    every_stage(&mut bench);
    bench.assert_clean("self-test");
    crate::skipping::assert_skipping_is_exact("self-test --step-time 7ms");
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_the_self_test() {
    evidence("self-test --step-time 40ms --clock 200kHz", every_stage);
}
