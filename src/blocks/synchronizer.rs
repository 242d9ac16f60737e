use rust_hdl::prelude::*;

use crate::hdl::Register;

/// Two flip-flops between an outside signal and the logic. Bits may arrive a clock apart.
#[derive(DocumentedBlock)]
pub struct Synchronizer<T: Synth> {
    pub clock: Signal<In, Clock>,
    pub raw: Signal<In, T>,
    pub level: Signal<Out, T>,
    first: Register<T>,
    second: Register<T>,
}

impl<T: Synth> Synchronizer<T> {
    /// One whose `level` is `resting` until the first sample is through.
    pub fn new(resting: T) -> Self {
        Self {
            clock: Signal::default(),
            raw: Signal::default(),
            level: Signal::default(),
            first: Register::synchronizing(resting),
            second: Register::synchronizing(resting),
        }
    }
}

impl<T: Synth> Default for Synchronizer<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Synth> Logic for Synchronizer<T> {
    #[hdl_gen]
    fn update(&mut self) {
        clock!(self, clock, first, second);
        self.first.d.next = self.raw.val();
        self.second.d.next = self.first.q.val();
        self.level.next = self.second.q.val();
    }
}
