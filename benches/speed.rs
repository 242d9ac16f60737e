//! `make bench`: times the simulator beside Verilator, and rewrites its figures in `docs/figures.md`.
//!
//! Each further argument is a folder with a slot machine lab, whose top is `lab5`, to time as well.
//! The last of them then stands in for our own where a project is read and marked.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use lcdgen::internal::write_whole;

const TABLE_START: &str = "<!-- make bench, speed: start -->\n";
const TABLE_END: &str = "<!-- make bench, speed: end -->";

const PATTERNS: [&str; 10] = [
    "accumulator",
    "bit-clock",
    "coprime",
    "debounce",
    "ring",
    "prescale",
    "pwm",
    "ripple",
    "lfsr",
    "hash",
];

/// Verilator takes as long over each cycle, so a fifth of a second at 100 MHz is enough of them.
const BARE_CYCLES: u32 = 20_000_000;
const CYCLES_A_SECOND: f64 = 1e8;

struct Subject {
    name: String,
    top: &'static str,
    sources: Vec<PathBuf>,
    parameter: Option<String>,
    /// Its input that sets it going, and the value that does.
    start: (&'static str, u8),
    seconds: u32,
}

fn main() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    // A cache with Yosys in it, and no compiled models.
    let cache = scratch.path().join("cache/lcdgen");
    fs::create_dir_all(&cache)?;
    let installed = lcdgen::internal::cache_folder().context("there is no cache")?;
    std::os::unix::fs::symlink(installed.join("python"), cache.join("python"))?;
    let ours = scratch.path().join("slot-machine");
    cost(lcdgen("emit slot-machine --out").arg(&ours))?;
    let lab = |name: String, top, switches, folder: &Path| Subject {
        name,
        top,
        sources: verilog_in(folder),
        parameter: None,
        start: (switches, 14),
        seconds: 60,
    };
    let mut subjects = vec![lab(
        "`slot-machine`, emitted".to_owned(),
        "slot_machine",
        "sw",
        &ours,
    )];
    let labs = std::env::args().skip(1);
    let labs: Vec<_> = labs.filter(|word| !word.starts_with("--")).collect();
    let project = labs.last().map_or(ours.as_path(), Path::new);
    subjects.extend(
        labs.iter()
            .map(|folder| lab(last_two(folder), "lab5", "usr_sw", Path::new(&folder))),
    );
    subjects.extend(PATTERNS.map(|pattern| Subject {
        name: format!("pattern `{pattern}`"),
        top: "patterns",
        sources: vec![PathBuf::from("tests/it/engines/patterns.v")],
        parameter: Some(format!("PATTERN=\"{pattern}\"")),
        start: ("btn", 9),
        seconds: 10,
    }));

    let mut figures = "| design | run | engine | lcdgen | Verilator | ratio |\n| --- | --: | --- | --: | --: | --: |\n".to_owned();
    for subject in &subjects {
        let row = subject.row(scratch.path())?;
        print!("{row}");
        figures += &row;
    }
    figures += "\n| command | processor | wall clock |\n| --- | --: | --: |\n";
    let (text, scenario) = (scratch.path().join("text"), "examples/slot-machine.toml");
    fs::write(
        &text,
        "The quick brown fox jumps over the lazy dog.\r\n"
            .repeat(251)
            .split_at(11_520)
            .0,
    )?;
    let (noise, mut random) = (scratch.path().join("noise"), fastrand::Rng::with_seed(1));
    fs::write(
        &noise,
        Vec::from_iter((0..11_520).map(|_| random.u8(b' '..=b'~'))),
    )?;
    let registers = scratch.path().join("registers.v");
    fs::write(&registers, many_registers(4000))?;
    for (name, command) in [
        ("`sim hello`", &mut lcdgen("sim hello")),
        (
            "`sim slot-machine`, 60 s of play",
            lcdgen("sim slot-machine --for 60s --at").arg("0.1s sw0=0"),
        ),
        (
            "`sim terminal`, a full line for 1 s: 11,520 bytes of one sentence",
            lcdgen("sim terminal --for 1s --send").arg(&text),
        ),
        (
            "the same, of random characters",
            lcdgen("sim terminal --for 1s --send").arg(&noise),
        ),
        (
            "`sim --source` on a slot machine, 1 s",
            lcdgen("sim --for 1s --source").arg(project),
        ),
        (
            "`sim --source` on 4,000 registers, each with a block and a reset, 1 µs",
            lcdgen("sim --for 1us --expect= --source").arg(&registers),
        ),
    ] {
        let Cost {
            processor, wall, ..
        } = cost(command)?;
        writeln!(figures, "| {name} | {processor:.2} s | {wall:.2} s |")?;
        println!("{name}: {processor:.2} s, {wall:.2} s");
    }

    for count in [60, 600] {
        let (
            Cost {
                processor, wall, ..
            },
            megabytes,
        ) = cost_with_memory(lcdgen("mark").arg(scenario).args(vec![project; count]))?;
        writeln!(
            figures,
            "| `mark` on {count} copies of that slot machine, with {megabytes} MB in the process that collects the marks | {processor:.0} s | {wall:.0} s |"
        )?;
    }

    let page = fs::read_to_string("docs/figures.md")?;
    let (before, rest) = page
        .split_once(TABLE_START)
        .context("the table's start is not marked")?;
    let (_, after) = rest
        .split_once(TABLE_END)
        .context("the table's end is not marked")?;
    Ok(write_whole(
        "docs/figures.md",
        [before, TABLE_START, &figures, TABLE_END, after].concat(),
    )?)
}

impl Subject {
    fn row(&self, scratch: &Path) -> Result<String> {
        let Self {
            name,
            top,
            seconds,
            start: (input, value),
            ..
        } = self;
        let mut sim = lcdgen(&format!("sim --json --top {top} --for {seconds}s --at"));
        sim.arg(format!("0.1s {input}={value}"))
            .arg("--source")
            .args(&self.sources);
        sim.args(
            self.parameter
                .iter()
                .map(|parameter| format!("--param={parameter}")),
        );
        let ours = cost(sim.env("XDG_CACHE_HOME", scratch.join("cache")))?;
        let report: serde_json::Value = serde_json::from_slice(&ours.printed)?;
        let engine = report["engine"].as_str().context("no engine")?;
        let theirs = self.bare_verilator(scratch)? * f64::from(*seconds);
        let (ours, ratio) = (ours.processor, theirs / ours.processor);
        let decimals = usize::from(ratio < 10.0);
        Ok(format!(
            "| {name} | {seconds} s | {engine} | {ours:.2} s | {theirs:.0} s | {ratio:.decimals$} |\n"
        ))
    }

    /// The time for each simulated second, with no display and no compiling.
    fn bare_verilator(&self, scratch: &Path) -> Result<f64> {
        // In one folder, Verilator's run-time library is compiled only once.
        let (folder, (input, value)) = (scratch.join("bare"), self.start);
        fs::create_dir_all(&folder)?;
        for entry in fs::read_dir(&folder)?.flatten() {
            if !entry.file_name().to_string_lossy().starts_with("verilated") {
                fs::remove_file(entry.path())?;
            }
        }
        let main = folder.join("main.cpp");
        fs::write(
            &main,
            format!(
                "#include \"Vm.h\"\n\
                 int main() {{ Vm m; m.reset_n = 1; m.{input} = {value};\n\
                 for (long i = 0; i < {BARE_CYCLES}; i++) {{ m.clk = 0; m.eval(); m.clk = 1; m.eval(); }} }}"
            ),
        )?;
        let flags = "--cc --exe --build -O3 -MAKEFLAGS OPT_FAST=-O3 -Wno-fatal --no-timing --prefix Vm --top-module";
        let mut verilator = Command::new("verilator");
        verilator
            .args(flags.split(' '))
            .args([self.top, "--Mdir"])
            .arg(&folder);
        verilator.args(
            self.parameter
                .iter()
                .map(|parameter| format!("-G{parameter}")),
        );
        cost(verilator.args(&self.sources).arg(&main))?;
        let run = cost(&mut Command::new(folder.join("Vm")))?;
        Ok(run.processor * CYCLES_A_SECOND / f64::from(BARE_CYCLES))
    }
}

fn many_registers(count: usize) -> String {
    let registers = (1..=count).map(|it| {
        let (last, first) = (it - 1, it % 256);
        format!("reg [7:0] r{it}; always @(posedge clk) if (reset) r{it} <= {first}; else r{it} <= r{it} + r{last};\n")
    });
    format!(
        "module top (input clk, input reset, input [7:0] sw, output lcd_e, output lcd_rs, output [7:0] lcd_d);
         wire [7:0] r0 = sw;\n{}assign lcd_d = r{count}, lcd_e = 0, lcd_rs = 0;\nendmodule\n",
        String::from_iter(registers)
    )
}

fn lcdgen(words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcdgen"));
    command.args(words.split(' '));
    command
}

/// The end of a path, which says whose lab it is and not where it was put.
fn last_two(path: &str) -> String {
    let parts: Vec<_> = path.trim_end_matches('/').split('/').collect();
    parts[parts.len().saturating_sub(2)..].join("/")
}

fn verilog_in(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flatten()
            .flat_map(|entry| verilog_in(&entry.path()))
            .collect(),
        Err(_) => Vec::from_iter(
            path.extension()
                .filter(|&kind| kind == "v")
                .map(|_| path.to_owned()),
        ),
    }
}

/// In seconds, with all the programs that it starts.
struct Cost {
    processor: f64,
    wall: f64,
    printed: Vec<u8>,
}

fn cost(command: &mut Command) -> Result<Cost> {
    let (began, before) = (Instant::now(), children_s_time()?);
    let output = command.stderr(Stdio::null()).output()?;
    // A design that breaks the display's rules has still been run.
    ensure!(
        matches!(output.status.code(), Some(0 | 1)),
        "{command:?} failed"
    );
    Ok(Cost {
        processor: children_s_time()? - before,
        wall: began.elapsed().as_secs_f64(),
        printed: output.stdout,
    })
}

/// With the most megabytes that its first process held.
fn cost_with_memory(command: &mut Command) -> Result<(Cost, u64)> {
    let (began, before) = (Instant::now(), children_s_time()?);
    let (mut child, mut kilobytes) = (
        command
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?,
        0,
    );
    let status = loop {
        let figures = fs::read_to_string(format!("/proc/{}/status", child.id()))?;
        let peak = figures
            .split_whitespace()
            .skip_while(|it| *it != "VmHWM:")
            .nth(1);
        kilobytes = peak.map_or(Ok(kilobytes), str::parse)?;
        match child.try_wait()? {
            Some(status) => break status,
            None => std::thread::sleep(Duration::from_millis(50)),
        }
    };
    ensure!(matches!(status.code(), Some(0 | 1)), "mark failed");
    let cost = Cost {
        processor: children_s_time()? - before,
        wall: began.elapsed().as_secs_f64(),
        printed: Vec::new(),
    };
    Ok((cost, kilobytes / 1000))
}

/// Linux keeps it in hundredths of a second: `cutime` and `cstime` in proc(5).
fn children_s_time() -> Result<f64> {
    let status = fs::read_to_string("/proc/self/stat")?;
    let fields = status
        .rsplit(')')
        .next()
        .unwrap_or_default()
        .split_whitespace();
    fields
        .skip(13)
        .take(2)
        .map(|ticks| Ok(ticks.parse::<f64>()? / 100.0))
        .sum()
}
