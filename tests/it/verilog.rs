//! Verilog that people will accept in their project, whatever the design and its options.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use clap::Arg;
use lcdgen::designs::Design;

use crate::stand_ins::{Machine, Outcome};
use crate::support::catalogue::{Listed, designs};
use crate::support::evidence::assert_lints_clean;
use crate::support::replay::run;

/// One option with a value, and after it any others that it needs.
type Choice = Vec<String>;

fn hardware_options() -> Vec<Arg> {
    let command = lcdgen::cli::command();
    let arguments = command.find_subcommand("emit").unwrap().get_arguments();
    let is_hardware = |name| !["config", "out", "top", "help"].contains(&name);
    let options = arguments.filter(|option| option.get_long().is_some_and(is_hardware));
    options.cloned().collect()
}

/// Every value of an option that has few, and the extremes of one that has many.
fn choices(option: &Arg, files: &Path) -> Vec<Choice> {
    let name = option.get_long().unwrap();
    let one = |value: &str| vec![format!("--{name}={value}")];
    let samples: &[&str] = match name {
        "busy-flag" => {
            let polled = |wiring| {
                ["--busy-flag", "--lcd-volts=3.3", wiring]
                    .map(String::from)
                    .into()
            };
            return vec![
                polled("--wiring=pmod-ja-rw"),
                polled("--wiring=pmod-clp"),
                polled("--bus=8"),
            ];
        }
        "page" => {
            return vec![
                ["--text=A{n:u8}", "--page", "--text=B{m:i4}"]
                    .map(String::from)
                    .into(),
            ];
        }
        "script" | "message" => return vec![one(files.join(name).to_str().unwrap())],
        _ if !option.get_action().takes_values() => return vec![vec![format!("--{name}")]],
        "pin" => &["lcd_e=JC1", "lcd_rw=JD4"],
        "board" => &["arty-a7-35", "icestick", "de2-115", "mdn-b2"],
        "wiring" => &["pmod-ja", "pmod-ja-jb", "arty-io", "pmod-clp"],
        "i2c-address" => return vec![["--i2c-address=0x3f", "--bus=i2c"].map(String::from).into()],
        "backpack" => return vec![["--backpack=mjkdz", "--bus=i2c"].map(String::from).into()],
        "clock" => &["32kHz", "1MHz", "5.5MHz", "12MHz", "500MHz"],
        "heal" => &["100ms", "5s"],
        "text" => &[
            "",
            "21°C */",
            "{n:u1}",
            "{n:i12:+7.2}",
            "{n:u64:X}",
            "{m:Off|On}{c:char}",
            "{s:str8}",
            "{v:u8:bar8}",
        ],
        "glyph" => &["♥=00,0a,1f,1f,0e,04,00,00"],
        "step-time" => &["1ms", "300ms", "10s"],
        "third-reel" => &["987654321"],
        "refresh" => &["2Hz", "50Hz"],
        "baud" => &["300", "9600", "1000000"],
        _ => {
            let values = option.get_possible_values();
            assert!(!values.is_empty(), "give --{name} some samples here");
            return values.iter().map(|value| one(value.get_name())).collect();
        }
    };
    samples.iter().map(|value| one(value)).collect()
}

fn option_of(word: &str) -> &str {
    word.split('=').next().unwrap().trim_start_matches('-')
}

/// `words` with `choice` in place of its earlier values, if the design takes that.
fn with(design: &Listed, words: &[String], choice: &Choice) -> Option<Vec<String>> {
    let is_kept = |word: &&String| choice.iter().all(|new| option_of(new) != option_of(word));
    let words: Vec<String> = words
        .iter()
        .filter(is_kept)
        .chain(choice)
        .cloned()
        .collect();
    Design::new(&design.name, &words).ok().map(|_| words)
}

/// Seeded command lines that between them hold every choice that the design takes by itself.
fn combinations(design: &Listed, files: &Path) -> Vec<Vec<String>> {
    let mut random = fastrand::Rng::with_seed(design.name.bytes().map(u64::from).sum());
    let options = hardware_options();
    let mut taken: Vec<Choice> = options
        .iter()
        .flat_map(|option| choices(option, files))
        .collect();
    taken.retain(|choice| with(design, &design.required(), choice).is_some());

    let mut lines = vec![design.required()];
    let mut untried = taken.clone();
    while !untried.is_empty() {
        random.shuffle(&mut untried);
        let repeats = random.choose_multiple(taken.iter(), options.len() / 3);
        let (mut words, mut chosen) = (design.required(), BTreeSet::new());
        for choice in untried.iter().chain(repeats) {
            if choice.iter().all(|word| !chosen.contains(option_of(word)))
                && let Some(longer) = with(design, &words, choice)
            {
                words = longer;
                chosen.extend(choice.iter().map(|word| option_of(word).to_owned()));
            }
        }
        untried.retain(|choice| !choice.iter().all(|word| words.contains(word)));
        lines.push(words);
    }
    lines
}

/// Gives `check` a folder that holds `dut.v`, for each design with up to `most` of its combinations.
fn for_each_combination(most: usize, check: impl Fn(&Machine, &Listed, &[String])) {
    let machine = Machine::bare();
    fs::write(machine.path("script"), "0001\nwait 2s\n\"two\"\n").unwrap();
    fs::write(
        machine.path("message"),
        ":04000000486921002a\n:00000001ff\n",
    )
    .unwrap();
    let mut untried: BTreeSet<String> = (hardware_options().iter())
        .map(|option| option.get_long().unwrap().to_owned())
        .collect();
    for design in designs() {
        let lines = combinations(&design, &machine.path(""));
        let tried: BTreeSet<&str> = lines.iter().flatten().map(|word| option_of(word)).collect();
        for option in &design.options {
            assert!(
                tried.contains(&**option),
                "{} takes no sample of --{option}",
                design.name
            );
        }
        untried.retain(|option| !tried.contains(&**option));
        for words in lines.iter().take(most) {
            println!("{} {words:?}", design.name);
            let project = Design::new(&design.name, words)
                .unwrap()
                .project(Some("dut"));
            fs::write(machine.path("dut.v"), project.unwrap().verilog).unwrap();
            check(&machine, &design, words);
        }
    }
    assert_eq!(
        untried,
        BTreeSet::new(),
        "no design takes a sample of these"
    );
}

#[track_caller]
pub fn assert_compiles(dir: &Path, files: &[impl AsRef<std::ffi::OsStr>]) {
    let mut icarus = Command::new("iverilog");
    assert_eq!(
        run(dir, icarus.args(["-g2001", "-t", "null"]).args(files)),
        ""
    );
}

fn assert_clean_verilog_2001(machine: &Machine, _: &Listed, _: &[String]) {
    assert_lints_clean(&machine.path(""), "dut.v");
    assert_compiles(&machine.path(""), &["dut.v"]);
}

#[test]
#[ignore = "needs verilator and iverilog"]
fn every_design_lints_clean_and_is_verilog_2001() {
    for_each_combination(3, assert_clean_verilog_2001);
}

#[test]
#[ignore = "needs verilator and iverilog"]
fn long_it_does_so_with_every_option() {
    for_each_combination(usize::MAX, assert_clean_verilog_2001);
}

/// The other process has other hash seeds and signal numbers, and another folder and environment.
#[test]
fn every_run_writes_the_same_bytes() {
    for_each_combination(usize::MAX, |machine, design, words| {
        let emit = ["emit", &design.name, "--top=dut", "--out=again"];
        machine.lcdgen().args(emit).args(words).exits(0);
        assert!(machine.read("again/dut.v") == machine.read("dut.v"));
    });
}

fn hello(top: &str) -> Result<String, lcdgen::hdl::PrintError> {
    crate::support::rig::design("hello").top.verilog(top)
}

#[test]
#[ignore = "needs iverilog"]
fn generated_files_sit_in_one_project() {
    let machine = Machine::bare();
    for design in designs() {
        let emit = ["emit", &design.name, "--clock=12MHz", "--out=."];
        machine.lcdgen().args(emit).args(design.required()).exits(0);
    }
    let files = fs::read_dir(machine.path(""))
        .unwrap()
        .map(|file| file.unwrap().path());
    let files: Vec<_> = files
        .filter(|file| file.extension().unwrap() == "v")
        .collect();
    assert_eq!(files.len(), designs().len());
    assert_compiles(&machine.path(""), &files);
}

#[test]
fn a_top_named_like_one_of_its_ports_or_like_an_inner_module_is_refused() {
    assert!(hello("a__dff").unwrap_err().to_string().contains("`__`"));
    let machine = Machine::bare();
    for command in ["emit hello --top lcd_e", "emit screen --text {screen:u8}"] {
        let said = crate::command_line::lcdgen(&machine, command, 2);
        assert!(said.contains("ports has the same name"), "{said}");
    }
    assert!(!machine.path("build").exists());
}

#[test]
#[ignore = "needs verilator"]
fn a_top_named_like_one_of_its_wires_lints_clean() {
    let dir = tempfile::tempdir().unwrap();
    for top in ["unused", "bus_e", "address", "LIMIT"] {
        let file = format!("{top}.v");
        fs::write(dir.path().join(&file), hello(top).unwrap()).unwrap();
        assert_lints_clean(dir.path(), &file);
    }
}
