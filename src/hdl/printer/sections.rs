//! A module's body: a section for each block, with its constants, registers, logic and clock.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use super::always::Statement;
use super::expressions::range;
use super::layout::comment;
use super::{Printer, table};
use crate::hdl::flat::{Driver, Expr, Net, NetId, Node, Standing};

/// Vivado and Quartus then place the two flip-flops side by side, and neither merges nor retimes them.
const SYNCHRONIZER: &str =
    "(* ASYNC_REG = \"TRUE\", altera_attribute = \"-name SYNCHRONIZER_IDENTIFICATION FORCED\" *)\n";

/// One section's text, as it is gathered.
#[derive(Default)]
struct Parts {
    constants: BTreeMap<NetId, String>,
    declarations: String,
    logic: String,
    /// By clock.
    clocked: Vec<(Expr, Vec<Statement>)>,
}

impl Printer<'_> {
    /// Every section that has something in it. The top's own comes last, and ends with `ending`.
    pub(super) fn sections(&mut self, ending: impl Fn(&mut Self) -> String) -> Vec<String> {
        let flat = self.flat;
        let mut texts = Vec::new();
        for (number, section) in flat.sections.iter().enumerate() {
            let mut parts = Parts::default();
            let own = (0..flat.nets.len()).filter(|&id| flat.nets[id].section == number);
            own.for_each(|id| self.define(id, &mut parts));
            let widgets = flat.widgets.iter().filter(|it| it.section == number);
            for widget in widgets {
                for (.., value) in &widget.ports {
                    self.prepare(value, number, &mut parts);
                }
                parts.logic += &self.instance(widget);
            }
            let is_top = number + 1 == flat.sections.len();
            for root in flat.roots().filter(|_| is_top) {
                self.prepare(root, number, &mut parts);
            }

            let constants = String::from_iter(parts.constants.into_values());
            let mut text = constants + &parts.declarations + &parts.logic;
            for (clock, statements) in parts.clocked {
                text += &self.always(&clock, statements);
            }
            let title = match (section.path.join(".").replace('$', "_"), section.doc) {
                _ if is_top && texts.is_empty() => String::new(),
                _ if is_top => "The module's own logic.".to_owned(),
                (path, Some(doc)) => format!("{path}: {doc}"),
                (path, None) => path,
            };
            text.extend(is_top.then(|| ending(self)));
            if !text.is_empty() {
                let title = (!title.is_empty()).then(|| comment(&title));
                texts.push(title.unwrap_or_default() + &text);
            }
        }
        if !self.early.is_empty() {
            let early = std::mem::take(&mut self.early);
            texts.insert(0, comment("These are read before their sections.") + &early);
        }
        texts
    }

    /// Sees that each net in `value` is declared before the logic of `section` goes on.
    fn prepare(&mut self, value: &Expr, section: usize, parts: &mut Parts) {
        let mut read = BTreeSet::new();
        value.for_each_read(&mut |id, _| _ = read.insert(id));
        for id in read {
            let net = &self.flat.nets[id];
            let is_here = net.section == section;
            match net.driver {
                Driver::Constant(_) => {
                    *parts.constants.entry(id).or_default() += &self.declaration(id)
                }
                Driver::Register { .. } | Driver::Outside if is_here => {
                    parts.declarations += &self.declaration(id)
                }
                _ if !self.defined[id] && (is_here || self.is_ready_input(id, section)) => {
                    self.define(id, parts);
                }
                _ => {
                    let declaration = self.declaration(id);
                    self.early += &declaration;
                }
            }
        }
    }

    /// Whether it is an input of the block of `section`, and all that it reads has been declared.
    fn is_ready_input(&self, id: NetId, section: usize) -> bool {
        let net = &self.flat.nets[id];
        let Driver::Logic(value) = &net.driver else {
            return false;
        };
        let mut is_ready = net.path[..net.path.len() - 1] == self.flat.sections[section].path;
        value.for_each_read(&mut |id, _| {
            is_ready &=
                self.declared[id] || matches!(self.flat.nets[id].driver, Driver::Constant(_));
        });
        is_ready
    }

    /// Its declaration with no value, unless it has had one.
    fn declaration(&mut self, id: NetId) -> String {
        let net = &self.flat.nets[id];
        let number = |value| self.text(&Expr::new(net.width, Node::Number(Clone::clone(value))));
        let (keyword, value) = match &net.driver {
            Driver::Constant(value) => ("localparam", format!(" = {}", number(value))),
            Driver::Register { first, .. } => ("reg", format!(" = {}", number(first))),
            _ => ("wire", String::new()),
        };
        self.declare(id, keyword, &value).unwrap_or_default()
    }

    fn declare(&mut self, id: NetId, keyword: &str, value: &str) -> Option<String> {
        let Net {
            width, standing, ..
        } = self.flat.nets[id];
        let keep = match standing {
            Standing::Kept => "(* keep *) ",
            Standing::Synchronizing => SYNCHRONIZER,
            _ => "",
        };
        let line = format!("{keep}{keyword} {}{}{value};", range(width), self.nets[id]);
        let text = match self.flat.nets[id].remark.map(comment) {
            Some(remark) if line.len() + remark.len() < 90 => format!("{line}  {remark}"),
            remark => format!("{}{line}\n", remark.unwrap_or_default()),
        };
        (!std::mem::replace(&mut self.declared[id], true)).then_some(text)
    }

    /// Adds what drives a net, after what drives the wires that it reads.
    fn define(&mut self, id: NetId, parts: &mut Parts) {
        let net = &self.flat.nets[id];
        if std::mem::replace(&mut self.defined[id], true) {
            return;
        }
        if let Driver::Register { .. } = net.driver {
            parts.declarations += &self.declaration(id);
        }
        for operand in net.driver.operands() {
            self.prepare(&operand, net.section, parts);
        }
        let name = self.nets[id].clone();
        let value = match &net.driver {
            Driver::Outside | Driver::Removed | Driver::Constant(_) => return,
            Driver::Register { clock, next, .. } => {
                let statements = self.statements(&Expr::read(id, net.width), next);
                return parts.on(clock).extend(statements);
            }
            Driver::Logic(value) => self.laid_out(value, 4),
            Driver::Rom { address, table } => {
                let function = self.names.claim(&format!("{name}_at"));
                parts.logic.extend(table.remark.map(comment));
                parts.logic += &table::function(table, &function, &self.argument, net.width);
                format!(" {function}({})", self.text(address))
            }
            Driver::Ram {
                first,
                clock,
                write,
                write_address,
                write_data,
                read_address,
            } => {
                let [words, index] =
                    [&format!("{name}_words"), "index"].map(|it| self.names.claim(it));
                let (width, depth) = (net.width, 1_usize << read_address.width);
                _ = write!(
                    parts.declarations,
                    "reg {}{words} [0:{}];\ninteger {index};\n\
                     initial for ({index} = 0; {index} < {depth}; {index} = {index} + 1)\n    \
                     {words}[{index}] = {width}'d{first};\n",
                    range(width),
                    depth - 1,
                );
                let (address, data) = (self.index(write_address), self.text(write_data));
                let store = vec![Statement::Assign(format!("{words}[{address}] <= {data};"))];
                (parts.on(clock)).push(Statement::If(write.clone(), store, Vec::new()));
                format!(" {words}[{}]", self.index(read_address))
            }
            Driver::Span(time) => {
                let (parameter, ticks) = self.span(&name, *time, net.width);
                parts.logic += &parameter;
                format!(" {ticks}")
            }
            Driver::Prescaler { clock, clear } => {
                let (counter, done) = self.prescaler(&name, clock, clear);
                parts.logic += &counter;
                format!(" {done}")
            }
        };
        // Icarus takes no attribute on a declaration that has a value.
        if net.standing == Standing::Kept {
            parts.declarations += &self.declaration(id);
        }
        let declared = self.declare(id, "wire", &format!(" ={value}"));
        parts.logic += &declared.unwrap_or(format!("assign {name} ={value};\n"));
    }
}

impl Parts {
    fn on(&mut self, clock: &Expr) -> &mut Vec<Statement> {
        let known = self.clocked.iter().position(|(known, _)| known == clock);
        let place = known.unwrap_or_else(|| {
            self.clocked.push((clock.clone(), Vec::new()));
            self.clocked.len() - 1
        });
        &mut self.clocked[place].1
    }
}
