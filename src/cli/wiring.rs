use anyhow::{Context, bail};

use super::Verdict;
use super::output::show;
use crate::designs::{Design, GivenOptions};
use crate::task::options_file::ConfigArgs;
use crate::view::wiring::guide;

/// Show how to connect the display, and what to measure before programming
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen wiring\n  lcdgen wiring --board icestick --wiring pmod-ja-rw"
)]
#[command(mut_args = |option: clap::Arg| {
    let hidden = !option.get_long().is_some_and(|name| HONOURED.contains(&name));
    option.hide(hidden)
})]
pub struct Args {
    #[command(flatten)]
    options: GivenOptions,
    #[command(flatten)]
    _file: ConfigArgs,
}

const HONOURED: [&str; 10] = [
    "config",
    "board",
    "wiring",
    "pin",
    "size",
    "bus",
    "i2c-address",
    "backpack",
    "busy-flag",
    "lcd-volts",
];

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let options = &args.options;
    if let Some((option, _)) = options
        .typed
        .iter()
        .find(|(name, _)| !HONOURED.contains(&name.as_str()))
    {
        bail!("--{option} has no bearing on the wiring");
    }
    // The display's pins are the same in every design.
    let design = Design::with_options(&crate::host::RealDisk, "hello", options)?;
    let pins = design.pins.context("the design has no pins")?;
    let volts = options.values.lcd_volts.unwrap_or_default();
    show(guide(&design.desk, &pins, volts))?;
    Ok(Verdict::Done)
}
