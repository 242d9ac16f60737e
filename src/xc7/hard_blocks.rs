//! The MMCM, the PLL and the DSP slice. They have no model, so a proof compares their connections and
//! their settings, and trusts that equal ones do the same.

use std::collections::BTreeMap;

use super::gates::Net;

pub const MMCM: &str = "MMCM";
pub const PLL: &str = "PLL";
pub const DSP: &str = "DSP slice";

pub type Settings = BTreeMap<String, String>;

/// Each is a pin, or a bus and its width.
const PLL_INPUTS: &str = "CLKIN1 CLKIN2 CLKINSEL CLKFBIN RST PWRDWN DCLK DEN DWE DADDR:7 DI:16";
const SHIFT_INPUTS: &str = "PSCLK PSEN PSINCDEC";
const DSP_INPUTS: &str = "CLK A:30 B:18 C:48 D:25 OPMODE:7 ALUMODE:4 INMODE:5 CARRYIN CARRYINSEL:3 \
    CEA1 CEA2 CEB1 CEB2 CEC CED CEAD CEM CEP CEALUMODE CECTRL CECARRYIN CEINMODE \
    RSTA RSTB RSTC RSTD RSTM RSTP RSTALLCARRYIN RSTALUMODE RSTCTRL RSTINMODE \
    ACIN:30 BCIN:18 PCIN:48 CARRYCASCIN MULTSIGNIN";
const CLOCK_OUTPUTS: &str = "CLKOUT CLKFBOUT LOCKED DO DRDY PSDONE CLKINSTOPPED CLKFBSTOPPED";
const DSP_OUTPUTS: &str = "P CARRYOUT PATTERNDETECT PATTERNBDETECT OVERFLOW UNDERFLOW ACOUT BCOUT PCOUT CARRYCASCOUT MULTSIGNOUT";

/// A DSP's registers that are there or not.
pub const DSP_REGISTERS: [&str; 10] = [
    "ADREG",
    "ALUMODEREG",
    "CARRYINREG",
    "CARRYINSELREG",
    "CREG",
    "DREG",
    "INMODEREG",
    "MREG",
    "OPMODEREG",
    "PREG",
];
/// The bits of MASK that nextpnr writes.
pub const MASK_BITS: usize = 46;

pub fn kind_of(cell: &str) -> Option<&'static str> {
    match cell {
        "MMCME2_BASE" | "MMCME2_ADV" => Some(MMCM),
        "PLLE2_BASE" | "PLLE2_ADV" => Some(PLL),
        "DSP48E1" => Some(DSP),
        _ => None,
    }
}

/// What is not compared.
pub fn trusted(kind: &str) -> &'static str {
    match kind {
        DSP => "a DSP slice's inner working, and what feeds its D, INMODE and rarer controls",
        MMCM => "an MMCM's inner working, its loop filter and its lock settings",
        _ => "a PLL's inner working, its loop filter and its lock settings",
    }
}

/// Each input, as a port and the bit of it, if it is a bus.
pub fn inputs(kind: &str) -> impl Iterator<Item = (&'static str, Option<usize>)> + use<> {
    let lists = match kind {
        MMCM => [PLL_INPUTS, SHIFT_INPUTS],
        PLL => [PLL_INPUTS, ""],
        _ => [DSP_INPUTS, ""],
    };
    lists
        .into_iter()
        .flat_map(str::split_ascii_whitespace)
        .flat_map(|word| {
            let (port, width) = word
                .split_once(':')
                .map_or((word, None), |it| (it.0, it.1.parse().ok()));
            (0..width.unwrap_or(1)).map(move |bit| (port, width.map(|_| bit)))
        })
}

/// Its name in a tile, as in `DADDR3`.
pub fn pin_name(port: &str, bit: Option<usize>) -> String {
    bit.map_or(port.to_owned(), |bit| format!("{port}{bit}"))
}

pub fn is_output(kind: &str, pin: &str) -> bool {
    let stem = pin.split(|it: char| it.is_ascii_digit()).next();
    let outputs = if kind == DSP {
        DSP_OUTPUTS
    } else {
        CLOCK_OUTPUTS
    };
    pin == "CLKFBOUTB" || outputs.split(' ').any(|it| Some(it) == stem)
}

/// Whether the database says only if a DSP's input is tied to a level, and not what else feeds it.
pub fn is_only_tied(pin: &str) -> bool {
    let is_data = pin
        .strip_prefix('D')
        .is_some_and(|it| it.starts_with(char::is_numeric));
    is_data
        || [
            "RSTD",
            "CARRYINSEL2",
            "CED",
            "CEAD",
            "CEINMODE",
            "CEALUMODE",
        ]
        .contains(&pin)
}

/// Whether a bitstream tells what is on an input.
pub fn can_be_followed(pin: &str) -> bool {
    !(is_only_tied(pin)
        || pin.starts_with("INMODE")
        || ["ALUMODE2", "ALUMODE3", "OPMODE6"].contains(&pin))
}

pub fn tie(level: Option<bool>) -> String {
    level.map_or("a signal".to_owned(), |it| u8::from(it).to_string())
}

/// Whether an output of a DSP depends on PATTERN and MASK.
pub fn detects_pattern(pin: &str) -> bool {
    pin.contains("DETECT") || pin.contains("FLOW")
}

/// The counter behind a clock's output, as `CLKOUT2` is for `CLKOUT2B`.
pub fn counter_of(pin: &str) -> Option<&str> {
    pin.starts_with("CLKOUT").then(|| pin.trim_end_matches('B'))
}

/// Drops the inputs that others make idle.
pub fn drop_idle(kind: &str, inputs: &mut BTreeMap<String, Net>) {
    let level = |pin| inputs.get(pin).and_then(|net: &Net| net.level());
    let groups = [
        (level("CLKINSEL") == Some(true), "CLKIN2"),
        (level("CLKINSEL") == Some(false), "CLKIN1"),
        (level("DCLK").is_some(), "D"),
        (level("PSCLK").is_some(), "PS"),
    ];
    let is_idle = |pin: &str| groups.iter().any(|it| it.0 && pin.starts_with(it.1));
    inputs.retain(|pin, _| kind == DSP || !is_idle(pin));
}

/// One of a clock manager's counters. Its times are in eighths of the oscillator's period.
pub struct Counter {
    pub period: u32,
    pub high: u32,
    pub delay: u32,
}

impl Counter {
    pub fn settings(&self, name: &str) -> Settings {
        let share = |time: u32, whole: f64| f64::from(time) * whole / f64::from(self.period);
        let settings = [
            ("the divisor of", (f64::from(self.period) / 8.0).to_string()),
            (
                "the duty cycle of",
                format!("{:.1}%", share(self.high, 100.0)),
            ),
            (
                "the phase of",
                format!("{:.1} degrees", share(self.delay, 360.0)),
            ),
        ];
        let count = if name.starts_with("CLKOUT") || name == "CLKFBOUT" {
            3
        } else {
            1
        };
        settings
            .into_iter()
            .take(count)
            .map(|(what, value)| (format!("{what} {name}"), value))
            .collect()
    }
}

/// The fields of an MMCM's counter that divides by `period` eighths, which is no whole number. Its
/// rising edge is on the oscillator's phase `rise`. They are those of Xilinx's note XAPP888.
pub fn fractional_fields(counter: &str, period: u32, rise: u32) -> [(String, u32); 7] {
    let (half, rest) = (period / 16, period % 16);
    // Each borrows some bits from a counter that has no fraction.
    let lender = if counter == "CLKOUT0" {
        "CLKOUT5"
    } else {
        "CLKOUT6"
    };
    [
        (
            format!("{counter}_CLKOUT1_HIGH_TIME"),
            half.saturating_sub((rest <= 8).into()),
        ),
        (
            format!("{counter}_CLKOUT1_LOW_TIME"),
            half.saturating_sub((rest <= 9).into()),
        ),
        (format!("{counter}_CLKOUT2_EDGE"), 0),
        (format!("{counter}_CLKOUT2_FRAC"), period % 8),
        (format!("{counter}_CLKOUT2_FRAC_WF_R"), (rest <= 8).into()),
        (
            format!("{lender}_CLKOUT2_FRACTIONAL_FRAC_WF_F"),
            ((2..=9).contains(&rest) || period == 17).into(),
        ),
        (
            format!("{lender}_CLKOUT2_FRACTIONAL_PHASE_MUX_F"),
            (rest / 2 + rise) % 8,
        ),
    ]
}
