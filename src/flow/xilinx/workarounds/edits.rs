//! Changes to a finished netlist that Yosys has no command for. Each takes a module's JSON.

use std::collections::{BTreeMap, HashSet};

use serde_json::{Value, json};

use crate::xc7::hard_blocks::{DSP, kind_of};

/// nextpnr leaves an MMCM's open RST or PWRDWN at 1, which stops it, and garbles a negative phase.
pub fn spell_out_clock_managers(module: &mut Value) {
    let is_manager = |kind: &str| kind_of(kind).is_some_and(|it| it != DSP);
    for cell in cells(module, is_manager) {
        for port in ["RST", "PWRDWN"] {
            if cell["connections"][port]
                .as_array()
                .is_none_or(Vec::is_empty)
            {
                cell["connections"][port] = json!(["0"]);
                cell["port_directions"][port] = json!("input");
            }
        }
        let parameters = cell["parameters"].as_object_mut().into_iter().flatten();
        for (_, value) in parameters.filter(|it| it.0.ends_with("_PHASE")) {
            if let Some(degrees @ ..0.0) = value.as_str().and_then(|it| it.parse::<f64>().ok()) {
                *value = json!(format!("{:.6}", degrees.rem_euclid(360.0)));
            }
        }
    }
}

/// A block RAM's data must hold for longer than a flip-flop beside it takes to change, and nextpnr
/// cannot lengthen a route. So each such bit passes through a LUT.
pub fn delay_block_ram_data(module: &mut Value) {
    let flip_flops = cells(module, |kind| kind.starts_with("FD"));
    let direct: HashSet<_> = flip_flops
        .filter_map(|it| it["connections"]["Q"][0].as_u64())
        .collect();
    let signals = module["netnames"].as_object().into_iter().flatten();
    let nets = signals.filter_map(|it| it.1["bits"].as_array()).flatten();
    let (unused, mut delayed) = (
        1 + nets.filter_map(Value::as_u64).fold(1, u64::max),
        BTreeMap::new(),
    );
    for cell in cells(module, |kind| kind.starts_with("RAMB")) {
        let ports = cell["connections"].as_object_mut().into_iter().flatten();
        let data = ports
            .filter(|it| it.0.starts_with("DI"))
            .filter_map(|it| it.1.as_array_mut());
        for bit in data.flatten() {
            if let Some(net) = bit.as_u64().filter(|it| direct.contains(it)) {
                let fresh = unused + delayed.len() as u64;
                *bit = json!(delayed.entry(net).or_insert(fresh));
            }
        }
    }
    for (net, later) in delayed {
        module["cells"][format!("$hold{net}")] = json!({
            "type": "LUT1",
            "parameters": { "INIT": "10" },
            "port_directions": { "I0": "input", "O": "output" },
            "connections": { "I0": [net], "O": [later] },
        });
    }
}

fn cells(module: &mut Value, is_wanted: impl Fn(&str) -> bool) -> impl Iterator<Item = &mut Value> {
    let all = module["cells"]
        .as_object_mut()
        .into_iter()
        .flatten()
        .map(|it| it.1);
    all.filter(move |cell| cell["type"].as_str().is_some_and(&is_wanted))
}
