//! Short ways to put a design on the bench and to look at its display.

use lcdgen::bench::{Bench, Simulator, display_for};
use lcdgen::designs::Design;
use lcdgen::firmware_sim::{Chip, Pins, Time};

pub fn ms(count: u64) -> Time {
    Time::from_ms(count)
}

pub fn us(count: u64) -> Time {
    Time::from_us(count)
}

/// A design from its command line, split as a shell would.
pub fn design(command: &str) -> Design {
    let words = shlex::split(command).unwrap();
    Design::new(&words[0], &words[1..]).unwrap_or_else(|error| panic!("{command}: {error}"))
}

/// That design on the display that it was made for, with the log and the trace on.
pub fn bench(command: &str) -> Bench {
    bench_with(command, |chip| chip)
}

pub fn bench_with(command: &str, change: impl FnOnce(Chip) -> Chip) -> Bench {
    let design = design(command);
    let mut display = display_for(&design.lcd);
    display.chip = change(display.chip);
    display.keep_log = true;
    let device = Simulator::new(design.top).unwrap();
    let mut bench = Bench::with_device(device, design.lcd.clock, display).unwrap();
    bench.record_trace();
    bench
}

pub trait Rig {
    /// The rows at `time`, without their trailing spaces.
    fn rows_at(&mut self, time: Time) -> Vec<String>;
    /// Holds one input bit high.
    fn press(&mut self, input: &str, at: Time, length: Time);
    /// Each word that the display got from `since` on, with RS as bit 8.
    fn words_since(&self, since: Time) -> Vec<u16>;
    /// When E fell to complete the latest write.
    fn last_write(&self) -> Time;
    /// Gives an idle 4-bit display half of a byte that nobody sent.
    fn stray_pulse(&mut self, rs: bool, data: u8);
    fn assert_clean(&self, case: &str);
}

impl Rig for Bench {
    fn rows_at(&mut self, time: Time) -> Vec<String> {
        self.run_until(time).unwrap();
        let rows = self.screen().rows();
        rows.iter().map(|row| row.trim_end().to_owned()).collect()
    }

    fn press(&mut self, input: &str, at: Time, length: Time) {
        self.set_at(at, input, 1).unwrap();
        self.set_at(at + length, input, 0).unwrap();
    }

    fn words_since(&self, since: Time) -> Vec<u16> {
        let entries = self.lcd().log().iter().filter(|entry| entry.time >= since);
        entries
            .map(|entry| u16::from(entry.rs) << 8 | u16::from(entry.byte))
            .collect()
    }

    fn last_write(&self) -> Time {
        self.lcd().log().last().unwrap().time
    }

    fn stray_pulse(&mut self, rs: bool, data: u8) {
        for e in [false, true, false] {
            self.tamper(move |_| Pins {
                rs,
                rw: false,
                e,
                data: Some(data),
            });
            self.run_until(self.now() + us(50)).unwrap();
        }
        self.tamper(|pins| pins);
    }

    #[track_caller]
    fn assert_clean(&self, case: &str) {
        let report = self.lcd().report(self.now());
        assert_eq!(
            (report.violations, report.warnings),
            (vec![], vec![]),
            "{case}"
        );
    }
}
