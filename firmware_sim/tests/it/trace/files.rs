//! Writes a 4-bit sender's pin changes in each of the formats.

use std::fmt::Write as _;
use std::io::{Cursor, Write as _};

use firmware_sim::{Pins, Time};
use fst_writer::{
    FstFileType, FstHeaderWriter, FstInfo, FstScopeType, FstSignalType, FstVarDirection, FstVarType,
};

pub type Changes = [(Time, Pins)];

pub const CHANNELS: [&str; 7] = ["RS", "RW", "E", "D4", "D5", "D6", "D7"];

pub const DECLARATIONS: &str = "$scope module tb $end
$var wire 1 ! lcd_rs $end
$var wire 1 @ lcd_rw $end
$var wire 1 # lcd_e $end
$var wire 4 % lcd_d [3:0] $end
$upscope $end";

/// The values of RS, R/W, E and the data, as a simulator writes them.
fn values(pins: Pins) -> [String; 4] {
    let [rs, rw, e] = [pins.rs, pins.rw, pins.e].map(|level| u8::from(level).to_string());
    [
        rs,
        rw,
        e,
        pins.data
            .map_or("zzzz".into(), |data| format!("{:04b}", data >> 4)),
    ]
}

/// One bit for each of the [`CHANNELS`].
fn sample(pins: Pins) -> u8 {
    let data = pins.data.unwrap_or(0xff) >> 4;
    u8::from(pins.rs) | u8::from(pins.rw) << 1 | u8::from(pins.e) << 2 | data << 3
}

pub fn levels(pins: Pins) -> String {
    let level = |bit: usize| (sample(pins) >> bit & 1).to_string();
    (0..CHANNELS.len()).map(level).collect::<Vec<_>>().join(",")
}

/// Besides the codes in [`DECLARATIONS`], it has `0` to `3` for the single data bits.
pub fn vcd_declaring(declarations: &str, changes: &Changes) -> String {
    let mut file = format!("$timescale 1ps $end\n{declarations}\n$enddefinitions $end\n");
    for &(time, pins) in changes {
        let [rs, rw, e, data] = values(pins);
        writeln!(file, "#{}\n{rs}!\n{rw}@\n{e}#\nb{data} %", time.as_ps()).unwrap();
        for (code, bit) in data.chars().rev().enumerate() {
            writeln!(file, "{bit}{code}").unwrap();
        }
    }
    file
}

pub fn vcd(changes: &Changes) -> String {
    vcd_declaring(DECLARATIONS, changes)
}

pub fn fst(changes: &Changes) -> Vec<u8> {
    let info = FstInfo {
        start_time: 0,
        timescale_exponent: -12,
        version: String::new(),
        date: String::new(),
        file_type: FstFileType::Verilog,
    };
    let mut header = FstHeaderWriter::write_to_mem(&info).unwrap();
    header.scope("tb", "", FstScopeType::Module).unwrap();
    let signals = [
        ("lcd_rs", 1),
        ("lcd_rw", 1),
        ("lcd_e", 1),
        ("lcd_d [3:0]", 4),
    ]
    .map(|(name, width)| {
        let (kind, direction) = (FstVarType::Wire, FstVarDirection::Implicit);
        header
            .var(name, FstSignalType::bit_vec(width), kind, direction, None)
            .unwrap()
    });
    header.up_scope().unwrap();
    let mut body = header.finish().unwrap();
    for &(time, pins) in changes {
        body.time_change(time.as_ps()).unwrap();
        for (signal, value) in signals.into_iter().zip(values(pins)) {
            body.signal_change(signal, value.as_bytes()).unwrap();
        }
    }
    body.finish().unwrap().into_inner()
}

/// What an analyser sees: the number of each sample that differs from the last, and its pins.
pub fn sampled(changes: &Changes, hz: u64) -> Vec<(u64, Pins)> {
    let mut samples: Vec<(u64, Pins)> = Vec::new();
    for &(time, pins) in changes {
        let number = (u128::from(time.as_ps()) * u128::from(hz)).div_ceil(1_000_000_000_000) as u64;
        samples.pop_if(|(last, _)| *last == number);
        samples.push((number, pins));
    }
    samples
}

pub fn saleae_csv(changes: &Changes, hz: u64) -> String {
    let mut file = format!("Time [s],{}\n", CHANNELS.join(","));
    for (number, pins) in sampled(changes, hz) {
        writeln!(file, "{:.9},{}", number as f64 / hz as f64, levels(pins)).unwrap();
    }
    file
}

/// Every sample, one byte each.
pub fn raw_samples(changes: &Changes, hz: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    for (number, pins) in sampled(changes, hz) {
        bytes.resize(number as usize, bytes.last().copied().unwrap_or(0));
        bytes.push(sample(pins));
    }
    bytes
}

/// Its samples take three bytes, and fill more than nine chunks that end in mid-sample.
pub fn sigrok(changes: &Changes, hz: u64) -> Vec<u8> {
    let mut metadata = format!("[device 1]\ncapturefile=logic-1\nsamplerate={hz} Hz\nunitsize=3\n");
    for (n, name) in CHANNELS.iter().enumerate() {
        writeln!(metadata, "probe{}={name}", n + 9).unwrap();
    }
    let bytes: Vec<u8> = raw_samples(changes, hz)
        .into_iter()
        .flat_map(|sample| [0xff, sample, 0])
        .collect();
    let mut entries = vec![("metadata".to_owned(), metadata.as_bytes())];
    for (n, chunk) in bytes.chunks(bytes.len() / 36 * 3 + 1).enumerate() {
        entries.push((format!("logic-1-{}", n + 1), chunk));
    }
    zip(&entries)
}

pub fn zip(entries: &[(String, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    let quickly = zip::write::SimpleFileOptions::default().compression_level(Some(1));
    for (name, bytes) in entries {
        archive.start_file(name, quickly).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
