//! `make soak`: seeded faults, each of which must end on the right screen in the promised time.

use lcdgen::bench::Bench;
use lcdgen::firmware_sim::{Pins, Time};

use crate::support::rig::{Rig, bench_with, ms, us};

/// A design that promises to recover.
struct Subject {
    command: &'static str,
    reset: &'static str,
    /// The shortest reset that it must see, and how long after its end the screen is right.
    reset_time: (Time, Time),
    /// An input bit that gives the bus work to do while it is high, or else is ignored.
    stir: &'static str,
    heal: Option<Time>,
}

const ONE_CLOCK: Time = Time::ZERO;

const SUBJECTS: [Subject; 5] = [
    Subject {
        command: "hello",
        reset: "btn0",
        reset_time: (ONE_CLOCK, Time::from_ms(55)),
        stir: "btn1",
        heal: None,
    },
    Subject {
        command: "lcd-module --heal 100ms",
        reset: "reset",
        reset_time: (ONE_CLOCK, Time::from_ms(55)),
        stir: "row_B[6]",
        heal: Some(Time::from_ms(100)),
    },
    Subject {
        command: "screen --heal 150ms --glyph ♥=0,a,1f,1f,e,4,0,0 --text '♥ {n:u8}' --text '{n:u8:08b}'",
        reset: "rst",
        reset_time: (ONE_CLOCK, Time::from_ms(57)),
        stir: "n7",
        heal: Some(Time::from_ms(150)),
    },
    Subject {
        command: "slot-machine --heal 200ms",
        reset: "btn0",
        reset_time: (Time::from_ms(20), Time::from_ms(55)),
        stir: "btn2",
        heal: Some(Time::from_ms(200)),
    },
    Subject {
        command: "slot-machine --heal 120ms --busy-flag --lcd-volts 3.3 --pin lcd_rw=JD1",
        reset: "btn0",
        reset_time: (Time::from_ms(20), Time::from_ms(55)),
        stir: "btn2",
        heal: Some(Time::from_ms(120)),
    },
];

const FAULTS_A_BOARD: u64 = 20;

/// Holds the display's E at `level` for `length`, whatever the design does.
fn force_e(bench: &mut Bench, level: bool, length: Time) {
    bench.tamper(move |pins| Pins { e: level, ..pins });
    bench.run_until(bench.now() + length).unwrap();
    bench.tamper(|pins| pins);
}

fn up_to(random: &mut fastrand::Rng, most: Time) -> Time {
    Time::from_ps(random.u64(..most.as_ps()))
}

/// A reset that bounces for up to 5 ms. Returns the time of its end.
fn reset(bench: &mut Bench, subject: &Subject, random: &mut fastrand::Rng) -> Time {
    let clock = bench.time_of(1) + Time::from_ps(1);
    let steady = bench.now() + clock + up_to(random, ms(5));
    bench.press(subject.reset, bench.now(), clock);
    bench.press(subject.reset, steady, subject.reset_time.0 + clock);
    steady + subject.reset_time.0 + clock
}

/// Does some harm, and returns the time by which it must be undone.
fn one_fault(bench: &mut Bench, subject: &Subject, random: &mut fastrand::Rng) -> Time {
    // First it gives the bus something to do: a start-up, or a changing cell.
    if random.bool() {
        let released = reset(bench, subject, random);
        bench
            .run_until(released + ms(25) + up_to(random, ms(28)))
            .unwrap();
    } else {
        bench
            .run_until(bench.now() + up_to(random, ms(60)))
            .unwrap();
        bench.press(subject.stir, bench.now(), us(100) + up_to(random, us(100)));
        bench
            .run_until(bench.now() + up_to(random, us(200)))
            .unwrap();
    }
    let harm = random.u8(..4);
    match harm {
        0 => force_e(bench, true, us(1) + up_to(random, us(2))),
        1 => force_e(bench, false, us(1) + up_to(random, us(150))),
        2 => bench.power_cycle_lcd(),
        _ => {}
    }
    match subject.heal.filter(|_| harm < 3) {
        Some(heal) => bench.now() + heal,
        None => reset(bench, subject, random) + subject.reset_time.1,
    }
}

/// Runs one board, with its own clock, bus and oscillator, through its faults.
fn soak_board(seed: u64) {
    let mut random = fastrand::Rng::with_seed(seed);
    let subject = &SUBJECTS[seed as usize % SUBJECTS.len()];
    let clock = ["1MHz", "5.5MHz", "12MHz", "100MHz"][random.usize(..4)];
    let (bus, khz) = ([4, 4, 8][random.usize(..3)], random.u32(190..=350));
    let command = format!("{} --clock {clock} --bus {bus}", subject.command);
    let mut bench = bench_with(&command, |chip| chip.oscillator_khz(khz));
    if command.starts_with("lcd-module") {
        crate::lcd_module::show(
            &mut bench,
            Time::ZERO,
            ["A row to be kept", "and another one!"],
        );
    }
    bench.run_until(ms(58)).unwrap();
    let healthy = bench.screen().pixels();
    assert!(healthy.concat().contains(&true), "{command}");

    for fault in 0..FAULTS_A_BOARD {
        let deadline = one_fault(&mut bench, subject, &mut random);
        // The next healing may blank a row for under a millisecond, just at the deadline.
        let right = [deadline - ms(1), deadline].map(|time| {
            bench.run_until(time).unwrap();
            bench.screen().pixels() == healthy
        });
        let rows = bench.screen().rows();
        assert!(
            right.contains(&true),
            "seed {seed}, fault {fault}, {khz} kHz, {command}: {rows:?}"
        );
    }
}

/// Every second board, so that two tests share the work between two cores.
fn soak(first_board: u64) {
    let faults = std::env::var("LCDGEN_SOAK_FAULTS").map_or(200, |count| count.parse().unwrap());
    (first_board..faults / FAULTS_A_BOARD)
        .step_by(2)
        .for_each(soak_board);
}

#[test]
fn the_even_boards_recover_from_every_fault() {
    soak(0);
}

#[test]
fn the_odd_boards_recover_from_every_fault() {
    soak(1);
}
