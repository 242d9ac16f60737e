//! Statements, run on every path at once.

use super::frame::{Goal, Timing};
use super::location::Location;
use super::logic::Bits;
use super::storage::Role;
use super::system::acts_outside;
use super::tree::Node;
use super::{Elaborator, Result};

impl<'a> Elaborator<'a> {
    pub(super) fn execute(&mut self, node: Node<'a>) -> Result<()> {
        if self.frame.has_left {
            return Ok(());
        }
        let outer_line = self.logic.line;
        self.logic.line = node.line().unwrap_or(outer_line);
        self.check_size()?;
        self.execute_here(node)?;
        self.logic.line = outer_line;
        Ok(())
    }

    fn execute_here(&mut self, node: Node<'a>) -> Result<()> {
        match node.kind() {
            "Empty" | "ImmediateAssertion" | "ConcurrentAssertion" => Ok(()),
            "ExpressionStatement" if acts_outside(node.get("expr")) => {
                self.print(node.get("expr"));
                Ok(())
            }
            "ExpressionStatement" => self.evaluate(node.get("expr")).map(drop),
            "List" => node.list("list").try_for_each(|it| self.execute(it)),
            "Block" if node.text("blockKind") == "Sequential" => {
                let run = |this: &mut Self| this.with_locals(|this| this.execute(node.get("body")));
                match node.link("block") {
                    Some((block, _)) => self.escapable(Goal::EndOf(block), run),
                    None => run(self),
                }
            }
            "VariableDeclaration" => self.declare_local(node),
            "Conditional" => {
                let condition = self.condition(node)?;
                let ran = self.either(condition, |this, holds| {
                    let branch = node.optional(if holds { "ifTrue" } else { "ifFalse" });
                    branch.map_or(Ok(()), |it| this.execute(it))?;
                    Ok(Bits::new())
                });
                ran.map(drop)
            }
            "Case" => self.case(node),
            "ForLoop" | "WhileLoop" | "DoWhileLoop" | "RepeatLoop" | "ForeverLoop"
            | "ForeachLoop" => self.unroll(node),
            "Break" => self.leave(Goal::Break),
            "Continue" => self.leave(Goal::Continue),
            "Return" => self.give_back(node.optional("expr")),
            "Disable" => {
                let (block, _) = node.get("target").link("symbol").unwrap_or_default();
                self.leave(Goal::EndOf(block))
            }
            "Timed" => {
                self.ignore_timing(node.get("timing"))?;
                self.execute(node.get("stmt"))
            }
            "Block" => self.unsupported("`fork`"),
            "Wait" => self.refuse(WAITS),
            "ProceduralAssign" | "ProceduralDeassign" => {
                self.unsupported("`assign` or `force` inside a block")
            }
            _ => self.unsupported("this statement"),
        }
    }

    fn declare_local(&mut self, declaration: Node<'a>) -> Result<()> {
        let (address, _) = declaration.link("symbol").unwrap_or_default();
        if self.statics.contains_key(&address) {
            return Ok(());
        }
        let Some(&symbol) = self.symbols.get(&address) else {
            return self.unsupported("this declaration");
        };
        let value = symbol.optional("initializer").map(|it| self.evaluate(it));
        let is_static = symbol.text("lifetime") == "Static";
        let variable = self.declare(symbol, String::new(), Role::Local { is_static })?;
        if let Some(value) = value {
            self.assign(&Location::Words(variable, Vec::new()), &value?, false);
        }
        Ok(())
    }

    /// A delay takes no time in hardware. A wait for an event cannot be built at all.
    pub(super) fn ignore_timing(&mut self, control: Node<'a>) -> Result<()> {
        let delay = control.optional("expr").or(control.optional("expr1"));
        let Some(delay) = delay.filter(|_| control.kind().starts_with("Delay")) else {
            return self.refuse(WAITS);
        };
        // `q <= #1 d` only moves a change clear of the clock's edge.
        let is_short = delay
            .text("constant")
            .parse()
            .is_ok_and(|it: f64| it <= 1.0);
        if self.frame.timing == Timing::Initial {
            self.note(
                "delay",
                "hardware ignores a delay, so all of this `initial` block happens at once, and the last values stay.",
            );
        } else if !is_short {
            self.note(
                "delay",
                "hardware ignores a delay; count the clock's cycles instead.",
            );
        }
        Ok(())
    }
}

const WAITS: &str =
    "only a test bench can wait here; hardware waits at the top of an `always` block";
