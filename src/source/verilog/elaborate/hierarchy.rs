//! The walk down from the top, which declares every signal and lists all that drives one.

use std::collections::HashMap;
use std::rc::Rc;

use super::storage::Role;
use super::tree::Node;
use super::{Elaborator, Result};
use crate::config::quoted;
use crate::source::cells;

/// An instance of a module, or a package.
pub(super) struct Scope<'a> {
    pub parent: Option<Rc<Scope<'a>>>,
    pub body: Node<'a>,
    /// Whether the user wrote it as Verilog, so that a finding in it means something.
    pub is_written_by_user: bool,
}

/// A member that is dealt with once all signals are declared.
#[derive(Clone)]
pub(super) struct Item<'a> {
    pub node: Node<'a>,
    pub scope: Rc<Scope<'a>>,
    pub line: u32,
    pub path: String,
}

/// Members that make no hardware by themselves.
const PASSIVE: &str = "Parameter TypeParameter TypeAlias EnumType ForwardingTypedef TransparentMember \
    WildcardImport ExplicitImport Genvar EmptyMember Modport InterfacePort Port MultiPort DefParam \
    Specparam SpecifyBlock Property Sequence LetDecl ElabSystemTask FormalArgument Iterator \
    ClockingBlock NetType ClassType GenericClassDef Primitive Definition";

impl<'a> Elaborator<'a> {
    /// Notes every symbol at or below `node`, since a link may point ahead.
    pub(super) fn index(&mut self, node: Node<'a>) {
        self.symbols.insert(node.address(), node);
        let body = node.optional("body").filter(|_| node.kind() == "Instance");
        (node.list("members").chain(body)).for_each(|member| self.index(member));
    }

    /// `prefix` goes before the names of the members of `block`.
    pub(super) fn walk(
        &mut self,
        block: Node<'a>,
        prefix: &str,
        is_in_routine: bool,
    ) -> Result<()> {
        let (outer_line, mut declared) = (self.logic.line, HashMap::new());
        for (position, node) in block.list("members").enumerate() {
            let line = node
                .line()
                .or_else(|| self.text.line_of(self.scope.body.name(), node.name()));
            self.logic.line = line.unwrap_or(outer_line);
            let path = match (node.name(), block.kind()) {
                (_, "InstanceArray" | "GenerateBlockArray") => {
                    let first = block
                        .list("members")
                        .take_while(|it| it.kind() == "Genvar")
                        .count();
                    format!(
                        "{}[{}]",
                        prefix.trim_end_matches('.'),
                        position.saturating_sub(first)
                    )
                }
                (name, _) => format!("{prefix}{name}"),
            };
            let inner = if path.is_empty() || path.ends_with('.') {
                path.clone()
            } else {
                format!("{path}.")
            };
            match node.kind() {
                // Unless it has an initial value, hardware makes one for each call.
                "Variable" if is_in_routine && node.optional("initializer").is_none() => {}
                "Variable" if node.text("lifetime") == "Automatic" => {}
                "Variable" | "Net" => self.declare_member(node, path, &mut declared)?,
                "Port" if node.text("direction") == "Out" => self.list(node, path),
                "ContinuousAssign" | "ProceduralBlock" | "PrimitiveInstance" => {
                    self.list(node, path)
                }
                "GenerateBlock" if node.flag("isUninstantiated") => {}
                "GenerateBlock" | "GenerateBlockArray" | "InstanceArray" | "StatementBlock"
                | "CompilationUnit" | "Package" => self.walk(node, &inner, is_in_routine)?,
                "Subroutine" => self.walk(node, &inner, true)?,
                "Instance" if block.kind() == "Root" => self.instance(node, path, "")?,
                "Instance" => self.instance(node, path, &inner)?,
                kind if PASSIVE.split_ascii_whitespace().any(|it| it == kind) => {}
                kind => return self.unsupported(&format!("what slang calls a {kind}")),
            }
        }
        self.logic.line = outer_line;
        Ok(())
    }

    fn list(&mut self, node: Node<'a>, path: String) {
        self.items.push(Item {
            node,
            scope: self.scope.clone(),
            line: self.logic.line,
            path,
        });
    }

    /// `declared` has the signals of the same block, by name.
    fn declare_member(
        &mut self,
        node: Node<'a>,
        path: String,
        declared: &mut HashMap<&'a str, usize>,
    ) -> Result<()> {
        let role = if node.kind() == "Net" {
            Role::Net
        } else {
            Role::Static
        };
        let variable = match declared.get(node.name()) {
            None => self.declare(node, path, role)?,
            Some(&first) if self.variables[first].symbol.text("type") == node.text("type") => first,
            Some(_) => {
                return self.refuse(format!(
                    "{} is declared twice, with two types",
                    quoted(node.name())
                ));
            }
        };
        declared.insert(node.name(), variable);
        self.statics.insert(node.address(), variable);
        self.list(node, String::new());
        Ok(())
    }

    fn instance(&mut self, node: Node<'a>, path: String, prefix: &str) -> Result<()> {
        let body = node.get("body");
        let parent = self.scope.clone();
        self.scope = Rc::new(Scope {
            parent: Some(parent.clone()),
            body,
            is_written_by_user: self.text.is_written_by_user(body.name()),
        });
        self.list(node, path);
        if self.is_cell(body) {
            let inner = body
                .list("members")
                .filter_map(|it| it.link("internalSymbol"));
            for symbol in Vec::from_iter(inner.filter_map(|it| self.symbols.get(&it.0).copied())) {
                let variable =
                    self.declare(symbol, format!("{prefix}{}", symbol.name()), Role::Net)?;
                self.statics.insert(symbol.address(), variable);
            }
        } else {
            self.walk(body, prefix, false)?;
        }
        self.scope = parent;
        Ok(())
    }

    /// Whether an instance stays whole: a vendor's cell in a build, or a part of a stand-in.
    pub(super) fn is_cell(&self, body: Node) -> bool {
        cells::PRIMITIVES.contains(&body.name()) || !self.text.defines(body.name())
    }
}
