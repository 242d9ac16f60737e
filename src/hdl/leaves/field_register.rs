use std::fmt::Write;

use rust_hdl::prelude::*;

use super::leaf;
use super::state::{Shared, hand_over};
use crate::hdl::Fields;

/// A register for each of some [`Fields`], all with one enable.
#[derive(LogicBlock)]
pub(crate) struct FieldRegister {
    pub clock: Signal<In, Clock>,
    pub enable: Signal<In, Bit>,
    pub d: Fields,
    pub q: Fields,
    _changes: Shared,
}

impl FieldRegister {
    pub fn new(shapes: &[(String, usize)]) -> Self {
        Self {
            clock: Signal::default(),
            enable: Signal::default(),
            d: Fields::inputs(shapes),
            q: Fields::new(shapes, AtomKind::OutputParameter),
            _changes: Shared::default(),
        }
    }
}

impl Logic for FieldRegister {
    fn update(&mut self) {
        if !(self.clock.pos_edge() && self.enable.val()) {
            return;
        }
        for number in 0..self.d.len() {
            let value = self.d[number].val();
            if std::mem::replace(&mut self.q[number].next, value) != value {
                self._changes.add(1);
            }
        }
    }

    fn connect(&mut self) {
        (0..self.q.len()).for_each(|number| self.q[number].connect());
        hand_over(|state| state.registers.push(self._changes.clone()));
    }

    fn hdl(&self) -> Verilog {
        let mut body = String::new();
        for number in 0..self.d.len() {
            let width = self.d[number].bits();
            let _ = writeln!(
                body,
                "reg [{}:0] value{number} = {width}'d0;\n\
                 always @(posedge clock) if (enable) value{number} <= d${number};\n\
                 assign q${number} = value{number};",
                width - 1
            );
        }
        leaf("field_register", &body)
    }
}
