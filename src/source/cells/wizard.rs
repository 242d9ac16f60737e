//! Vivado's Clocking Wizard. A project in Git seldom has more of it than the `.xci` file.

use std::collections::HashMap;

use crate::config::verilog_name::is_identifier;

/// A Verilog module with the rates that the settings ask for, if they are this wizard's.
pub(crate) fn clocking_wizard(name: &str, settings: &HashMap<String, String>) -> Option<String> {
    let get = |key: &str| settings.get(key).map(String::as_str);
    let kilohertz = |key: &str| Some((get(key)?.parse::<f64>().ok()? * 1e3).round() as u32);
    let port = |key: &str| get(key).filter(|name| is_identifier(name));

    let (rate, mut source) = (kilohertz("PRIM_IN_FREQ")?, port("PRIMARY_PORT")?.to_owned());
    let (mut ports, mut body) = (Vec::new(), String::new());
    if get("PRIM_SOURCE").is_some_and(|kind| kind.starts_with("Differential")) {
        ports.push(format!("input {source}_n"));
        source += "_p";
    }
    ports.push(format!("input {source}"));
    for n in (1..=7).filter(|n| *n == 1 || get(&format!("CLKOUT{n}_USED")) == Some("true")) {
        let output = port(&format!("CLK_OUT{n}_PORT"))?;
        let wanted = kilohertz(&format!("CLKOUT{n}_REQUESTED_OUT_FREQ"))?;
        ports.push(format!("output {output}"));
        let real = |key| {
            get(&format!("CLKOUT{n}_REQUESTED_{key}"))?
                .parse::<f64>()
                .ok()
        };
        let (phase, duty) = (
            real("PHASE").unwrap_or(0.0),
            real("DUTY_CYCLE").unwrap_or(50.0) / 100.0,
        );
        body += &format!(
            "{} #({wanted}, {rate}, {phase:?}, {duty:?}) out{n} ({source}, {output});",
            super::PLL_OUTPUT
        );
    }
    let (reset, locked) = (port("RESET_PORT")?, port("LOCKED_PORT")?);
    let is_reset = match get("RESET_TYPE") {
        _ if get("USE_RESET") == Some("false") => "1'b0".to_owned(),
        Some("ACTIVE_LOW") => format!("!{reset}"),
        _ => reset.to_owned(),
    };
    Some(format!(
        "module {name} ({}, input {reset}, output {locked}); {body} \
         lcdgen_lock lock ({source}, {is_reset}, {locked}); endmodule",
        ports.join(", ")
    ))
}
