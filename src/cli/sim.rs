use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, bail};
use firmware_sim::Time;

use super::Verdict;
use super::design_args::DesignArgs;
use super::output::{note, show};
use super::send::Sending;
use crate::bench::{Bench, display_for};
use crate::config::stimulus::Stimulus;
use crate::config::units::parse_time;
use crate::emit::write_whole;
use crate::view::{picture, report, text, waveform};

/// Run a design against the virtual LCD, and show the screen
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lcdgen sim hello --text 'Hello' --text '21°C' --image lcd.png")]
pub struct Args {
    #[command(flatten)]
    design: DesignArgs,
    /// How long to run [default: 1s past the last input, or to the end of a longer script]
    #[arg(long = "for", value_name = "TIME", value_parser = parse_time)]
    duration: Option<Duration>,
    /// Set a port or one bit of it, as in '0.2s sw0=0' or '1s btn=0x1'
    #[arg(long, value_name = "'TIME INPUT=VALUE'")]
    at: Vec<Stimulus>,
    /// Send a file of up to 64 KiB to the serial port, at its full rate from power-on
    #[arg(long, value_name = "FILE")]
    send: Option<PathBuf>,
    /// Write the waveform of every port but the clock
    #[arg(long, value_name = "FILE")]
    vcd: Option<PathBuf>,
    /// Draw the last screen (.png) or the whole run (.gif)
    #[arg(long, value_name = "FILE")]
    image: Option<PathBuf>,
    /// List each instruction in words, with its time
    #[arg(long)]
    log: bool,
    /// Print one JSON object instead
    #[arg(long)]
    json: bool,
}

/// How long a run goes on after its last input.
const AFTERMATH: Duration = Duration::from_secs(1);

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let animated = args.image.as_deref().map(is_gif).transpose()?;
    let design = args.design.design()?;
    let sending = args.send.as_deref();
    let sending = sending
        .map(|path| Sending::new(path, &design))
        .transpose()?;
    let last_input = args
        .at
        .iter()
        .map(|stimulus| stimulus.time)
        .chain(sending.as_ref().map(Sending::end))
        .max()
        .unwrap_or_default();
    let duration = args
        .duration
        .unwrap_or(last_input + AFTERMATH.max(design.script_time));
    if last_input > duration {
        note(format_args!(
            "note: the run ends at {duration:?}, before the input at {last_input:?}"
        ));
    }

    let mut display = display_for(&design.lcd);
    display.keep_log = args.log;
    let device = crate::bench::Simulator::new(design.top)?;
    let mut bench = Bench::with_device(device, design.lcd.clock, display)?;
    bench.record_screens();
    if args.vcd.is_some() {
        bench.record_trace();
    }
    for Stimulus { time, input, value } in args.at {
        bench
            .set_at(lcd_time(time), &input, value)
            .context("--at")?;
    }
    if let Some(sending) = sending {
        sending.run(&mut bench, lcd_time(duration))?;
    }
    bench.run_until(lcd_time(duration))?;

    let outcome = bench.lcd().report(bench.now());
    if let Some(path) = &args.vcd {
        write_whole(path, &waveform::vcd(&bench, design.entry.top))?;
    }
    match (&args.image, animated) {
        (Some(path), Some(true)) => write_whole(path, &picture::gif(bench.screens(), bench.now()))?,
        (Some(path), _) => write_whole(path, &picture::png(&outcome.screen))?,
        (None, _) => {}
    }
    if args.json {
        show(report::json(&outcome))?;
    } else {
        show(
            report::log(&outcome.log)
                + &text::screens(bench.screens())
                + &report::findings(&outcome),
        )?;
    }
    Ok(if outcome.violations.is_empty() {
        Verdict::Done
    } else {
        Verdict::Failed
    })
}

pub(super) fn is_gif(image: &Path) -> anyhow::Result<bool> {
    match image
        .extension()
        .map(|extension| extension.to_ascii_lowercase())
    {
        Some(extension) if extension == "gif" => Ok(true),
        Some(extension) if extension == "png" => Ok(false),
        _ => bail!("--image {image:?}: the name must end in .png or .gif"),
    }
}

fn lcd_time(time: Duration) -> Time {
    Time::from_ns(time.as_nanos() as u64)
}
