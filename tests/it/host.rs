//! The two ways to feed the controller from outside: `host` and `lcd-stream`.

use lcdgen::bench::Bench;
use lcdgen::firmware_sim::Time;

use crate::displays::{SIZES, distinct_rows};
use crate::support::evidence::evidence;
use crate::support::rig::{Rig, bench, bench_with, ms, us};

const CLASSIC: &str = "host --bus 8 --wiring pmod-clp --lcd-volts 3.3 --busy-flag --clock 43kHz";

/// Runs, a clock at a time at the finest, until `port` is at `level`.
fn wait_for(bench: &mut Bench, port: &str, level: u64) {
    let (step, deadline) = (
        bench.time_of(1).max(us(1)) + Time::from_ps(1),
        bench.now() + ms(100),
    );
    while bench.output(port) != Some(level) {
        assert!(bench.now() < deadline, "{port} never went to {level}");
        bench.run_until(bench.now() + step).unwrap();
    }
}

fn write(bench: &mut Bench, text: &str) {
    for byte in text.bytes() {
        wait_for(bench, "ack", 0);
        bench.set_at(bench.now(), "data", byte).unwrap();
        bench.set_at(bench.now(), "we_n", 0).unwrap();
        wait_for(bench, "ack", 1);
        bench.set_at(bench.now(), "we_n", 1).unwrap();
        bench.set_at(bench.now(), "data", b'?').unwrap();
    }
    wait_for(bench, "ack", 0);
}

fn cursor(bench: &Bench) -> (usize, usize, bool) {
    let cursor = bench.screen().cursor().unwrap();
    (cursor.row, cursor.column, cursor.blink)
}

fn message_text_and_reset(bench: &mut Bench) {
    assert_eq!(bench.output("ack"), Some(1));
    write(bench, "0123456789ab");
    assert_eq!(bench.rows_at(bench.now()), ["Ready>0123456789", "ab"]);
    assert_eq!(cursor(bench), (1, 2, true));
    bench.press("btn0", bench.now(), ms(20));
    assert_eq!(bench.rows_at(bench.now() + ms(80)), ["", ""]);
    assert_eq!(cursor(bench), (0, 0, true));
    write(bench, "x");
    assert_eq!(bench.rows_at(bench.now()), ["x", ""]);
}

#[test]
fn the_host_s_text_follows_the_message_and_a_reset_leaves_it_blank() {
    for (command, khz) in [
        ("host --clock 12MHz", 190),
        (CLASSIC, 190),
        (CLASSIC, 270),
        (CLASSIC, 350),
    ] {
        let mut bench = bench_with(command, |chip| chip.oscillator_khz(khz));
        message_text_and_reset(&mut bench);
        bench.assert_clean(command);
    }
}

#[test]
fn text_runs_on_through_every_row_and_round_to_the_first_cell() {
    for (size, columns, rows) in SIZES {
        let mut bench = bench(&format!("host --text '' --size {size} --clock 100kHz"));
        let mut rows = distinct_rows(columns, rows).0;
        write(&mut bench, &rows.concat());
        assert_eq!(cursor(&bench), (0, 0, true), "{size}");
        write(&mut bench, "!");
        rows[0].replace_range(..1, "!");
        assert_eq!(bench.rows_at(bench.now()), rows, "{size}");
        bench.assert_clean(size);
    }
}

#[test]
fn a_write_while_ack_is_high_is_ignored_up_to_its_last_clock() {
    let mut bench = bench("host --text '' --clock 1MHz");
    bench.set_at(Time::ZERO, "data", b'!').unwrap();
    bench.set_at(Time::ZERO, "we_n", 0).unwrap();
    wait_for(&mut bench, "ack", 0);
    bench.set_at(bench.now(), "we_n", 1).unwrap();
    assert_eq!(bench.rows_at(ms(60)), ["", ""]);
}

#[test]
fn holding_we_n_low_repeats_and_ack_covers_the_display_s_wait() {
    let mut bench = bench("host --text ''");
    bench.set_at(ms(60), "data", b'o').unwrap();
    bench.set_at(ms(60), "we_n", 0).unwrap();
    bench.set_at(us(60_300), "we_n", 1).unwrap();
    bench.run_until(us(60_300)).unwrap();
    wait_for(&mut bench, "ack", 0);
    assert_eq!(bench.rows_at(bench.now()), ["ooooo", ""]);
    assert!(
        bench.now() - bench.last_write() >= us(65),
        "{}",
        bench.now() - bench.last_write()
    );
    bench.assert_clean("repeat");
}

#[test]
fn a_reset_during_the_message_ends_it() {
    let mut bench = bench("host --text 'A long greeting'");
    bench.press("btn0", us(50_070), ms(1));
    assert_eq!(bench.rows_at(ms(120)), ["", ""]);
    assert_eq!(bench.output("ack"), Some(0));
    bench.assert_clean("reset");
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_the_classic_host() {
    evidence(CLASSIC, message_text_and_reset);
}

fn stream(bench: &mut Bench, words: &[u16]) {
    for word in words {
        wait_for(bench, "ready", 1);
        let (now, next) = (bench.now(), bench.time_of(bench.cycles() + 1));
        bench.set_at(now, "rs", word >> 8).unwrap();
        bench.set_at(now, "data", word & 0xff).unwrap();
        bench.press("valid", now, next - now);
        bench.set_at(next, "data", 0x01).unwrap();
        bench.run_until(next).unwrap();
    }
    wait_for(bench, "ready", 1);
}

fn any_instruction_and_a_reset(bench: &mut Bench) {
    let words = [
        0x178, 0x001, 0x161, 0x162, 0x002, 0x141, 0x003, 0x0c1, 0x101, 0x0c1, 0x163,
    ];
    stream(bench, &words);
    assert!(bench.words_since(Time::ZERO).ends_with(&words));
    assert_eq!(bench.rows_at(bench.now()), ["Ab", " c"]);

    // A word that comes right after a reset waits for the start-up, and is not lost to it.
    let next = bench.time_of(bench.cycles() + 1);
    bench.press("rst", bench.now(), next - bench.now());
    bench.run_until(next).unwrap();
    stream(bench, &[0x17a]);
    assert_eq!(bench.rows_at(bench.now()), ["z", ""]);
}

#[test]
fn lcd_stream_picks_the_right_wait_for_each_word() {
    for options in [
        "--clock 5.5MHz",
        "--clock 43kHz --bus 8",
        "--clock 2MHz --busy-flag --lcd-volts 3.3",
    ] {
        let mut bench = bench(&format!("lcd-stream {options}"));
        any_instruction_and_a_reset(&mut bench);
        bench.assert_clean(options);
    }
    let mut bench = bench("lcd-stream --clock 2MHz");
    stream(&mut bench, &[0x101, 0x004]);
    let log = bench.lcd().log();
    assert!(
        bench.last_write() - log[log.len() - 2].time < us(75),
        "character 1 is not Clear"
    );
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_lcd_stream() {
    evidence("lcd-stream --clock 500kHz", any_instruction_and_a_reset);
}

#[test]
fn skipping_is_exact() {
    crate::skipping::assert_skipping_is_exact("host");
    crate::skipping::assert_skipping_is_exact("lcd-stream");
}
