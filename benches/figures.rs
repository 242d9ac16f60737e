//! `make bench`: measures every design, and rewrites the figures in `docs/figures.md`.
//!
//! Given words, it only prints the rows of the commands that contain one.

#[path = "../tests/it/support/small_chips.rs"]
mod small_chips;

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use lcdgen::board::Board;
use lcdgen::designs::Design;
use lcdgen::emit::Project;
use lcdgen::internal::{Flow, at_site, place_and_route, synthesize, write_whole};

/// Each design, and the best published peer's LUTs, flip-flops and Fmax by the same method.
const DESIGNS: [(&str, &str); 14] = [
    ("hello", "59 / 73, 298 MHz"),
    ("lcd-module", "170 / 73"),
    ("slot-machine", "285 / 259"),
    ("lcd-stream", "139 / 48"),
    ("screen --text 'Count {n:u32}'", ""),
    ("screen --text 'A={a:u8:02X} B={b:u8:02X}'", ""),
    ("hello --bus i2c", ""),
    ("console", ""),
    ("alu", ""),
    ("host", ""),
    ("script --script examples/blink.script", ""),
    ("scroller", ""),
    ("self-test", ""),
    ("terminal", ""),
];

const TABLE_START: &str = "<!-- make bench: start -->\n";
const TABLE_END: &str = "<!-- make bench: end -->";

fn main() -> Result<()> {
    let mut figures = "\
| design | LUTs | FFs | carry cells | placed LUT sites | Fmax, 35T | Fmax, 100T | iCE40 cells + RAMs | Gowin LUTs / FFs | best peer |
| --- | --: | --: | --: | --: | --: | --: | --: | --: | --- |
"
    .to_owned();
    let only = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    let is_wanted =
        |command: &str| only.is_empty() || only.iter().any(|word| command.contains(word));
    for (command, peer) in DESIGNS.into_iter().filter(|row| is_wanted(row.0)) {
        let (cells, rams) = small_chips::on_ice40(command);
        let (luts, flip_flops) = small_chips::on_gowin(command);
        let small = format!("{cells} + {rams} | {luts} / {flip_flops}");
        let row = format!(
            "| `{command}` | {} | {small} | {peer} |\n",
            measure(command)?
        );
        print!("{row}");
        figures += &row;
    }
    if !only.is_empty() {
        return Ok(());
    }

    let page = fs::read_to_string("docs/figures.md")?;
    let (before, rest) = page
        .split_once(TABLE_START)
        .context("the table's start is not marked")?;
    let (_, after) = rest
        .split_once(TABLE_END)
        .context("the table's end is not marked")?;
    Ok(write_whole(
        Path::new("docs/figures.md"),
        [before, TABLE_START, &figures, TABLE_END, after].concat(),
    )?)
}

fn project(command: &str) -> Result<Project> {
    let words = shlex::split(command).context("unbalanced quotes")?;
    Ok(Design::new(&words[0], &words[1..])?.project(None)?)
}

/// The cells of one design's row, from its LUTs to its Fmax.
fn measure(command: &str) -> Result<String> {
    let (dir, mut project) = (tempfile::tempdir()?, project(command)?);
    let folder = project.write(&dir)?;
    let netlist = at_site(&folder, Flow::Xilinx, &mut |_| {}, synthesize)?;
    let (area, carries) = (netlist.area(), netlist.cells.get("CARRY4").unwrap_or(&0));
    let synthesised = format!("{} | {} | {carries}", area.luts, area.flip_flops);
    if !folder.written.iter().any(|it| it.ends_with("build.tcl")) {
        return Ok(format!("{synthesised} | a core | |"));
    }

    let mut place = |board, seed| {
        project.board = board;
        let routed = at_site(&project.write(&dir)?, Flow::Xilinx, &mut |_| {}, |site| {
            place_and_route(site, &netlist, Some(seed))
        })?;
        let fmax = routed.fmax_mhz.context("no path between registers")?;
        let sites = routed.sites.get("SLICE_LUTX").copied().unwrap_or(0);
        anyhow::Ok((fmax as u32, sites))
    };
    let mut seeds = [
        place(Board::A7_35, 1)?,
        place(Board::A7_35, 2)?,
        place(Board::A7_35, 3)?,
    ];
    seeds.sort_unstable();
    let ((median, sites), (large, _)) = (seeds[1], place(Board::A7_100, 1)?);
    Ok(format!(
        "{synthesised} | {sites} | {median} MHz | {large} MHz"
    ))
}
