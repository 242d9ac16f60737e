//! Stand-ins for vendors' buffers, clock makers and memories, and the names of their other blocks.

mod mif;
mod wizard;
mod xilinx;

use std::rc::Rc;

pub(crate) use self::mif::as_hex;
pub(crate) use self::wizard::clocking_wizard;
use crate::config::quoted;
use crate::config::user_design::Source;
use crate::source::scan::token::Place;
use crate::source::scan::unit::{Language, Unit};
use crate::source::scan::verilog;

const HOME: &str = "lcdgen's stand-ins";
const STAND_INS: [&str; 5] = [
    include_str!("parts.v"),
    include_str!("buffers.v"),
    include_str!("clocks.v"),
    include_str!("logic.v"),
    include_str!("memories.v"),
];

/// The modules of `parts.v` that lcdgen itself understands.
pub(crate) const PRIMITIVES: [&str; 3] = ["lcdgen_clock", REFUSAL, UNMODELLED];
pub(crate) const REFUSAL: &str = "lcdgen_refusal";
pub(crate) const UNMODELLED: &str = "lcdgen_unmodelled";

/// What the Clocking Wizard's stand-in is made of.
pub(crate) const PLL_OUTPUT: &str = "lcdgen_pll_output";

/// Parameters that change nothing that a simulation shows: voltages, analogue settings, delays far
/// below a clock's period, and notes for the vendor's tool. A `*` stands for any text.
const IGNORED: &str = "iostandard io_standard drive slew capacitance diff_term dqs_bias ibuf_* ifd_delay_value \
    *_current current_mode loc sim_* device lpm_* port_* intended_device_family ram_block_type maximum_depth \
    numwords_* byte_size power_up_uninitialized init_file_layout rdcontrol_reg_b clk_sel_type \
    bandwidth* clkin*_period ref_jitter* startup_wait compensation *_use_fine_ps ss_mode ss_mod_period \
    reset_on_loss_of_lock deskew_adjust *_frequency_mode dss_mode duty_cycle_correction factory_jf \
    compensate_clock pll_type self_reset_on_* width_clock *_lock_multiplier gate_lock_* clk*_time_delay \
    filter_range delay_adjustment_mode_* fda_* shiftreg_div_mode enable_icegate \
    fclkin odiv_sel dyn_odiv_sel clkout*_ft_dir clkout*_dly_step";

/// Cells that differ from the first of their row in nothing that a simulation shows.
const ALIKE: [&str; 17] = [
    "BUFG BUFH BUFIO BUFMR BUFGP BUF IBUF IBUFG OBUF",
    "IBUFDS IBUFGDS TLVDS_IBUF ELVDS_IBUF",
    "OBUFDS TLVDS_OBUF ELVDS_OBUF",
    "OBUFT TBUF",
    "BUFGCE BUFHCE",
    "BUFGMUX BUFGMUX_CTRL MUXF5 MUXF6 MUXF7 MUXF8",
    "global GLOBAL lcell LCELL",
    "ALT_INBUF alt_inbuf ALT_OUTBUF alt_outbuf",
    "MMCME2_ADV MMCME2_BASE MMCME3_BASE MMCME3_ADV MMCME4_BASE MMCME4_ADV MMCM_BASE MMCM_ADV \
     PLLE2_BASE PLLE2_ADV PLL_BASE PLL_ADV",
    "SB_PLL40_CORE SB_PLL40_PAD",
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
pub(crate) fn stand_in(name: &str, language: Language) -> Option<Unit> {
    thread_local!(static ALL: Vec<Unit> = all());
    let written = ALL.with(|all| all.iter().find(|it| it.answers_to(name, language)).cloned());
    written.or_else(|| {
        let unit = units(&xilinx::primitive(&name.to_ascii_uppercase())?).pop();
        unit.filter(|it| it.answers_to(name, language))
    })
}

fn units(text: &str) -> Vec<Unit> {
    let (file, line) = (Rc::new(Source::built_in(HOME)), 1);
    verilog::units(&verilog::tokens(text, Place { file, line })).0
}

fn all() -> Vec<Unit> {
    let mut all = units(&STAND_INS.concat());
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

/// Whether a stand-in has its ports and parameters in the order of the real cell's.
pub(crate) fn has_vendor_s_order(name: &str) -> bool {
    let others = [
        "PLL",
        "MMCM",
        "DCM",
        "RAMB",
        "SB_IO",
        "SB_GB_IO",
        "SB_RGBA",
        "ALTSYNCRAM",
    ];
    name.starts_with("lcdgen_")
        || !others
            .iter()
            .any(|it| name.to_ascii_uppercase().contains(it))
}

pub(crate) fn is_ignored(parameter: &str) -> bool {
    let name = parameter.to_ascii_lowercase();
    IGNORED
        .split_ascii_whitespace()
        .any(|pattern| match pattern.split_once('*') {
            Some((start, end)) => name.starts_with(start) && name.ends_with(end),
            None => name == pattern,
        })
}

pub(crate) fn why_unmodelled(cell: &str, what: &str) -> String {
    format!("lcdgen's stand-in for {cell} does not model {what}")
}

pub(crate) fn is_home(file: &Source) -> bool {
    file.name == HOME
}

/// What sort of block `name` is, if it is a vendor's.
fn maker_of(name: &str) -> Option<&'static str> {
    let is_theirs = |starts: &str| starts.split_whitespace().any(|it| name.starts_with(it));
    Some(MAKERS.iter().find(|(_, starts)| is_theirs(starts))?.0)
}

/// What to say of an instance of `name`, which nothing defines.
pub(crate) fn why_missing(name: &str) -> String {
    match maker_of(name) {
        Some(maker) => format!(
            "{name} is a vendor's block, one of {maker}, and lcdgen has no stand-in for it. \
             Add a module of that name to the sources, or check a trace from the vendor's simulator"
        ),
        None => format!("no source defines the module {}", quoted(name)),
    }
}
