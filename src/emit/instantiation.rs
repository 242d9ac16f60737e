//! Templates that instantiate a core, to paste into Verilog (`TOP.veo`) or VHDL (`TOP.vho`).

use crate::hdl::{Port, PortDirection};

/// The reserved words of VHDL-2019 and its PSL, then the names that a component's ports would hide.
const VHDL_RESERVED: &str = "\
abs access after alias all and architecture array assert assume assume_guarantee attribute begin \
block body buffer bus case component configuration constant context cover default disconnect \
downto else elsif end entity exit fairness file for force function generate generic group guarded \
if impure in inertial inherit inout is label library linkage literal loop map mod nand new next \
nor not null of on open or others out package parameter port postponed private procedure process \
property protected pure range record register reject release rem report restrict \
restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong \
subtype then to transport type unaffected units until use variable view vmode vpkg vprop vunit \
wait when while with xnor xor \
ieee std work std_logic std_logic_vector";

pub(super) fn verilog(top: &str, ports: &[Port]) -> String {
    let connections = commented_list(ports, ",", "//", |port| format!(".{0}({0})", port.name));
    format!(
        "// Add {top}.v to your project, and paste this into a module.\n\n\
         {top} {} (\n{connections});\n",
        label(top, ports)
    )
}

pub(super) fn vhdl(top: &str, ports: &[Port]) -> String {
    let names: Vec<&str> = (ports.iter().map(|port| &*port.name).chain([top])).collect();
    let spell = |name: &str| vhdl_name(name, &names);
    let declarations = commented_list(ports, ";", "--", |port| {
        let mode = match port.direction {
            PortDirection::Clock | PortDirection::Input => "in",
            PortDirection::Output => "out",
            PortDirection::Bidirectional => "inout",
        };
        let kind = match port.width {
            1 => "std_logic".to_owned(),
            width => format!("std_logic_vector({} downto 0)", width - 1),
        };
        format!("    {} : {mode} {kind}", spell(&port.name))
    });
    let associations = ports
        .iter()
        .map(|port| format!("        {0} => {0}", spell(&port.name)));
    let (component, label) = (spell(top), spell(&label(top, ports)));
    format!(
        "-- Add {top}.v to your project. The tool must take Verilog and VHDL together.\n\n\
         -- Paste this before the architecture's `begin`:\n\
         component {component}\n    port (\n{declarations}    );\nend component;\n\n\
         -- Paste this after it:\n\
         {label} : {component}\n    port map (\n{}\n    );\n",
        associations.collect::<Vec<_>>().join(",\n")
    )
}

/// A line for each port, with what it is for in a column of comments.
fn commented_list(
    ports: &[Port],
    separator: &str,
    comment: &str,
    item: impl Fn(&Port) -> String,
) -> String {
    let mut items: Vec<String> = ports.iter().map(item).collect();
    for item in items.iter_mut().rev().skip(1) {
        *item += separator;
    }
    let column = items.iter().map(String::len).max().unwrap_or(0);
    let lines = items.iter().zip(ports).map(|(item, port)| {
        let (direction, bits) = (port.direction.keyword(), port.width);
        let purpose = port.printable_purpose();
        format!("    {item:column$}  {comment} {direction}, {bits}-bit: {purpose}\n")
    });
    lines.collect()
}

/// The instance's name, which no signal beside it has.
fn label(top: &str, ports: &[Port]) -> String {
    let mut label = format!("u_{top}");
    while (ports.iter()).any(|port| port.name.eq_ignore_ascii_case(&label)) {
        label.insert(0, 'u');
    }
    label
}

/// A Verilog name in VHDL, which ignores case and is strict about underscores. One that it cannot
/// take as it is becomes an extended identifier, which keeps the spelling.
fn vhdl_name(name: &str, neighbours: &[&str]) -> String {
    let is_taken = (VHDL_RESERVED.split(' ')).any(|word| word.eq_ignore_ascii_case(name))
        || (neighbours.iter()).any(|other| *other != name && other.eq_ignore_ascii_case(name));
    if is_taken || name.split('_').any(str::is_empty) {
        format!("\\{name}\\")
    } else {
        name.to_owned()
    }
}
