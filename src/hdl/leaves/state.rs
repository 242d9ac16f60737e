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

#[derive(Clone, Default)]
pub(crate) struct CounterState {
    pub count: Shared,
    /// The limit at the last clock edge.
    pub limit: Shared,
    /// How many edges did anything but hold the count or add one under the same limit.
    pub upsets: Shared,
}

/// Everything that a circuit's leaves remember.
#[derive(Clone, Default)]
pub(crate) struct CircuitState {
    /// Each register's value, and for each RAM the number of writes that changed it.
    pub registers: Vec<Shared>,
    pub counters: Vec<CounterState>,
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
