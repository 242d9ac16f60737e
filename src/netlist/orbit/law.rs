//! The ways to take many steps of an orbit at once. Which one applies is proved from its program.

use super::{Orbit, Tracker};
use crate::netlist::circuit::{Binary, Node, NodeId, Op, ones};

/// A core with more bits than this may have too long a cycle to list.
const MOST_LISTED_BITS: usize = 18;

#[derive(Clone, Debug)]
pub(super) enum Law {
    /// Affine over GF(2), as an LFSR is. It has the maps for 1, 2, 4 and so on steps.
    Linear(Vec<Map>),
    /// The word is multiplied by one number, and another is added.
    Congruential(u64, u64),
    Listed,
}

/// What 0 becomes, and what each bit flips of that.
#[derive(Clone, Debug)]
pub(super) struct Map(u128, Vec<u128>);

impl Map {
    fn apply(&self, mut bits: u128) -> u128 {
        let mut result = self.0;
        while bits != 0 {
            result ^= self.1[bits.trailing_zeros() as usize];
            bits &= bits - 1;
        }
        result
    }

    fn of(bits: usize, function: impl Fn(u128) -> u128) -> Self {
        let origin = function(0);
        Self(
            origin,
            (0..bits).map(|bit| function(1 << bit) ^ origin).collect(),
        )
    }
}

/// The XOR of the core's bits in a mask, and of a constant.
type Sum = (u128, bool);

impl Orbit {
    pub(super) fn find_law(&self) -> Option<Law> {
        let bits = Some(self.core_bits()).filter(|&it| it <= u128::BITS as usize)?;
        if self.is_linear() {
            let twice = |map: &Map| Some(Map::of(bits, |it| map.apply(map.apply(it))));
            let maps = std::iter::successors(Some(Map::of(bits, |it| self.core_step(it))), twice);
            return Some(Law::Linear(maps.take(u64::BITS as usize).collect()));
        }
        let congruence = self.congruence(self.results[0]).filter(|_| self.core == 1);
        let congruence = congruence.map(|(factor, addend)| Law::Congruential(factor, addend));
        congruence.or((bits <= MOST_LISTED_BITS).then_some(Law::Listed))
    }

    pub(super) fn leap(&self, mut core: u128, steps: u64, tracker: &mut Tracker) -> u128 {
        let digits = (0..=steps.ilog2()).map(|place| steps >> place & 1 == 1);
        match self.law {
            Law::Linear(ref maps) => maps
                .iter()
                .zip(digits)
                .filter(|it| it.1)
                .fold(core, |core, it| it.0.apply(core)),
            Law::Congruential(mut factor, mut addend) => {
                for digit in digits {
                    let step = |word: u64| word.wrapping_mul(factor).wrapping_add(addend);
                    core = if digit {
                        step(core as u64).into()
                    } else {
                        core
                    };
                    (factor, addend) = (factor.wrapping_mul(factor), step(addend));
                }
                core & u128::from(ones(self.program[0].width))
            }
            Law::Listed => {
                if !tracker.places.contains_key(&core) {
                    self.list_path(core, tracker);
                }
                let (place, start) = (
                    tracker.places[&core] as u64 + steps,
                    tracker.cycle_start as u64,
                );
                let into_cycle = place.saturating_sub(start) % (tracker.path.len() as u64 - start);
                tracker.path[(place.min(start) + into_cycle) as usize]
            }
        }
    }

    fn list_path(&self, mut core: u128, tracker: &mut Tracker) {
        tracker.path.clear();
        tracker.places.clear();
        while !tracker.places.contains_key(&core) {
            tracker.places.insert(core, tracker.path.len());
            tracker.path.push(core);
            core = self.core_step(core);
        }
        tracker.cycle_start = tracker.places[&core];
        tracker.work += (tracker.path.len() * (10 + self.program.len() / 4)) as u64;
    }

    /// The factor and the addend, if `node` is such a function of the first member in all that member's bits.
    fn congruence(&self, node: NodeId) -> Option<(u64, u64)> {
        let Node { op, width } = self.program[node.index()];
        match op {
            Op::Constant(value) => Some((0, value)),
            Op::Register => (node.index() == 0).then_some((1, 0)),
            _ if width < self.program[0].width || self.program.len() > 32 => None,
            Op::Slice { of, from: 0 } => self.congruence(of),
            Op::Binary(op, a, b) => match (op, self.congruence(a)?, self.congruence(b)?) {
                (Binary::Add | Binary::Subtract, a, b) => {
                    Some((op.apply(a.0, b.0), op.apply(a.1, b.1)))
                }
                (Binary::Multiply, (0, by), it) | (Binary::Multiply, it, (0, by)) => {
                    Some((op.apply(it.0, by), op.apply(it.1, by)))
                }
                _ => None,
            },
            _ => None,
        }
    }

    fn is_linear(&self) -> bool {
        let (mut words, mut places) = (Vec::<Vec<Option<Sum>>>::new(), 0..);
        for (index, &Node { op, width }) in self.program.iter().enumerate() {
            let bit = |node: NodeId, place: u8| {
                words[node.index()]
                    .get(usize::from(place))
                    .copied()
                    .unwrap_or(Some((0, false)))
            };
            let word = (0..width).map(|place| match op {
                Op::Register => (index < self.core).then(|| Some((1 << places.next()?, false)))?,
                Op::Constant(value) => Some((0, value >> place & 1 == 1)),
                Op::Slice { of, from } => bit(of, from + place),
                Op::Join { low, high, at } => {
                    if place < at {
                        bit(low, place)
                    } else {
                        bit(high, place - at)
                    }
                }
                Op::Mux { select, low, high } => {
                    let low = bit(low, place)?;
                    Some(xor(low, and(bit(select, 0)?, xor(low, bit(high, place)?))?))
                }
                Op::Binary(op @ (Binary::And | Binary::Or | Binary::Xor), a, b) => {
                    let (a, b) = (bit(a, place)?, bit(b, place)?);
                    match op {
                        Binary::And => and(a, b),
                        Binary::Or => Some(xor(xor(a, b), and(a, b)?)),
                        _ => Some(xor(a, b)),
                    }
                }
                Op::Binary(Binary::Equal, a, b)
                    if words[a.index()].len().max(words[b.index()].len()) == 1 =>
                {
                    Some(xor(xor(bit(a, 0)?, bit(b, 0)?), (0, true)))
                }
                _ => None,
            });
            words.push(word.collect());
        }
        self.results[..self.core]
            .iter()
            .all(|it| words[it.index()].iter().all(Option::is_some))
    }
}

fn xor(a: Sum, b: Sum) -> Sum {
    (a.0 ^ b.0, a.1 ^ b.1)
}

fn and(a: Sum, b: Sum) -> Option<Sum> {
    match (a, b) {
        ((0, level), other) | (other, (0, level)) => Some(if level { other } else { (0, false) }),
        _ if a.0 == b.0 => Some(if a.1 == b.1 { a } else { (0, false) }),
        _ => None,
    }
}
