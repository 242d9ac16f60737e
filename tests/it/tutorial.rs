//! The tutorial of docs/library.md.

use std::fs;
use std::path::Path;
use std::process::Command;

use lcdgen::internal::{Bitstream, RealDisk};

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

/// Has cargo run the tutorial in `folder`, with our target folder.
fn assert_prints_the_page_s_output(folder: &Path, arguments: &[&str]) {
    let mut cargo = Command::new(env!("CARGO"));
    cargo
        .current_dir(folder)
        .args(["run", "--quiet", "--offline"]);
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let said = cargo
        .args(arguments)
        .arg("--target-dir")
        .arg(target)
        .exits(0);
    let lines: Vec<_> = said.lines().map(str::trim_end).collect();
    assert_eq!(lines, Vec::from_iter(first_block("text").lines()));
    Bitstream::read(&RealDisk, &folder.join("build/switches/switches.bit")).unwrap();
}

#[test]
#[ignore = "needs the open toolchain"]
fn the_example_simulates_its_top_and_gets_a_bitstream() {
    let (folder, manifest) = (tempfile::tempdir().unwrap(), in_repository("Cargo.toml"));
    let arguments = [
        "--example",
        "switches",
        "--manifest-path",
        manifest.to_str().unwrap(),
    ];
    assert_prints_the_page_s_output(folder.path(), &arguments);
}

#[test]
#[ignore = "needs the open toolchain, and compiles lcdgen again"]
fn long_it_does_so_as_a_crate_of_its_own() {
    // A lasting folder, our lock file and our target folder leave only our own crates to compile.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial");
    fs::create_dir_all(folder.join("src")).unwrap();
    let manifest = first_block("toml").replace("../lcdgen", env!("CARGO_MANIFEST_DIR"));
    let quickly = ["lcdgen", "firmware_sim", "rust-hdl-bsp-arty", "switches"]
        .map(|name| format!("package.{name}.opt-level = 0\n"));
    let manifest = format!("[workspace]\n{manifest}{}", quickly.concat());
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    fs::write(folder.join("src/main.rs"), first_block("rust")).unwrap();
    fs::copy(in_repository("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    assert_prints_the_page_s_output(&folder, &[]);
}

mod on_any_board {
    include!("../../examples/switches.rs");

    use crate::stand_ins::{Machine, Outcome};

    /// The command reads the Verilog back, and finds the display and the switches by their pins.
    #[test]
    #[ignore = "needs the pinned Yosys"]
    fn the_top_shows_its_switches() {
        let _: fn() -> _ = main;
        let machine = Machine::bare();
        let file = machine.path("own.toml");
        std::fs::write(&file, "like = \"basys3\"").unwrap();
        let names = Board::built_in().into_iter().map(|it| it.to_string());
        for name in names.chain([file.display().to_string()]) {
            let board = Board::named(&name).unwrap();
            let config = board.lcd_config();
            let block = Switches {
                clock: Signal::default(),
                switches: Signal::default(),
                lcd: LcdPort::default(),
                steady: Synchronizer::default(),
                screen: Screen::new(&config, &["{n:u4:04b}"]).unwrap(),
            };
            let top = Shell::new(block, Port::clock(), |top| &mut top.clock)
                .input(Port::switches("the number"), |top| &mut top.switches)
                .lcd(&config, board.default_wiring(), |top| &mut top.lcd)
                .finish();
            let project = Project::on(&board, "top", &top, &config).unwrap();
            project.write(machine.path(board.name())).unwrap();
            let pins = ["xdc", "pcf", "cst", "qsf", "ucf"]
                .map(|it| machine.path(&format!("{board}/top.{it}")));
            let mut sim = machine.lcdgen_with_real_tools();
            sim.args([
                "sim",
                "--source",
                board.name(),
                "--top",
                "top",
                "--board",
                &name,
            ]);
            sim.arg("--constraints")
                .args(pins.iter().find(|it| it.exists()));
            let said = sim.args(["--at", "0 sw=6", "--for", "90ms"]).exits(0);
            assert!(
                said.contains("│0110") || said.contains("│1001"),
                "{board}: {said}"
            );
            assert!(!said.contains("go by name"), "{board}: {said}");
        }
    }
}
