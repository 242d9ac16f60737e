//! What a module has to do with the outside: its ports and its pads.

use num_bigint::BigUint;

use super::Printer;
use super::expressions::range;
use crate::hdl::flat::{Driver, Expr, Node};
use crate::hdl::port::Port;

/// The list of ports, each with its purpose.
pub(super) fn port_list(ports: &[Port]) -> String {
    let declarations = ports.iter().enumerate().map(|(number, port)| {
        let comma = if number + 1 < ports.len() { "," } else { "" };
        let (direction, range) = (port.direction.keyword(), range(port.width));
        format!("{direction:6} wire {range}{}{comma}", port.name)
    });
    let declarations: Vec<String> = declarations.collect();
    let column = declarations.iter().map(String::len).max().unwrap_or(0);
    let lines =
        (declarations.iter().zip(ports)).map(|(line, port)| match port.printable_purpose() {
            purpose if purpose.is_empty() => format!("    {line}\n"),
            purpose => format!("    {line:column$}  // {purpose}\n"),
        });
    format!("(\n{});\n", String::from_iter(lines))
}

impl Printer<'_> {
    /// What drives each of the ports `names`.
    pub(super) fn outputs(&self, names: &[&str]) -> String {
        let lines = (self.flat.pads.iter().zip(names)).filter_map(|(pad, name)| {
            let driven = pad.driven.as_ref().filter(|it| self.text(it) != *name)?;
            let value = match &pad.released {
                Some(released) => {
                    let [released, value] = [released, driven].map(|it| self.operand(it, None));
                    format!(" {released} ? {}'bz : {value}", driven.width)
                }
                None => self.laid_out(driven, 4),
            };
            Some(format!("assign {name} ={value};\n"))
        });
        lines.collect()
    }

    /// Gathers the bits that nothing reads under a name that linters accept.
    pub(super) fn unused(&mut self) -> String {
        let mut read = vec![BigUint::ZERO; self.flat.nets.len()];
        for (_, expr) in self.flat.expressions() {
            expr.for_each_read(&mut |net, bits| {
                bits.for_each(|bit| read[net].set_bit(bit as u64, true));
            });
        }
        // A pad that is driven is in use, whether or not it is read.
        let pads = self.flat.pads.iter().filter(|pad| pad.driven.is_some());
        let driven: Vec<_> = pads.filter_map(|pad| pad.sensed).collect();
        let mut parts = Vec::new();
        for (id, net) in self.flat.nets.iter().enumerate() {
            if matches!(net.driver, Driver::Removed | Driver::Constant(_)) || driven.contains(&id) {
                continue;
            }
            let unread: Vec<_> = (0..net.width)
                .filter(|&it| !read[id].bit(it as u64))
                .collect();
            parts.extend(unread.chunk_by(|low, high| low + 1 == *high).map(|run| {
                let low = run[0];
                self.text(&Expr::new(run.len(), Node::Read { net: id, low }))
            }));
        }
        if parts.is_empty() {
            return String::new();
        }
        let name = self.names.claim("unused");
        format!("wire {name} = &{{1'b0, {}}};\n", parts.join(", "))
    }
}
