use std::fs::File;
use std::path::PathBuf;

use anyhow::Context;

use super::Verdict;
use super::progress::reading_bar;
use super::report_args::ReportArgs;
use crate::task::check::{CheckArgs, check};
use crate::view::text;

/// Show what an LCD makes of a simulator's or logic analyser's trace, and what is wrong with it
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lcdgen check tb.vcd --signal e=tb.dut.en --log")]
pub struct Args {
    /// A VCD, FST or sigrok file, or the CSV of a logic analyser, Vivado's ILA or SignalTap
    trace: PathBuf,
    #[command(flatten)]
    check: CheckArgs,
    #[command(flatten)]
    report: ReportArgs,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let mut options = args.check.options();
    (options.keep_screens, options.setup.keep_log) = (args.report.is_animated()?, args.report.log);
    let name = args.trace.to_string_lossy();
    let file = File::open(&args.trace).with_context(|| format!("cannot check {name:?}"))?;
    hush_fst_reader();
    let outcome = check(
        &name,
        reading_bar(file.metadata()?.len()).wrap_read(file),
        &options,
    )?;
    args.report.show(
        &outcome,
        &outcome.screens,
        &text::screen(&outcome.screen),
        None,
    )?;
    Ok(Verdict::of(!outcome.has_failed()))
}

/// `fst-reader` panics on some damaged files. Those become errors, and need no second message.
fn hush_fst_reader() {
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic
            .location()
            .is_some_and(|place| place.file().contains("fst-reader"))
        {
            usual_hook(panic);
        }
    }));
}
