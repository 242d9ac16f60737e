//! No design grows past its figure in `docs/figures.md`, and each with pins builds, with time to spare, to a
//! bitstream that does what its Rust does.

use lcdgen::internal::{Flow, Tool, at_site, synthesize};

use crate::bitstreams::built_and_compared;
use crate::support::rig::design;
use crate::support::small_chips::{on_gowin, on_ice40};

/// Each row's command, LUTs and flip-flops.
fn recorded() -> Vec<(String, u64, u64)> {
    let page = std::fs::read_to_string("docs/figures.md").unwrap();
    let rows = page.split("<!-- make bench").nth(1).unwrap().lines();
    let cells = rows
        .filter_map(|row| row.strip_prefix("| `"))
        .map(|row| Vec::from_iter(row.split(" | ")));
    cells
        .map(|cells| {
            (
                cells[0].replace('`', ""),
                cells[1].parse().unwrap(),
                cells[2].parse().unwrap(),
            )
        })
        .collect()
}

#[test]
fn every_design_has_a_figure_and_the_headline_ones_keep_their_budgets() {
    let listed = std::process::Command::new(env!("CARGO_BIN_EXE_lcdgen"))
        .arg("list")
        .output()
        .unwrap();
    let listed = String::from_utf8(listed.stdout).unwrap();
    let figure = |name: &str| {
        recorded()
            .into_iter()
            .find(|row| format!("{} ", row.0).starts_with(&format!("{name} ")))
    };
    for name in listed
        .lines()
        .filter_map(|line| line.split(' ').next().filter(|name| !name.is_empty()))
    {
        assert!(
            figure(name).is_some(),
            "{name} has no row; add it to benches/figures.rs"
        );
    }
    for (name, luts, flip_flops) in [
        ("hello", 45, 45),
        ("hello --bus i2c", 110, 90),
        ("lcd-module", 142, 64),
        ("slot-machine", 170, 130),
        ("screen", 220, 130),
    ] {
        let (_, has_luts, has_flip_flops) = figure(name).unwrap();
        assert!(has_luts <= luts && has_flip_flops <= flip_flops, "{name}");
    }
}

/// Every second row, so that two tests share the work between two cores.
fn check_rows(first: usize) {
    // The figures are Yosys 0.66's. Another release maps the same logic a little differently.
    let is_reference = Tool::Yosys
        .find()
        .unwrap()
        .version()
        .is_some_and(|version| version == "0.66");
    let allowance = |figure: u64| if is_reference { figure } else { figure * 3 / 2 };
    for (command, luts, flip_flops) in recorded().into_iter().skip(first).step_by(2) {
        let dir = tempfile::tempdir().unwrap();
        let project = design(&command).project(None).unwrap();
        let area = if project
            .write(dir.path())
            .unwrap()
            .path
            .join("build.tcl")
            .exists()
        {
            // The smaller chip is routed in half the time.
            let board = if command == "slot-machine" {
                "100"
            } else {
                "35"
            };
            let report = built_and_compared(&format!("{command} --board arty-a7-{board}"));
            assert!(report.fmax_mhz >= Some(130.0), "{command}: {report:?}");
            report.area.unwrap()
        } else {
            let folder = project.write(dir.path()).unwrap();
            at_site(&folder, Flow::Xilinx, &mut |_| {}, synthesize)
                .unwrap()
                .area()
        };
        assert!(
            area.luts <= allowance(luts) && area.flip_flops <= allowance(flip_flops),
            "{command}: {area:?}"
        );
    }
}

#[test]
#[ignore = "needs the open toolchain"]
fn the_even_rows_hold() {
    check_rows(0);
}

#[test]
#[ignore = "needs the open toolchain"]
fn the_odd_rows_hold() {
    check_rows(1);
}

#[test]
#[ignore = "needs the iCE40 toolchain"]
fn two_hexadecimal_bytes_are_small_on_small_chips() {
    let command = "screen --text 'A={a:u8:02X} B={b:u8:02X}'";
    let (cells, block_rams) = on_ice40(command);
    assert!(
        (100..=300).contains(&cells) && block_rams <= 1,
        "{cells}, {block_rams}"
    );
}

#[test]
#[ignore = "needs yosys"]
fn the_course_s_module_is_small_on_gowin() {
    let (luts, flip_flops) = on_gowin("lcd-module");
    assert!(
        (200..=400).contains(&luts) && flip_flops <= 80,
        "{luts}, {flip_flops}"
    );
}

#[test]
#[ignore = "needs the iCE40 toolchain"]
fn long_the_terminal_fits_both_small_chips() {
    assert!((300..=1280).contains(&on_ice40("terminal").0));
    assert!((300..=8640).contains(&on_gowin("terminal").0));
}
