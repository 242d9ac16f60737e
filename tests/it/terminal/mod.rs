//! `terminal`, judged at its pins.

mod ansi;
mod command_line;
#[cfg(target_os = "linux")]
mod lcdproc;
mod line;
#[cfg(unix)]
mod live;
mod matrix_orbital;
mod model;

use lcdgen::bench::{Bench, BenchError, Simulator, display_for};
use lcdgen::firmware_sim::Time;
use lcdgen::hdl::Top;

use crate::support::evidence::evidence;
use crate::support::rig::{self, Rig, ms};

/// Few clocks a byte make for a quick test, and leave the hardware the least time.
const QUICK: &str = "--clock 1MHz --baud 62500";
const QUICK_BAUD: f64 = 62_500.0;

/// A terminal, and a sender whose rate need not be the terminal's.
struct Link {
    bench: Bench,
    baud: f64,
    free_at: Time,
}

impl Link {
    fn new(options: &str, baud: f64) -> Self {
        Self::to(rig::bench(&format!("terminal {options}")), baud)
    }

    /// One whose display has started.
    fn quick(options: &str) -> Self {
        let mut link = Self::new(&format!("{QUICK} {options}"), QUICK_BAUD);
        link.hold(true, ms(60));
        link
    }

    fn to(bench: Bench, baud: f64) -> Self {
        let free_at = rig::us(100);
        Self {
            bench,
            baud,
            free_at,
        }
    }

    fn hold(&mut self, level: bool, time: Time) {
        self.free_at = put_level(&mut self.bench, self.free_at, level, time);
    }

    /// With no gap after what was sent before, unless the screen was looked at in between.
    fn send(&mut self, bytes: impl AsRef<[u8]>) -> &mut Self {
        self.free_at = put_bytes(&mut self.bench, self.free_at, self.baud, bytes.as_ref());
        self
    }

    /// The rows 10 ms after the last byte, without their trailing spaces.
    #[track_caller]
    fn rows(&mut self) -> Vec<String> {
        let rows = self.bench.rows_at(self.free_at + ms(10));
        self.bench.assert_clean("terminal");
        rows
    }
}

/// These two return the time at which the line is free again.
fn put_level(bench: &mut Bench, from: Time, level: bool, time: Time) -> Time {
    let from = from.max(bench.now());
    bench.set_at(from, "uart_rx", u8::from(level)).unwrap();
    from + time
}

fn put_bytes(bench: &mut Bench, from: Time, baud: f64, bytes: &[u8]) -> Time {
    let bit = Time::from_ps((1e12 / baud) as u64);
    let frame = |&byte: &u8| {
        let data = (0..8).map(move |index| byte >> index & 1 == 1);
        [false].into_iter().chain(data).chain([true])
    };
    let levels = bytes.iter().flat_map(frame);
    levels.fold(from, |at, level| put_level(bench, at, level, bit))
}

/// Uses every block of each protocol.
const ANSI_TOUR: &[u8] = "one\r\n\x1b[1;31mtwo é\x7f\x1b[0m\n21°C and on past the end of the row\
     \x1b]0;title\x07\x1b[1;3H\x1b[K→🙂\x1b[2;2H\x1b[1Jｱ"
    .as_bytes();
const ORBITAL_TOUR: &[u8] =
    b"\xfeXone\ntwo\n\xfeN\x07\x01\x02\x04\x08\x10\x0a\x15\x1f\xfeP\xfe\xfeG\x05\x02\x07\
      \xfeL\xfeMx\xfeV\x01\xfeR and on past the end\xfeH\xfeDab\x08";

#[test]
#[ignore = "needs verilator, iverilog and yosys"]
fn the_verilog_and_the_netlist_agree_with_the_blocks() {
    for (options, tour) in [
        ("--clock 160kHz --baud 9600", ANSI_TOUR),
        (
            "--protocol matrix-orbital --size 20x4 --clock 170kHz --baud 9600",
            ORBITAL_TOUR,
        ),
    ] {
        evidence(&format!("terminal {options}"), |bench| {
            let sent = put_bytes(bench, ms(45), 9600.0, tour);
            let broken = put_level(bench, sent + ms(10), false, ms(2));
            let repaired = put_level(bench, broken, true, ms(1));
            bench.press("btn0", repaired, ms(1));
            let sent = put_bytes(bench, repaired + ms(2), 9600.0, b"again");
            assert_eq!(bench.rows_at(sent + ms(60))[0], "again");
        });
    }
}

#[test]
fn the_trace_is_the_same_without_skipping() {
    // A tick is two clocks in the first, and one in the second.
    for (options, baud, tour) in [
        ("--clock 1.1MHz", 57_600, ANSI_TOUR),
        (
            "--clock 160kHz --protocol matrix-orbital",
            9600,
            ORBITAL_TOUR,
        ),
    ] {
        let trace = |simulator: fn(Top) -> Result<Simulator, BenchError>| {
            let design = rig::design(&format!("terminal {options} --baud {baud}"));
            let (device, lcd) = (simulator(design.top).unwrap(), design.lcd);
            let mut bench = Bench::with_device(device, lcd.clock, display_for(&lcd)).unwrap();
            bench.record_trace();
            let sent = put_bytes(&mut bench, ms(45), baud.into(), tour);
            assert_ne!(bench.rows_at(sent + ms(5))[1], "");
            bench.trace().to_vec()
        };
        let same = trace(Simulator::new) == trace(Simulator::without_skipping);
        assert!(same, "{options}: the traces differ");
    }
}
