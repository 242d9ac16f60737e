use anyhow::bail;

use super::Verdict;
use super::design_args::DesignArgs;
use super::emit::FileArgs;
use super::output::{printable, show};
use super::progress::with_progress;
use crate::designs::Design;
use crate::flow::{self, Area, Report, Toolchain};

/// Build a design's bitstream
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lcdgen build hello --board arty-a7-35")]
pub struct Args {
    #[command(flatten)]
    design: DesignArgs,
    #[command(flatten)]
    build: BuildArgs,
}

#[derive(clap::Args, Default, PartialEq)]
pub struct BuildArgs {
    #[command(flatten)]
    files: FileArgs,
    /// The programs that do the work [default: auto]
    #[arg(long)]
    toolchain: Option<Toolchain>,
}

impl BuildArgs {
    /// Builds `design`, and shows its figures.
    pub fn build(&self, design: &Design) -> anyhow::Result<Report> {
        if let Some(reason) = design.why_not_for_the_board() {
            bail!("there is no bitstream to build, as {reason}; `lcdgen emit` writes the Verilog");
        }
        let folder = self.files.write(design)?;
        let toolchain = self.toolchain.unwrap_or_default();
        let report = with_progress(|progress| flow::build(&folder, toolchain, progress))?;
        show(summary(&report))?;
        Ok(report)
    }
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    args.build.build(&args.design.design()?)?;
    Ok(Verdict::Done)
}

fn summary(report: &Report) -> String {
    let area = match report.area {
        Some(Area { luts, flip_flops }) => format!("{luts} LUTs, {flip_flops} flip-flops"),
        None => "area not reported".to_owned(),
    };
    let speed = match report.fmax_mhz {
        Some(fmax) => format!("Fmax {} MHz", fmax.floor()),
        None => "no timed path".to_owned(),
    };
    format!(
        "Built {} for the {}: {area}, {speed}\n",
        printable(&report.bitstream),
        report.board
    )
}
