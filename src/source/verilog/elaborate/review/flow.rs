//! Which signals each statement reads and sets, whether or not it can ever run.

use std::collections::{HashMap, HashSet};

use super::super::hierarchy::Item;
use super::super::tree::{Address, Node};
use super::super::{Elaborator, Ports};
use crate::source::scan::Finding;

/// A signal, a constant or a statement.
type Site = usize;

/// Of several, the last here counts.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) enum Writer {
    #[default]
    None,
    Initial,
    Logic,
    /// `always_latch`.
    Latch,
}

#[derive(Default)]
pub(super) struct Flow {
    /// For each site, those that it depends on.
    sources: Vec<Vec<Site>>,
    symbols: HashMap<Address, Site>,
    /// Each statement, with its line.
    statements: Vec<(Site, u32)>,
    read: HashSet<Site>,
    writers: HashMap<Site, Writer>,
}

struct Walk<'a, 'e> {
    design: &'e Elaborator<'a>,
    flow: Flow,
    writer: Writer,
    /// The routines that the present item has called.
    routines: HashMap<Address, Site>,
}

impl Flow {
    pub fn of(design: &Elaborator) -> Self {
        let mut walk = Walk {
            design,
            flow: Self::default(),
            writer: Writer::None,
            routines: HashMap::new(),
        };
        design.items.iter().for_each(|item| walk.item(item));
        walk.flow
    }

    pub fn is_read(&self, symbol: Address) -> bool {
        self.symbols
            .get(&symbol)
            .is_some_and(|it| self.read.contains(it))
    }

    pub fn writer(&self, symbol: Address) -> Writer {
        let site = self.symbols.get(&symbol);
        site.and_then(|it| self.writers.get(it).copied())
            .unwrap_or_default()
    }

    /// Gives each finding the outputs that its signal, or else its line, has any effect on.
    pub fn trace(&self, design: &Elaborator, ports: &Ports, findings: &mut [Finding]) {
        if findings.is_empty() {
            return;
        }
        let (mut by_name, mut by_line) = (
            HashMap::<_, Vec<Site>>::new(),
            HashMap::<_, Vec<Site>>::new(),
        );
        for (address, &site) in &self.symbols {
            let variable = design
                .statics
                .get(address)
                .map(|&it| design.variables[it].own_name());
            let name = variable
                .or(design.symbols.get(address).map(|it| it.name()))
                .unwrap_or_default();
            by_name
                .entry(name.to_ascii_lowercase())
                .or_default()
                .push(site);
        }
        for &(site, line) in &self.statements {
            let place = design.text.place(line);
            by_line
                .entry((&*place.file.name, place.line))
                .or_default()
                .push(site);
        }
        let mut files = HashMap::new();
        for variable in &design.variables {
            let site = self.symbols.get(&variable.symbol.address());
            files.extend(site.map(|&it| (it, &*design.text.place(variable.line).file.name)));
        }
        let starts = Vec::from_iter(findings.iter().map(|finding| {
            let named = by_name
                .get(&finding.subject().to_ascii_lowercase())
                .into_iter()
                .flatten();
            let named = named.filter(|it| files.get(it).is_none_or(|file| *file == finding.file));
            match Vec::from_iter(named.copied()) {
                none if none.is_empty() => by_line
                    .get(&(&*finding.file, finding.line))
                    .cloned()
                    .unwrap_or(none),
                sites => sites,
            }
        }));
        for (index, (_, nets)) in ports.iter().enumerate().filter(|it| it.1.0.is_driven()) {
            let symbol = design.owner(nets[0]).map(|it| it.0.symbol.address());
            let feeds = self.feeding(symbol.and_then(|it| self.symbols.get(&it).copied()));
            for (finding, sites) in findings.iter_mut().zip(&starts) {
                finding
                    .reaches
                    .extend(sites.iter().any(|&it| feeds[it]).then_some(index));
            }
        }
    }

    /// For each site, whether `end` depends on it.
    fn feeding(&self, end: Option<Site>) -> Vec<bool> {
        let (mut feeds, mut open) = (vec![false; self.sources.len()], Vec::from_iter(end));
        while let Some(site) = open.pop() {
            if !std::mem::replace(&mut feeds[site], true) {
                open.extend(&self.sources[site]);
            }
        }
        feeds
    }

    fn add_site(&mut self) -> Site {
        self.sources.push(Vec::new());
        self.sources.len() - 1
    }
}

impl<'a> Walk<'a, '_> {
    fn item(&mut self, item: &Item<'a>) {
        let node = item.node;
        self.routines.clear();
        self.writer = match (node.kind(), node.text("procedureKind")) {
            ("Variable" | "Port", _) | (_, "Initial") => Writer::Initial,
            (_, "AlwaysLatch") => Writer::Latch,
            _ => Writer::Logic,
        };
        match node.kind() {
            "Instance" => self.instance(item),
            "Variable" | "Net" | "Port" => {
                let site = self.symbol(node.address());
                if let Some(value) = node.optional("initializer") {
                    let statement = self.statement(item.line);
                    self.set(site, statement);
                    self.read(value, statement);
                }
            }
            _ => {
                let statement = self.statement(item.line);
                self.read(node, statement);
            }
        }
    }

    fn instance(&mut self, item: &Item<'a>) {
        let is_cell = self.design.is_cell(item.scope.body);
        let inside = self.flow.add_site();
        for parameter in item
            .scope
            .body
            .list("members")
            .filter(|it| it.kind() == "Parameter")
        {
            let line = self
                .design
                .text
                .line_of(item.scope.body.name(), parameter.name());
            let (site, statement) = (
                self.symbol(parameter.address()),
                self.statement(line.unwrap_or(item.line)),
            );
            self.flow.sources[site].push(statement);
            self.read(parameter.get("initializer"), statement);
        }
        for connection in item.node.list("connections") {
            let port = connection.get("port");
            let (Some(outer), Some((inner, _))) =
                (connection.optional("expr"), port.link("internalSymbol"))
            else {
                continue;
            };
            let (inner, wire, direction) = (
                self.symbol(inner),
                self.statement(item.line),
                port.text("direction"),
            );
            if direction != "Out" {
                self.read(
                    outer
                        .optional("left")
                        .filter(|_| outer.kind() == "Assignment")
                        .unwrap_or(outer),
                    wire,
                );
                self.set(inner, wire);
                self.flow.sources[inside].extend(is_cell.then_some(inner));
            }
            if direction != "In" {
                self.flow.read.insert(inner);
                self.flow.sources[wire].push(inner);
                self.flow.sources[inner].extend(is_cell.then_some(inside));
                self.write(outer.optional("left").unwrap_or(outer), wire);
            }
        }
    }

    fn statement(&mut self, line: u32) -> Site {
        let site = self.flow.add_site();
        self.flow.statements.push((site, line));
        site
    }

    fn symbol(&mut self, mut address: Address) -> Site {
        let Elaborator {
            symbols,
            statics,
            variables,
            ..
        } = self.design;
        let inner = symbols
            .get(&address)
            .and_then(|it| it.link("internalSymbol"));
        address = inner.map_or(address, |it| it.0);
        address = statics
            .get(&address)
            .map_or(address, |&it| variables[it].symbol.address());
        if !self.flow.symbols.contains_key(&address) {
            let site = self.flow.add_site();
            self.flow.symbols.insert(address, site);
        }
        self.flow.symbols[&address]
    }

    fn set(&mut self, signal: Site, by: Site) {
        self.flow.sources[signal].push(by);
        let writer = self.flow.writers.entry(signal).or_default();
        if *writer < self.writer {
            *writer = self.writer;
        }
    }

    fn read(&mut self, node: Node<'a>, outer: Site) {
        let statement = node.line().map_or(outer, |line| self.statement(line));
        self.flow.sources[statement].extend((statement != outer).then_some(outer));
        match (node.kind(), node.link("symbol")) {
            ("NamedValue" | "HierarchicalValue", Some((address, _))) => {
                let signal = self.symbol(address);
                self.flow.read.insert(signal);
                return self.flow.sources[statement].push(signal);
            }
            ("Assignment", _) => {
                self.write(node.get("left"), statement);
                return self.read(node.get("right"), statement);
            }
            ("UnaryOp", _) if node.text("op").ends_with("crement") => {
                self.write(node.get("operand"), statement)
            }
            ("Call", _) => self.call(node, statement),
            _ => {}
        }
        node.children()
            .for_each(|child| self.read(child, statement));
    }

    /// A routine's statements all count as part of the one that calls it.
    fn call(&mut self, call: Node<'a>, statement: Site) {
        let Some(routine) = self.design.routine(call) else {
            return;
        };
        if !self.routines.contains_key(&routine.address()) {
            let site = self.flow.add_site();
            self.routines.insert(routine.address(), site);
            self.read(routine.get("body"), site);
            let inner = site + 1..self.flow.sources.len();
            self.flow.sources[site].extend(inner);
        }
        let site = self.routines[&routine.address()];
        self.flow.sources[site].push(statement);
        self.flow.sources[statement].push(site);
    }

    fn write(&mut self, target: Node<'a>, statement: Site) {
        match (target.link("symbol"), target.optional("value")) {
            (Some((address, _)), _) => {
                let signal = self.symbol(address);
                self.set(signal, statement);
            }
            (_, Some(whole)) => {
                self.write(whole, statement);
                let indices = ["selector", "left", "right"].map(|it| target.get(it));
                indices.into_iter().for_each(|it| self.read(it, statement));
            }
            _ => target.children().for_each(|it| self.write(it, statement)),
        }
    }
}
