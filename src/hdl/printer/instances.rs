//! Instances, and the modules behind them. Modules with the same text are one.

use super::clock_rate::PARAMETER;
use super::expressions::range;
use super::layout::{comment, indented};
use super::names::{Names, in_words};
use super::{ADJUSTABLE_HZ, Printer};
use crate::hdl::Port;
use crate::hdl::error::SEPARATOR;
use crate::hdl::flat::{Flat, Inside, Widget};

/// The longest doc comment that stands beside a port.
const LONGEST_PURPOSE: usize = 64;
/// Any more take a line each.
const LONGEST_CONNECTIONS: usize = 76;

pub(super) struct InnerModule {
    pub name: String,
    pub heading: String,
    /// What follows its name.
    pub text: String,
}

impl Printer<'_> {
    pub(super) fn instance(&mut self, widget: &Widget) -> String {
        let (mut names, mut setting) = (Names::default(), String::new());
        let (stem, heading, text, ports) = match &widget.inside {
            Inside::Stock(body) => {
                let ports = widget.ports.iter().map(|it| it.0.clone()).collect();
                (
                    widget.name.clone(),
                    String::new(),
                    stock(widget, body),
                    ports,
                )
            }
            Inside::Block(kind, flat, ports) => {
                if flat.follows_clock_rate() {
                    names.reserve(PARAMETER);
                    setting = format!(" #(.{PARAMETER}({PARAMETER}))");
                }
                let ports = Vec::from_iter(ports.iter().map(|port| plain(port, &mut names)));
                let (heading, text) = self.inner_module(flat, &ports, names);
                (
                    in_words(kind).to_lowercase(),
                    heading,
                    text,
                    Vec::from_iter(ports.into_iter().map(|it| it.name)),
                )
            }
        };
        let known = self.modules.iter().find(|it| it.text == text);
        let module = known.map(|it| it.name.clone()).unwrap_or_else(|| {
            let mut taken = Names::default();
            self.modules
                .iter()
                .for_each(|it| _ = taken.reserve(&it.name));
            let name = taken.claim(&format!("{}{SEPARATOR}{stem}", self.top));
            self.modules.push(InnerModule {
                name: name.clone(),
                heading,
                text,
            });
            name
        });
        let connections = (ports.iter().zip(&widget.ports))
            .map(|(name, it)| format!(".{name}({})", self.text(&it.2)));
        let connections = Vec::from_iter(connections);
        let joint = if connections.concat().len() < LONGEST_CONNECTIONS {
            ", "
        } else {
            ",\n"
        };
        let connections = indented(&connections.join(joint));
        // Verilator objects to a signal that is named like the instance around it.
        let name = self.names.claim(&format!("u_{}", widget.name));
        format!("{module}{setting} {name} (\n{connections}\n);\n")
    }

    /// Its heading and its text.
    fn inner_module(&mut self, flat: &Flat, ports: &[Port], names: Names) -> (String, String) {
        let port_names = Vec::from_iter(ports.iter().map(|it| it.name.as_str()));
        let mut inner = Printer::new(flat, self.top, &port_names, names, true);
        let parameter = match flat.follows_clock_rate() {
            true => format!("#(parameter {PARAMETER} = {}) ", ADJUSTABLE_HZ.end()),
            false => String::new(),
        };
        inner.modules = std::mem::take(&mut self.modules);
        let made = (inner.heading(), inner.after_name(ports, &parameter, None));
        self.modules = inner.modules;
        made
    }
}

/// A block's port with a name for Verilog, and the first sentence of its doc comment.
fn plain(port: &Port, names: &mut Names) -> Port {
    let doc = comment(&port.purpose);
    let sentence = doc["//".len()..].trim().split_inclusive(". ").next();
    Port {
        name: names.claim(&port.name),
        purpose: sentence
            .filter(|it| it.len() <= LONGEST_PURPOSE)
            .unwrap_or_default()
            .trim()
            .to_owned(),
        ..port.clone()
    }
}

fn stock(widget: &Widget, body: &str) -> String {
    let ports = widget.ports.iter().map(|(name, is_input, value)| {
        let keywords = if *is_input {
            "input  wire"
        } else {
            "output reg "
        };
        format!("    {keywords} {}{name}", range(value.width))
    });
    format!(
        "(\n{}\n);\n{}\nendmodule\n",
        Vec::from_iter(ports).join(",\n"),
        indented(body.trim_end())
    )
}
