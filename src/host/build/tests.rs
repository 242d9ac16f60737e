//! The checks must pass a right bitstream, and fail each wrong one.

use tempfile::TempDir;

use super::*;
use crate::board::Board;
use crate::board::arty::{BUTTONS, JA, JD};
use crate::board::constraints::Constraints;
use crate::config::user_design::Source;
use crate::emit::Project;
use crate::flow::xilinx::workarounds::*;
use crate::flow::xilinx::{self, FASM};
use crate::flow::yosys::{NETLIST, module_of};
use crate::hdl::Port;
use crate::xc7::prove::{self, Evidence, Prover};

fn build_with(folder: &Folder, workarounds: &[Workaround]) -> Result<Built, FlowError> {
    at_site(folder, Flow::Xilinx, &mut |_| {}, |site| {
        xilinx::build(site, workarounds)
    })
}

/// Checks the built bitstream again, with one bit cleared that it would lack with this FASM.
fn check_flipped(site: &Site, built: &Built, fasm: &str) -> Result<Evidence, FlowError> {
    let module = module_of(&site.read(&site.work(NETLIST))?, &site.folder.top)?;
    let xdc = Source::new(
        site.disk,
        &site.folder.path.join(site.folder.constraints_name()),
    )?;
    let prover = Prover {
        runner: site.runner,
        work: &site.folder.work_name(),
    };
    let payload = one_flip(built, &xilinx::assemble(site, fasm)?);
    let chip = (site.xray(), &site.folder.board.fpga);
    prove::bitstream(
        &prove::circuit(&module),
        &module,
        &payload,
        &Constraints::read(site.disk, &xdc)?,
        chip,
        prover,
    )
}

/// The bus has a pin in a tile of its own, one in a shared tile, and one across the chip.
fn traps(top: &str) -> (TempDir, Folder) {
    let ports = [
        Port::clock(),
        Port::on_pins("btn", &BUTTONS[..2], ""),
        Port::leds(""),
        Port::on_pins("bus", &[JA[0], JA[1], JD[0]], ""),
    ];
    let project =
        Project::from_verilog(&Board::A7_35, top, include_str!("traps.v"), &ports).unwrap();
    let dir = tempfile::tempdir().unwrap();
    let folder = project.write(dir.path()).unwrap();
    (dir, folder)
}

#[test]
#[ignore = "needs the open toolchain"]
fn edges_and_shift_registers_are_proved_right() {
    let built = build_with(&traps("registers").1, &ALL).unwrap();
    let said = built.verified.to_string();
    assert_eq!(said, "bitstream proved, synthesis proved");
}

#[test]
#[ignore = "needs the open toolchain"]
fn memories_are_proved_right_and_one_flipped_bit_is_caught() {
    let (_dir, folder) = traps("memories");
    let built = build_with(&folder, &ALL).unwrap();
    assert_eq!(built.verified.bitstream, Evidence::Proved);
    assert_ne!(built.verified.synthesis, Evidence::default());

    let fasm = fs::read_to_string(folder.path.join(folder.work_name()).join(FASM)).unwrap();
    // A LUT that feeds a carry chain can have a grounded input, so its top bit is never read.
    let has_carry = |slice: &str| fasm.contains(&format!("{slice}.CARRY4"));
    let is_logic = |line: &&str| {
        let site = line.split_once("LUT.INIT[63:0] = 64'b1").map(|it| it.0);
        site.is_some_and(|it| it.contains("SLICEL") && !has_carry(&it[..it.len() - ".A".len()]))
    };
    let lut = fasm.lines().find(is_logic).unwrap();
    // A route from VCC_WIRE is the default, and has no bit.
    let has_bits = || fasm.lines().filter(|line| !line.contains("VCC_WIRE"));
    let line_with = |part: &str| has_bits().find(|line| line.contains(part)).unwrap();
    for (old, new, words) in [
        (lut, &*lut.replace("'b1", "'b0"), "another"),
        (line_with(".IMUX"), "", "nothing explains bit"),
        (line_with("FF.ZINI"), "", "starts at the other level"),
    ] {
        let said = at_site(&folder, Flow::Xilinx, &mut |_| {}, |site| {
            check_flipped(site, &built, &fasm.replacen(old, new, 1))
        });
        let said = said.expect_err(old).to_string();
        let names_it = said.contains("the register ") || said.contains("the port ");
        assert!(names_it && said.contains(words), "without {old}: {said}");
    }
}

/// Builds `top`, and then checks it without a bit of the first line of its FASM that has each part.
fn assert_each_flip_is_caught(top: &str, verdict: &str, flips: &[(&str, &str)]) {
    let (_dir, folder) = traps(top);
    let built = build_with(&folder, &ALL).unwrap();
    assert!(
        built.verified.to_string().starts_with(verdict),
        "{}",
        built.verified
    );
    let fasm = fs::read_to_string(folder.path.join(folder.work_name()).join(FASM)).unwrap();
    for (part, words) in flips {
        let has_bits = |line: &&str| {
            line.contains(part) && line.split_once("'b").is_none_or(|it| it.1.contains('1'))
        };
        let line = fasm
            .lines()
            .filter(|it| !it.starts_with('#'))
            .find(has_bits)
            .expect(part);
        let edited = fasm.replacen(&format!("{line}\n"), "", 1);
        let said = at_site(&folder, Flow::Xilinx, &mut |_| {}, |site| {
            check_flipped(site, &built, &edited)
        });
        let said = said.expect_err(line).to_string();
        assert!(said.contains(words), "without {line}: {said}");
    }
}

#[test]
#[ignore = "needs the open toolchain"]
fn block_rams_are_proved_right_and_one_flipped_bit_is_caught() {
    let flips = [
        (".INIT_00", "has other initial contents"),
        (".WRITE_WIDTH_A_18", "the bitstream differs"),
        ("_A_READ_FIRST", "the register "),
        (".ZINV_CLKARDCLK", "has another clock"),
    ];
    assert_each_flip_is_caught(
        "block_rams",
        "bitstream proved, synthesis simulated",
        &flips,
    );
}

#[test]
#[ignore = "needs the open toolchain"]
fn a_whole_block_ram_is_proved_as_two_halves() {
    let flips = [("Y1.INITP_00", "the port led[1]")];
    assert_each_flip_is_caught("whole_block_ram", "bitstream proved", &flips);
}

#[test]
#[ignore = "needs the open toolchain"]
fn all_around_hard_blocks_is_proved_and_one_flipped_bit_is_caught() {
    let flips = [
        (
            "MMCME2_ADV.CLKOUT0_CLKOUT2_FRAC[",
            "of CLKOUT0 of the MMCM mmcm is",
        ),
        (
            "PLLE2_ADV.CLKOUT1_CLKOUT2_DELAY",
            "the phase of CLKOUT1 of the PLL pll is",
        ),
        (".BREG_2", "BREG of the DSP slice dsp is 1, and should be 2"),
        (
            ".ZIS_OPMODE_INVERTED[2]",
            "the DSP slice dsp is connected in another way",
        ),
    ];
    let verdict = "bitstream proved, synthesis proved (taken on trust: a DSP slice's";
    assert_each_flip_is_caught("hard_blocks", verdict, &flips);
}

/// The built payload, with one of the bits cleared that `edited` lacks.
fn one_flip(built: &Built, edited: &crate::xc7::Bitstream) -> Vec<u8> {
    let frame_data = built
        .payload
        .windows(4)
        .position(|word| word == [0x30, 0, 0x40, 0]);
    let is_check_word = |at: usize| (at - frame_data.unwrap() - 8) / 4 % 101 == 50;
    let mut payload = built.payload.clone();
    let bytes = payload.iter_mut().zip(edited.payload()).enumerate();
    let mut lost =
        bytes.filter(|(at, (byte, other))| **byte & !**other != 0 && !is_check_word(*at));
    let (_, (byte, other)) = lost.next().unwrap();
    *byte ^= 1 << (*byte & !other).ilog2();
    payload
}

#[track_caller]
fn assert_fails_without(workaround: Workaround, top: &str, words: &str) {
    let (_dir, folder) = traps(top);
    let others = ALL.into_iter().filter(|other| *other != workaround);
    let outcome = build_with(&folder, &others.collect::<Vec<_>>());
    let said = outcome.err().expect("it is not needed").to_string();
    assert!(said.contains(words), "{said}");
}

macro_rules! each_is_needed {
    ($($test:ident: $workaround:ident, $top:literal, $words:literal;)*) => {$(
        #[test]
        #[ignore = "needs the open toolchain"]
        fn $test() {
            assert_fails_without($workaround, $top, $words);
        }
    )*};
}

each_is_needed! {
    a_ram_on_the_wrong_edge_is_caught: FALLING_RAM, "falling_ram", "has another clock";
    a_miscompiled_shift_register_is_caught: SHIFT_REGISTERS, "registers", "differs from the";
    an_abort_on_both_edges_is_explained: FALLING_EDGES, "registers", "negedge_ff";
    an_abort_on_a_one_port_ram_is_explained: ONE_PORT_RAM, "memories", "nextpnr";
    a_small_ram_s_lost_contents_are_caught: SMALL_RAM, "memories", "text.0.0 starts at the other level";
    a_deep_ram_s_lost_contents_are_caught: RAM_CONTENTS, "memories", "starts at the other level";
    a_block_ram_s_lost_output_value_is_caught: BLOCK_RAMS, "block_rams", "the bitstream differs";
    a_wrong_fraction_is_caught: FRACTIONS, "hard_blocks", "of CLKFBOUT of the MMCM mmcm is no valid setting";
    a_garbled_phase_is_caught: CLOCK_MANAGERS, "hard_blocks", "the phase of CLKOUT1";
    an_inverted_tristate_is_caught: TRISTATES, "memories", "the port bus[0]";
}
