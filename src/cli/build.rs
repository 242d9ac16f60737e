use anyhow::bail;

use super::Verdict;
use super::emit::{FileArgs, note_copies};
use super::guards::FolderLock;
use super::output::{note, note_choices, printable, show};
use super::progress::{with_progress, with_world};
use crate::board::Board;
use crate::config::user_design::UserDesign;
use crate::config::verilog_name::is_identifier;
use crate::designs::{Design, Options};
use crate::emit::Folder;
use crate::flow::{Area, Report};
use crate::hookup::building;
use crate::host::RealDisk;
use crate::host::build::{Toolchain, build};
use crate::host::files::{Digests, Results, create_folder, write_whole};
use crate::job::FlowError;
use crate::source::{Project, Purpose, Verilog};
use crate::task;
use crate::task::subject::{Subject, SubjectArgs};

/// Those that mean something to a build of the user's own design.
pub const USERS_OPTIONS: [&str; 2] = ["board", "wiring"];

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
    pub fn top(&self) -> Option<&str> {
        self.files.top.as_deref()
    }

    /// Builds `design`, and shows its figures. The bitstream stays as it is while the lock is held.
    pub fn build(&self, design: &Design) -> anyhow::Result<(Report, FolderLock)> {
        if let Some(reason) = design.why_not_for_the_board() {
            bail!("there is no bitstream to build, as {reason}; `lcdgen emit` writes the Verilog");
        }
        let project = design.project(self.files.top.as_deref())?;
        let board = &project.board;
        self.toolchain.unwrap_or_default().flow_for(board)?;
        let path = self.files.folder(design.entry.name);
        let lock = FolderLock::take(&path)?;
        let bitstream = path.join(format!("{}.{}", project.top, board.fpga.bitstream()));
        Results::of(&path, &project.top).check_way_for(&bitstream)?;
        Ok((self.build_folder(&project.write(&path)?)?, lock))
    }

    /// The same for the user's own, with the board that it is for.
    pub fn build_users(
        &self,
        design: &UserDesign,
        options: &Options,
    ) -> anyhow::Result<(Report, FolderLock, Board)> {
        let named = self.top().filter(|top| is_identifier(top));
        let mut project = Project::open(design).or_else(|error| {
            // Files with a fault in them are not what the last bitstream was built from.
            if let Some(top) = named.filter(|_| error.is_in_a_file(&RealDisk)) {
                Results::of(&self.files.folder(top), top)
                    .remove_if_outdated(Some(&Digests::new()))?;
            }
            bail!(error)
        })?;
        let path = self.files.folder(project.top());
        let lock = FolderLock::take(&path)?;
        let results = Results::of(&path, project.top());
        results.remove_if_outdated(None)?;
        let real = path.canonicalize().map_err(FlowError::writing(&path))?;
        let pins = with_world(|world| {
            task::build::place_ports(&mut project, options, (&path, &real), world.runner)
        })?;
        let verilog = with_world(|world| Verilog::of(&project, Purpose::Synthesis, world.runner))?;
        let (board, chosen) = building::board(&project, &verilog, options)?;
        note_choices(&[&project.choices[..], chosen.as_slice()].concat());
        let toolchain = self.toolchain.unwrap_or_default();
        let desk = options.desk_on(board)?;
        let flow = toolchain.flow_for(&desk.board)?;
        let mut folder = task::build::folder(&project, &verilog, &desk.board, (&path, &real))?;
        results.remove_if_outdated(Some(&results.digests(folder.inputs())))?;
        let is_open = flow.is_open() && toolchain.installed(&desk.board).is_ok();
        let plan = with_world(|world| {
            task::build::plan(
                &project,
                &verilog,
                (options, &desk),
                &mut folder,
                is_open,
                world.runner,
            )
        })?;
        results.check_way_for(&folder.bitstream())?;
        folder.write_all(
            plan.scripts
                .into_iter()
                .chain(pins.map(|(name, text)| (name, Some(text))))
                .collect(),
        )?;
        folder.write_copies(&plan.copies)?;
        create_folder(&path.join(folder.work_name()))?;
        plan.inputs
            .iter()
            .try_for_each(|(name, text)| write_whole(path.join(name), text))?;
        plan.lines.iter().for_each(note);
        Ok((self.build_folder(&folder)?, lock, desk.board))
    }

    fn build_folder(&self, folder: &Folder) -> anyhow::Result<Report> {
        note_copies(folder);
        let toolchain = self.toolchain.unwrap_or_default();
        let report = with_progress(|progress| build(folder, toolchain, progress))?;
        (report.remarks.iter()).for_each(|text| note(format_args!("note: {text}")));
        show(summary(&report))?;
        Ok(report)
    }
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let Args { subject, build } = args;
    match subject.subject(
        &RealDisk::shared(),
        build.files.top.as_deref(),
        &USERS_OPTIONS,
    )? {
        Subject::ReadyMade(design) => _ = build.build(&design)?,
        Subject::Users(design) => _ = build.build_users(&design, &subject.options.values)?,
    }
    Ok(Verdict::Done)
}

fn summary(report: &Report) -> String {
    let area = match report.area {
        Some(Area {
            luts,
            flip_flops,
            block_rams: 0,
        }) => format!("{luts} LUTs, {flip_flops} flip-flops"),
        Some(Area {
            luts,
            flip_flops,
            block_rams,
        }) => format!("{luts} LUTs, {flip_flops} flip-flops, {block_rams} x 18 Kb of block RAM"),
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
