//! `$display` and its kin. They make no hardware, and nothing in them is a reason to refuse a design.

use super::frame::Timing;
use super::logic::Bits;
use super::tree::Node;
use super::{Elaborator, literal};
use crate::netlist::json::Net;
use crate::netlist::{Piece, Print, Tap};

impl<'a> Elaborator<'a> {
    pub(super) fn print(&mut self, call: Node<'a>) {
        let name = call.text("subroutine");
        if name.starts_with("$monitor") || name.starts_with("$strobe") {
            return self.note(
                "not-printed",
                format!(
                    "`{name}` prints nothing here; use `$display` in a clocked block, or --watch."
                ),
            );
        }
        let suffix = name
            .strip_prefix("$display")
            .or(name.strip_prefix("$write"));
        let radix = match (suffix, name) {
            _ if !self.scope.is_written_by_user => return,
            (Some(""), _) | (_, "$info" | "$warning" | "$error") => 'd',
            (Some(radix @ ("b" | "o" | "h")), _) => radix.chars().next().unwrap_or('d'),
            _ => return,
        };
        let when = self.path();
        let (mut pieces, mut nets) = (Vec::new(), Bits::new());
        let mut arguments = call.list("arguments");
        while let Some(argument) = arguments.next() {
            if argument.kind() != "StringLiteral" {
                pieces.push(self.piece(Some(argument), radix, None, &mut nets));
                continue;
            }
            let format = self
                .evaluate(argument)
                .ok()
                .and_then(|it| literal::text(&it));
            let mut rest = format.as_deref().unwrap_or_default();
            while let Some((text, after)) = rest.split_once('%') {
                let (size, after) = after.split_at(
                    after
                        .find(|it: char| !it.is_ascii_digit() && !"-.".contains(it))
                        .unwrap_or(after.len()),
                );
                let mut letters = after.chars();
                pieces.push(Piece::Text(text.to_owned()));
                pieces.push(match letters.next().unwrap_or('%').to_ascii_lowercase() {
                    '%' => Piece::Text("%".to_owned()),
                    'm' => Piece::Text(self.scope.body.name().to_owned()),
                    form => self.piece(
                        arguments.next(),
                        form,
                        Some(size).filter(|it| !it.is_empty()),
                        &mut nets,
                    ),
                });
                rest = letters.as_str();
            }
            pieces.push(Piece::Text(rest.to_owned()));
        }
        pieces.extend((!name.starts_with("$write")).then(|| Piece::Text("\n".to_owned())));
        let nets = self.logic.mux(when, &vec![Net::LOW; nets.len()], &nets);
        self.prints.push(Print {
            tap: Tap::of([&[when], &nets[..]].concat()),
            is_once: self.frame.timing == Timing::Initial,
            pieces,
        });
    }

    /// Adds the argument's bits to `nets`.
    fn piece(
        &mut self,
        argument: Option<Node<'a>>,
        form: char,
        size: Option<&str>,
        nets: &mut Bits,
    ) -> Piece {
        const WIDEST_FIELD: usize = 256;
        let (is_padded_with_zeros, columns) = (
            size.is_some_and(|it| it.starts_with('0')),
            size.and_then(|it| it.parse().ok()),
        );
        let columns = columns.map(|it: usize| it.min(WIDEST_FIELD));
        let value = argument.filter(|&it| !has_effects(it)).and_then(|it| {
            let ty = self.type_of(it).ok().filter(|it| !it.is_real())?;
            Some((self.evaluate(it).ok()?, ty.is_signed))
        });
        match (value, argument.map_or("", |it| it.text("subroutine"))) {
            (_, "$time" | "$stime" | "$realtime") => Piece::Time(columns),
            (Some((value, is_signed)), _) => {
                nets.extend(&value);
                Piece::Value {
                    width: value.len(),
                    is_signed,
                    form,
                    columns,
                    is_padded_with_zeros,
                }
            }
            _ => Piece::Text("?".to_owned()),
        }
    }
}

/// Synthesis never evaluates an argument, so neither may anything that could change the design.
fn has_effects(node: Node) -> bool {
    let is_call =
        node.kind() == "Call" && !["$signed", "$unsigned"].contains(&node.text("subroutine"));
    let acts = is_call || node.kind() == "Assignment" || node.text("op").ends_with("crement");
    node.optional("constant").is_none() && (acts || node.children().any(has_effects))
}
