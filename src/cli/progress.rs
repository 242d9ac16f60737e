//! Showing the steps of a long job on standard error.

use std::time::Duration;

use indicatif::{DecimalBytes, ProgressBar, ProgressFinish, ProgressStyle};

use super::output::note;
use crate::host::tools::{Progress, xray_database};
use crate::host::workshop::Workshop;
use crate::host::{RealDisk, verilator};
use crate::task::World;

/// Runs `job` with a line for each step, and on a terminal a running clock below the last.
pub fn with_progress<T>(job: impl FnOnce(Progress) -> T) -> T {
    let style = ProgressStyle::with_template("{spinner} {elapsed}").expect("a valid template");
    let clock = ProgressBar::new_spinner()
        .with_style(style)
        .with_finish(ProgressFinish::AndClear);
    job(&mut |step| {
        clock.suspend(|| note(format_args!("{step} ...")));
        clock.enable_steady_tick(Duration::from_millis(100));
    })
}

/// Runs a task on this machine, in the same way.
pub fn with_world<T>(task: impl FnOnce(&World) -> T) -> T {
    with_progress(|progress| in_world(progress, task))
}

pub fn in_world<T>(progress: Progress, task: impl FnOnce(&World) -> T) -> T {
    task(&World {
        disk: RealDisk::shared(),
        runner: &Workshop::new(None, progress),
        database: xray_database,
        starter: verilator::start,
    })
}

/// A bar for reading a file of `length` bytes, hidden if that will be over at once.
pub fn reading_bar(length: u64) -> ProgressBar {
    const QUICK_BYTES: u64 = 20_000_000;
    if length < QUICK_BYTES {
        return ProgressBar::hidden();
    }
    note(format_args!("Reading {} ...", DecimalBytes(length)));
    let style = ProgressStyle::with_template("{wide_bar} {percent}%, {eta} left")
        .expect("a valid template");
    ProgressBar::new(length)
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
