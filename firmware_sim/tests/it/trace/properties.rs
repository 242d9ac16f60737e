//! What holds for any traffic and any damage, tried with fixed seeds.

use fastrand::Rng;

use super::files::{fst, saleae_csv, sigrok, vcd};
use super::{check, check_with, hello};
use crate::sender::{Sender, ns};

fn in_every_format(sender: &Sender, hz: u64) -> [Vec<u8>; 4] {
    let changes = &sender.changes;
    [
        vcd(changes).into(),
        fst(changes),
        saleae_csv(changes, hz).into(),
        sigrok(changes, hz),
    ]
}

#[test]
fn every_format_gives_the_live_display_s_screen_and_no_violation() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let mut sender = Sender::new();
        for _ in 0..60 {
            sender.wait(ns(rng.u64(..5000)));
            match rng.u8(..8) {
                0 => sender.commands(&[rng.u8(0x10..0x20)]),
                1 => sender.commands(&[rng.u8(0x40..)]),
                _ => sender.text([rng.u8(..)]),
            };
        }
        let hz = rng.u64(2_000_000..5_000_000) / 1000 * 1000;
        for (format, file) in in_every_format(&sender, hz).into_iter().enumerate() {
            let report = check(file);
            assert_eq!(
                report.screen,
                sender.screen(),
                "seed {seed}, format {format}"
            );
            assert_eq!(report.violations, [], "seed {seed}, format {format}");
        }
    }
}

#[test]
fn damage_gives_a_report_or_one_printable_line() {
    let mut rng = Rng::with_seed(1);
    for whole in in_every_format(&hello(), 200_000) {
        for _ in 0..300 {
            let mut file = whole.clone();
            let place = rng.usize(..file.len());
            match rng.u8(..3) {
                0 => file.truncate(place),
                1 => file[place] = rng.u8(..),
                _ => drop(file.drain(place..rng.usize(place..file.len()))),
            }
            let text = check_with(file, |_| {})
                .map_or_else(|error| error.to_string(), |report| report.notes.concat());
            assert!(
                !text.is_empty() && !text.contains(char::is_control),
                "{text:?}"
            );
        }
    }
}
