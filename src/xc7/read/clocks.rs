//! The clock tree's buffers. Each is a wire, as long as it is in use and always enabled.

use super::fabric::Wire;
use super::tracer::Tracer;
use crate::xc7::gates::Net;

pub fn output<'a>(tracer: &mut Tracer<'a>, wire: &Wire<'a>) -> Option<Net> {
    let Wire { tile, name } = wire;
    let features = tracer.features;
    // The level of a control input, which is inverted unless a feature says otherwise.
    let mut control = |site: &str, input: &str, wire: String| {
        let is_upright = features.is_on(tile, &format!("{site}.ZINV_{input}"));
        tracer.net(tile, wire).inverted_if(!is_upright).level()
    };

    let (site, input, is_enabled) = if let Some(rest) = name.strip_prefix("CLK_BUFG_BUFGCTRL") {
        let number = rest.strip_suffix("_O")?;
        let site = format!("BUFGCTRL.BUFGCTRL_X0Y{number}");
        let levels = ["CE0", "S0", "S1"]
            .map(|input| control(&site, input, format!("CLK_BUFG_R_BUFGCTRL{number}_{input}")));
        let input = format!("CLK_BUFG_BUFGCTRL{number}_I0");
        (site, input, levels == [true, true, false].map(Some))
    } else {
        let place = name.strip_prefix("CLK_HROW_CK_HCLK_OUT_")?;
        let (side, number) = place.split_at_checked(1)?;
        let site = format!("BUFHCE.BUFHCE_X{}Y{number}", u8::from(side == "R"));
        let enable = control(&site, "CE", format!("CLK_HROW_BUFHCE_CE_{place}"));
        let input = format!("CLK_HROW_CK_MUX_OUT_{place}");
        (site, input, enable == Some(true))
    };
    Some(
        match is_enabled && features.is_on(tile, &(site + ".IN_USE")) {
            true => tracer.net(tile, input),
            false => tracer.cannot_explain("the gated or unused clock buffer at", wire),
        },
    )
}
