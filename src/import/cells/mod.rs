//! Stand-ins for vendors' buffers, clock makers and memories, and the names of their other blocks.

mod mif;
mod wizard;

use std::rc::Rc;

pub(super) use self::mif::as_hex;
pub(super) use self::wizard::clocking_wizard;
use super::token::Place;
use super::unit::{Language, Unit};
use super::verilog;
use crate::config::quoted;
use crate::config::user_design::Source;

const HOME: &str = "lcdgen's stand-ins";
const STAND_INS: [&str; 3] = [
    include_str!("memories.v"),
    include_str!("buffers.v"),
    include_str!("clocks.v"),
];

/// The cell that the stand-ins make clocks with, which the simulator itself understands.
pub(super) const CLOCK: &str = "lcdgen_clock";
pub(super) const CLOCK_DECLARATION: &str = "(* blackbox *) module lcdgen_clock \
    #(parameter MULTIPLY = 1, DIVIDE = 1) (input source, output clock); endmodule\n";

/// The stand-ins' inputs that are at 1 when they are left open.
pub(super) const PULLED_UP: [&str; 3] = ["clrn", "prn", "ena"];

/// Cells that differ from the first of their row in nothing that a simulation shows.
const ALIKE: [&str; 17] = [
    "BUFG BUFH BUFIO BUFMR BUFGP BUF IBUF IBUFG OBUF",
    "IBUFDS IBUFGDS TLVDS_IBUF ELVDS_IBUF",
    "OBUFDS TLVDS_OBUF ELVDS_OBUF",
    "OBUFT TBUF",
    "BUFGCE BUFHCE",
    "BUFGMUX BUFGMUX_CTRL",
    "global GLOBAL lcell LCELL",
    "ALT_INBUF alt_inbuf ALT_OUTBUF alt_outbuf",
    "MMCME2_BASE MMCME2_ADV MMCME3_BASE MMCME3_ADV MMCME4_BASE MMCME4_ADV MMCM_BASE MMCM_ADV",
    "PLLE2_BASE PLLE2_ADV PLL_ADV",
    "DCM_SP DCM DCM_BASE",
    "altpll ALTPLL",
    "dffe DFFE",
    "tffe TFFE",
    "jkffe JKFFE",
    "SB_IO SB_GB_IO",
    "rPLL PLLVR",
];

/// How the names start of blocks that have no stand-in.
const MAKERS: [(&str, &str); 5] = [
    (
        "Xilinx's cells",
        "RAMB RAM16 RAM32 RAM64 ROM16 ROM32 ROM64 ROM128 ROM256 DSP48 MULT18 XADC SYSMON STARTUP \
         BSCAN ICAP DNA_PORT IDDR ODDR ISERDES OSERDES IDELAY ODELAY GTP GTX FIFO18 FIFO36 SRL PS7 \
         BUF IBUF OBUF MMCM PLLE DCM LUT CARRY MUXCY XORCY MUXF FDR FDC FDP FDS LDC LDP xpm_",
    ),
    (
        "Vivado's generated cores",
        "clk_wiz blk_mem_gen dist_mem_gen fifo_generator ila_ vio_ xadc_wiz mig_ microblaze \
         mult_gen div_gen c_counter design_1",
    ),
    (
        "Intel's cores",
        "altsync altpll altdp altshift altmult altddio altclk altera_ alt_ ALT_ lpm_ LPM_ scfifo dcfifo cyclone fiftyfivenm sld_ nios",
    ),
    ("Lattice's cells", "SB_ EHXPLL OSCH OSCG"),
    (
        "Gowin's cells",
        "Gowin_ OSCZ OSCA CLKDIV DCS DQCE SDPB DPB pROM",
    ),
];

/// The stand-in for the cell that `name` means in `language`.
pub(super) fn stand_in(name: &str, language: Language) -> Option<Unit> {
    thread_local!(static ALL: Vec<Unit> = all());
    ALL.with(|all| all.iter().find(|it| it.answers_to(name, language)).cloned())
}

fn all() -> Vec<Unit> {
    let (file, line) = (Rc::new(Source::built_in(HOME)), 1);
    let (mut all, _) = verilog::units(&verilog::tokens(&STAND_INS.concat(), Place { file, line }));
    for (model, others) in ALIKE.iter().filter_map(|row| row.split_once(' ')) {
        let model = all.iter().find(|unit| unit.name == model).cloned();
        for (mut twin, name) in model.iter().cycle().cloned().zip(others.split(' ')) {
            twin.tokens[1].text = name.to_owned();
            twin.name = name.to_owned();
            all.push(twin);
        }
    }
    all
}

pub(super) fn is_home(file: &Source) -> bool {
    file.name == HOME
}

/// What sort of block `name` is, if it is a vendor's.
pub(super) fn maker_of(name: &str) -> Option<&'static str> {
    let is_theirs = |starts: &str| starts.split_whitespace().any(|it| name.starts_with(it));
    Some(MAKERS.iter().find(|(_, starts)| is_theirs(starts))?.0)
}

/// What to say of an instance of `name`, which nothing defines.
pub(super) fn why_missing(name: &str) -> String {
    match maker_of(name) {
        Some(maker) => format!(
            "{name} is a vendor's block, one of {maker}, and lcdgen has no stand-in for it. \
             Add a module of that name to the sources, or check a trace from the vendor's simulator"
        ),
        None => format!("no source defines the module {}", quoted(name)),
    }
}
