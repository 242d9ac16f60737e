//! The modules of one file, each written once and named after the top.

use rust_hdl::prelude::{AtomKind, Verilog};

use super::module::{Declared, Module};
use super::names::Names;
use super::scope::Scope;
use super::{PrintError, Problem, rust_name};
use crate::hdl::hierarchy::Instance;
use crate::hdl::leaves;

/// Follows the top's name in each inner module's. No top has it, so two files never share a name.
pub(super) const SEPARATOR: &str = "__";

/// What a parent needs in order to instantiate a module.
pub(super) struct Printed {
    pub name: String,
    /// The Verilog names of the instance's ports, in their order.
    pub ports: Vec<String>,
}

pub(super) struct Library<'a> {
    top: &'a str,
    names: Names,
    /// Each module's name and text, children before their parents.
    modules: Vec<(String, String)>,
}

impl<'a> Library<'a> {
    pub fn new(top: &'a str) -> Self {
        Self {
            top,
            names: Names::default(),
            modules: Vec::new(),
        }
    }

    pub fn add(&mut self, instance: &Instance, path: &str) -> Result<Printed, PrintError> {
        let children = instance.children.iter();
        let children = children.map(|child| self.add(child, &format!("{path}.{}", child.name)));
        let children = children.collect::<Result<Vec<_>, _>>()?;
        let (text, ports) = print(instance, &children).map_err(|problem| problem.at(path))?;

        if let Some((name, _)) = self.modules.iter().find(|(_, known)| *known == text) {
            return Ok(Printed {
                name: name.clone(),
                ports,
            });
        }
        // rust-hdl does not tell a block's type, so a module is named after its first instance.
        let kind = match leaves::recognise(&instance.code) {
            Some((kind, _)) => kind,
            None => instance.name.split('$').next().unwrap_or_default(),
        };
        let kind = kind.trim_start_matches('_');
        let name = self.names.claim(&format!("{}{SEPARATOR}{kind}", self.top));
        self.modules.push((name.clone(), text));
        Ok(Printed { name, ports })
    }

    /// Every module, parents first.
    pub fn text(&self) -> String {
        let modules = self.modules.iter().rev();
        modules
            .map(|(name, text)| format!("module {name} {text}\n"))
            .collect()
    }
}

/// A module's text after its name, and the names of its ports.
fn print(instance: &Instance, children: &[Printed]) -> Result<(String, Vec<String>), Problem> {
    let mut module = Module::default();
    let mut ports = Vec::new();
    for port in instance.ports() {
        let declared = match (port.kind, &instance.code) {
            (AtomKind::InputParameter, _) => Declared::Input,
            (AtomKind::InOutParameter, _) => {
                return Err(Problem::Bidirectional(rust_name(&port.name)));
            }
            (_, Verilog::Custom(_)) => Declared::OutputReg,
            _ => Declared::Output,
        };
        ports.push(module.declare(&port.name, port.width, declared));
    }
    let text = match (&instance.code, leaves::recognise(&instance.code)) {
        // A leaf spells its ports as the stock emitter does.
        (_, Some((_, body))) => module.text_around(&body.replace('$', "_")),
        (Verilog::Combinatorial(code), _) => Scope::new(module, instance, &ports, children)
            .translate(code)?
            .text(),
        (Verilog::Custom(body), _) => {
            check_stock_widget(instance, body)?;
            module.text_around(body)
        }
        _ => return Err(Problem::NoVerilog),
    };
    Ok((text, ports.iter().map(ToString::to_string).collect()))
}

/// Refuses the stock widgets whose Verilog is known to differ from their simulation.
fn check_stock_widget(instance: &Instance, body: &str) -> Result<(), Problem> {
    let declares_memory =
        |line: &str| line.trim().starts_with("reg") && line.trim().ends_with("];");
    if body.lines().any(declares_memory) {
        return Err(Problem::StockMemory);
    }
    match instance.ports().find(|port| port.value.bits() > 0) {
        Some(port) => Err(Problem::LostInitialValue(rust_name(&port.name))),
        None => Ok(()),
    }
}
