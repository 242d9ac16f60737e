//! The slot machine, played at its pins against a plain statement of the rules.

use lcdgen::bench::Bench;
use lcdgen::firmware_sim::Time;

use crate::support::evidence::evidence;
use crate::support::rig::{Rig, bench, bench_with, ms, us};

/// The screen with each reel `steps` seconds into the game.
fn reels([left, middle, right]: [usize; 3], third_reel: &str) -> [String; 2] {
    let digit = |order: &str, place: usize| order.chars().cycle().nth(place).unwrap();
    [1, 0].map(|ahead| {
        let left = digit("123456789", left + ahead);
        let middle = digit("987654321", middle / 2 + ahead);
        format!(
            "     |{left}|{middle}|{}|",
            digit(third_reel, right + ahead)
        )
    })
}

fn result(steps: [usize; 3], third_reel: &str) -> [&'static str; 2] {
    let shown = reels(steps, third_reel);
    let mut digits: Vec<_> = shown[1].matches(char::is_numeric).collect();
    digits.sort_unstable();
    digits.dedup();
    [
        ["   Jackpots!", "   Free Game!", "     Loser!"][digits.len() - 1],
        "   Game over",
    ]
}

const UP: &str = "123456789";
const ERROR: [&str; 2] = ["     ERROR", "  game stopped"];

/// Moves an input to `level`, with up to 5 ms of bounce.
fn bounce(bench: &mut Bench, random: &mut fastrand::Rng, input: &str, at: Time, level: u8) {
    let mut times: Vec<_> = (0..2 * random.usize(..4))
        .map(|_| random.u64(1..=5000))
        .collect();
    times.push(0);
    times.sort_unstable();
    for (offset, level) in times
        .into_iter()
        .zip([level, 1 - level].into_iter().cycle())
    {
        bench.set_at(at + us(offset), input, level).unwrap();
    }
}

#[test]
fn the_reels_step_each_second_as_the_course_shows_them() {
    let mut bench = bench("slot-machine");
    bench.set_at(ms(200), "sw0", 0).unwrap();
    assert_eq!(bench.rows_at(ms(55)), ["     |2|8|2|", "     |1|9|1|"]);
    assert_eq!(bench.rows_at(ms(1200)), ["     |2|8|2|", "     |1|9|1|"]);
    assert_eq!(bench.rows_at(ms(1220)), ["     |3|8|3|", "     |2|9|2|"]);
    assert_eq!(bench.rows_at(ms(2220)), ["     |4|7|4|", "     |3|8|3|"]);
    bench.assert_clean("a game");
}

#[test]
fn all_729_stopping_positions_give_the_right_result() {
    let third_reel = "192837465";
    let mut bench = bench(&format!(
        "slot-machine --clock 32kHz --step-time 25ms --third-reel {third_reel}"
    ));
    for position in 0..729 {
        let steps = [position % 9, position / 9 % 9 * 2, position / 81];
        let start = bench.now() + ms(30);
        bench.set_at(start, "sw0", 0).unwrap();
        let stops = steps.map(|steps| start + ms(25 * steps as u64 + 12));
        for (switch, stop) in ["sw3", "sw2", "sw1"].into_iter().zip(stops) {
            bench.set_at(stop, switch, 0).unwrap();
        }
        let end = stops.into_iter().max().unwrap() + ms(30);
        assert_eq!(bench.rows_at(end), result(steps, third_reel), "{steps:?}");
        bench.set_at(end, "sw", 15).unwrap();
        bench.press("btn0", end, ms(20));
        bench.run_until(end + ms(50)).unwrap();
    }
    bench.assert_clean("729 games");
}

#[test]
fn random_games_with_bounce_cheats_and_resets_follow_the_rules() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut bench = bench("slot-machine --clock 100kHz --step-time 200ms");
    let random = &mut random;
    for game in 0..40 {
        let start = bench.now() + ms(80) + us(random.u64(..10_000));
        assert_eq!(bench.rows_at(start), reels([0; 3], UP), "game {game}");
        bounce(&mut bench, random, "sw0", start, 0);

        let (mut order, mut stopped, mut second) = ([0, 1, 2], [usize::MAX; 3], 0);
        random.shuffle(&mut order);
        let cheat_before = random.usize(..8);
        let mut last_screen = ERROR;
        for (turn, reel) in order.into_iter().enumerate() {
            second += random.usize(..4);
            let at = start + ms(200 * second as u64 + 50 + 40 * turn as u64);
            assert_eq!(
                bench.rows_at(at),
                reels(stopped.map(|stop| stop.min(second)), UP),
                "game {game}"
            );
            if turn == cheat_before {
                let lowered = if turn == 0 {
                    0
                } else {
                    3 - order[random.usize(..turn)]
                };
                bounce(&mut bench, random, &format!("sw{lowered}"), at, 1);
                break;
            }
            bounce(&mut bench, random, &format!("sw{}", 3 - reel), at, 0);
            stopped[reel] = second;
            if turn == 2 {
                last_screen = result(stopped, UP);
            }
        }
        let end = bench.now() + ms(25);
        assert_eq!(bench.rows_at(end), last_screen, "game {game}");

        // It stays, whatever the switches do.
        bench.set_at(end, "sw", random.u8(..16)).unwrap();
        assert_eq!(bench.rows_at(end + ms(300)), last_screen, "game {game}");
        let (button, pressed) = [("btn0", 1), ("reset_n", 0)][random.usize(..2)];
        bounce(&mut bench, random, button, end + ms(300), pressed);
        bounce(&mut bench, random, button, end + ms(320), 1 - pressed);
        for switch in 0..4 {
            bench
                .set_at(end + ms(350 + random.u64(..100)), &format!("sw{switch}"), 1)
                .unwrap();
        }
        bench.run_until(end + ms(450)).unwrap();
    }
    bench.assert_clean("random games");
}

#[test]
fn a_stop_switch_before_sw0_is_cheating_even_for_20_ms() {
    for (switch, phase) in ["sw1", "sw2", "sw3"].into_iter().cycle().zip(0..13) {
        let mut bench = bench("slot-machine --clock 100kHz");
        let at = ms(100) + us(500 * phase);
        bounce(
            &mut bench,
            &mut fastrand::Rng::with_seed(phase),
            switch,
            at,
            0,
        );
        bench.set_at(at + ms(20), "sw", 0b1110).unwrap();
        assert_eq!(bench.rows_at(ms(200)), ERROR, "{switch} at {at}");
    }
}

#[test]
fn neither_a_5_ms_glitch_nor_sw0_s_longer_bounce_is_cheating() {
    for phase in 0..26 {
        let mut bench = bench("slot-machine --clock 100kHz");
        let at = |millis| ms(millis) + us(250 * phase);
        let moves = [
            (100, 0b0111),
            (105, 0b1111),
            (200, 0b1110),
            (201, 0b0111),
            (205, 0b0110),
            (300, 0b1111),
            (305, 0b0110),
        ];
        for (millis, switches) in moves {
            bench.set_at(at(millis), "sw", switches).unwrap();
        }
        assert_eq!(
            bench.rows_at(ms(1300)),
            reels([0, 1, 1], UP),
            "phase {phase}"
        );
    }
}

#[test]
fn switches_that_are_down_at_configuration_may_be_raised() {
    let mut bench = bench("slot-machine --clock 100kHz --step-time 9ms");
    for (millis, switches) in [(0, 0b0000), (100, 0b1110), (200, 0b1111)] {
        bench.set_at(ms(millis), "sw", switches).unwrap();
    }
    assert_eq!(bench.rows_at(ms(190)), reels([0; 3], UP));
    assert_eq!(bench.rows_at(ms(300)), reels([0; 3], UP));
    // 9 ms is no whole number of debouncing periods, so the steps have a counter of their own.
    bench.set_at(ms(300), "sw0", 0).unwrap();
    bench.set_at(ms(332), "sw", 0).unwrap();
    assert_eq!(bench.rows_at(ms(400)), result([3; 3], UP));
}

fn a_short_game(bench: &mut Bench) {
    for (millis, switches) in [(30, 0b1110), (85, 0b0110), (110, 0b0000)] {
        bench.set_at(ms(millis), "sw", switches).unwrap();
    }
    assert_eq!(bench.rows_at(ms(135)), result([1, 2, 2], UP));
    bench.set_at(ms(135), "reset_n", 0).unwrap();
    assert_eq!(bench.rows_at(ms(205)), reels([0; 3], UP));
}

#[test]
fn it_works_on_the_course_s_shield_at_every_oscillator_rate() {
    for khz in [190, 270, 350] {
        let command = "slot-machine --wiring arty-io --board arty-a7-35 --step-time 33ms";
        let mut bench = bench_with(command, |chip| chip.oscillator_khz(khz));
        a_short_game(&mut bench);
        assert_eq!(bench.output("lcd_rw"), Some(0));
        bench.assert_clean(command);
    }
}

#[test]
fn on_wider_glass_the_messages_stay_centred() {
    let mut bench = bench("slot-machine --size 20x4 --clock 100kHz");
    assert_eq!(
        bench.rows_at(ms(100)),
        ["       |2|8|2|", "       |1|9|1|", "", ""]
    );
    bench.set_at(ms(100), "sw1", 0).unwrap();
    assert_eq!(
        bench.rows_at(ms(150)),
        ["       ERROR", "    game stopped", "", ""]
    );
}

#[test]
fn skipping_is_exact() {
    crate::skipping::assert_skipping_is_exact("slot-machine --step-time 32ms");
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_at_the_board_s_clock() {
    evidence(
        "slot-machine --step-time 33ms --wiring arty-io",
        a_short_game,
    );
}

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn evidence_at_a_slow_clock() {
    evidence("slot-machine --step-time 33ms --clock 100kHz", a_short_game);
}
