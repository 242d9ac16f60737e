//! Templates, against Rust's own formatting.

use lcdgen::bench::Bench;
use lcdgen::designs::Design;
use lcdgen::firmware_sim::Time;
use num_bigint::BigInt;

use crate::support::evidence::evidence;
use crate::support::rig::{Rig, bench, ms, us};

/// A random field: its text in a template, its range, and what it shows for a value.
struct Field {
    text: String,
    range: (i128, i128),
    shown: Box<dyn Fn(i128) -> Vec<u8>>,
}

fn number(random: &mut fastrand::Rng, kind: String, bits: u32, range: (i128, i128)) -> Field {
    let radix = ["", "", "", "x", "X", "b"][random.usize(..6)];
    let (plus, zeros) = (random.bool() && radix.is_empty(), random.bool());
    let decimals = if radix.is_empty() && random.bool() {
        random.usize(1..4)
    } else {
        0
    };
    let unpadded = move |value: i128| {
        let (raw, unit) = (value & ((1 << bits) - 1), 10_i128.pow(decimals as u32));
        let sign = if value < 0 {
            "-"
        } else if plus {
            "+"
        } else {
            ""
        };
        match (radix, decimals) {
            ("x", _) => ("", format!("{raw:x}")),
            ("X", _) => ("", format!("{raw:X}")),
            ("b", _) => ("", format!("{raw:b}")),
            (_, 0) => (sign, format!("{}", value.abs())),
            _ => (
                sign,
                format!("{}.{:0decimals$}", value.abs() / unit, value.abs() % unit),
            ),
        }
    };
    let length = |value| unpadded(value).0.len() + unpadded(value).1.len();
    let longest = [range.0, range.1, range.0.max(-1)]
        .map(length)
        .into_iter()
        .max()
        .unwrap();
    let stated =
        (random.bool() || longest > 24).then(|| random.usize(length(0)..longest.min(22) + 3));
    let width = stated.unwrap_or(longest);
    let format = [
        (plus, "+".to_owned()),
        (zeros, "0".to_owned()),
        (stated.is_some(), width.to_string()),
        (decimals > 0, format!(".{decimals}")),
    ];
    let format: String = format
        .into_iter()
        .filter_map(|(wanted, text)| wanted.then_some(text))
        .collect();
    let shown = move |value| {
        let text = match unpadded(value) {
            (sign, digits) if zeros => format!("{sign}{digits:0>0$}", width - sign.len()),
            (sign, digits) => format!("{:>width$}", format!("{sign}{digits}")),
        };
        if text.len() > width {
            vec![b'#'; width]
        } else {
            text.into_bytes()
        }
    };
    Field {
        text: format!("{kind}:{format}{radix}"),
        range,
        shown: Box::new(shown),
    }
}

fn field(random: &mut fastrand::Rng) -> Field {
    let bits = [
        1,
        2,
        8,
        31,
        32,
        33,
        64,
        random.u32(1..=64),
        random.u32(3..20),
    ][random.usize(..9)];
    let (kind, range) = match random.bool() {
        true => (
            format!("i{bits}"),
            (-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
        ),
        false => (format!("u{bits}"), (0, (1 << bits) - 1)),
    };
    match random.usize(..8) {
        0 => {
            let words = &["Off", "On", "", "Automatic", "x"][..random.usize(2..=5)];
            let width = words.iter().map(|word| word.len()).max().unwrap();
            let shown = move |value| {
                format!("{:width$}", words.get(value as usize).unwrap_or(&"?")).into_bytes()
            };
            Field {
                text: words.join("|"),
                range: (0, words.len().next_power_of_two() as i128 - 1),
                shown: Box::new(shown),
            }
        }
        1 => {
            let length = random.usize(1..=12);
            let text = if length == 1 {
                "char".to_owned()
            } else {
                format!("str{length}")
            };
            let shown = move |value: i128| value.to_be_bytes()[16 - length..].to_vec();
            Field {
                text,
                range: (0, (1 << (8 * length)) - 1),
                shown: Box::new(shown),
            }
        }
        2 if range.1 > 0 => {
            let cells = random.i128(1..=10);
            let shown = move |value: i128| {
                let columns = value.max(0) * cells * 5 / range.1;
                (0..cells)
                    .map(|cell| [b' ', 0, 1, 2, 3, 0xff][(columns - 5 * cell).clamp(0, 5) as usize])
                    .collect()
            };
            Field {
                text: format!("{kind}:bar{cells}"),
                range,
                shown: Box::new(shown),
            }
        }
        _ => number(random, kind, bits, range),
    }
}

/// The edges of the type, then the edges of a count of digits, then anything.
fn value(random: &mut fastrand::Rng, (low, high): (i128, i128), round: usize) -> i128 {
    let power = 10_i128.pow(random.u32(..=high.max(1).ilog10())) * [1, -1][random.usize(..2)];
    let choices = [
        low,
        high,
        0,
        -1,
        power,
        power - power.signum(),
        random.i128(low..=high) >> random.u32(..24),
    ];
    choices
        .get(round)
        .copied()
        .unwrap_or_else(|| random.i128(low..=high))
        .clamp(low, high)
}

/// A seeded template that fills a 40x2, and a run that checks it on eight sets of values.
fn random_case(seed: u64) -> (String, impl FnOnce(&mut Bench)) {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut command = "screen --size 40x2 --clock 1MHz".to_owned();
    let mut rows = [Vec::new(), Vec::new()];
    for (row, fields) in rows.iter_mut().enumerate() {
        let (mut text, mut used) = (String::new(), 0);
        for number in 0..8 {
            let field = field(&mut random);
            let width = (field.shown)(0).len() + 1;
            if used + width <= 40 {
                used += width;
                text += &format!("{{f{row}_{number}:{}}}}}}}", field.text);
                fields.push((format!("f{row}_{number}"), field));
            }
        }
        command += &format!(" --text '{text}'");
    }
    let case = command.clone();
    let run = move |bench: &mut Bench| {
        bench.run_until(ms(50)).unwrap();
        for round in 0..8 {
            let expected = rows.each_ref().map(|fields| {
                let mut codes = Vec::new();
                for (name, field) in fields {
                    let value = value(&mut random, field.range, round);
                    bench
                        .set_at(bench.now(), name, BigInt::from(value))
                        .unwrap();
                    codes.extend((field.shown)(value).into_iter().chain([b'}']));
                }
                codes.resize(40, b' ');
                codes
            });
            bench.run_until(bench.now() + ms(13)).unwrap();
            let text = |rows: &[Vec<u8>]| {
                rows.iter()
                    .map(|row| row.escape_ascii().to_string())
                    .collect::<Vec<_>>()
            };
            assert_eq!(
                text(&bench.screen().codes()),
                text(&expected),
                "round {round} of {case}"
            );
        }
        bench.assert_clean(&case);
    };
    (command, run)
}

#[test]
fn random_templates_show_what_rust_s_formatting_does() {
    for seed in 0..8 {
        let (command, run) = random_case(seed);
        run(&mut bench(&command));
    }
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_random_templates() {
    for seed in [100, 101] {
        let (command, run) = random_case(seed);
        evidence(&command, run);
    }
}

fn rows_for(template: &str, values: &[(&str, i64)]) -> Vec<String> {
    let mut bench = bench(&format!("screen {template}"));
    values
        .iter()
        .for_each(|&(name, value)| bench.set_at(Time::ZERO, name, value).unwrap());
    bench.rows_at(ms(60))
}

#[test]
fn the_manual_s_examples_are_right() {
    let thermo = "--text 'T={temp:i12:+6.1}°C' --text '{state:Idle|Run|Fault} {addr:u16:04X}'";
    assert_eq!(
        rows_for(thermo, &[("temp", 215), ("state", 1), ("addr", 0xbee)]),
        ["T= +21.5°C", "Run   0BEE"]
    );
    assert_eq!(
        rows_for("--text '{n:i16:+7.2}{{{n:i16:x}}}'", &[("n", -5)])[0],
        "  -0.05{fffb}"
    );
    assert_eq!(
        rows_for("--text '{m:Off|On|Auto}={m:u2}'", &[("m", 3)])[0],
        "?   =3"
    );
}

#[test]
fn a_bar_lights_the_right_columns_on_either_rom() {
    for (charset, level, columns) in [
        ("a00", 255, 50),
        ("a02", 255, 50),
        ("a02", 254, 49),
        ("a00", 62, 12),
        ("a00", 5, 0),
    ] {
        let mut bench = bench(&format!(
            "screen --charset {charset} --text '{{v:u8:bar10}}'"
        ));
        bench.set_at(Time::ZERO, "v", level).unwrap();
        bench.run_until(ms(60)).unwrap();
        let expected: Vec<_> = (0..80).map(|column| column < columns).collect();
        assert_eq!(
            bench.screen().pixels()[..8],
            vec![expected; 8],
            "{charset} {level}"
        );
    }
}

#[test]
fn a_running_counter_shows_only_values_that_it_had() {
    let mut bench = bench("screen --clock 2MHz --text '{n:u16:04}'");
    for step in 0..3000 {
        bench
            .set_at(ms(55) + us(7 * step), "n", [999, 1000][step as usize % 2])
            .unwrap();
    }
    bench.run_until(ms(80)).unwrap();
    let words = bench.words_since(ms(56));
    let writes: Vec<_> = words.split(|&word| word == 0x80).skip(1).collect();
    let whole = |write: &&[u16]| {
        matches!(
            write,
            [0x130, 0x139, 0x139, 0x139] | [0x131, 0x130, 0x130, 0x130]
        )
    };
    assert!(writes.len() > 10 && writes.iter().all(whole), "{writes:x?}");
}

#[test]
fn the_worst_16x2_shows_a_change_within_5_ms_at_10_mhz() {
    let mut bench = bench("screen --clock 10MHz --text '{a:u64:16}' --text '{b:u64:16}'");
    bench.run_until(ms(55)).unwrap();
    for (round, digit) in (1..=8).enumerate() {
        let value = 1_111_111_111_111_111_u64 * digit;
        // Every other change comes while the one before it is being written.
        let at = bench.now() + us(310 * round as u64);
        ["a", "b"]
            .iter()
            .for_each(|name| bench.set_at(at, name, value).unwrap());
        if round % 2 == 1 {
            assert_eq!(bench.rows_at(at + ms(5)), vec![value.to_string(); 2]);
        } else {
            bench.run_until(at).unwrap();
        }
    }
}

fn sampled_twice_a_second(bench: &mut Bench) {
    for tenth in 0..12 {
        ["a", "b"]
            .iter()
            .for_each(|name| bench.set_at(ms(100 * tenth), name, tenth).unwrap());
    }
    for (millis, shown) in [
        (70, " 0  0"),
        (540, " 0  0"),
        (570, " 5  5"),
        (1040, " 5  5"),
        (1070, "10  a"),
    ] {
        assert_eq!(bench.rows_at(ms(millis))[0], shown, "at {millis} ms");
    }
}

const REFRESHED: &str = "screen --refresh 2Hz --text '{a:u4} {b:u8:x}'";

#[test]
fn refresh_samples_all_the_fields_together() {
    sampled_twice_a_second(&mut bench(REFRESHED));
    crate::skipping::assert_skipping_is_exact(&REFRESHED.replace("2Hz", "200Hz"));
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_for_refresh() {
    evidence(
        &format!("{REFRESHED} --clock 100kHz"),
        sampled_twice_a_second,
    );
}

#[test]
fn a_bad_template_is_refused_with_a_caret_under_the_place() {
    let cases = [
        ("T={t:f32}", "     ^^^", "unknown type `f32`"),
        ("{t:u65}", "   ^^^", "unknown type"),
        (
            "0123456789{n:u32}",
            "          ^^^^^^^",
            "reaches column 20 of 16",
        ),
        ("{wire:u8}", " ^^^^", "Verilog keyword"),
        ("{1st:u8}", " ^^^", "not a Verilog name"),
        ("{lcd_e:u1}", " ^^^^^", "own ports"),
        ("{n:u8} {n:i8}", "          ^^", "two types"),
        ("a{n:u8", " ^", "no }"),
        ("a}", " ^", "closes no field"),
        ("{n}", " ^", "NAME:TYPE"),
        ("{n:u8:q}", "      ^", "a format is"),
        ("{n:u8:2.2}", "      ^^^", "needs 4"),
        ("{n:u8:.1x}", "      ^^^", "only a decimal"),
        ("{n:u8:bar0}", "      ^^^^", "a bar needs"),
        ("{c:char:3}", "        ^", "no format"),
        ("{m:a|~}", "     ^", "--glyph"),
    ];
    for (template, carets, cause) in cases {
        let error = Design::new("screen", ["--text", template])
            .err()
            .unwrap()
            .to_string();
        assert!(
            error.contains(cause) && error.ends_with(&format!("\n  {template}\n  {carets}")),
            "{error}"
        );
    }
}

#[test]
fn no_template_panics() {
    let pieces = [
        "{", "}", "{n:", "{m:", "u8", "i64", "u1", "i1", ":", "|", "+", "0", "9", ".", "x", "bar",
        "str", "é", "°", "\n",
    ];
    let mut random = fastrand::Rng::with_seed(6);
    let mut accepted = 0;
    for _ in 0..3000 {
        let mut pick = |choices: &[&'static str]| choices[random.usize(..choices.len())];
        let template = [
            pick(&pieces[..4]),
            pick(&pieces[4..8]),
            pick(&pieces[8..10]),
            pick(&pieces),
            pick(&pieces),
            "}",
        ];
        accepted += usize::from(Design::new("screen", ["--text", &template.concat()]).is_ok());
    }
    assert!(accepted > 100, "{accepted}");
}
