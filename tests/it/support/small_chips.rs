//! A design's size on the two small families. `make bench` uses this file too.

use std::fs;
use std::path::Path;

use lcdgen::designs::Design;
use lcdgen::internal::{GOWIN_SYNTH, Tool};

/// The logic cells and block RAMs that nextpnr packs `command` into on an iCEstick.
pub fn on_ice40(command: &str) -> (u64, u64) {
    let dir = tempfile::tempdir().unwrap();
    synthesise(
        dir.path(),
        command,
        "icestick",
        "synth_ice40 -json top.json",
    );
    let pack = "--hx1k --package tq144 --json top.json --pack-only --log log";
    let log = log_of(dir.path(), Tool::NextpnrIce40, pack.split(' '));
    (count(&log, "ICESTORM_LC:"), count(&log, "ICESTORM_RAM:"))
}

/// Its LUTs and flip-flops on a Tang Nano 9K, with the options that `build` uses.
pub fn on_gowin(command: &str) -> (u64, u64) {
    let dir = tempfile::tempdir().unwrap();
    let log = synthesise(dir.path(), command, "tang-nano-9k", GOWIN_SYNTH);
    (count(&log, "LUT"), count(&log, "DFF"))
}

/// Returns the count of each kind of cell, as text.
fn synthesise(dir: &Path, command: &str, board: &str, synth: &str) -> String {
    let words = shlex::split(&format!("{command} --board {board}")).unwrap();
    let design = Design::new(&words[0], &words[1..]).unwrap_or_else(|refusal| {
        // The board lacks some switches, and the refusal says where they could go.
        let refusal = refusal.to_string();
        let pins = refusal
            .lines()
            .filter(|line| line.trim().starts_with("--pin"));
        let options = words[1..].iter().map(String::as_str);
        Design::new(
            &words[0],
            options.chain(pins.flat_map(str::split_whitespace)),
        )
        .unwrap()
    });
    fs::write(dir.join("top.v"), design.top.verilog("top").unwrap()).unwrap();
    let script = format!("read_verilog top.v; {synth} -top top; tee -o log stat");
    log_of(dir, Tool::Yosys, ["-p", &script])
}

fn log_of<'a>(dir: &Path, tool: Tool, arguments: impl IntoIterator<Item = &'a str>) -> String {
    let mut command = tool.find().unwrap().command();
    let output = command.args(arguments).current_dir(dir).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    fs::read_to_string(dir.join("log")).unwrap()
}

/// Adds up the first number of each line that has a word starting with `kind`.
fn count(log: &str, kind: &str) -> u64 {
    let words = |line| str::split(line, [' ', '\t', '/']);
    let lines = (log.lines()).filter(|line| words(line).any(|word| word.starts_with(kind)));
    let numbers = lines.filter_map(|line| words(line).find_map(|word| word.parse::<u64>().ok()));
    numbers.sum()
}
