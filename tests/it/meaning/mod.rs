//! A source runs as it does in Icarus or GHDL, or has a finding, or is refused with its line.

mod cases;
mod operators;
mod random;
mod reading;
mod stand_ins;

use std::fs;
use std::process::Command;

use lcdgen::internal::Tool;
use serde_json::Value;

use crate::stand_ins::{Machine, Outcome};

const CYCLES: usize = 60;
const PERIOD_NS: usize = 10;

/// Each has a `dut` with the inputs `clk`, `rst`, `n` (a count), `a` and `b` (noise), and 32 bits of `y`.
const VERILOG: [&str; 2] = [include_str!("top.v"), include_str!("bench.v")];
const VHDL: [&str; 2] = [include_str!("top.vhd"), include_str!("bench.vhd")];

struct Trial {
    machine: Machine,
    file: String,
}

enum Verdict {
    /// The bits of `y` in each cycle, and the ids of the findings.
    Ran(Vec<String>, Vec<String>),
    Refused(String),
}

impl Trial {
    /// `text` is the inside of the `dut`. What stands before a line `@@` goes before it.
    fn new(extension: &str, text: &str) -> Self {
        let (before, body) = text.split_once("@@\n").unwrap_or(("", text));
        let [top, bench] = if extension == "vhd" { VHDL } else { VERILOG };
        let (uses, body) = match body.strip_prefix("--lib ") {
            Some(rest) => rest.split_once('\n').unwrap(),
            None => ("use ieee.numeric_std.all;", body),
        };
        let (machine, file) = (Machine::bare(), format!("top.{extension}"));
        let top = top.replace("USES", uses).replace("BODY", body);
        fs::write(machine.path(&file), before.to_owned() + &top).unwrap();
        let bench = bench.replace("CYCLES", &CYCLES.to_string());
        fs::write(machine.path("bench.txt"), bench).unwrap();
        Self { machine, file }
    }

    /// The bits of `y` in each cycle, by Icarus or GHDL.
    fn in_simulator(&self) -> Vec<String> {
        let run = |mut command: Command, arguments: String| {
            let command = command.args(arguments.split(' '));
            command.current_dir(self.machine.path("")).exits(0)
        };
        let said = if self.file.ends_with(".vhd") {
            let arguments =
                "-c --std=08 -frelaxed top.vhd bench.txt -r bench --ieee-asserts=disable";
            run(Tool::Ghdl.find().unwrap().command(), arguments.to_owned())
        } else {
            let year = if self.file.ends_with(".sv") {
                2012
            } else {
                2005
            };
            let arguments = format!("-g{year} -s bench -o bench {} bench.txt", self.file);
            run(Command::new("iverilog"), arguments);
            run(Command::new("vvp"), "-n bench".to_owned())
        };
        let values = said.lines().filter_map(|it| it.strip_prefix("y "));
        let values = Vec::from_iter(values.map(|it| it.replace('H', "1").replace('L', "0")));
        assert_eq!(values.len(), CYCLES, "{said}");
        values
    }

    fn in_lcdgen(&self) -> Verdict {
        let mut command = self.machine.lcdgen_with_real_tools();
        let options = "--top top --clock 100MHz --for 2us --vcd y.vcd --json";
        command.args(["sim", "--source", &self.file]);
        let output = command.args(options.split(' ')).output().unwrap();
        let Ok(report) = serde_json::from_slice::<Value>(&output.stdout) else {
            return Verdict::Refused(String::from_utf8(output.stderr).unwrap());
        };
        let findings = report["findings"].as_array().into_iter().flatten();
        let ids = findings.map(|it| it["id"].as_str().unwrap().to_owned());
        Verdict::Ran(sampled(&self.machine.read("y.vcd")), ids.collect())
    }

    /// Where `ours` first differs from a bit that the simulator knows.
    fn difference(&self, ours: &[String]) -> Option<String> {
        let theirs = self.in_simulator();
        let is_known = |bit: char| "01".contains(bit);
        assert!(
            theirs.concat().contains(is_known),
            "the simulator knows no bit"
        );
        let differs = |&cycle: &usize| {
            let mut bits = theirs[cycle].chars().zip(ours[cycle].chars());
            bits.any(|(theirs, ours)| is_known(theirs) && theirs != ours)
        };
        let cycle = (0..CYCLES).find(differs)?;
        Some(format!(
            "in cycle {cycle}, {} for {}",
            ours[cycle], theirs[cycle]
        ))
    }

    /// What is wrong, unless lcdgen runs it as the simulator does.
    fn fault(&self) -> Option<String> {
        match self.in_lcdgen() {
            Verdict::Ran(ours, _) => self.difference(&ours),
            Verdict::Refused(words) => Some(words),
        }
    }
}

/// The bits of `y` a little before each rising edge.
fn sampled(vcd: &str) -> Vec<String> {
    let declaration = vcd.lines().find(|it| it.contains(" y [31:0]")).unwrap();
    let code = declaration.split(' ').nth(3).unwrap();
    let (mut values, mut now) = (vec![String::new(); CYCLES], 0_usize);
    for line in vcd.lines() {
        if let Some(time) = line.strip_prefix('#') {
            now = time.parse().unwrap();
        } else if let Some((bits, _)) = line.split_once(' ').filter(|it| it.1 == code) {
            let first = now.saturating_sub(2).div_ceil(PERIOD_NS).min(CYCLES);
            values[first..].fill(format!("{:0>32}", &bits[1..]));
        }
    }
    values
}

/// Tries all of `items`, two at a time, and fails with every fault.
fn assert_no_faults<T: Sync>(items: &[T], fault: impl Fn(&T) -> Option<String> + Sync) {
    assert!(!items.is_empty());
    let faults: Vec<_> = std::thread::scope(|scope| {
        let halves = items.chunks(items.len().div_ceil(2));
        let threads =
            halves.map(|half| scope.spawn(|| Vec::from_iter(half.iter().filter_map(&fault))));
        let threads = Vec::from_iter(threads).into_iter();
        threads.flat_map(|it| it.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
