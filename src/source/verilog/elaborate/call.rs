//! Calls of the design's own tasks and functions. Each call is hardware of its own.

use super::frame::{Goal, Slot};
use super::location::Location;
use super::logic::{Bits, resized};
use super::storage::Role;
use super::tree::{Address, Node};
use super::{Elaborator, Result};
use crate::netlist::json::Net;

const DEEPEST_CALLS: usize = 256;

/// A call that is under way.
#[derive(Clone, Copy)]
pub(super) struct Call {
    routine: Address,
    /// The variable with a function's result.
    result: Option<usize>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn call(&mut self, address: Address, node: Node<'a>) -> Result<Bits> {
        let routine = self.symbols.get(&address).copied();
        let Some(routine) = routine.filter(|it| !it.text("flags").contains("dpi")) else {
            return self.unsupported("a call of a method or of another language");
        };
        if self.calls.len() == DEEPEST_CALLS {
            return self
                .refuse("these calls go deeper than hardware can; their depth must be a constant");
        }
        let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
        for (position, (formal, actual)) in routine
            .list("arguments")
            .zip(node.list("arguments"))
            .enumerate()
        {
            inputs.push(match formal.text("direction") {
                "In" => Some(self.evaluate(actual)?),
                "Ref" => return self.unsupported("a `ref` argument"),
                direction => {
                    let target = self.locate_target(actual.get("left"))?;
                    let is_signed = self.type_of(actual.get("left"))?.is_signed;
                    let width = self.type_of(formal)?.width;
                    let before = (direction == "InOut").then(|| self.fetch(&target));
                    outputs.push((position, target, actual.get("right")));
                    before.map(|it| resized(&it, width, is_signed))
                }
            });
        }

        let line = self.logic.line;
        let is_static = routine.text("defaultLifetime") == "Static";
        let (result, passed) = self.with_locals(|this| {
            let first = this.variables.len();
            for (formal, value) in routine.list("arguments").zip(inputs) {
                let variable = this.declare(formal, String::new(), Role::Local { is_static })?;
                if let Some(value) = value {
                    this.assign(&Location::Words(variable, Vec::new()), &value, false);
                }
            }
            let is_result = |it: &Node| it.kind() == "Variable" && it.name() == routine.name();
            let result = routine.list("members").find(is_result);
            let result =
                result.map(|it| this.declare(it, String::new(), Role::Local { is_static }));
            let (routine_address, result) = (address, result.transpose()?);
            this.calls.push(Call {
                routine: routine_address,
                result,
            });
            this.escapable(Goal::EndOf(address), |this| {
                this.with_locals(|this| this.execute(routine.get("body")))
            })?;
            this.calls.pop();
            this.logic.line = line;
            let passed = Vec::from_iter(outputs.iter().map(|it| this.passed_back(first + it.0)));
            Ok((result.map(|it| this.passed_back(it)), passed))
        })?;
        for ((_, target, conversion), value) in outputs.into_iter().zip(passed) {
            let value = self.evaluate_with(conversion, value)?;
            self.assign(&target, &value, false);
        }
        Ok(result.unwrap_or_default())
    }

    fn passed_back(&mut self, variable: usize) -> Bits {
        let held = self.held(Slot {
            variable,
            word: 0,
            is_late: false,
        });
        let is_static = self.variables[variable].role == Role::Local { is_static: true };
        if is_static && held.assigned.iter().any(|&it| it != Net::HIGH) {
            self.note_stale(variable);
        }
        self.fetch(&Location::Words(variable, Vec::new()))
    }

    pub(super) fn give_back(&mut self, value: Option<Node<'a>>) -> Result<()> {
        let Some(&Call { routine, result }) = self.calls.last() else {
            return self.unsupported("`return` outside a function");
        };
        if let Some((value, result)) = value.zip(result) {
            let value = self.evaluate(value)?;
            self.assign(&Location::Words(result, Vec::new()), &value, false);
        }
        self.leave(Goal::EndOf(routine))
    }
}
