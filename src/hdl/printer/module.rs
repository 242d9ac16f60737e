//! One Verilog module: its declarations, instances and assignments, and their text.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use num_bigint::BigUint;

use super::expr::{Expr, Node};
use super::names::Names;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Declared {
    Input,
    Output,
    /// An output of a stock widget, whose Verilog assigns it in an `always`.
    OutputReg,
    Inout,
    Wire,
}

struct Net {
    name: String,
    width: usize,
    declared: Declared,
}

/// An instance of another module.
pub(super) struct Child {
    pub module: String,
    pub name: String,
    pub inputs: Vec<(String, Expr)>,
    pub outputs: Vec<(String, Expr)>,
}

#[derive(Default)]
pub(super) struct Module {
    pub names: Names,
    pub children: Vec<Child>,
    nets: Vec<Net>,
    parameters: Vec<(String, Expr)>,
    assignments: Vec<(Expr, Expr)>,
}

impl Module {
    pub fn declare(&mut self, wanted: &str, width: usize, declared: Declared) -> Expr {
        let name = self.names.claim(wanted);
        let net = Expr::name(&name, width);
        self.nets.push(Net {
            name,
            width,
            declared,
        });
        net
    }

    /// Declares a `localparam`, which is printed only if something reads it.
    pub fn parameter(&mut self, wanted: &str, width: usize, value: BigUint) -> Expr {
        let name = self.names.claim(wanted);
        let parameter = Expr::name(&name, width);
        self.parameters.push((name, Expr::number(value, width)));
        parameter
    }

    pub fn assign(&mut self, net: Expr, value: Expr) {
        self.assignments.push((net, value));
    }

    /// `value` itself if it is simple, or else a new wire that carries it.
    pub fn simplify(&mut self, wanted: &str, value: Expr) -> Expr {
        if value.is_simple() {
            return value;
        }
        let wire = self.declare(wanted, value.width, Declared::Wire);
        self.assign(wire.clone(), value);
        wire
    }

    /// `width` bits of `value` from `low` up. Bits past its top are zero, as in rust-hdl.
    pub fn slice(&mut self, value: Expr, low: usize, width: usize) -> Expr {
        let present = width.min(value.width.saturating_sub(low));
        let part = match &*value.node {
            _ if present == 0 => return Expr::number(0u8, width),
            _ if present == value.width => value,
            Node::Name(name) => Expr::new(present, Node::Part(name.clone(), low)),
            Node::Part(name, base) => Expr::new(present, Node::Part(name.clone(), base + low)),
            Node::Number(number) => {
                Expr::number((number >> low) % (BigUint::from(1u8) << present), present)
            }
            // Verilog can slice only a name.
            _ => {
                let wire = self.simplify("whole", value);
                self.slice(wire, low, present)
            }
        };
        part.zero_extended(width)
    }

    /// The module from its port list to `endmodule`, around a hand-written `body`.
    pub fn text_around(&self, body: &str) -> String {
        let ports: Vec<_> = self.nets.iter().filter_map(Net::as_port).collect();
        let mut text = format!("(\n{}\n);\n", ports.join(",\n"));
        for line in body.trim_end().lines() {
            let _ = writeln!(text, "{}", format!("    {line}").trim_end());
        }
        text + "endmodule\n"
    }

    /// The module from its port list to `endmodule`.
    pub fn text(mut self) -> String {
        let read = self.bits_read();
        self.connect_directly();
        self.parameters.retain(|(name, _)| read.contains_key(name));

        let parameters = self
            .parameters
            .iter()
            .map(|(name, value)| format!("localparam {}{name} = {value};\n", range(value.width)));
        let wires = self
            .nets
            .iter()
            .filter(|net| net.declared == Declared::Wire);
        let wires = wires.map(|net| format!("wire {}{};\n", range(net.width), net.name));
        let assignments = self.assignments.iter();
        let assignments =
            assignments.map(|(net, value)| format!("assign {net} ={};\n", value.laid_out(4)));
        let mut sections: Vec<String> = vec![
            parameters.collect(),
            wires.collect(),
            assignments.collect(),
            self.children.iter().map(Child::text).collect(),
            self.unused(),
        ];
        sections.retain(|section| !section.is_empty());
        self.text_around(&sections.join("\n"))
    }

    fn bits_read(&self) -> HashMap<String, BigUint> {
        let mut read = HashMap::<String, BigUint>::new();
        let inputs = self.children.iter().flat_map(|child| &child.inputs);
        let values = self.assignments.iter().map(|(_, value)| value);
        for value in values.chain(inputs.map(|(_, value)| value)) {
            value.for_each_read(&mut |name, bits| {
                let mask = read.entry(name.to_owned()).or_default();
                bits.for_each(|bit| mask.set_bit(bit as u64, true));
            });
        }
        read
    }

    /// Drops each wire that only carries a name or a number to one child's input.
    fn connect_directly(&mut self) {
        let mut read_by_logic = HashSet::new();
        for (_, value) in &self.assignments {
            value.for_each_read(&mut |name, _| read_by_logic.extend([name.to_owned()]));
        }
        for (_, wire) in self.children.iter_mut().flat_map(|child| &mut child.inputs) {
            let name = wire.to_string();
            let driver = self.assignments.iter().position(|(net, _)| net == wire);
            if let Some(driver) = driver.filter(|&at| self.assignments[at].1.is_simple())
                && !read_by_logic.contains(&name)
            {
                *wire = self.assignments.remove(driver).1;
                self.nets.retain(|net| net.name != name);
            }
        }
    }

    /// Gathers the bits that nothing reads under a name that linters accept.
    fn unused(&mut self) -> String {
        let read = self.bits_read();
        let mut parts = Vec::new();
        let readable = |net: &&Net| matches!(net.declared, Declared::Input | Declared::Wire);
        for net in self.nets.iter().filter(readable) {
            let mask = read.get(&net.name).cloned().unwrap_or_default();
            let unread: Vec<_> = (0..net.width)
                .filter(|&bit| !mask.bit(bit as u64))
                .collect();
            parts.extend(unread.chunk_by(|low, high| low + 1 == *high).map(
                |run| match run.len() {
                    width if width == net.width => net.name.clone(),
                    width => Expr::new(width, Node::Part(net.name.clone(), run[0])).to_string(),
                },
            ));
        }
        if parts.is_empty() {
            return String::new();
        }
        let name = self.names.claim("unused");
        format!("wire {name} = &{{1'b0,{}}};\n", list(&parts))
    }
}

impl Net {
    fn as_port(&self) -> Option<String> {
        let keywords = match self.declared {
            Declared::Input => "input  wire",
            Declared::Output => "output wire",
            Declared::OutputReg => "output reg ",
            Declared::Inout => "inout  wire",
            Declared::Wire => return None,
        };
        Some(format!("    {keywords} {}{}", range(self.width), self.name))
    }
}

impl Child {
    fn text(&self) -> String {
        let ports = self.inputs.iter().chain(&self.outputs);
        let ports: Vec<_> = ports.map(|(port, net)| format!(".{port}({net})")).collect();
        format!(
            "{} {} ({});\n",
            self.module,
            self.name,
            list(&ports).trim_start_matches(' ')
        )
    }
}

/// `items` on one line if they fit, or else one to a line.
fn list(items: &[String]) -> String {
    const LONGEST_LINE: usize = 60;
    match items.join(", ") {
        line if line.len() <= LONGEST_LINE => format!(" {line}"),
        _ => format!("\n    {}\n", items.join(",\n    ")),
    }
}

pub(super) fn range(width: usize) -> String {
    match width {
        1 => String::new(),
        _ => format!("[{}:0] ", width - 1),
    }
}
