//! Cutting a tidy design into modules. Only a port of a module is read on both sides of it.

use std::rc::Rc;

use super::{Driver, Expr, Flat, Inside, NetId, Pad, Widget, passes};
use crate::hdl::{Port, PortDirection};

/// A block that is printed as a module.
#[derive(Clone)]
pub(in crate::hdl) struct Module {
    /// The name of its type.
    pub kind: String,
    /// Its own section, which follows those of the blocks in it.
    pub section: usize,
    pub ports: Vec<(Port, NetId)>,
}

impl Flat {
    /// Makes a widget of each outermost module.
    pub(super) fn nested(mut self) -> Flat {
        while let Some(module) = self.modules.pop() {
            self.take_out(module);
        }
        passes::prune(&mut self);
        self
    }

    fn take_out(&mut self, mut module: Module) {
        module
            .ports
            .retain(|it| self.nets[it.1].driver != Driver::Removed);
        let path = self.sections[module.section].path.clone();
        let is_inside = Vec::from_iter(self.sections.iter().map(|it| it.path.starts_with(&path)));
        let mut inner = Flat {
            nets: self.nets.clone(),
            pads: Vec::new(),
            sections: self.sections[..=module.section].to_vec(),
            widgets: self
                .widgets
                .extract_if(.., |it| is_inside[it.section])
                .collect(),
            modules: self
                .modules
                .extract_if(.., |it| is_inside[it.section])
                .collect(),
        };
        let shorten = |full: &mut Vec<String>| {
            _ = full.drain(..path.len() * usize::from(full.starts_with(&path)))
        };
        inner
            .sections
            .iter_mut()
            .for_each(|it| shorten(&mut it.path));

        let mut connections = Vec::new();
        for (port, id) in &mut module.ports {
            port.width = self.nets[*id].width;
            let (whole, is_input) = (
                Expr::read(*id, port.width),
                port.direction == PortDirection::Input,
            );
            inner.pads.push(Pad {
                sensed: is_input.then_some(*id),
                driven: (!is_input).then(|| whole.clone()),
                released: None,
            });
            // The instance itself says what is on an input.
            let value = match &self.nets[*id].driver {
                Driver::Logic(value) if is_input => value.clone(),
                _ => whole,
            };
            connections.push((port.name.clone(), is_input, value));
        }
        for (id, (outer, inner)) in self.nets.iter_mut().zip(&mut inner.nets).enumerate() {
            shorten(&mut inner.path);
            let port = module.ports.iter().find(|it| it.1 == id);
            let elsewhere = port.map_or(Driver::Removed, |_| Driver::Outside);
            match outer.driver {
                // Each module declares those that it reads.
                Driver::Constant(_) => {}
                _ if is_inside.get(outer.section) == Some(&true)
                    && (port.is_some() || outer.path.starts_with(&path)) =>
                {
                    outer.driver = elsewhere
                }
                _ => inner.driver = elsewhere,
            }
        }

        self.sections[module.section].doc = None;
        let ports = Vec::from_iter(module.ports.into_iter().map(|it| it.0));
        self.widgets.extend((!ports.is_empty()).then(|| Widget {
            name: path[path.len() - 1].clone(),
            section: module.section,
            inside: Inside::Block(module.kind, Rc::new(inner.nested()), ports),
            ports: connections,
        }));
    }
}
