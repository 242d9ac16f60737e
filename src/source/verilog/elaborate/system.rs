//! System tasks and functions, and the methods of enumerations.

use super::literal::number;
use super::logic::{Bits, resized};
use super::tree::Node;
use super::types::Type;
use super::{Elaborator, Result};
use crate::hdl::flat::Operator;
use crate::netlist::json::Net;

/// How the names start of those that act outside the design, which synthesis ignores.
const OUTWARD: &str = "$display $write $strobe $monitor $finish $stop $dump $system $fopen $fclose \
    $fdisplay $fwrite $fstrobe $fmonitor $fflush $timeformat $printtimescale $info $warning $error \
    $fatal $assert $test$plusargs";

impl<'a> Elaborator<'a> {
    pub(super) fn system_call(&mut self, node: Node<'a>, ty: &Type) -> Result<Bits> {
        let name = node.text("subroutine");
        let arguments = Vec::from_iter(node.list("arguments"));
        let value = match (name, &arguments[..]) {
            _ if acts_outside(node) => Bits::new(),
            ("$readmemh" | "$readmemb", [file, array, bounds @ ..]) => {
                self.read_memory_file(name == "$readmemh", *file, array.get("left"), bounds)?;
                Bits::new()
            }
            ("$signed" | "$unsigned", &[value]) => self.evaluate(value)?,
            ("$countones" | "$onehot" | "$onehot0", &[value]) => {
                let mut ones = number(0, 32);
                for bit in self.evaluate(value)? {
                    ones = (self.logic).operate(
                        Operator::Add,
                        &ones,
                        &resized(&[bit], 32, false),
                        false,
                    );
                }
                match name {
                    "$onehot" => vec![self.logic.equal(&ones, &number(1, 32))],
                    "$onehot0" => vec![self.logic.less(&ones, &number(2, 32), false)],
                    _ => ones,
                }
            }
            ("$clog2", &[value]) => {
                let value = self.evaluate(value)?;
                let (mut bits, mut power) = (number(0, 32), number(1, value.len()));
                for count in 1..=value.len() {
                    let needs_more = self.logic.less(&power, &value, false);
                    bits = self.logic.mux(needs_more, &bits, &number(count as i64, 32));
                    power.rotate_right(1);
                }
                bits
            }
            ("$isunknown", _) => {
                self.note(
                    "unknown-test",
                    "hardware has no X or Z to test for, so this is 0.",
                );
                Bits::new()
            }
            ("next" | "prev", &[value]) => {
                let (value, mut successors) = (self.evaluate(value)?, ty.members.clone());
                match name {
                    "next" => successors.rotate_left(1),
                    _ => successors.rotate_right(1),
                }
                let hits =
                    Bits::from_iter(ty.members.iter().map(|it| self.logic.equal(&value, it)));
                let arms = hits.into_iter().zip(successors.iter().map(Vec::as_slice));
                (self.logic).choose(&Vec::from_iter(arms), &vec![Net::LOW; ty.width])
            }
            _ if !arguments.is_empty() && (ty.is_real() || name == "$rtoi") => {
                self.real_operator(name, &arguments, ty)?
            }
            _ => return self.refuse(format!("only a simulator has `{name}`; it is not hardware")),
        };
        Ok(resized(&value, ty.width, false))
    }
}

pub(super) fn acts_outside(call: Node) -> bool {
    let mut starts = OUTWARD.split_ascii_whitespace();
    starts.any(|start| call.text("subroutine").starts_with(start))
}
