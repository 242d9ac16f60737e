//! A repair to nextpnr's FASM.
//!
//! A pin's tristate control is inverted unless the feature `ZINV_T1` is set, and nextpnr 0.11.1
//! leaves it out. Unrepaired, the FPGA would drive a shared bus exactly when it means to listen.

use std::collections::BTreeSet;

use super::{Feature, features, refusal};
use crate::job::FlowError;

/// Gives each tristate pin its `ZINV_T1`, unless it has it.
pub fn repair_tristates(fasm: &str) -> Result<String, FlowError> {
    let features = features(fasm)?;
    let is_set = |tile: &str, name: &str| {
        features.contains(&Feature {
            tile,
            name,
            index: 0,
        })
    };
    let mut missing = BTreeSet::new();

    for &Feature { tile, name, .. } in &features {
        let Some(wire) = tristate_wire(name) else {
            continue;
        };
        // A tile with a single pin calls its wires 0, whichever half of a full tile it is.
        let half = match tile.contains("_SING_") {
            true => (0..2).find(|half| is_set(tile, &format!("OLOGIC_Y{half}.OQUSED"))),
            false => Some(wire),
        };
        let half = half
            .ok_or_else(|| refusal(format!("the tristate pin in {tile} has no output driver")))?;
        let repair = format!("OLOGIC_Y{half}.ZINV_T1");
        if !is_set(tile, &repair) {
            missing.insert(format!("\n{tile}.{repair} # added by lcdgen\n"));
        }
    }
    Ok(fasm.to_owned() + &String::from_iter(missing))
}

/// The `n` of `[LR]IOI_Tn.[LR]IOI_OLOGICn_TQ`, the route from the output logic to a pad's control.
fn tristate_wire(name: &str) -> Option<u8> {
    let (destination, source) = name
        .strip_prefix(['L', 'R'])?
        .strip_prefix("IOI_T")?
        .split_once('.')?;
    let number = destination.parse().ok()?;
    source
        .ends_with(&format!("IOI_OLOGIC{number}_TQ"))
        .then_some(number)
}

#[cfg(test)]
mod tests {
    use super::*;

    const ROUTED: &str = "\
LIOI3_X0Y91.OLOGIC_Y0.OQUSED
LIOI3_X0Y91.OLOGIC_Y1.OQUSED
LIOI3_X0Y91.OLOGIC_Y1.OSERDES.DATA_RATE_TQ.BUF
LIOI3_X0Y91.LIOI_T0.LIOI_OLOGIC0_TQ
RIOI3_TBYTESRC_X43Y7.RIOI_T1.RIOI_OLOGIC1_TQ
LIOI3_SING_X0Y99.LIOI_T0.LIOI_OLOGIC0_TQ
LIOI3_SING_X0Y99.OLOGIC_Y1.OQUSED";

    #[test]
    fn each_tristate_pin_gets_exactly_one_and_a_plain_output_none() {
        let repaired = repair_tristates(ROUTED).unwrap();
        let added = features(repaired.strip_prefix(ROUTED).unwrap()).unwrap();
        assert_eq!(
            added.iter().map(Feature::to_string).collect::<Vec<_>>(),
            [
                "LIOI3_SING_X0Y99.OLOGIC_Y1.ZINV_T1",
                "LIOI3_X0Y91.OLOGIC_Y0.ZINV_T1",
                "RIOI3_TBYTESRC_X43Y7.OLOGIC_Y1.ZINV_T1",
            ]
        );
        assert_eq!(repair_tristates(&repaired).unwrap(), repaired);
    }

    #[test]
    fn a_single_pin_s_half_is_never_guessed() {
        let said = repair_tristates("LIOI3_SING_X0Y99.LIOI_T0.LIOI_OLOGIC0_TQ").unwrap_err();
        assert!(said.to_string().contains("LIOI3_SING_X0Y99 has no output"));
    }
}
