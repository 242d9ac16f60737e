//! What every command owes its user: help, completions, no colour if asked, and a quiet end.

use std::io::Read;

use crate::command_line::lcdgen;
use crate::stand_ins::{Machine, Outcome};

#[test]
fn each_subcommand_s_help_has_an_example_that_parses() {
    for subcommand in lcdgen::cli::command().get_subcommands() {
        let name = subcommand.get_name();
        let help = lcdgen(&Machine::bare(), &format!("{name} --help"), 0);
        let (_, examples) = help.split_once("\nExample").expect(name);
        assert!(examples.contains(&format!("  lcdgen {name}")), "{help}");
        let lines = examples.lines().map(str::trim);
        lines
            .filter(|line| line.starts_with("lcdgen "))
            .for_each(crate::docs::assert_parses);
    }
}

#[test]
fn each_shell_s_completions_know_the_subcommands_and_options() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = lcdgen(&Machine::bare(), &format!("completions {shell}"), 0);
        assert!(
            script.contains("doctor") && script.contains("busy-flag"),
            "{shell}"
        );
    }
}

#[test]
#[ignore = "needs bash"]
fn bash_completes_subcommands_designs_and_values() {
    let machine = Machine::bare().with_real("bash");
    let script = lcdgen(&machine, "completions bash", 0);
    std::fs::write(machine.path("lcdgen.bash"), script).unwrap();
    let complete = r#". ./lcdgen.bash; COMP_WORDS=("$0" "$@"); COMP_CWORD=$#
                      _lcdgen lcdgen "${COMP_WORDS[$#]}" "${COMP_WORDS[$#-1]}"; echo "${COMPREPLY[@]}""#;
    for (typed, offered) in [
        ("lcdgen wi", "wiring"),
        ("lcdgen sim slo", "slot-machine"),
        ("lcdgen emit hello --wiring ar", "arty-io"),
    ] {
        let mut bash = machine.command("bash");
        let said = bash
            .args(["--norc", "-c", complete])
            .args(typed.split(' '))
            .exits(0);
        assert_eq!(said.trim(), offered);
    }
}

/// Whether `lcdgen` sets any colour or style when it writes to a terminal.
fn is_styled(arguments: &str, no_color: &str) -> bool {
    let (mut pty, pts) = pty_process::blocking::open().unwrap();
    let mut child = pty_process::blocking::Command::new(env!("CARGO_BIN_EXE_lcdgen"))
        .args(arguments.split(' '))
        .env_clear()
        .envs([("TERM", "xterm-256color"), ("NO_COLOR", no_color)])
        .spawn(pts)
        .unwrap();
    let mut shown = Vec::new();
    // A pseudo-terminal ends with an error, once the other side has closed.
    let _ = pty.read_to_end(&mut shown);
    child.wait().unwrap();
    assert!(!shown.is_empty(), "{arguments}");
    shown.contains(&0x1b)
}

#[test]
fn no_color_leaves_plain_text_on_a_terminal() {
    assert!(is_styled("--help", "") && is_styled("sim --wrong", ""));
    for arguments in [
        "--help",
        "sim --wrong",
        "sim wrong",
        "sim hello",
        "list",
        "wiring",
        "doctor",
    ] {
        assert!(!is_styled(arguments, "1"), "{arguments}");
    }
}

#[test]
fn a_closed_pipe_changes_neither_the_work_nor_the_exit_status() {
    let machine = Machine::bare();
    for (arguments, status) in [
        ("--help", 0),
        ("list", 0),
        ("sim hello --log --vcd hello.vcd", 0),
        ("check hello.vcd --json", 0),
        ("emit lcd-module", 0),
        ("wiring", 0),
        ("doctor", 0),
        ("completions zsh", 0),
        ("sim wrong", 2),
        ("sim --wrong", 2),
    ] {
        let (_, closed) = std::io::pipe().unwrap();
        let mut command = machine.lcdgen();
        command.stdout(closed.try_clone().unwrap()).stderr(closed);
        command.args(arguments.split(' ')).exits(status);
    }
    assert!(machine.path("build/lcd-module/LCD_module.v").exists());
}
