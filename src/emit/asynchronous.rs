//! Telling the vendors' tools which inputs need no timing. nextpnr times no input.

use crate::hdl::Port;

/// In the language of XDC and SDC.
pub(super) fn false_paths(inputs: &[Port]) -> String {
    paragraph(inputs, "[*]", |bits| {
        format!("set_false_path -from [get_ports {{{bits}}}]\n")
    })
}

pub(super) fn ucf_false_paths(inputs: &[Port]) -> String {
    paragraph(inputs, "<*>", |bits| format!("NET \"{bits}\" TIG;\n"))
}

fn paragraph(inputs: &[Port], every_bit: &str, line: fn(String) -> String) -> String {
    let heading = inputs
        .first()
        .map(|_| "\n# These inputs are asynchronous. Each passes two flip-flops.\n".to_owned());
    let bits = inputs
        .iter()
        .map(|it| it.name.clone() + if it.width > 1 { every_bit } else { "" });
    heading.into_iter().chain(bits.map(line)).collect()
}
