//! Leaves hand over their state as they are connected, so that designs hold no skipping code.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use rust_hdl::prelude::Block;

/// A number that a leaf and the bench both reach. Atomic only because rust-hdl's own
/// `Simulation` moves blocks between threads.
#[derive(Clone, Default)]
pub(crate) struct Shared(Arc<AtomicU64>);

impl Shared {
    pub fn get(&self) -> u64 {
        self.0.load(Relaxed)
    }

    pub fn set(&self, value: u64) {
        self.0.store(value, Relaxed);
    }

    pub fn add(&self, amount: u64) {
        self.set(self.get() + amount);
    }
}

/// What a counter is told to do.
#[derive(Clone, Copy)]
pub(crate) struct Controls {
    pub clear: bool,
    pub enable: bool,
    pub limit: u64,
}

#[derive(Clone, Default)]
pub(crate) struct CounterState {
    pub count: Shared,
    /// The limit at the last clock edge.
    pub limit: Shared,
    /// How many edges did anything but hold the count or add one under the same limit.
    pub upsets: Shared,
    /// The largest count.
    pub(super) mask: u64,
    /// The controls as they stand, packed.
    controls: Shared,
}

impl CounterState {
    pub(super) fn of_width(width: usize) -> Self {
        Self {
            mask: (1 << width) - 1,
            ..Self::default()
        }
    }

    pub fn clock(
        &self,
        Controls {
            clear,
            enable,
            limit,
        }: Controls,
    ) {
        let counted = self.count.get() + u64::from(enable);
        if clear || counted > self.mask || limit != self.limit.get() {
            self.upsets.add(1);
        }
        self.limit.set(limit);
        self.count.set(if clear { 0 } else { counted & self.mask });
    }

    pub fn has_reached(&self, limit: u64) -> bool {
        self.count.get() & limit == limit
    }

    pub fn controls(&self) -> Controls {
        let packed = self.controls.get();
        Controls {
            clear: packed & 1 != 0,
            enable: packed & 2 != 0,
            limit: packed >> 2,
        }
    }

    pub(super) fn show(
        &self,
        Controls {
            clear,
            enable,
            limit,
        }: Controls,
    ) {
        self.controls
            .set(limit << 2 | u64::from(enable) << 1 | u64::from(clear));
    }
}

/// Everything that a circuit's leaves remember.
#[derive(Clone, Default)]
pub(crate) struct CircuitState {
    /// For each register or memory, a number that stands for what it holds.
    pub registers: Vec<Shared>,
    pub counters: Vec<CounterState>,
    /// The leaves number their values only from era 1, and drop the old numbers in each new one.
    pub era: Shared,
    /// How many words are stored for this era.
    pub bulk: Shared,
}

thread_local! {
    // `Logic::connect` takes no argument, and a `Probe` cannot reach into a leaf.
    static COLLECTING: RefCell<Option<CircuitState>> = const { RefCell::new(None) };
}

/// Connects `block`, and returns the state of its leaves.
pub(crate) fn connect(block: &mut impl Block) -> CircuitState {
    COLLECTING.set(Some(CircuitState::default()));
    block.connect_all();
    COLLECTING.take().unwrap_or_default()
}

pub(super) fn hand_over(add: impl FnOnce(&mut CircuitState)) {
    COLLECTING.with_borrow_mut(|state| state.as_mut().map(add));
}
