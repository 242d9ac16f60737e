//! From a tree of blocks to nets.

mod expressions;
mod leaves;
mod nets;
mod scope;
mod shell;
mod statements;

use rust_hdl::prelude::{AtomKind, Verilog};

use self::nets::Nets;
use self::scope::Scope;
pub(in crate::hdl) use self::shell::Tie;
use super::{Driver, Expr, Flat, Inside, Module, NetId, Pad, Section, Standing, Widget, passes};
use crate::hdl::error::{PrintError, Problem, rust_name};
use crate::hdl::hierarchy::Instance;
use crate::hdl::port::{Port, PortDirection};

/// A design with no more other blocks than this is little but its controller, and reads best as one module.
const FEW_BLOCKS: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::hdl) enum Style {
    /// With no modules, for the bench.
    Whole,
    Printed,
    /// The same, with a tick that follows the parameter `CLK_HZ`.
    Adjustable,
}

struct Lowering<'a> {
    nets: Nets,
    /// For errors.
    top: &'a str,
    style: Style,
    core: &'a Instance,
    /// The first instance of each module that has several, with its ports.
    shared: Vec<(&'a Instance, Vec<NetId>)>,
}

pub(in crate::hdl) fn lower(
    top: &str,
    core: &Instance,
    (ports, ties): (&[Port], &[Tie]),
    style: Style,
) -> Result<Flat, PrintError> {
    let mut lowering = Lowering {
        nets: Nets::default(),
        top,
        style,
        core,
        shared: Vec::new(),
    };
    let inner = outer_ports(&mut lowering.nets, core);
    lowering.block(core, &inner, core)?;
    let section = lowering.nets.flat.sections.pop();
    shell::tie(&mut lowering.nets, (core, &inner), ports, ties).map_err(|it| it.at(top))?;
    lowering.nets.flat.sections.extend(section);
    Ok(passes::tidy(lowering.nets.flat).nested())
}

/// One leaf, with a pad for each of its own ports.
pub(in crate::hdl) fn lower_alone(leaf: &Instance) -> Flat {
    let mut nets = Nets::default();
    let ports = outer_ports(&mut nets, leaf);
    leaves::lower(&mut nets, leaf, &ports, None, false);
    let pads = leaf.ports().zip(ports).map(|(port, net)| Pad {
        sensed: port.is_input().then(|| Nets::id(&net)),
        driven: (!port.is_input()).then_some(net),
        released: None,
    });
    nets.flat.pads = pads.collect();
    let (path, doc) = (Vec::new(), None);
    nets.flat.sections.push(Section { path, doc });
    passes::tidy(nets.flat)
}

/// The outermost block's ports. The pads have the names that matter.
fn outer_ports(nets: &mut Nets, block: &Instance) -> Vec<Expr> {
    let ports = block.ports();
    (ports.map(|port| nets.add(&[&port.name], port.width, Standing::Incidental))).collect()
}

impl<'a> Lowering<'a> {
    /// Lowers a block that has `#[hdl_gen]`, and all that is in it. It is a part of `module`.
    fn block(
        &mut self,
        block: &'a Instance,
        ports: &[Expr],
        module: &'a Instance,
    ) -> Result<(), PrintError> {
        let Verilog::Combinatorial(code) = &block.code else {
            return Err(self.error(Problem::NoVerilog, None));
        };
        let inner: Vec<Vec<Expr>> = (block.children.iter())
            .map(|child| self.ports_of(child))
            .collect::<Result<_, _>>()?;
        let children = || block.children.iter().zip(&inner);
        for (child, ports) in children().filter(|(child, _)| child.is_block()) {
            let is_module = self.style != Style::Whole && self.is_module(child, module);
            self.nets.path.push(child.short_name.clone());
            self.block(child, ports, if is_module { child } else { module })?;
            self.nets.path.pop();
            if is_module {
                self.add_module(child, ports, module);
            }
        }
        for (child, ports) in children() {
            let doc = block.doc_of(&child.name);
            leaves::lower(
                &mut self.nets,
                child,
                ports,
                doc,
                self.style == Style::Adjustable,
            );
            if let Verilog::Custom(body) = &child.code {
                (self.widget(child, body, ports)).map_err(|it| self.error(it, Some(child)))?;
            }
        }
        let scope = Scope::new(&mut self.nets, block, ports, &inner);
        scope.translate(code).map_err(|it| self.error(it, None))?;
        let (path, doc) = (self.nets.path.clone(), block.doc_of(""));
        self.nets.flat.sections.push(Section { path, doc });
        Ok(())
    }

    /// Whether `block` is to be a module inside `outer`. If any two of a type are alike, all are modules.
    fn is_module(&self, block: &Instance, outer: &Instance) -> bool {
        let kind = block.docs.kind;
        let mut kin = outer.blocks();
        kin.retain(|it| it.docs.kind == kind && (!kind.is_empty() || it.is_like(block)));
        let is_repeated = (0..kin.len()).any(|at| kin[..at].iter().any(|it| it.is_like(kin[at])));
        is_repeated
            || block.docs.is_own_module
                && self.core.blocks().len() > block.blocks().len() + FEW_BLOCKS
    }

    /// For the block that has just been lowered.
    fn add_module(&mut self, block: &'a Instance, ports: &[Expr], outer: &Instance) {
        let ids = Vec::from_iter(ports.iter().map(Nets::id));
        if outer.blocks().iter().filter(|it| it.is_like(block)).count() > 1 {
            self.shared.push((block, ids.clone()));
        }
        let first = self.shared.iter().find(|it| it.0.is_like(block));
        for (place, net) in ports.iter().enumerate() {
            self.nets.stand(
                net,
                first.map_or(Standing::Port, |it| Standing::Shared(it.1[place])),
            );
        }
        let ports = block.ports().map(|port| {
            let doc = block
                .doc_of(&port.name)
                .filter(|_| !port.name.contains('$'));
            Port {
                direction: if port.is_input() {
                    PortDirection::Input
                } else {
                    PortDirection::Output
                },
                ..Port::new(&port.name, port.width, doc.unwrap_or_default())
            }
        });
        let flat = &mut self.nets.flat;
        flat.modules.push(Module {
            kind: Some(block.docs.kind)
                .filter(|it| !it.is_empty())
                .unwrap_or(&block.short_name)
                .to_owned(),
            section: flat.sections.len() - 1,
            ports: ports.zip(ids).collect(),
        });
    }

    fn ports_of(&mut self, child: &Instance) -> Result<Vec<Expr>, PrintError> {
        let nets = child.ports().map(|port| {
            if port.kind == AtomKind::InOutParameter {
                let problem = Problem::Bidirectional(rust_name(&port.name));
                return Err(self.error(problem, Some(child)));
            }
            let (block, nets) = (child.short_name.as_str(), &mut self.nets);
            let net = match child.leaf {
                None => nets.add(&[block, &port.name], port.width, Standing::Named),
                Some(_) => {
                    let name = format!("{block}${}", port.name);
                    nets.add(&[&name], port.width, Standing::Incidental)
                }
            };
            Ok(net)
        });
        nets.collect()
    }

    /// Refuses the stock widgets whose Verilog is known to differ from their simulation.
    fn widget(&mut self, widget: &Instance, body: &str, nets: &[Expr]) -> Result<(), Problem> {
        let declares_memory =
            |line: &str| line.trim().starts_with("reg") && line.trim().ends_with("];");
        if body.lines().any(declares_memory) {
            return Err(Problem::StockMemory);
        }
        if let Some(port) = widget.ports().find(|port| port.value.bits() > 0) {
            return Err(Problem::LostInitialValue(rust_name(&port.name)));
        }
        let ports = widget.ports().zip(nets);
        let ports = ports.map(|(port, net)| (port.name.clone(), port.is_input(), net.clone()));
        for (_, net) in widget.ports().zip(nets).filter(|it| !it.0.is_input()) {
            self.nets.drive(net, Driver::Outside);
        }
        self.nets.flat.widgets.push(Widget {
            name: widget.short_name.clone(),
            section: self.nets.flat.sections.len(),
            inside: Inside::Stock(body.to_owned()),
            ports: ports.collect(),
        });
        Ok(())
    }

    fn error(&self, problem: Problem, child: Option<&Instance>) -> PrintError {
        let inner = self.nets.path.iter().chain(child.map(|it| &it.short_name));
        problem.at(&inner.fold(self.top.to_owned(), |path, name| format!("{path}.{name}")))
    }
}
