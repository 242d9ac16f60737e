//! Logic with no state. Each gate is made once, and none whose result is known.

use std::collections::{HashMap, HashSet};

use crate::hdl::flat::Operator::{self, *};
use crate::netlist::constant_result;
use crate::netlist::json::Net;

/// The lowest first.
pub(super) type Bits = Vec<Net>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    /// With whether it is signed.
    Operator(Operator, bool),
    /// Its inputs are what a low select gives, what a high one gives, and the select.
    Mux,
    /// Its inputs are the default, the arms in a row, and their selects, of which one at most is high.
    Choice,
    /// Passes its input on, or 1 while that floats.
    PullUp,
    /// The word of a memory at the address that is its input.
    Read(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Function {
    pub kind: Kind,
    pub inputs: Vec<Bits>,
    pub width: usize,
}

pub(super) struct Gate {
    pub function: Function,
    pub line: u32,
    first: u32,
}

impl Gate {
    pub fn outputs(&self) -> Bits {
        (self.first..).take(self.function.width).map(Net).collect()
    }

    /// Which of its outputs `net` is.
    pub fn position(&self, net: Net) -> usize {
        (net.0 - self.first) as usize
    }
}

#[derive(Default)]
pub(super) struct Logic {
    /// In the order of their nets.
    pub gates: Vec<Gate>,
    known: HashMap<Function, u32>,
    /// How many nets there are, beside the constants.
    pub nets: u32,
    /// Of the source that is being worked on.
    pub line: u32,
}

impl Logic {
    /// The first of `count` new nets.
    pub fn reserve(&mut self, count: usize) -> u32 {
        let first = Net::HIGH.0 + 1 + self.nets;
        self.nets += count as u32;
        first
    }

    pub fn fresh(&mut self, width: usize) -> Bits {
        (self.reserve(width)..).take(width).map(Net).collect()
    }

    /// The index of the gate that drives `net`.
    pub fn driver(&self, net: Net) -> Option<usize> {
        let index = (self.gates.partition_point(|it| it.first <= net.0)).checked_sub(1)?;
        let gate = &self.gates[index];
        (gate.position(net) < gate.function.width).then_some(index)
    }

    pub fn gate(&mut self, kind: Kind, inputs: Vec<Bits>, width: usize) -> Bits {
        let function = Function {
            kind,
            inputs,
            width,
        };
        function.known_result().unwrap_or_else(|| {
            let first = self.known.get(&function).copied().unwrap_or_else(|| {
                let (first, line) = (self.reserve(width), self.line);
                self.known.insert(function.clone(), first);
                self.gates.push(Gate {
                    function,
                    line,
                    first,
                });
                first
            });
            (first..).take(width).map(Net).collect()
        })
    }

    /// `high` while `select` is, and otherwise `low`.
    pub fn mux(&mut self, select: Net, low: &[Net], high: &[Net]) -> Bits {
        self.choose(&[(select, high)], low)
    }

    /// The arm whose select is high, or else `default`. No two selects are ever high together.
    pub fn choose(&mut self, arms: &[(Net, &[Net])], default: &[Net]) -> Bits {
        if let Some((_, chosen)) = arms.iter().find(|it| it.0 == Net::HIGH) {
            return chosen.to_vec();
        }
        let matters = |(select, arm): &&(Net, &[Net])| !select.is_constant() && *arm != default;
        let arms: Vec<_> = arms.iter().filter(matters).collect();
        let differs = |&bit: &usize| arms.iter().any(|(_, arm)| arm[bit] != default[bit]);
        let Some(top) = (0..default.len()).rfind(differs) else {
            return default.to_vec();
        };
        // Low bits that are constant stay in, so that a number remains one word.
        let bottom = (0..top).find(|bit| differs(bit) || default[*bit].is_constant());
        let span = bottom.unwrap_or(top)..top + 1;
        let inputs = vec![
            default[span.clone()].to_vec(),
            (arms.iter().flat_map(|it| &it.1[span.clone()]).copied()).collect(),
            arms.iter().map(|it| it.0).collect(),
        ];
        let kind = match arms.len() {
            1 => Kind::Mux,
            _ => Kind::Choice,
        };
        let middle = self.gate(kind, inputs, span.len());
        [&default[..span.start], &middle, &default[span.end..]].concat()
    }

    /// Each bit of `high` where `mask` is, and elsewhere of `low`.
    pub fn blend(&mut self, mask: &[Net], low: &[Net], high: &[Net]) -> Bits {
        const MOST_MUXES: usize = 4;
        let runs = runs(mask.len(), |bit| mask[bit]);
        let is_lone =
            |run: &&std::ops::Range<usize>| run.len() == 1 && !mask[run.start].is_constant();
        if runs.iter().filter(is_lone).count() > MOST_MUXES {
            let unmasked = self.invert(mask);
            let kept = self.operate(And, low, &unmasked, false);
            let given = self.operate(And, high, mask, false);
            return self.operate(Or, &kept, &given, false);
        }
        let runs = runs.into_iter();
        (runs.flat_map(|run| self.mux(mask[run.start], &low[run.clone()], &high[run]))).collect()
    }

    /// Every net that `roots` are made from, looking no further than any for which `is_end` holds.
    pub fn cone(&self, roots: &[Net], is_end: impl Fn(Net) -> bool) -> HashSet<Net> {
        let (mut open, mut nets, mut gates) = (roots.to_vec(), HashSet::new(), HashSet::new());
        while let Some(net) = open.pop() {
            if !net.is_constant()
                && nets.insert(net)
                && let Some(gate) = self
                    .driver(net)
                    .filter(|&it| !is_end(net) && gates.insert(it))
            {
                open.extend(self.gates[gate].function.inputs.iter().flatten());
            }
        }
        nets
    }

    /// What `bits` come to while each net in `known` has the value that it has there.
    pub fn assuming(&mut self, bits: &[Net], known: &mut HashMap<Net, Net>) -> Bits {
        let mut value_of = |net: Net| {
            if let Some(gate) = self.driver(net).filter(|_| !known.contains_key(&net)) {
                let (outputs, function) = (self.gates[gate].outputs(), &self.gates[gate].function);
                let Function {
                    kind,
                    inputs,
                    width,
                } = function.clone();
                let inputs = inputs.iter().map(|it| self.assuming(it, known)).collect();
                for (output, value) in outputs.into_iter().zip(self.gate(kind, inputs, width)) {
                    known.entry(output).or_insert(value);
                }
            }
            known.get(&net).copied().unwrap_or(net)
        };
        super::deeply(|| bits.iter().map(|&net| value_of(net)).collect())
    }
}

impl Function {
    /// Its result, if that takes no gate.
    pub fn known_result(&self) -> Option<Bits> {
        match (self.kind, &self.inputs[..]) {
            _ if self.width == 0 => Some(Bits::new()),
            (Kind::Operator(operator, is_signed), [a, b]) if is_constant(a) && is_constant(b) => {
                Some(constant_result(operator, [a, b], is_signed, self.width))
            }
            (Kind::Operator(operator @ (And | Or), _), [a, b]) => {
                let decisive = operator == Or;
                let bit = |(&a, &b): (&Net, &Net)| {
                    let (fixed, other) = if a.is_constant() { (a, b) } else { (b, a) };
                    match (fixed == Net::HIGH) == decisive {
                        _ if !fixed.is_constant() => (a == b).then_some(a),
                        true => Some(Net::at(decisive)),
                        false => Some(other),
                    }
                };
                a.iter().zip(b).map(bit).collect()
            }
            (Kind::Mux | Kind::Choice, [default, arms, selects]) => {
                match selects.iter().position(|&it| it == Net::HIGH) {
                    Some(chosen) => Some(arms[chosen * self.width..][..self.width].to_vec()),
                    None if is_constant(selects) || arms == default => Some(default.clone()),
                    None if (&default[..], &arms[..]) == (&[Net::LOW], &[Net::HIGH]) => {
                        Some(selects.clone())
                    }
                    None => None,
                }
            }
            (Kind::PullUp, [input]) if is_constant(input) => {
                Some(input.iter().map(|&it| Net::at(it != Net::LOW)).collect())
            }
            _ => None,
        }
    }
}

pub(super) fn is_constant(bits: &[Net]) -> bool {
    bits.iter().all(|net| net.is_constant())
}

/// `bits`, cut or extended to `width`.
pub(super) fn resized(bits: &[Net], width: usize, is_signed: bool) -> Bits {
    let fill = bits.last().filter(|_| is_signed).unwrap_or(&Net::LOW);
    let extended = bits.iter().chain(std::iter::repeat(fill));
    extended.take(width).copied().collect()
}

/// How many bits are left without the zeros at the top.
pub(super) fn significant(bits: &[Net]) -> usize {
    bits.len() - bits.iter().rev().take_while(|&&it| it == Net::LOW).count()
}

/// The stretches of `0..count` in which `key` stays the same.
pub(super) fn runs<K: PartialEq>(
    count: usize,
    key: impl Fn(usize) -> K,
) -> Vec<std::ops::Range<usize>> {
    let mut runs: Vec<std::ops::Range<usize>> = Vec::new();
    for place in 0..count {
        match runs.last_mut() {
            Some(run) if key(run.start) == key(place) => run.end += 1,
            _ => runs.push(place..place + 1),
        }
    }
    runs
}
