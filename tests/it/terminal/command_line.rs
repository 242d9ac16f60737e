//! `sim --send`, and what is refused.

use std::process::Command;

/// Runs `lcdgen` in a folder whose file `in` holds `bytes`. Gives its status and all its output.
fn lcdgen(arguments: &str, bytes: &[u8]) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), bytes).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_lcdgen"));
    command.args(arguments.split(' ')).current_dir(&folder);
    let output = command.output().unwrap();
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn sim_sends_a_file_to_its_end_unless_told_to_stop() {
    // At this rate it takes 1.6 s, which is longer than a run with no input.
    let command = "sim terminal --clock 10MHz --baud 50 --send in --json";
    for (limit, rows) in [
        ("", r#"["one             ","two             "]"#),
        (" --for 500ms", r#"["on              ","                "]"#),
    ] {
        let (status, output) = lcdgen(&format!("{command}{limit}"), b"one\ntwo\n");
        assert!(status == 0 && output.contains(rows), "{output}");
        assert_eq!(output.contains("the run ends at"), !limit.is_empty());
    }
}

#[test]
fn what_cannot_work_is_refused_with_the_reason() {
    for (command, reason) in [
        (
            "terminal --clock 1MHz",
            "115200 baud: it needs a clock of at least 1843200 Hz; 1 MHz",
        ),
        ("terminal --baud 0", "a baud rate is a whole number"),
        (
            "terminal --cursor line",
            "--cursor: terminal cannot honour it",
        ),
        ("terminal --at=0\treset_n=0", "`reset_n` is not an input"),
        (
            "terminal --protocol matrix-orbital --glyph x=0,0,0,0,0,0,0,0",
            "the sender defines",
        ),
        ("terminal --send in", "--send in: it is larger than 64 KiB"),
        ("terminal --send absent", "--send absent: cannot read it"),
        ("hello --send in", "hello has no serial port"),
        ("hello --baud 9600", "it is for terminal"),
    ] {
        let (status, output) = lcdgen(&format!("sim {command}"), &[0; 65_537]);
        assert!(
            status == 2 && output.contains(reason),
            "{command}: {output}"
        );
    }
}
