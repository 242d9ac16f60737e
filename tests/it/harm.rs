//! No command harms a user's files, another run's, or the machine.

use std::collections::BTreeMap;
use std::fs::{self, File, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

use fs4::fs_std::FileExt;
use rustix::process::{Pid, Signal, kill_process};

use crate::command_line::lcdgen;
use crate::stand_ins::{Machine, Outcome};
use crate::support::session::Running;

/// Every file and folder under `folder`, with what it holds.
fn snapshot(folder: &Path) -> BTreeMap<PathBuf, Option<Vec<u8>>> {
    let paths = fs::read_dir(folder).unwrap().map(|it| it.unwrap().path());
    let mut found = BTreeMap::new();
    for path in paths {
        if path.is_dir() {
            found.extend(snapshot(&path));
        }
        found.insert(path.clone(), fs::read(path).ok());
    }
    found
}

#[track_caller]
fn assert_refused_untouched(machine: &Machine, command: &str, reason: &str) {
    let before = snapshot(&machine.path(""));
    let said = lcdgen(machine, command, 2);
    assert!(said.contains(reason), "{command}: {said}");
    assert!(snapshot(&machine.path("")) == before, "{command}");
}

/// A machine whose `vivado` is this shell script.
fn with_vivado(script: &str) -> Machine {
    let machine = Machine::bare().with_real("sleep");
    let path = machine.path("../bin/vivado");
    fs::write(&path, format!("#!/bin/sh\n{script}\n")).unwrap();
    fs::set_permissions(path, Permissions::from_mode(0o755)).unwrap();
    machine
}

#[test]
fn a_file_that_only_mentions_lcdgen_or_was_copied_from_another_top_is_the_user_s() {
    let machine = Machine::bare();
    lcdgen(&machine, "emit hello --out ours", 0);
    let copied = machine.read("ours/hello.xdc");
    for (command, name, text) in [
        (
            "emit",
            "mine.v",
            "// The core comes from lcdgen\nmodule mine;",
        ),
        ("emit", "mine.v", "// lcdgen emit hello\nmodule mine;"),
        (
            "emit",
            "build.tcl",
            "# Written by lcdgen at first, then by me",
        ),
        ("emit", "mine.xdc", &copied),
        ("build", "mine.report.json", "{\"mark\": 9}"),
    ] {
        fs::write(machine.path(name), text).unwrap();
        let command = format!("{command} hello --top mine --out .");
        assert_refused_untouched(&machine, &command, "was not written by lcdgen");
        fs::remove_file(machine.path(name)).unwrap();
    }

    // Git on Windows changes the line ends, and not the author.
    fs::write(machine.path("ours/hello.xdc"), copied.replace('\n', "\r\n")).unwrap();
    lcdgen(&machine, "emit hello --out ours", 0);
    assert_eq!(machine.read("ours/hello.xdc"), copied);
}

#[test]
fn an_output_is_never_an_input_or_another_output() {
    let machine = Machine::bare();
    fs::write(machine.path("a.png"), "0141").unwrap();
    fs::write(machine.path("included.vh"), "// mine").unwrap();
    symlink("a.png", machine.path("link")).unwrap();
    for (command, reason) in [
        ("sim script --script a.png --vcd ./a.png", "inputs"),
        ("sim script --script a.png --vcd link", "inputs"),
        ("sim terminal --send link --image a.png", "inputs"),
        ("check a.png --image a.png", "inputs"),
        ("sim hello --vcd b.png --image ../work/b.png", "the file of"),
        ("sim hello --vcd included.vh", "lcdgen did not write"),
        ("emit hello --top 1st --out new/folder", "1st"),
        ("build hello --top 1st", "1st"),
    ] {
        assert_refused_untouched(&machine, command, reason);
    }
}

#[test]
#[ignore = "needs tclsh"]
fn a_bitstream_stays_only_while_its_sources_do() {
    let machine = Machine::bare().with_real("tclsh").with_stand_in("vivado");
    let run = |command: &str, status| {
        let timing = [("SETUP_SLACK", "1"), ("HOLD_SLACK", "1")];
        (machine.lcdgen().args(command.split(' ')).envs(timing)).exits(status);
        ["hello.bit", "hello.report.json"].map(|name| machine.path(name).exists())
    };
    fs::write(machine.path("hello.bin"), "the user's").unwrap();
    assert_eq!(run("build hello --out .", 0), [true; 2]);
    // Vivado fails, since the stand-in is not told how timing turns out.
    lcdgen(&machine, "build hello --out .", 1);
    assert_eq!(run("emit hello --top other --out .", 0), [true; 2]);
    assert_eq!(run("emit hello --out .", 0), [true; 2]);
    assert_eq!(run("emit hello --text New --out .", 0), [false; 2]);
    assert_eq!(machine.read("hello.bin"), "the user's");

    // The user has made the constraints their own.
    let xdc = machine.read("hello.xdc").replacen("Written", "Mine", 1);
    fs::write(machine.path("hello.xdc"), &xdc).unwrap();
    fs::write(machine.path("bad.xdc"), "set_property PACKAGE_PIN E3 [get").unwrap();
    let build = "build --verilog hello.v --top hello --out . --xdc";
    assert_eq!(run(&format!("{build} hello.xdc"), 0), [true; 2]);
    assert_eq!(machine.read("hello.xdc"), xdc);
    assert_refused_untouched(&machine, &format!("{build} absent.xdc"), "absent.xdc");
    assert_eq!(run(&format!("{build} bad.xdc"), 2), [false; 2]);
}

#[test]
fn a_second_run_in_one_folder_waits_for_the_first() {
    let machine = Machine::bare();
    let first = File::open(machine.path("")).unwrap();
    first.lock_exclusive().unwrap();
    let mut emit = machine.lcdgen();
    emit.args(["emit", "hello", "--out", "."]);
    let mut second = Running((emit.stdout(Stdio::null()).stderr(Stdio::piped()).spawn()).unwrap());
    let mut said = BufReader::new(second.0.stderr.take().unwrap()).lines();
    assert!(said.next().unwrap().unwrap().starts_with("Waiting for"));
    assert!(snapshot(&machine.path("")).is_empty());
    drop(first);
    assert!(second.status().success() && machine.path("hello.v").exists());
}

fn wait_until(what: &str, holds: impl Fn() -> bool) {
    let mut pauses = (0..6000).map(|_| sleep(Duration::from_millis(10)));
    assert!(pauses.any(|()| holds()), "never {what}");
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_ends_a_tool_s_children_and_takes_their_temporary_files() {
    let machine = with_vivado(": >$TMPDIR/litter; sleep 100 & echo $! >../../pid; wait");
    let mut build = machine.lcdgen();
    let mut build =
        Running((build.args(["build", "hello"]).stderr(Stdio::null()).spawn()).unwrap());
    let pid = || fs::read_to_string(machine.path("pid")).unwrap_or_default();
    wait_until("started", || pid().ends_with('\n'));
    kill_process(Pid::from_child(&build.0), Signal::TERM).unwrap();
    assert_eq!(build.status().signal(), Some(Signal::TERM.as_raw()));

    let command_line = format!("/proc/{}/cmdline", pid().trim());
    wait_until("ended", || {
        fs::read(&command_line).unwrap_or_default().is_empty()
    });
    let litter = |path: &PathBuf| path.ends_with("litter");
    assert!(!snapshot(&machine.path("..")).keys().any(litter));
}

#[test]
fn a_waveform_is_written_as_it_goes_and_whole_or_not_at_all() {
    let machine = Machine::bare();
    fs::write(machine.path("s"), "0080 0141").unwrap();
    let before = snapshot(&machine.path(""));
    let command = "sim script --script s --loop --clock 1MHz --for 600s --vcd z.vcd";
    let mut sim = Running(machine.lcdgen().args(command.split(' ')).spawn().unwrap());
    wait_until("wrote", || {
        let mut files = fs::read_dir(machine.path("")).unwrap().flatten();
        files.any(|file| file.metadata().unwrap().len() > 10_000)
    });
    kill_process(Pid::from_child(&sim.0), Signal::TERM).unwrap();
    assert!(!sim.status().success());
    assert!(snapshot(&machine.path("")) == before);
}

#[test]
fn a_tool_that_aborts_is_quoted() {
    for (last_words, quoted) in [
        ("terminate called\n  what():  no BEL", "failed: no BEL\n"),
        ("Packing RAMs", "(SIGABRT)"),
        ("Packing RAMs", "after `Packing RAMs`"),
    ] {
        let machine = with_vivado(&format!("ulimit -c 0; echo '{last_words}'; kill -ABRT $$"));
        let said = lcdgen(&machine, "build hello", 1);
        assert!(said.contains(quoted), "{said}");
    }
}

#[test]
fn nothing_in_a_file_commands_the_terminal() {
    let machine = Machine::bare();
    fs::write(machine.path("lcdgen.toml"), r#"top = "\u001b[2J\u009b""#).unwrap();
    let said = lcdgen(&machine, "emit hello", 2);
    assert!(said.contains("[2J") && !said.contains(['\x1b', '\u{9b}']));
}
