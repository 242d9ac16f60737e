//! The passes that tidy a design. None changes what it does.

mod fold;
mod inline;
mod narrow;
mod prune;
mod stuck;
mod tables;

pub(super) use self::prune::run as prune;
use super::Flat;

/// Each says whether it changed anything, which may give the others more to do.
const PASSES: [fn(&mut Flat) -> bool; 5] =
    [prune::run, fold::run, tables::run, narrow::run, inline::run];

pub(super) fn tidy(mut flat: Flat) -> Flat {
    // Only a loop of logic could need this many.
    const MOST_ROUNDS: usize = 200;
    for _ in 0..MOST_ROUNDS {
        let changed = PASSES.map(|pass| pass(&mut flat));
        if !changed.contains(&true) && !stuck::run(&mut flat) {
            break;
        }
    }
    flat
}
