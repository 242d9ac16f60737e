use std::path::Path;

use anyhow::bail;
use rust_hdl_bsp_arty::is_identifier;

use super::Verdict;
use super::emit::FileArgs;
use super::guards::FolderLock;
use super::output::{note, printable, show};
use super::progress::with_progress;
use super::subject::{Subject, SubjectArgs};
use crate::config::ConfigError;
use crate::config::user_design::UserDesign;
use crate::designs::{Design, Options};
use crate::emit::{Folder, Results};
use crate::flow::{self, Area, FlowError, Report, Toolchain};
use crate::import::{Project, Purpose, Verilog};

/// Build a design's bitstream
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen build hello --board arty-a7-35\n  lcdgen build --source lab5"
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
    /// Builds `design`, and shows its figures. The bitstream stays as it is while the lock is held.
    pub fn build(&self, design: &Design) -> anyhow::Result<(Report, FolderLock)> {
        if let Some(reason) = design.why_not_for_the_board() {
            bail!("there is no bitstream to build, as {reason}; `lcdgen emit` writes the Verilog");
        }
        let project = design.project(self.files.top.as_deref())?;
        let board = project.platform();
        self.toolchain.unwrap_or_default().tools_for(&board)?;
        let path = self.files.folder(design.entry.name);
        let lock = FolderLock::take(&path)?;
        let bitstream = path.join(format!("{}.{}", project.top, board.fpga.bitstream()));
        Results::of(&path, &project.top).check_way_for(&bitstream)?;
        Ok((self.build_folder(&project.write(&path)?)?, lock))
    }

    fn build_users(&self, design: &UserDesign, options: &Options) -> anyhow::Result<()> {
        let opened = Project::open(design).map_err(Into::into);
        let project = match self.files.top.as_deref().filter(|top| is_identifier(top)) {
            Some(top) => withdraw_after(opened, &self.files.folder(top), top)?,
            None => opened?,
        };
        if !project.choices.is_empty() {
            note(format_args!("Chose {}.", project.choices.join(", ")));
        }
        let path = self.files.folder(project.top());
        let _lock = FolderLock::take(&path)?;
        let outcome = self.build_project(&project, options, &path);
        withdraw_after(outcome, &path, project.top())
    }

    fn build_project(
        &self,
        project: &Project,
        options: &Options,
        path: &Path,
    ) -> anyhow::Result<()> {
        let toolchain = self.toolchain.unwrap_or_default();
        let verilog = Verilog::of(project, Purpose::Synthesis)?;
        let (folder, lines) = with_progress(|progress| {
            flow::user_build::prepare(project, &verilog, options, path, toolchain, progress)
        })?;
        lines.iter().for_each(note);
        self.build_folder(&folder).map(drop)
    }

    fn build_folder(&self, folder: &Folder) -> anyhow::Result<Report> {
        let toolchain = self.toolchain.unwrap_or_default();
        let report = with_progress(|progress| flow::build(folder, toolchain, progress))?;
        (report.remarks.iter()).for_each(|text| note(format_args!("note: {text}")));
        show(summary(&report))?;
        Ok(report)
    }
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let Args { subject, build } = args;
    match subject.subject(build.files.top.as_deref(), &["board", "wiring"])? {
        Subject::ReadyMade(design) => _ = build.build(&design)?,
        Subject::Users(design) => build.build_users(&design, &subject.options.values)?,
    }
    Ok(Verdict::Done)
}

/// Passes `outcome` on. Files with a fault in them are not what the last bitstream was built from,
/// so that goes. A mistyped command leaves it.
fn withdraw_after<T>(outcome: anyhow::Result<T>, folder: &Path, top: &str) -> anyhow::Result<T> {
    let is_fault_in_a_file = |error: &anyhow::Error| match error.downcast_ref() {
        Some(FlowError::BadVerilog(_)) => true,
        Some(FlowError::Config(error)) => error.is_in_a_file(),
        _ => error.downcast_ref().is_some_and(ConfigError::is_in_a_file),
    };
    let results = Results::of(folder, top);
    if outcome.as_ref().is_err_and(is_fault_in_a_file) && results.exist() {
        results.remove()?;
    }
    outcome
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
        "Built {} for the {}: {area}, {speed}; {}\n",
        printable(&report.bitstream),
        report.board,
        report.verified
    )
}
