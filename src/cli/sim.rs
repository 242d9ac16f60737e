use std::io::BufWriter;
use std::path::PathBuf;

use indicatif::{ProgressBar, ProgressFinish};

use super::Verdict;
use super::output::{note, note_choices, show};
use super::progress::with_world;
use super::report_args::ReportArgs;
use crate::host::files::Staged;
use crate::task::sim::SimArgs;
use crate::task::stage::Records;
use crate::view::text;

/// Run a design against the virtual LCD, and show the screen
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen sim hello --text 'Hello' --text '21°C' --image lcd.png\n  lcdgen sim --source lab5 --at '1s sw0=0'"
)]
pub struct Args {
    #[command(flatten)]
    sim: SimArgs,
    /// Write the waveform of every port but the clock, and of what is watched
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    #[command(flatten)]
    report: ReportArgs,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    args.report.is_animated()?;
    let records = Records {
        log: args.report.log,
        trace: args.vcd.is_some(),
        is_live: false,
    };
    let mut sim = with_world(|world| args.sim.set_up(world, records))?;
    note_choices(sim.stage.choices());
    sim.caveat
        .iter()
        .for_each(|it| note(format_args!("note: {it}")));
    let bar = ProgressBar::no_length().with_finish(ProgressFinish::AndClear);
    sim.send(&|sent, all| {
        bar.set_length(all as u64);
        bar.set_position(sent as u64);
    })?;
    drop(bar);
    if let Some(path) = &args.vcd {
        let mut staged = Staged::new(path)?;
        sim.record(BufWriter::new(&mut staged.file), path)?;
        staged.commit()?;
    }

    let end = sim.finish()?;
    let screens = text::screens(&end.report.screens);
    args.report
        .show(&end.report, sim.bench.screens(), &screens, Some(sim.run()))?;
    match end.complaint {
        Some(complaint) if args.report.json => note(complaint.trim_end()),
        complaint => show(complaint.unwrap_or_default())?,
    }
    Ok(Verdict::of(end.passes))
}
