//! The tutorial of docs/library.md, as a crate of its own.

use std::fs;
use std::path::Path;
use std::process::Command;

use lcdgen::flow::Bitstream;

use crate::stand_ins::Outcome;
use crate::support::manual::{code_blocks, in_repository, read};

fn first_block(language: &str) -> String {
    code_blocks(&read("docs/library.md"), language)[0]
        .code
        .to_owned()
}

#[test]
fn the_page_shows_the_example_as_it_is() {
    assert_eq!(first_block("rust"), read("examples/switches.rs"));
}

#[test]
#[ignore = "needs the open toolchain"]
fn the_tutorial_s_crate_simulates_its_top_and_gets_a_bitstream() {
    // A lasting folder, our lock file and our target folder leave only our own crates to compile.
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let folder = scratch.join("tutorial");
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = first_block("toml").replace("../lcdgen", env!("CARGO_MANIFEST_DIR"));
    let quickly = ["lcdgen", "firmware_sim", "rust-hdl-bsp-arty", "switches"]
        .map(|name| format!("package.{name}.opt-level = 0\n"));
    let manifest = format!("[workspace]\n{manifest}{}", quickly.concat());
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/main.rs"), first_block("rust")).unwrap();
    fs::copy(in_repository("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(&folder)
        .args(["run", "--quiet", "--offline", "--target-dir"]);
    let said = cargo.arg(scratch.parent().unwrap()).exits(0);
    let lines: Vec<_> = said.lines().map(str::trim_end).collect();
    assert_eq!(lines, Vec::from_iter(first_block("text").lines()));
    Bitstream::read(folder.join("build/switches/switches.bit")).unwrap();
}
