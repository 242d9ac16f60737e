use anyhow::bail;

use super::Verdict;
use super::emit::FileArgs;
use super::output::{note, printable, show};
use super::progress::with_progress;
use super::subject::{Subject, SubjectArgs};
use crate::config::options::Options;
use crate::config::user_design::UserDesign;
use crate::designs::Design;
use crate::emit::Folder;
use crate::flow::{self, Area, Report, Toolchain};

/// Build a design's bitstream
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen build hello --board arty-a7-35\n  lcdgen build --verilog lab5.v LCD_module.v --top lab5 --xdc lab5.xdc"
)]
pub struct Args {
    #[command(flatten)]
    subject: SubjectArgs,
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
        self.build_folder(&self.files.write(design)?)
    }

    fn build_users(&self, design: &UserDesign, options: &Options) -> anyhow::Result<Report> {
        let (path, toolchain) = (
            self.files.folder(&design.top),
            self.toolchain.unwrap_or_default(),
        );
        let (folder, notes) = flow::user_build::prepare(design, options, &path, toolchain)?;
        notes
            .iter()
            .for_each(|text| note(format_args!("note: {text}")));
        self.build_folder(&folder)
    }

    fn build_folder(&self, folder: &Folder) -> anyhow::Result<Report> {
        let toolchain = self.toolchain.unwrap_or_default();
        let report = with_progress(|progress| flow::build(folder, toolchain, progress))?;
        show(summary(&report))?;
        Ok(report)
    }
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let Args { subject, build } = args;
    match subject.subject(build.files.top.as_deref(), &["board", "wiring"])? {
        Subject::ReadyMade(design) => build.build(&design)?,
        Subject::Users(design) => build.build_users(&design, &subject.options.values)?,
    };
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
