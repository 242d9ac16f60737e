//! Every value that the control has had, and the steps that were found to lead on from each.
//!
//! A display's driver goes round the same lap all day, so most steps are looked up.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use super::evaluate::Store;
use super::guard::Range;
use super::mix;
use super::step::{Cause, Move, Step};

/// With about this many bytes in it, the atlas starts afresh.
const MOST_BYTES: usize = 32 << 20;

/// How many steps from one state are tried. One that pins a counter has a step for each count.
const MOST_EXITS: usize = 64;

/// A value of the control. Two that are equal stand for the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State(u32);

/// A step's place in the atlas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RouteId(pub u32);

struct Route {
    cause: Cause,
    ranges: Span,
    reads: Span,
    moves: Span,
    stores: Span,
    changes_pins: bool,
    to: State,
    /// The next way out of the same state, which has not been taken as lately.
    sibling: Option<RouteId>,
    /// The route that was last taken after this one.
    then: Option<RouteId>,
}

/// Where a route has its part of one of the atlas's lists.
#[derive(Clone, Copy)]
struct Span(u32, u32);

impl Span {
    fn append<T: Copy>(list: &mut Vec<T>, items: &[T]) -> Self {
        list.extend_from_slice(items);
        Self((list.len() - items.len()) as u32, list.len() as u32)
    }

    #[inline]
    fn of<T>(self, list: &[T]) -> &[T] {
        &list[self.0 as usize..self.1 as usize]
    }
}

#[derive(Default)]
pub(super) struct Atlas {
    /// The words of each state, one after another.
    words: Vec<u64>,
    state_words: usize,
    by_hash: HashMap<u64, State, BuildHasherDefault<Hashed>>,
    /// For each state, the way out that was last found.
    exits: Vec<Option<RouteId>>,
    routes: Vec<Route>,
    ranges: Vec<Range>,
    reads: Vec<(usize, u64)>,
    moves: Vec<Move>,
    stores: Vec<Store>,
    /// The route that led to the present state.
    last: Option<RouteId>,
}

impl Atlas {
    pub fn is_full(&self) -> bool {
        let lists = [
            size_of_val(&self.words[..]),
            size_of_val(&self.routes[..]),
            size_of_val(&self.ranges[..]),
            size_of_val(&self.reads[..]),
            size_of_val(&self.moves[..]),
            size_of_val(&self.stores[..]),
        ];
        lists.iter().sum::<usize>() > MOST_BYTES
    }

    /// Forgets all but one state, and returns what that is called now. The memory is kept for use.
    pub fn keep_only(&mut self, state: State) -> State {
        let control = self.control(state).to_vec();
        self.words.clear();
        self.by_hash.clear();
        self.exits.clear();
        self.routes.clear();
        self.ranges.clear();
        self.reads.clear();
        self.moves.clear();
        self.stores.clear();
        self.last = None;
        self.state(&control)
    }

    #[inline]
    pub fn control(&self, state: State) -> &[u64] {
        &self.words[state.0 as usize * self.state_words..][..self.state_words]
    }

    pub fn state(&mut self, control: &[u64]) -> State {
        self.state_words = control.len();
        let hash = control.iter().fold(0, |hash, &word| mix(hash, word));
        if let Some(&known) = self.by_hash.get(&hash)
            && self.control(known) == control
        {
            return known;
        }
        let state = State(self.exits.len() as u32);
        self.words.extend(control);
        self.exits.push(None);
        self.by_hash.insert(hash, state);
        state
    }

    /// The state of a machine that has come by no route.
    pub fn jump_to(&mut self, control: &[u64]) -> State {
        self.last = None;
        self.state(control)
    }

    /// A route's step, and where it leads.
    #[inline]
    pub fn route(&self, id: RouteId) -> (Step<'_>, State) {
        let route = &self.routes[id.0 as usize];
        let step = Step {
            cause: route.cause,
            ranges: route.ranges.of(&self.ranges),
            reads: route.reads.of(&self.reads),
            moves: route.moves.of(&self.moves),
            stores: route.stores.of(&self.stores),
            changes_pins: route.changes_pins,
        };
        (step, route.to)
    }

    /// Takes a known route out of `state`, if one fits.
    #[inline]
    pub fn follow(
        &mut self,
        state: State,
        cause: Cause,
        counts: &[u64],
        cells: &[u64],
    ) -> Option<RouteId> {
        let fits = |id: RouteId| {
            let route = &self.routes[id.0 as usize];
            let (ranges, reads) = (route.ranges.of(&self.ranges), route.reads.of(&self.reads));
            route.cause == cause
                && ranges.iter().all(|range| range.guard(counts).is_some())
                && reads.iter().all(|&(cell, word)| cells[cell] == word)
        };
        let usual = self.last.and_then(|last| self.routes[last.0 as usize].then);
        if usual.is_some_and(fits) {
            self.last = usual;
            return usual;
        }
        let (mut before, mut id) = (None::<RouteId>, self.exits[state.0 as usize]?);
        for _ in 0..MOST_EXITS {
            let sibling = self.routes[id.0 as usize].sibling;
            if fits(id) {
                match before {
                    Some(before) => self.routes[before.0 as usize].sibling = sibling,
                    None => self.exits[state.0 as usize] = sibling,
                }
                return Some(self.take(state, id));
            }
            (before, id) = (Some(id), sibling?);
        }
        None
    }

    /// Takes a new route, to where the control is `to`.
    pub fn add(&mut self, from: State, step: Step, to: &[u64]) -> RouteId {
        let route = Route {
            cause: step.cause,
            ranges: Span::append(&mut self.ranges, step.ranges),
            reads: Span::append(&mut self.reads, step.reads),
            moves: Span::append(&mut self.moves, step.moves),
            stores: Span::append(&mut self.stores, step.stores),
            changes_pins: step.changes_pins,
            to: match self.control(from) == to {
                true => from,
                false => self.state(to),
            },
            sibling: None,
            then: None,
        };
        self.routes.push(route);
        self.take(from, RouteId(self.routes.len() as u32 - 1))
    }

    /// Puts a route first among the ways out of `from`.
    fn take(&mut self, from: State, id: RouteId) -> RouteId {
        self.routes[id.0 as usize].sibling = self.exits[from.0 as usize].replace(id);
        if let Some(last) = self.last.replace(id) {
            self.routes[last.0 as usize].then = Some(id);
        }
        id
    }
}

/// For keys that are hashes already, with their best bits at the top.
#[derive(Default)]
struct Hashed(u64);

impl Hasher for Hashed {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a key is one word")
    }

    fn write_u64(&mut self, hash: u64) {
        self.0 = mix(0, hash ^ hash >> 32).rotate_left(26);
    }

    fn finish(&self) -> u64 {
        self.0
    }
}
