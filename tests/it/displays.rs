//! Sizes, buses, character sets, glyphs, the cursor and the busy flag, alone and together.

use lcdgen::bench::Bench;
use lcdgen::firmware_sim::Time;

use crate::lcd_module::show;
use crate::support::evidence::evidence;
use crate::support::rig::{Rig, bench, bench_with, ms, us};

pub const SIZES: [(&str, usize, usize); 10] = [
    ("16x2", 16, 2),
    ("8x1", 8, 1),
    ("8x2", 8, 2),
    ("16x1", 16, 1),
    ("16x1-split", 16, 1),
    ("16x4", 16, 4),
    ("20x2", 20, 2),
    ("20x4", 20, 4),
    ("24x2", 24, 2),
    ("40x2", 40, 2),
];

const POLLED: [&str; 2] = [
    "--busy-flag --lcd-volts 3.3 --wiring pmod-ja-rw",
    "--busy-flag --lcd-volts 3.3 --wiring pmod-clp",
];

/// Rows with a different character in every cell, and the `--text` options for them.
pub fn distinct_rows(columns: usize, rows: usize) -> (Vec<String>, String) {
    let mut characters = ('('..='z').filter(|&character| character != '\\');
    let rows: Vec<String> = (0..rows)
        .map(|_| characters.by_ref().take(columns).collect())
        .collect();
    let options = rows.iter().map(|row| format!(" --text '{row}'")).collect();
    (rows, options)
}

/// A seeded choice of every option that `design` and the display have in common.
fn combination(design: &str, seed: u64) -> (String, Vec<String>) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
    let wirings = [
        "",
        "--bus 8",
        "--wiring pmod-ja-rw",
        "--wiring arty-io",
        "--wiring pmod-clp",
        POLLED[0],
        POLLED[1],
    ];
    let options = [
        pick(if design == "screen" {
            &wirings[..2]
        } else {
            &wirings
        }),
        pick(&[
            "--clock 32kHz",
            "--clock 43kHz",
            "--clock 1.5MHz",
            "--clock 5.5MHz",
            "--clock 12MHz",
        ]),
        pick(&["", "--timing typical"]),
        pick(&["", "--charset a02"]),
        pick(&["", "--init short"]),
        pick(&["", "--glyph '♥=00,0a,1f,1f,0e,04,00,00'"]),
        pick(if design == "screen" {
            &["", "--heal 300ms"]
        } else {
            &["", "--cursor line", "--cursor blink"]
        }),
    ];
    let (size, columns, rows) = SIZES[seed as usize % SIZES.len()];
    let (rows, text) = distinct_rows(columns, rows);
    (
        format!("{design} --size {size} {}{text}", options.join(" ")),
        rows,
    )
}

#[test]
fn every_cell_of_every_size_is_right_in_seeded_combinations_of_options() {
    for seed in 0..150 {
        let (command, rows) = combination(["hello", "host", "screen"][seed as usize % 3], seed);
        let slowest = if command.contains("typical") {
            270
        } else {
            190
        };
        let khz = [slowest, 270, 350][seed as usize / 30 % 3];
        let mut bench = bench_with(&command, |chip| chip.oscillator_khz(khz));
        assert_eq!(bench.rows_at(ms(130)), rows, "{command}");
        bench.assert_clean(&command);
    }
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_seeded_combinations_of_options() {
    for (design, seed) in [("hello", 4), ("hello", 17), ("screen", 25)] {
        let (command, rows) = combination(design, seed);
        evidence(&command, |bench| assert_eq!(bench.rows_at(ms(130)), rows));
    }
}

#[test]
fn unicode_goes_through_the_chosen_rom_composed_or_not() {
    for (charset, codes) in [("a00", b"21\xdfC \xe4\xe1"), ("a02", b"21\xb0C \xb5\xe4")] {
        for text in ["21°C µä", "21°C \u{3bc}a\u{308}"] {
            let mut bench = bench(&format!("hello --charset {charset} --text '{text}'"));
            assert_eq!(bench.rows_at(ms(55))[0], "21°C µä");
            assert_eq!(&bench.screen().codes()[0][..7], codes);
        }
    }
}

#[test]
fn the_controller_and_the_virtual_lcd_agree_on_each_rom() {
    use lcdgen::firmware_sim::Rom;
    for (charset, rom, least) in [("a00", Rom::A00, 180), ("a02", Rom::A02, 230)] {
        let mut agreed = 0;
        for character in (0x10..=0xff).map(|code| rom.character(code)) {
            let options = [
                "--charset",
                charset,
                "--clock",
                "32kHz",
                "--text",
                &character.to_string(),
            ];
            if let Ok(design) = lcdgen::designs::Design::new("hello", options) {
                let mut bench = Bench::new(design.top, &design.lcd).unwrap();
                bench.run_until(ms(60)).unwrap();
                assert!(
                    bench.screen().rows()[0].starts_with(character),
                    "{charset}: {character}"
                );
                agreed += 1;
            }
        }
        assert!(agreed >= least, "{charset}: {agreed}");
    }
}

#[test]
fn glyphs_show_in_the_middle_of_text_code_0_included() {
    let glyph = |(name, rows): (char, u8)| format!(" --glyph {name}={rows:02x},0,0,0,0,0,0,1f");
    let glyphs: String = "♥☺~\\=bcd".chars().zip(1..).map(glyph).collect();
    let mut bench = bench(&format!(
        "hello --text 'a♥z\\d'{}",
        glyphs.replace('\\', "\\\\")
    ));
    bench.run_until(ms(60)).unwrap();
    assert_eq!(bench.screen().codes()[0][..5], [b'a', 0, b'z', 3, 7]);
    let pixels = bench.screen().pixels();
    assert_eq!(pixels[0][5..10], [false, false, false, false, true]);
    assert_eq!(pixels[0][20..25], [false, true, false, false, false]);
    assert_eq!(pixels[7][20..25], [true; 5]);
    bench.assert_clean("glyphs");
}

#[test]
fn the_cursor_stands_after_the_text() {
    for (cursor, expected) in [
        ("off", None),
        ("line", Some((2, true, false))),
        ("blink", Some((2, false, true))),
    ] {
        let mut bench = bench(&format!("hello --text Hi --cursor {cursor}"));
        bench.run_until(ms(55)).unwrap();
        assert_eq!(
            bench
                .screen()
                .cursor()
                .map(|shown| (shown.column, shown.line, shown.blink)),
            expected
        );
    }
}

#[test]
fn the_short_start_up_is_only_for_the_first_time() {
    let mut bench = bench("hello --init short --text ''");
    bench.press("btn0", ms(60), ms(20));
    bench.run_until(ms(140)).unwrap();
    let short = [0x20, 0x28, 0x0c, 0x01, 0x06];
    assert_eq!(
        bench.words_since(Time::ZERO),
        [&short[..], &[0x33, 0x30], &short].concat()
    );
    bench.assert_clean("short");
}

fn time_for_32_cells(mut bench: Bench) -> u64 {
    bench.run_until(ms(200)).unwrap();
    assert_eq!(bench.rows_at(ms(200)), distinct_rows(16, 2).0);
    bench.assert_clean("32 cells");
    let first = bench
        .lcd()
        .log()
        .iter()
        .find(|entry| entry.rs)
        .unwrap()
        .time;
    (bench.last_write() - first).as_ns()
}

#[test]
fn polling_a_fast_chip_takes_two_thirds_of_the_time_at_most() {
    let text = distinct_rows(16, 2).1;
    for (polled, fixed) in POLLED.into_iter().zip(["--bus 4", "--bus 8"]) {
        let time = |options| {
            time_for_32_cells(bench_with(&format!("hello {options}{text}"), |chip| {
                chip.oscillator_khz(350)
            }))
        };
        assert!(
            3 * time(polled) <= 2 * time(fixed),
            "{polled}: {} against {}",
            time(polled),
            time(fixed)
        );
    }
}

#[test]
fn polling_waits_for_a_chip_slower_than_the_fixed_waits() {
    let command = format!("hello {}{}", POLLED[0], distinct_rows(16, 2).1);
    let slow = bench_with(&command, |chip| {
        chip.oscillator_khz(150).clear_time(us(6200))
    });
    assert!(time_for_32_cells(slow) > 32 * 75_000);
}

#[test]
fn a_flag_that_never_drops_times_out_once() {
    for polled in POLLED {
        let command = format!("hello {polled}{}", distinct_rows(16, 2).1);
        let mut stuck = bench_with(&command, |chip| chip.busy_flag_stuck());
        assert_eq!(stuck.rows_at(ms(65)), distinct_rows(16, 2).0);
        assert!(time_for_32_cells(stuck) < 2_500_000);
    }
}

#[test]
fn data_pins_that_are_not_released_would_be_caught() {
    let mut bench = bench(&format!("hello {}", POLLED[0]));
    bench.tamper(|pins| lcdgen::firmware_sim::Pins {
        data: pins.data.or(Some(0)),
        ..pins
    });
    bench.run_until(ms(55)).unwrap();
    assert!(
        bench
            .lcd()
            .violations()
            .iter()
            .any(|finding| finding.rule.name().contains("contention"))
    );
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_the_busy_flag_on_four_wires() {
    evidence(&format!("hello {} --clock 2.5MHz", POLLED[0]), |bench| {
        bench.press("btn0", us(47_000), us(1));
        assert_eq!(bench.rows_at(ms(110))[1], "Using FPGA");
    });
}

#[test]
fn healing_never_disturbs_a_healthy_display_for_a_millisecond() {
    for options in ["", "--bus 8", "--clock 32kHz"] {
        let mut bench = bench(&format!("lcd-module --heal 150ms {options}"));
        let rows = distinct_rows(16, 2).0;
        show(&mut bench, Time::ZERO, [&rows[0], &rows[1]]);
        bench.run_until(ms(70)).unwrap();
        let mut last_right = bench.now();
        while bench.now() < ms(300) {
            if bench.rows_at(bench.now() + us(63)) == rows {
                last_right = bench.now();
            }
            assert!(
                bench.now() - last_right < us(930),
                "{options}: wrong since {last_right}"
            );
        }
        let words = bench.words_since(ms(70));
        assert!(
            words.contains(&0x02) && !words.contains(&0x01) && !words.contains(&0x08),
            "{words:x?}"
        );
        bench.assert_clean(options);
    }
}
