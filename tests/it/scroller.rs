//! The scroller, by shifting and by redrawing.

use lcdgen::bench::Bench;

use crate::displays::SIZES;
use crate::support::evidence::evidence;
use crate::support::rig::{Rig, bench, ms, us};

fn random_rows(lengths: &[usize]) -> (Vec<String>, String) {
    let mut random = fastrand::Rng::with_seed(7);
    let row = |&length| (0..length).map(|_| random.alphanumeric()).collect();
    let rows: Vec<String> = lengths.iter().map(row).collect();
    let options = rows.iter().map(|row| format!(" --text '{row}'")).collect();
    (rows, options)
}

fn window(rows: &[String], columns: usize, step: usize) -> Vec<String> {
    let length = rows.iter().map(String::len).max().unwrap() + 4;
    let shown = |row| {
        format!("{row:length$}")
            .chars()
            .cycle()
            .skip(step)
            .take(columns)
            .collect()
    };
    rows.iter().map(shown).collect()
}

/// Checks the screen late in each step of 20 ms.
fn assert_scrolls(bench: &mut Bench, rows: &[String], columns: usize, steps: usize) {
    let start = bench.now();
    for step in 0..steps {
        bench.run_until(start + ms(66 + 20 * step as u64)).unwrap();
        assert_eq!(
            bench.screen().rows(),
            window(rows, columns, step),
            "step {step}"
        );
    }
}

#[test]
fn short_and_long_text_loops_on_every_size() {
    for (size, columns, rows) in SIZES {
        for lengths in [[3, 1, 0, 2], [45, 53, 7, 50]] {
            let (rows, text) = random_rows(&lengths[..rows]);
            let mut bench = bench(&format!(
                "scroller --size {size} --clock 250kHz --step-time 20ms{text}"
            ));
            assert_scrolls(&mut bench, &rows, columns, 90);
            let shifted = bench.words_since(ms(0)).contains(&0x18);
            assert_eq!(shifted, rows.len() <= 2 && columns < 40, "{size}");
            bench.assert_clean(size);
        }
    }
}

#[test]
fn a_thousand_characters_come_round_again() {
    let (rows, text) = random_rows(&[1000, 17]);
    assert_scrolls(
        &mut bench(&format!("scroller --clock 250kHz --step-time 20ms{text}")),
        &rows,
        16,
        1030,
    );
}

#[test]
fn each_step_is_whole_and_300_ms_after_the_last() {
    let (rows, text) = random_rows(&[60, 60]);
    let mut bench = bench(&format!("scroller{text}"));
    for step in 1..4 {
        let due = us(49_850) + ms(300 * step as u64);
        bench.run_until(due - us(200)).unwrap();
        assert_eq!(bench.screen().rows(), window(&rows, 16, step - 1));
        while bench.screen().rows() == window(&rows, 16, step - 1) {
            bench.run_until(bench.now() + us(10)).unwrap();
            assert!(bench.now() < due + us(200));
        }
        for _ in 0..50 {
            assert_eq!(bench.screen().rows(), window(&rows, 16, step));
            bench.run_until(bench.now() + us(10)).unwrap();
        }
    }
}

fn scrolls_and_starts_again(rows: Vec<String>, columns: usize) -> impl FnOnce(&mut Bench) {
    move |bench| {
        assert_scrolls(bench, &rows, columns, 8);
        bench.press("btn0", bench.now(), us(20));
        assert_scrolls(bench, &rows, columns, 3);
    }
}

#[test]
fn a_reset_starts_the_text_again_and_healing_does_not() {
    let (rows, text) = random_rows(&[30, 30]);
    let command = format!("scroller --clock 250kHz --step-time 20ms{text}");
    scrolls_and_starts_again(rows.clone(), 16)(&mut bench(&command));
    scrolls_and_starts_again(rows, 16)(&mut bench(&format!("{command} --heal 100ms")));
}

#[test]
fn skipping_is_exact() {
    crate::skipping::assert_skipping_is_exact("scroller --step-time 5ms");
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_both_ways_of_scrolling() {
    for (size, columns, lengths) in [("16x2", 16, &[50, 9][..]), ("20x4", 20, &[25, 9, 0, 30])] {
        let (rows, text) = random_rows(lengths);
        let command = format!("scroller --size {size} --clock 250kHz --step-time 20ms{text}");
        evidence(&command, scrolls_and_starts_again(rows, columns));
    }
}
