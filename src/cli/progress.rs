//! Showing the steps of a long job on standard error.

use std::time::Duration;

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::output::note;
use crate::flow::Progress;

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
