//! A repair to nextpnr's FASM.
//!
//! It sets an MMCM's fractional counter as if the whole part were always even, and the phase 0.

use std::collections::BTreeMap;

use super::features;
use crate::job::FlowError;
use crate::xc7::hard_blocks::fractional_fields;

/// Gives each fractional counter the fields that Xilinx documents.
pub fn repair_fractions(fasm: &str) -> Result<String, FlowError> {
    let features = features(fasm)?;
    let mut fields = BTreeMap::new();
    for enabled in &features {
        let Some(counter) = enabled
            .name
            .strip_prefix("MMCME2_ADV.")
            .and_then(|it| it.strip_suffix("_CLKOUT2_FRAC_EN"))
        else {
            continue;
        };
        let [high, low, rise, eighths] = ["1_HIGH_TIME", "1_LOW_TIME", "1_PHASE_MUX", "2_FRAC"]
            .map(|field| {
                let name = format!("MMCME2_ADV.{counter}_CLKOUT{field}");
                let ones = features
                    .iter()
                    .filter(|it| it.tile == enabled.tile && it.name == name);
                ones.map(|it| 1 << it.index).sum::<u32>()
            });
        let right = fractional_fields(counter, 8 * (high + low + 2) + eighths, rise);
        fields.extend(
            right.map(|(name, value)| (format!("{}.MMCME2_ADV.{name}", enabled.tile), value)),
        );
    }
    let kept = fasm
        .split_inclusive('\n')
        .filter(|line| !fields.contains_key(line.split('[').next().unwrap_or_default()));
    let added = fields
        .iter()
        .map(|(name, value)| format!("\n{name}[5:0] = 6'b{value:06b} # set by lcdgen\n"));
    Ok(kept.map(str::to_owned).chain(added).collect())
}
