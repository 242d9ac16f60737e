//! The open toolchain through the library, on small designs that each show one thing.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs};

use lcdgen::arty::{JA, JD};
use lcdgen::board::Board;
use lcdgen::emit::{Folder, Project};
use lcdgen::flow::{self, FlowError, Report, Toolchain};
use lcdgen::hdl::Port;
use lcdgen::internal::{
    Flow, Site, Tool, assemble, at_site, place_and_route, synthesize, xray_database,
};
use sha2::{Digest, Sha256};

/// A top named `top`, with `clk`, `led[3:0]` and `bus[2:0]`. The bus has a pin in a tile of its
/// own, one in a shared tile, and one on the other side of the chip.
fn write_top(dir: &Path, board: Board, body: &str) -> Folder {
    let verilog =
        format!("module top(input clk, output [3:0] led, inout [2:0] bus);\n{body}\nendmodule\n");
    let mut bus = Port::on_pins("bus", &[JA[0], JA[1], JD[0]], "");
    bus.pull_up = true;
    let ports = vec![Port::clock(), Port::leds(""), bus];
    let project = Project::from_verilog(&board, "top", &verilog, &ports).unwrap();
    project.write(dir).unwrap()
}

fn with_tools<T>(folder: &Folder, work: impl FnOnce(&Site) -> Result<T, FlowError>) -> T {
    at_site(folder, Flow::Xilinx, &mut |_| {}, work).unwrap()
}

fn build(folder: &Folder) -> Result<Report, FlowError> {
    flow::build(folder, Toolchain::Open, &mut |_| {})
}

/// The set bits of a finished bitstream, as Project X-Ray's own reader sees them.
pub fn bits_read_back(bitstream: &Path, part: &str) -> BTreeSet<String> {
    let part = xray_database().unwrap().join(part).join("part.yaml");
    let listing = bitstream.with_extension("bits");
    let mut bitread = Tool::Bitread.find().unwrap().command();
    bitread
        .arg("--part_file")
        .arg(part)
        .args(["-y", "-z", "-o"])
        .arg(&listing)
        .arg(bitstream);
    assert!(bitread.output().unwrap().status.success());
    fs::read_to_string(listing)
        .unwrap()
        .split_whitespace()
        .map(String::from)
        .collect()
}

/// The set bits that lcdgen assembled, in the same form.
pub fn bits_assembled(work_folder: &Path) -> BTreeSet<String> {
    let mut bits = BTreeSet::new();
    for line in fs::read_to_string(work_folder.join("frames.txt"))
        .unwrap()
        .lines()
    {
        let mut numbers = line
            .split([' ', ','])
            .map(|hex| u32::from_str_radix(&hex[2..], 16).unwrap());
        let frame = numbers.next().unwrap();
        for (index, word) in numbers.enumerate() {
            let ones = (0..32).filter(|bit| word >> bit & 1 == 1);
            bits.extend(ones.map(|bit| format!("bit_{frame:08x}_{index:03}_{bit:02}")));
        }
    }
    bits
}

#[test]
#[ignore = "needs the open toolchain"]
fn tristates_are_repaired_in_the_finished_bitstream_and_a_build_repeats() {
    let dir = tempfile::tempdir().unwrap();
    let body = "reg [3:0] count = 0;
                always @(posedge clk) count <= count + 1;
                assign bus = count[3] ? count[2:0] : 3'bz;
                assign led = {count[3], bus};";
    let folder = write_top(dir.path(), Board::A7_35, body);
    let report = build(&folder).unwrap();
    assert_eq!(report.area.unwrap().flip_flops, 4);
    let finished = bits_read_back(&report.bitstream, "xc7a35tcsg324-1");

    // Routing again gives nextpnr's FASM as it comes, with no repair.
    let repaired = fs::read_to_string(dir.path().join("top.work/routed.fasm")).unwrap();
    let routed = with_tools(&folder, |site| {
        place_and_route(site, &synthesize(site)?, None)
    });
    let unrepaired = fs::read_to_string(dir.path().join("top.work/routed.fasm")).unwrap();
    assert!(
        repaired.starts_with(&unrepaired),
        "the same netlist was routed in two ways"
    );
    assert_eq!(
        (routed.fmax_mhz, routed.sites["SLICE_FFX"]),
        (report.fmax_mhz, 4)
    );

    let without_repair: Vec<_> = unrepaired
        .lines()
        .filter(|line| !line.contains("ZINV_T1"))
        .collect();
    with_tools(&folder, |site| assemble(site, &without_repair.join("\n")));
    let inverted = bits_assembled(&dir.path().join("top.work"));
    // ZINV_T1 of B11, G13 and D4, by the database's tile grid and segbits.
    let expected = [
        "bit_0000001e_085_03",
        "bit_0000001f_100_28",
        "bit_0000159f_056_28",
    ];
    assert_eq!(
        finished.symmetric_difference(&inverted).collect::<Vec<_>>(),
        expected
    );
}

#[test]
#[ignore = "needs the open toolchain"]
fn failed_timing_leaves_no_bitstream_not_even_an_old_one() {
    let dir = tempfile::tempdir().unwrap();
    let body = "reg [7:0] n = 1, d = 1, q = 0;
                always @(posedge clk) {n, d, q} <= {n[6:0], bus[0], d[6:0], bus[1], n / d};
                assign led = q[3:0];";
    let folder = write_top(dir.path(), Board::A7_35, body);
    fs::write(folder.bitstream(), "from an earlier build").unwrap();
    let error = build(&folder).unwrap_err();
    assert!(
        matches!(
            error,
            FlowError::Timing {
                fmax_mhz: ..100.0,
                clock_mhz: 100.0,
                ..
            }
        ),
        "{error}"
    );
    assert!(!folder.bitstream().exists());
}

#[test]
#[ignore = "needs the open toolchain"]
fn a_tool_s_failure_gives_its_line_and_its_log() {
    let dir = tempfile::tempdir().unwrap();
    let error = build(&write_top(dir.path(), Board::A7_35, "assign = ;")).unwrap_err();
    let FlowError::Failed {
        tool,
        line,
        log: Some(log),
    } = error
    else {
        panic!("{error}")
    };
    assert_eq!(tool, "yosys");
    assert!(line.contains("top.v:3: ERROR: syntax error"), "{line}");
    assert!(fs::read_to_string(log).unwrap().contains(&line));
}

#[test]
#[ignore = "needs Yosys"]
fn several_sources_with_any_names_make_one_netlist() {
    let dir = tempfile::tempdir().unwrap();
    let mut folder = write_top(dir.path(), Board::A7_35, "delay d(clk, bus[0], led[0]);");
    let name = "-p [exec z]; $x.sv";
    let delay = "module delay(input logic clk, d, output logic q); always_ff @(posedge clk) q <= d; endmodule";
    fs::write(dir.path().join(name), delay).unwrap();
    folder.sources.push(name.to_owned());
    assert_eq!(with_tools(&folder, synthesize).cells["FDRE"], 1);
}

/// The digests are those of Project X-Ray's own `fasm2frames` and `xc7frames2bit`.
#[test]
#[ignore = "needs the open toolchain, and LCDGEN_CORPUS"]
fn corpus_the_reference_designs_assemble_bit_for_bit() {
    let corpus = PathBuf::from(env::var_os("LCDGEN_CORPUS").expect("LCDGEN_CORPUS is set"));
    for (name, board, digest) in [
        (
            "logic-35t",
            Board::A7_35,
            "9ec3ea3776c6f79f6846a3ec55fb21d403aa18a9e310cb94579826d0c7ffbf46",
        ),
        (
            "logic-100t",
            Board::A7_100,
            "ae2076cc0e53a49de8ba62df5b54f1c7516fd19da8b4070312a9e09318812ba3",
        ),
        (
            "block-ram-35t",
            Board::A7_35,
            "da76d5894b37eee7fe1169f1a9b88143b0b55933a68245059c3cc599423e90b2",
        ),
        (
            "lut-ram-tristate-100t",
            Board::A7_100,
            "29e984520b3cdec98c948fa0ec4f47eb1081565877af71eef32c86b0505d18ab",
        ),
        (
            "pullup-inputs-35t",
            Board::A7_35,
            "65d1700d896f1b0796b98c26a162a0361477bdb11bb37a54d1cb7623398aa7fd",
        ),
    ] {
        let dir = tempfile::tempdir().unwrap();
        let fasm = fs::read_to_string(corpus.join(format!("fasm/{name}.fasm"))).unwrap();
        let bitstream = with_tools(&write_top(dir.path(), board, ""), |site| {
            assemble(site, &fasm)
        });
        assert_eq!(
            format!("{:x}", Sha256::digest(bitstream.payload())),
            digest,
            "{name}"
        );
    }
}
