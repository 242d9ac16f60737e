//! Where a register with no initial value starts.
//!
//! Vivado starts it at its reset value. Quartus does so only for an asynchronous reset or a state
//! machine, and starts the rest at 0.

use std::collections::HashSet;

use super::Elaborator;
use super::logic::{Bits, Kind, is_constant};
use super::process::{Load, Register, Trigger};
use crate::hdl::flat::Operator;
use crate::netlist::PowerUp;
use crate::netlist::json::Net;

/// What the names of resets hold.
const RESET_WORDS: [&str; 4] = ["rst", "reset", "clr", "clear"];

/// The nets that a synchronous reset can come from.
struct Resets {
    named: HashSet<Net>,
    inputs: HashSet<Net>,
}

impl Elaborator<'_> {
    /// `inputs` and `outputs` are those of the top.
    pub(super) fn power_up(
        &mut self,
        registers: &[Register],
        inputs: &[Net],
        outputs: &[Net],
    ) -> PowerUp {
        let is_reset = |name: &str| {
            RESET_WORDS
                .iter()
                .any(|it| name.to_ascii_lowercase().contains(it))
        };
        let named =
            (self.variables.iter()).filter(|it| it.words == 1 && is_reset(it.symbol.name()));
        let named = named.flat_map(|it| it.nets(0));
        let named =
            named.flat_map(|net| std::iter::successors(Some(net), |&it| self.source_of(it)));
        let resets = Resets {
            named: named.filter(|it| !it.is_constant()).collect(),
            inputs: inputs.iter().map(|&it| self.origin(it)).collect(),
        };
        let data = self.data_nets(registers, outputs);

        let mut power_up = PowerUp::default();
        for register in registers {
            let load = match &register.trigger {
                Trigger::Edge(_, Load::Value { value, .. }) => Some(self.settle(value)),
                _ => None,
            };
            let mut is_state_machine = None;
            for (bit, (&net, &q)) in register.nets.iter().zip(&register.q).enumerate() {
                let stated = self
                    .owner(net)
                    .and_then(|(it, place)| it.initial_bit(place).level());
                let level = stated.or(load.as_ref().and_then(|it| it[bit].level()));
                if level == Some(true) {
                    power_up.high.insert(q);
                } else if level.is_none()
                    && matches!(register.trigger, Trigger::Edge(..))
                    && self.is_set_by_reset(register.d[bit], q, &resets)
                {
                    match *is_state_machine
                        .get_or_insert_with(|| self.is_state_machine(register, &data))
                    {
                        true => power_up.high.insert(q),
                        false => power_up.high_unless_intel.insert(q),
                    };
                }
            }
        }
        // Logic that feeds itself, as `q = load ? d : q` does, holds a value too.
        for variable in self.variables.iter().filter(|it| it.memory.is_none()) {
            let places =
                (0..variable.initial.len()).filter(|&it| variable.initial[it] == Net::HIGH);
            let origins = places.map(|place| self.origin(Net(variable.first_net + place as u32)));
            power_up
                .high
                .extend(origins.filter(|&it| self.logic.driver(it).is_some()));
        }
        power_up
    }

    /// The select of the multiplexer that drives `net`, and what it passes when low and when high.
    fn as_mux(&self, net: Net) -> Option<(Net, [Net; 2])> {
        let net = self.origin(net);
        let gate = &self.logic.gates[self.logic.driver(net)?];
        let ([low, high, select], Kind::Mux) = (&gate.function.inputs[..], gate.function.kind)
        else {
            return None;
        };
        Some((select[0], [low, high].map(|it| it[gate.position(net)])))
    }

    /// Whether the first tests in front of `d` load a 1, and one of them is of a reset.
    ///
    /// Any input may be a reset, whatever its name. But a flag that an input sets and nothing clears
    /// is there to start at 0.
    fn is_set_by_reset(&mut self, mut d: Net, q: Net, resets: &Resets) -> bool {
        let mut seen = HashSet::new();
        while let Some((select, arms)) = self.as_mux(d).filter(|_| seen.insert(d)) {
            let arms_now = self.settle(&arms);
            let sources = self.gate_sources(select, resets);
            // Of two constants, a reset by its name loads the one of the `if`.
            let Some(loaded) = [1, 0].into_iter().find(|&arm| arms_now[arm].is_constant()) else {
                return false;
            };
            d = arms[1 - loaded];
            if arms_now[loaded] != Net::HIGH {
                return false;
            } else if !sources.is_disjoint(&resets.named) {
                return true;
            } else if !sources.is_disjoint(&resets.inputs) {
                return self
                    .leaves(&[d])
                    .iter()
                    .any(|&it| it != q && it != Net::HIGH);
            }
        }
        false
    }

    /// The nets that reach `net` through plain gates.
    fn gate_sources(&self, net: Net, resets: &Resets) -> HashSet<Net> {
        let (mut open, mut sources) = (vec![net], HashSet::new());
        while let Some(net) = open.pop() {
            if sources.insert(net) && !resets.named.contains(&net) {
                open.extend(self.source_of(net));
                let gate = self
                    .logic
                    .driver(net)
                    .map(|it| &self.logic.gates[it].function);
                if let Some(gate) = gate
                    && let Kind::Operator(
                        Operator::Not | Operator::And | Operator::Or | Operator::Any,
                        _,
                    ) = gate.kind
                {
                    open.extend(gate.inputs.iter().flatten());
                }
            }
        }
        sources
    }

    /// All that multiplexers may pass on to `bits`.
    fn leaves(&self, bits: &[Net]) -> Bits {
        let (mut open, mut seen, mut leaves) = (bits.to_vec(), HashSet::new(), Bits::new());
        while let Some(net) = open.pop() {
            let net = self.origin(net);
            match self.logic.driver(net).map(|it| &self.logic.gates[it]) {
                _ if !seen.insert(net) => {}
                Some(gate) if matches!(gate.function.kind, Kind::Mux | Kind::Choice) => {
                    let arms = gate.function.inputs[..2].iter().flatten();
                    open.extend(arms.skip(gate.position(net)).step_by(gate.function.width));
                }
                _ => leaves.push(net),
            }
        }
        leaves
    }

    /// The nets that are put out or calculated with, and not only compared with constants.
    fn data_nets(&self, registers: &[Register], outputs: &[Net]) -> HashSet<Net> {
        let functions = self.logic.gates.iter().map(|it| &it.function);
        let operands = functions.flat_map(|it| match it.kind {
            Kind::Mux | Kind::Choice => &it.inputs[2..],
            Kind::Operator(Operator::Equal, _) if is_constant(&it.inputs[1]) => &[],
            _ => &it.inputs[..],
        });
        let copied = registers.iter().flat_map(|it| &it.d);
        let nets = operands.flatten().chain(outputs).chain(copied);
        nets.map(|&it| self.origin(it)).collect()
    }

    fn is_state_machine(&self, register: &Register, data: &HashSet<Net>) -> bool {
        let is_state = |net: &Net| net.is_constant() || register.q.contains(net);
        register.q.len() > 1
            && register.q.iter().all(|it| !data.contains(it))
            && self.leaves(&register.d).iter().all(is_state)
    }
}
