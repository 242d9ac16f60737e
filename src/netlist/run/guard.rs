//! Which other counts would have taken the same way through the logic.

use std::num::NonZeroU32;

use crate::netlist::circuit::ones;

/// The low `bits` of a counter, by its place among the circuit's.
///
/// As one number it is passed in a register, which makes working out a node twice as quick.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Low(NonZeroU32);

impl Low {
    #[inline]
    pub fn new(counter: u16, bits: u8) -> Self {
        Self(NonZeroU32::MIN | u32::from(bits) << 8 | u32::from(counter) << 16)
    }

    #[inline]
    pub fn counter(self) -> u16 {
        (self.0.get() >> 16) as u16
    }

    #[inline]
    pub fn bits(self) -> u8 {
        (self.0.get() >> 8) as u8
    }
}

/// How much lower and higher a number may be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Slack {
    pub below: u64,
    pub above: u64,
}

impl Slack {
    pub const NONE: Self = Self { below: 0, above: 0 };

    /// Before the low `bits` of `word` wrap.
    #[inline]
    pub fn within(word: u64, bits: u8) -> Self {
        Self {
            below: word & ones(bits),
            above: !word & ones(bits),
        }
    }

    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self {
            below: self.below.min(other.below),
            above: self.above.min(other.above),
        }
    }

    /// Before the low `bits` of `word`, which do not match, wrap round to a match under `mask`.
    /// The top one of those bits is in `mask`.
    pub fn before_match(word: u64, mask: u64, pattern: u64, bits: u8) -> Self {
        let gap_above = |word: u64, pattern: u64| {
            let highest_wrong = ((word & mask) ^ pattern).ilog2() as u8;
            let rest = ones(highest_wrong + 1);
            let next_match = match pattern >> highest_wrong & 1 {
                1 => word & !rest | pattern,
                // A carry has to reach a bit outside the mask.
                _ => (word | mask | rest).wrapping_add(1) & !mask | pattern,
            };
            (next_match.wrapping_sub(word) & ones(bits)) - 1
        };
        Self {
            below: gap_above(!word, !pattern & mask),
            above: gap_above(word, pattern),
        }
    }
}

/// Some ticks go the same way from any count whose low bits are within the slack of those that it
/// had. The slack may wrap round those bits.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guard {
    pub on: Low,
    pub slack: Slack,
}

/// The guards of one stretch of ticks, with one at most on the same bits.
#[derive(Default)]
pub(super) struct Guards(pub Vec<Guard>);

impl Guards {
    #[inline]
    pub fn add(&mut self, on: Low, slack: Slack) {
        if slack.below.saturating_add(slack.above) >= ones(on.bits()) {
            return;
        }
        match self.0.iter_mut().find(|guard| guard.on == on) {
            Some(guard) => guard.slack = guard.slack.and(slack),
            None => self.0.push(Guard { on, slack }),
        }
    }
}

/// A guard that names the counts themselves, so that it can be kept.
#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub on: Low,
    from: u64,
    pub span: u64,
}

impl Range {
    pub fn new(Guard { on, slack }: Guard, counts: &[u64]) -> Self {
        let from = counts[usize::from(on.counter())].wrapping_sub(slack.below);
        Self {
            on,
            from,
            span: slack.below + slack.above,
        }
    }

    /// The guard as it is from `counts`, if they are in the range.
    #[inline]
    pub fn guard(&self, counts: &[u64]) -> Option<Guard> {
        let below =
            counts[usize::from(self.on.counter())].wrapping_sub(self.from) & ones(self.on.bits());
        let above = self.span.checked_sub(below)?;
        Some(Guard {
            on: self.on,
            slack: Slack { below, above },
        })
    }
}
