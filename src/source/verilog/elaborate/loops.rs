//! Loops, which hardware has only unrolled.

use std::collections::HashSet;

use super::frame::Goal;
use super::literal::number;
use super::location::Location;
use super::logic::{Bits, is_constant};
use super::storage::Role;
use super::tree::Node;
use super::{Elaborator, Result};
use crate::config::quoted;
use crate::netlist::json::Net;

/// Of all a design's loops together.
const MOST_LAPS: usize = 1 << 21;

pub(super) const UNBOUNDED: &str = "this loop has no constant limit, so it cannot be unrolled; give it one, or take a step in each clock cycle";

impl<'a> Elaborator<'a> {
    pub(super) fn unroll(&mut self, node: Node<'a>) -> Result<()> {
        let body = node.get("body");
        self.escapable(Goal::Break, |this| match node.kind() {
            "ForLoop" => this.for_loop(node),
            "ForeachLoop" => this.foreach(&Vec::from_iter(node.list("loopDims")), body),
            "RepeatLoop" => {
                let (count, ty) = (this.evaluate(node.get("count"))?, this.type_of(node.get("count"))?);
                let count = super::logic::resized(&count, count.len() + 1, ty.is_signed);
                for done in 0.. {
                    let goes_on = this.logic.less(&number(done, count.len()), &count, true);
                    if !this.lap(goes_on, body)? {
                        break;
                    }
                }
                Ok(())
            }
            kind => {
                let mut is_tested = kind == "WhileLoop";
                loop {
                    let goes_on = match node.optional("cond").filter(|_| is_tested) {
                        Some(condition) => this.truth(condition)?,
                        None => Net::HIGH,
                    };
                    if !this.lap(goes_on, body)? {
                        return Ok(());
                    }
                    let is_fixed = node.optional("cond").is_none_or(|it| it.optional("constant").is_some());
                    if is_fixed && !can_leave(body) && (is_tested || kind == "ForeverLoop") {
                        return this.refuse(
                            "this loop never ends: only a test bench can have one; hardware repeats with a clock's edge",
                        );
                    }
                    is_tested = true;
                }
            }
        })
    }

    /// Runs `body` once, where `goes_on` holds. Returns whether any path is still in the loop.
    fn lap(&mut self, goes_on: Net, body: Node<'a>) -> Result<bool> {
        self.laps += 1;
        if self.laps > MOST_LAPS {
            return self.refuse(format!(
                "this loop never ends, or the design's loops have more than {MOST_LAPS} turns"
            ));
        }
        self.either(goes_on, |this, holds| {
            if !holds {
                this.leave(Goal::Break)?;
            }
            Ok(Bits::new())
        })?;
        if !self.frame.has_left {
            self.escapable(Goal::Continue, |this| this.execute(body))?;
        }
        Ok(!self.frame.has_left)
    }

    fn for_loop(&mut self, node: Node<'a>) -> Result<()> {
        self.evaluate_all(node.list("initializers"))?;
        let (mut counts, can_leave) = (HashSet::new(), can_leave(node.get("body")));
        loop {
            let goes_on = node.optional("stopExpr").map(|it| self.truth(it));
            let goes_on = goes_on.unwrap_or(Ok(Net::HIGH))?;
            if !self.lap(goes_on, node.get("body"))? {
                return Ok(());
            }
            let count = self.evaluate_all(node.list("steps"))?;
            // A wider counter runs out of laps before it wraps.
            let may_wrap = (1..=MOST_LAPS.ilog2() as usize).contains(&count.len());
            if may_wrap && is_constant(&count) && !counts.insert(count.clone()) && !can_leave {
                let step = node.list("steps").next().unwrap_or(node);
                let counter = step.optional("left").unwrap_or(step.get("operand"));
                let (_, name) = counter.link("symbol").unwrap_or_default();
                return self.refuse(format!(
                    "this `for` loop never ends: {} has {} bit(s), so it wraps before its limit; declare it an integer",
                    quoted(name),
                    count.len()
                ));
            }
        }
    }

    fn foreach(&mut self, dimensions: &[Node<'a>], body: Node<'a>) -> Result<()> {
        let Some((dimension, inner)) = dimensions.split_first() else {
            return self.lap(Net::HIGH, body).map(drop);
        };
        let Some(counter) = dimension.optional("var") else {
            return self.foreach(inner, body);
        };
        let Some(range) = super::types::take_range(&mut dimension.text("range")) else {
            return self.refuse(UNBOUNDED);
        };
        self.with_locals(|this| {
            let counter = this.declare(counter, String::new(), Role::Local { is_static: false })?;
            for index in range.indices() {
                if !this.frame.has_left {
                    this.assign(
                        &Location::Words(counter, Vec::new()),
                        &number(index, 32),
                        false,
                    );
                    this.foreach(inner, body)?;
                }
            }
            Ok(())
        })
    }
}

/// Whether a statement holds one that may end a loop around it.
fn can_leave(node: Node) -> bool {
    ["Break", "Return", "Disable"].contains(&node.kind())
        || (["body", "stmt", "ifTrue", "ifFalse", "defaultCase"].iter())
            .filter_map(|key| node.optional(key))
            .chain(node.list("list").chain(node.list("items")))
            .any(can_leave)
}
