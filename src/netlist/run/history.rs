//! Finding the loops in what has just happened, and leaping over their repeats.
//!
//! The history is a stack of stretches of time. If the last few end with the control that they began
//! with, they are a loop's body: each pass adds the same strides to the counters, for as long as
//! the guards hold. All those passes then become one stretch, so loops of loops are found alike.

use super::atlas::{RouteId, State};
use super::guard::{Guard, Guards, Low, Slack};
use super::mix;
use super::step::Step;
use crate::netlist::circuit::ones;

const MOST_STRETCHES: usize = 4096;

/// How many earlier stretches like the newest are tried as the eve of a loop's body.
const MOST_TRIES: usize = 16;

const BUCKETS: usize = 1 << 13;

/// The counter whose initial value a counter's last follows, if any.
type Source = Option<u16>;

#[derive(Clone, Copy)]
struct Stretch {
    /// Stretches that went the same way have the same.
    signature: u64,
    from: State,
    start: u64,
    /// Where its own begin in the history's lists.
    guards: usize,
    sources: usize,
    /// The last before it in its bucket.
    earlier: Option<usize>,
}

/// Where the machine is.
pub(super) struct Position {
    pub state: State,
    pub counts: Vec<u64>,
    pub tick: u64,
}

pub(super) struct History {
    pub widths: Vec<u8>,
    stretches: Vec<Stretch>,
    /// The counts at the start of each stretch.
    counts: Vec<u64>,
    guards: Vec<Guard>,
    /// Only for the counters that do not follow themselves.
    sources: Vec<(u16, Source)>,
    /// The newest stretch, by its signature.
    buckets: Vec<Option<usize>>,
    /// For each counter, the last stretch that set it outright. A loop through there cannot move it,
    /// which rules most bodies out at a glance.
    last_set: Vec<Option<usize>>,
    body: Body,
    pub stretches_tried: u64,
}

/// One pass of the loop that is being tried.
#[derive(Default)]
struct Body {
    strides: Vec<u64>,
    guards: Guards,
    sources: Vec<Source>,
    spare: Vec<(u16, Source)>,
    whole_loop: Guards,
}

impl History {
    pub fn new(widths: Vec<u8>) -> Self {
        Self {
            last_set: vec![None; widths.len()],
            widths,
            stretches: Vec::new(),
            counts: Vec::new(),
            guards: Vec::new(),
            sources: Vec::new(),
            buckets: vec![None; BUCKETS],
            body: Body::default(),
            stretches_tried: 0,
        }
    }

    /// Something has happened that must not be leapt over.
    pub fn clear(&mut self) {
        self.truncate(0);
        self.counts.clear();
        self.last_set.fill(None);
    }

    /// Notes a tick that is about to be taken from `at`.
    #[inline]
    pub fn record(&mut self, at: &Position, route: RouteId, step: Step) {
        if self.stretches.len() == MOST_STRETCHES {
            self.clear();
        }
        self.push(mix(0, route.0.into()), at.state, at.tick);
        self.counts.extend_from_slice(&at.counts);
        for range in step.ranges {
            self.guards.extend(range.guard(&at.counts));
        }
        for next in step
            .moves
            .iter()
            .filter(|next| next.source != Some(next.counter))
        {
            self.add_source(next.counter, next.source);
        }
    }

    /// Adds to the newest stretch.
    #[inline]
    fn add_source(&mut self, counter: u16, source: Source) {
        self.sources.push((counter, source));
        self.last_set[usize::from(counter)] = source.is_none().then_some(self.stretches.len() - 1);
    }

    /// Moves `at` over every repeat that is sure to come by the tick `end`.
    pub fn leap(&mut self, at: &mut Position, end: u64) {
        self.repeat(self.stretches.len() - 1, at, end);
        'outwards: loop {
            let newest = self.stretches[self.stretches.len() - 1];
            let mut earlier = newest.earlier;
            for _ in 0..MOST_TRIES {
                let Some(eve) = earlier else { break };
                earlier = self.stretches[eve].earlier;
                if self.stretches[eve].signature == newest.signature
                    && self.repeat(eve + 1, at, end)
                {
                    continue 'outwards;
                }
            }
            return;
        }
    }

    fn push(&mut self, signature: u64, from: State, start: u64) {
        let earlier = self.buckets[bucket(signature)].replace(self.stretches.len());
        let (guards, sources) = (self.guards.len(), self.sources.len());
        self.stretches.push(Stretch {
            signature,
            from,
            start,
            guards,
            sources,
            earlier,
        });
    }

    fn truncate(&mut self, length: usize) {
        for stretch in self.stretches.drain(length..).rev() {
            self.buckets[bucket(stretch.signature)] = stretch.earlier;
            self.guards.truncate(stretch.guards);
            self.sources.truncate(stretch.sources);
        }
    }

    /// Repeats the stretches from `first` on, if they are a loop.
    #[inline(always)]
    fn repeat(&mut self, first: usize, at: &mut Position, end: u64) -> bool {
        let Stretch { from, start, .. } = self.stretches[first];
        let length = at.tick - start;
        if from != at.state || length > end - at.tick {
            return false;
        }
        let before = &self.counts[first * at.counts.len()..];
        let mut counters = self.last_set.iter().zip(before.iter().zip(&at.counts));
        !counters.any(|(set, (before, now))| before != now && *set >= Some(first))
            && self.repeat_if_guards_hold(first, at, end)
    }

    fn repeat_if_guards_hold(&mut self, first: usize, at: &mut Position, end: u64) -> bool {
        let Stretch { from, start, .. } = self.stretches[first];
        let length = at.tick - start;
        let Some(repeats) = self.compose(first, &at.counts, (end - at.tick) / length) else {
            return false;
        };
        if self.body.extend(repeats).is_none() {
            return false;
        }
        for ((count, stride), &width) in at
            .counts
            .iter_mut()
            .zip(&self.body.strides)
            .zip(&self.widths)
        {
            *count = count.wrapping_add(stride.wrapping_mul(repeats)) & ones(width);
        }
        at.tick += repeats * length;

        let signatures = self.stretches[first..]
            .iter()
            .map(|stretch| stretch.signature);
        let signature = signatures.fold(repeats, mix);
        self.truncate(first);
        self.counts.truncate((first + 1) * self.widths.len());
        self.push(signature, from, start);
        self.guards.extend_from_slice(&self.body.whole_loop.0);
        for index in 0..self.body.spare.len() {
            let (counter, source) = self.body.spare[index];
            self.add_source(counter, source);
        }
        true
    }

    /// Makes one body of the stretches from `first` on. Returns how often it repeats, up to `most`.
    fn compose(&mut self, first: usize, counts: &[u64], mut most: u64) -> Option<u64> {
        let body = &mut self.body;
        let before = &self.counts[first * counts.len()..];
        body.strides.clear();
        (body.strides).extend(
            counts
                .iter()
                .zip(before)
                .map(|(now, before)| now.wrapping_sub(*before)),
        );
        body.guards.0.clear();
        body.sources.clear();
        body.sources.extend((0..counts.len() as u16).map(Some));

        for (index, stretch) in self.stretches.iter().enumerate().skip(first) {
            self.stretches_tried += 1;
            let next = self.stretches.get(index + 1);
            let guards = stretch.guards..next.map_or(self.guards.len(), |next| next.guards);
            for &Guard { on, slack } in &self.guards[guards] {
                let Some(counter) = body.sources[usize::from(on.counter())] else {
                    continue;
                };
                let on = Low::new(counter, on.bits());
                most = match body.stride(on) {
                    0 => most,
                    up @ 1.. => most.min(slack.above / up.unsigned_abs()),
                    down => most.min(slack.below / down.unsigned_abs()),
                };
                if most == 0 {
                    return None;
                }
                body.guards.add(on, slack);
            }
            let sources = stretch.sources..next.map_or(self.sources.len(), |next| next.sources);
            body.pass_through(&self.sources[sources]);
        }
        // The next pass adds as much again only to a counter that keeps pace with its source.
        let keeps_pace = |((stride, source), &width): ((&u64, &Source), &u8)| {
            let pace = source.map_or(0, |source| body.strides[usize::from(source)]);
            stride.wrapping_sub(pace) & ones(width) == 0
        };
        (body
            .strides
            .iter()
            .zip(&body.sources)
            .zip(&self.widths)
            .all(keeps_pace))
        .then_some(most)
    }
}

impl Body {
    /// How far some low bits move in a pass, the shorter way round.
    #[inline]
    fn stride(&self, on: Low) -> i64 {
        let spare_bits = u64::BITS - u32::from(on.bits());
        (self.strides[usize::from(on.counter())] << spare_bits) as i64 >> spare_bits
    }

    fn pass_through(&mut self, copies: &[(u16, Source)]) {
        self.spare.clear();
        for &(counter, source) in copies {
            self.spare.push((
                counter,
                source.and_then(|source| self.sources[usize::from(source)]),
            ));
        }
        for &(counter, source) in &self.spare {
            self.sources[usize::from(counter)] = source;
        }
    }

    /// Works out the guards and, in `spare`, the sources of this pass with `repeats` more.
    /// Gives up on counters that trade places, which a longer body will put back.
    fn extend(&mut self, repeats: u64) -> Option<()> {
        let source_of = |counter: u16| self.sources[usize::from(counter)];
        self.spare.clear();
        for counter in
            (0..self.sources.len() as u16).filter(|&counter| source_of(counter) != Some(counter))
        {
            let mut source = source_of(counter);
            for passes in 0..repeats {
                if source.and_then(source_of) == source {
                    break;
                } else if passes > self.sources.len() as u64 {
                    return None;
                }
                source = source.and_then(source_of);
            }
            self.spare.push((counter, source));
        }
        self.whole_loop.0.clear();
        for &Guard {
            on,
            slack: Slack {
                mut below,
                mut above,
            },
        } in &self.guards.0
        {
            let stride = self.stride(on);
            *(if stride > 0 { &mut above } else { &mut below }) -= stride.unsigned_abs() * repeats;
            // In later passes the guard is met by what the counter has copied.
            let ancestors = std::iter::successors(Some(on.counter()), |&counter| {
                source_of(counter).filter(|&source| source != counter)
            });
            for counter in ancestors.take(self.sources.len()) {
                self.whole_loop
                    .add(Low::new(counter, on.bits()), Slack { below, above });
            }
        }
        Some(())
    }
}

fn bucket(signature: u64) -> usize {
    (signature >> (u64::BITS - BUCKETS.ilog2())) as usize
}
