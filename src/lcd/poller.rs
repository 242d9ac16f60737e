use rust_hdl::prelude::*;

use crate::hdl::Register;

/// After each write, asks for the busy flag until it drops. If it never does, gives up for good.
#[derive(DocumentedBlock, Defaults)]
pub(super) struct Poller {
    pub clock: Signal<In, Clock>,
    /// Forget having given up.
    pub restart: Signal<In, Bit>,
    /// The flag means something now. It does not during the wake-up.
    pub allowed: Signal<In, Bit>,
    pub timed_out: Signal<In, Bit>,
    pub writing: Signal<In, Bit>,
    pub flag_valid: Signal<In, Bit>,
    pub flag: Signal<In, Bit>,
    /// The flag, and not a fixed time, ends this wait.
    pub active: Signal<Out, Bit>,
    pub read: Signal<Out, Bit>,
    pub chip_ready: Signal<Out, Bit>,
    /// The flag can drop while it is being sampled, so it passes two flip-flops.
    sampled: Register<Bit>,
    busy: Register<Bit>,
    gave_up: Register<Bit>,
}

impl Default for Poller {
    fn default() -> Self {
        with_defaults!(Poller {
            sampled: Register::synchronizing(false),
            busy: Register::synchronizing(false),
        })
    }
}

impl Logic for Poller {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clock, sampled, busy, gave_up);
        if self.writing.val() {
            self.sampled.d.next = true;
        } else if self.flag_valid.val() {
            self.sampled.d.next = self.flag.val();
        }
        self.busy.d.next = self.writing.val() || self.sampled.q.val();

        self.active.next = self.allowed.val() && !self.gave_up.q.val();
        self.chip_ready.next = self.active.val() && !self.busy.q.val();
        self.read.next = self.active.val() && self.busy.q.val() && !self.timed_out.val();
        if self.restart.val() {
            self.gave_up.d.next = false;
        } else if self.active.val()
            && self.busy.q.val()
            && self.timed_out.val()
            && !self.writing.val()
        {
            self.gave_up.d.next = true;
        }
    }
}
