//! The settings and the inputs of clock managers and DSP slices.

use std::collections::BTreeMap;

use super::fabric::Wire;
use super::features::Features;
use super::tracer::Tracer;
use crate::xc7::gates::{Net, Node};
use crate::xc7::hard_blocks::*;

/// Each site's kind, how its wires begin, and how its features do.
const SITES: [(&str, &str, &str); 4] = [
    (MMCM, "CMT_LR_LOWER_B_MMCM_", "MMCME2_ADV"),
    (PLL, "CMT_TOP_R_UPPER_T_PLLE2_", "PLLE2_ADV"),
    (DSP, "DSP_0_", "DSP48.DSP_0"),
    (DSP, "DSP_1_", "DSP48.DSP_1"),
];

#[derive(Clone, Copy)]
struct Site<'a> {
    kind: &'static str,
    tile: &'a str,
    wires: &'static str,
    name: &'static str,
    features: &'a Features,
}

pub fn output<'a>(tracer: &mut Tracer<'a>, wire: &Wire<'a>) -> Option<Net> {
    let (site, pin) = SITES.iter().find_map(|&(kind, wires, name)| {
        let pin = wire
            .name
            .strip_prefix(wires)
            .filter(|it| is_output(kind, it))?;
        Some((
            Site {
                kind,
                tile: wire.tile,
                wires,
                name,
                features: tracer.features,
            },
            pin,
        ))
    })?;
    // nextpnr leaves a DSP's cascade inputs as they are, and its neighbour may be empty.
    let is_empty = site.features.choices(site.tile, site.name).is_empty();
    if site.kind == DSP && is_empty {
        return Some(Net::LOW);
    }
    if site.kind != DSP && !site.has("IN_USE") {
        return Some(tracer.cannot_explain("the unused clock manager at", wire));
    }
    let name = format!("{}.{}", site.tile, site.name);
    let block = tracer
        .storage(name, [false], move |tracer, cells| {
            site.connect(tracer, cells.start)
        })
        .start;
    let settings = &mut tracer.circuit.hard_block(block).settings;
    settings.extend(counter_of(pin).into_iter().flat_map(|it| site.counter(it)));
    if detects_pattern(pin) {
        let values = [("PATTERN", 48), ("MASK", MASK_BITS)];
        settings.extend(
            values
                .map(|(name, width)| (name.to_owned(), format!("{:#x}", site.field(name, width)))),
        );
    }
    Some(tracer.circuit.logic.output(block, pin))
}

impl<'a> Site<'a> {
    fn has(self, name: &str) -> bool {
        self.field(name, 1) == 1
    }

    fn field(self, name: &str, width: usize) -> u64 {
        let name = format!("{}.{name}", self.name);
        let ones = (0..width as u32).filter(|&bit| self.features.bit(self.tile, &name, bit));
        ones.map(|bit| 1 << bit).sum()
    }

    fn connect(self, tracer: &mut Tracer<'a>, block: usize) {
        let (mut nets, mut settings) = (BTreeMap::new(), Settings::new());
        for (port, bit) in inputs(self.kind) {
            let pin = pin_name(port, bit);
            if can_be_followed(&pin) {
                let mut net = tracer.net(self.tile, format!("{}{pin}", self.wires));
                // Nothing at all is routed to the clock of a port that is not in use.
                if ["DCLK", "PSCLK"].contains(&port)
                    && matches!(tracer.circuit.logic.nodes()[net.node()], Node::Undefined(_))
                {
                    net = Net::LOW;
                }
                nets.insert(pin, net.inverted_if(self.inverts(port, bit.unwrap_or(0))));
            } else if is_only_tied(&pin) {
                let level = match self
                    .features
                    .choices(self.tile, &format!("{}{pin}", self.wires))[..]
                {
                    [source] => Some(source.contains("VCC")),
                    _ => None,
                };
                settings.insert(format!("the input {pin}"), tie(level));
            }
        }
        drop_idle(self.kind, &mut nets);
        match self.kind {
            DSP => settings.extend(self.of_dsp()),
            _ => settings.extend(
                ["DIVCLK", "CLKFBOUT"]
                    .into_iter()
                    .flat_map(|it| self.counter(it)),
            ),
        }
        let block = tracer.circuit.hard_block(block);
        (block.kind, block.inputs) = (self.kind, nets);
        block.settings.extend(settings);
    }

    fn inverts(self, port: &str, bit: usize) -> bool {
        match (self.kind, port) {
            (DSP, "CLK" | "CARRYIN" | "ALUMODE" | "OPMODE") => {
                self.field(&format!("ZIS_{port}_INVERTED"), 7) >> bit & 1 == 0
            }
            // The database's Z is a known mistake here.
            _ => self.has(&format!("ZINV_{port}")) || self.has(&format!("INV_{port}")),
        }
    }

    fn of_dsp(self) -> Settings {
        // The value that goes with the first of some features that is on.
        let first = |choices: &[(&str, &'static str)], otherwise| {
            choices
                .iter()
                .find(|it| self.has(it.0))
                .map_or(otherwise, |it| it.1)
        };
        let simd = match ["USE_SIMD_FOUR12", "USE_SIMD_FOUR12_TWO24"].map(|it| self.has(it)) {
            [false, false] => "ONE48",
            [false, true] => "TWO24",
            [true, true] => "FOUR12",
            [true, false] => "half of FOUR12",
        };
        let words = [
            ("AREG", first(&[("AREG_0", "0"), ("AREG_2", "2")], "1")),
            ("BREG", first(&[("BREG_0", "0"), ("BREG_2", "2")], "1")),
            ("A_INPUT", first(&[("A_INPUT", "CASCADE")], "DIRECT")),
            ("B_INPUT", first(&[("B_INPUT", "CASCADE")], "DIRECT")),
            ("USE_DPORT", first(&[("USE_DPORT", "TRUE")], "FALSE")),
            ("USE_SIMD", simd),
            (
                "SEL_MASK",
                first(
                    &[
                        ("SEL_MASK_C", "C"),
                        ("SEL_MASK_ROUNDING_MODE2", "ROUNDING_MODE2"),
                        ("SEL_MASK_ROUNDING_MODE1", "ROUNDING_MODE1"),
                    ],
                    "MASK",
                ),
            ),
            (
                "AUTORESET_PATDET",
                first(
                    &[
                        ("AUTORESET_PATDET_RESET_NOT_MATCH", "RESET_NOT_MATCH"),
                        ("AUTORESET_PATDET_RESET", "RESET_MATCH"),
                    ],
                    "NO_RESET",
                ),
            ),
        ];
        let registers = DSP_REGISTERS.map(|it| (it, first(&[(&format!("Z{it}"), "0")], "1")));
        words
            .into_iter()
            .chain(registers)
            .map(|(name, value)| (name.to_owned(), value.to_owned()))
            .collect()
    }

    fn counter(self, name: &str) -> Settings {
        let is_lender = self.kind == MMCM && ["CLKOUT5", "CLKOUT6"].contains(&name);
        let [one, two] = match name {
            "DIVCLK" => ["DIVCLK"; 2],
            _ => [
                "CLKOUT1",
                if is_lender {
                    "CLKOUT2_FRACTIONAL"
                } else {
                    "CLKOUT2"
                },
            ],
        };
        let field = |register, what| self.field(&format!("{name}_{register}_{what}"), 6) as u32;
        // A time of 64 is written as 0.
        let [high, low] = ["HIGH_TIME", "LOW_TIME"].map(|it| (field(one, it) + 63) % 64 + 1);
        let (rise, mut is_known) = (field(one, "PHASE_MUX"), true);
        let (period, high) = if field(two, "FRAC_EN") == 1 {
            let fits = |&period: &u32| {
                fractional_fields(name, period, rise)
                    .iter()
                    .all(|(name, value)| self.field(name, 6) == u64::from(*value))
            };
            let period = (17..1024).find(fits);
            is_known = period.is_some();
            period.map_or((8, 4), |it| (it, it.div_ceil(2)))
        } else if field(two, "NO_COUNT") == 1 {
            (8, 4)
        } else {
            (8 * (high + low), 8 * high + 4 * field(two, "EDGE"))
        };
        let mut settings = Counter {
            period,
            high,
            delay: 8 * field(two, "DELAY_TIME") + rise,
        }
        .settings(name);
        let is_on = name == "DIVCLK" || field(one, "OUTPUT_ENABLE") == 1;
        if !is_known || !is_on || field(two, "MX") != 0 {
            settings
                .values_mut()
                .for_each(|it| *it = if is_on { "no valid setting" } else { "off" }.to_owned());
        }
        settings
    }
}
