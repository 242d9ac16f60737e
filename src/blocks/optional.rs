use std::ops::{Index, IndexMut};

use rust_hdl::prelude::{Block, Logic, Probe};

/// A block that an option may leave out. An absent one costs nothing.
///
/// rust-hdl cannot hold an `Option`. Under `#[with_options]`, an `update` reaches this as if it were
/// one: `if let Some(timer) = &mut self.timer { ... }`.
pub(crate) struct Optional<B>(Vec<B>);

pub(crate) fn optional<B>(wanted: bool, make: impl FnOnce() -> B) -> Optional<B> {
    wanted.then(make).into()
}

impl<B> From<Option<B>> for Optional<B> {
    fn from(block: Option<B>) -> Self {
        Self(Vec::from_iter(block))
    }
}

impl<B> Optional<B> {
    /// 0 or 1. rust-hdl sees a loop of that many passes.
    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl<B> Index<usize> for Optional<B> {
    type Output = B;

    fn index(&self, pass: usize) -> &B {
        &self.0[pass]
    }
}

impl<B> IndexMut<usize> for Optional<B> {
    fn index_mut(&mut self, pass: usize) -> &mut B {
        &mut self.0[pass]
    }
}

impl<B> Logic for Optional<B> {
    fn update(&mut self) {}
}

impl<B: Block> Block for Optional<B> {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }

    fn update_all(&mut self) {
        self.0.update_all();
    }

    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}
