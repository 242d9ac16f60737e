//! Prints a [`Flat`] design as the Verilog-2001 that a person would have written.
//!
//! rust-hdl's own emitter copies expressions as text, so Verilog's width and precedence rules
//! change their meaning, and it makes a module of every flip-flop.

mod always;
mod clock_rate;
mod expressions;
mod instances;
mod layout;
mod names;
mod ports;
mod sections;
mod table;

pub(crate) use self::clock_rate::ADJUSTABLE_HZ;
use self::instances::InnerModule;
use self::layout::{comment, indented, wrapped};
use self::names::Names;
use super::error::{Problem, SEPARATOR};
use super::flat::{Flat, Node, lower_alone};
use super::hierarchy::Instance;
use super::port::Port;
use crate::config::Frequency;
use crate::config::verilog_name::check_name;

struct Printer<'a> {
    flat: &'a Flat,
    top: &'a str,
    names: Names,
    /// Each net's name, and how much of it has been written.
    nets: Vec<String>,
    declared: Vec<bool>,
    defined: Vec<bool>,
    /// The declarations of the nets that are read before their sections.
    early: String,
    /// The name of each ROM's address inside its function, where it must hide no other.
    argument: String,
    /// The file's inner modules so far.
    modules: Vec<InnerModule>,
}

impl<'a> Printer<'a> {
    /// `names` has the `ports` in it already.
    fn new(flat: &'a Flat, top: &'a str, ports: &[&str], mut names: Names, is_inner: bool) -> Self {
        let mut given = vec![String::new(); flat.nets.len()];
        for (pad, name) in flat.pads.iter().zip(ports) {
            let port_net = pad.driven.as_ref().and_then(|driven| match *driven.node {
                // An inner module's output is its own net.
                Node::Read { net, .. } if is_inner => Some(net),
                _ => None,
            });
            pad.sensed
                .iter()
                .chain(&port_net)
                .for_each(|&net| given[net] = name.to_string());
        }
        Printer {
            flat,
            top,
            declared: given.iter().map(|name| !name.is_empty()).collect(),
            defined: vec![false; given.len()],
            nets: names.of_nets(flat, given),
            argument: names.claim("address"),
            names,
            early: String::new(),
            modules: Vec::new(),
        }
    }
}

/// The module `top`. With `clock`, it has the parameter `CLK_HZ`.
pub(super) fn print(
    top: &str,
    flat: &Flat,
    ports: &[Port],
    clock: Option<Frequency>,
) -> Result<String, Problem> {
    check_name(top)?;
    if top.contains(SEPARATOR) {
        return Err(Problem::SeparatorInTop);
    }
    let mut names = Names::default();
    let port_names: Vec<&str> = ports.iter().map(|port| port.name.as_str()).collect();
    let parameter = clock.map(|_| clock_rate::PARAMETER);
    for name in parameter.iter().chain(&port_names) {
        check_name(name)?;
        if !names.reserve(name) {
            return Err(Problem::PortTwice(name.to_string()));
        }
    }
    // Verilator refuses a port that has its top's name, and warns of a wire that has.
    if !names.reserve(top) {
        return Err(Problem::TopIsPort);
    }

    let mut printer = Printer::new(flat, top, &port_names, names, false);
    let (parameter, check) = clock.map(clock_rate::parameter).unzip();
    let (doc, body) = (
        printer.heading(),
        printer.after_name(ports, &parameter.unwrap_or_default(), check),
    );
    let inner = printer
        .modules
        .iter()
        .map(|it| format!("\n{}module {} {}", it.heading, it.name, it.text));
    let inner = match String::from_iter(inner) {
        none if none.is_empty() => none,
        inner => format!(
            "\n// verilator lint_off DECLFILENAME\n{inner}\n// verilator lint_on DECLFILENAME\n"
        ),
    };
    Ok(format!(
        "`default_nettype none\n\n{doc}module {top} {body}{inner}\n`default_nettype wire\n"
    ))
}

impl Printer<'_> {
    /// The comment above the module.
    fn heading(&self) -> String {
        let doc = self.flat.sections.last().and_then(|section| section.doc);
        doc.map(|doc| wrapped(&comment(doc))).unwrap_or_default()
    }

    /// All that follows the module's name. Its body opens with `opening`.
    fn after_name(&mut self, ports: &[Port], parameter: &str, opening: Option<String>) -> String {
        let names = Vec::from_iter(ports.iter().map(|port| port.name.as_str()));
        let mut sections = self.sections(|it| it.outputs(&names) + &it.unused());
        sections.splice(0..0, opening);
        let body = wrapped(&indented(sections.join("\n").trim_end()));
        format!("{parameter}{}{body}endmodule\n", ports::port_list(ports))
    }
}

/// The body of a leaf's module, for rust-hdl's own emitter.
pub(super) fn leaf_body(leaf: &Instance) -> String {
    let (flat, mut names) = (lower_alone(leaf), Names::default());
    let ports: Vec<&str> = leaf.ports().map(|port| port.name.as_str()).collect();
    ports.iter().for_each(|port| _ = names.reserve(port));
    (Printer::new(&flat, "", &ports, names, false).sections(|it| it.outputs(&ports))).concat()
}
