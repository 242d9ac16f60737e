//! The commands in the README and under docs/ work as they are written.
//!
//! Each line of an `sh` block that starts with `lcdgen ` is given to `sh`. A page's commands run in
//! order, in a folder that holds only a copy of examples/, and must exit with 0, or with N if the
//! line ends in `# exits N`. These are only parsed:
//!
//! - `program`, `play`, `--install` and `--toolchain vivado`;
//! - those of a block that follows a line `<!-- not run: WHY -->`.

use std::path::Path;
use std::process::Command;
use std::{env, fs, iter};

use crate::stand_ins::{Machine, Outcome};
use crate::support::manual::{code_blocks, in_repository, read};

fn pages() -> Vec<String> {
    let in_folder = |folder: &'static str| {
        let entries = fs::read_dir(in_repository(folder)).unwrap();
        entries.map(move |entry| format!("{folder}/{}", entry.unwrap().file_name().display()))
    };
    let files = in_folder(".").chain(in_folder("docs"));
    files
        .filter(|name| name == "./README.md" || name.starts_with("docs/") && name.ends_with(".md"))
        .collect()
}

/// The command's own words, up to any redirection or pipe.
fn words(line: &str) -> Vec<String> {
    let words = shlex::split(line).unwrap_or_else(|| panic!("bad quoting: {line}"));
    let is_own = |word: &String| !["|", "<", ">", ">>", "2>&1", "&", "&&"].contains(&&**word);
    words.into_iter().take_while(is_own).collect()
}

#[track_caller]
pub fn assert_parses(line: &str) {
    if let Err(error) = lcdgen::cli::command().try_get_matches_from(words(line)) {
        // `--help` and `--version` come as errors too.
        assert!(!error.use_stderr(), "{line}\n{error}");
    }
}

fn needs_a_board_terminal_download_or_vivado(line: &str) -> bool {
    let words = words(line);
    ["program", "play"].contains(&&*words[1])
        || words
            .iter()
            .any(|word| ["--install", "vivado", "--toolchain=vivado"].contains(&&**word))
}

fn needs_a_toolchain(line: &str) -> bool {
    let words = words(line);
    words[1] == "build"
        || words
            .iter()
            .any(|word| ["--verilog", "--source"].contains(&&**word))
}

/// Parses all of a page's commands, and returns those that can be run.
fn runnable_commands(page: &str) -> Vec<String> {
    let mut runnable = Vec::new();
    for block in code_blocks(&read(page), "sh") {
        let code = block.code.replace("\\\n", "");
        for line in code
            .lines()
            .map(str::trim)
            .filter(|line| line.starts_with("lcdgen "))
        {
            if expected_status(line) != 2 {
                assert_parses(line);
            }
            if !block.lead.starts_with("<!-- not run:")
                && !needs_a_board_terminal_download_or_vivado(line)
            {
                runnable.push(line.to_owned());
            }
        }
    }
    runnable
}

fn expected_status(line: &str) -> i32 {
    line.rsplit_once("# exits ")
        .map_or(0, |(_, rest)| rest[..1].parse().unwrap())
}

fn run_in_order(page: &str, commands: &[String]) {
    let machine = Machine::bare();
    Command::new("cp")
        .arg("-R")
        .args([in_repository("examples"), machine.path("")])
        .exits(0);
    let ours = Path::new(env!("CARGO_BIN_EXE_lcdgen"))
        .parent()
        .unwrap()
        .to_owned();
    let path = env::var_os("PATH").unwrap();
    let path = env::join_paths(iter::once(ours).chain(env::split_paths(&path))).unwrap();
    let cache = lcdgen::internal::cache_folder().unwrap_or(machine.path("lcdgen"));
    for line in commands {
        println!("{page}: {line}");
        let mut shell = Command::new("sh");
        shell.args(["-c", line]).current_dir(machine.path(""));
        // A command may write under `~`, but the toolchain is the real one.
        shell
            .env("HOME", machine.path(""))
            .env("XDG_CACHE_HOME", cache.parent().unwrap());
        shell.env("PATH", &path).exits(expected_status(line));
    }
}

/// Runs the commands that `select` keeps of each page.
fn run_pages(select: impl Fn(&mut Vec<String>)) {
    let mut count = 0;
    for page in pages() {
        let mut commands = runnable_commands(&page);
        select(&mut commands);
        run_in_order(&page, &commands);
        count += commands.len();
    }
    assert!(count > 0, "no command was found");
}

#[test]
fn the_commands_that_need_no_other_program_work() {
    run_pages(|commands| commands.retain(|line| !needs_a_toolchain(line)));
}

#[test]
#[ignore = "needs the open toolchain and verilator"]
fn the_commands_that_need_a_toolchain_work() {
    run_pages(|commands| {
        let last = commands.iter().rposition(|line| needs_a_toolchain(line));
        commands.truncate(last.map_or(0, |last| last + 1));
    });
}
