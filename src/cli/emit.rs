use std::path::{Path, PathBuf};

use super::Verdict;
use super::design_args::DesignArgs;
use super::guards::FolderLock;
use super::output::{note, printable, show};
use crate::emit::Folder;

/// Write a design's Verilog, with constraints and build scripts or instantiation templates
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lcdgen emit hello --board arty-a7-35 --out lab5")]
pub struct Args {
    #[command(flatten)]
    design: DesignArgs,
    #[command(flatten)]
    files: FileArgs,
}

/// Where the files go, and what they are called.
#[derive(clap::Args, Default, PartialEq)]
pub struct FileArgs {
    /// The folder to write to [default: build/DESIGN]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// The name of the top module and its files [default: the design's]
    #[arg(long, value_name = "NAME")]
    pub top: Option<String>,
}

impl FileArgs {
    pub fn folder(&self, design: &str) -> PathBuf {
        (self.out.clone()).unwrap_or_else(|| Path::new("build").join(design))
    }
}

pub fn note_copies(folder: &Folder) {
    for copy in &folder.kept {
        let (name, copy) = (printable(&copy.with_extension("")), printable(copy));
        note(format_args!(
            "note: {name} may have your edits in it, so it is kept as {copy}"
        ));
    }
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let design = args.design.design()?;
    let project = design.project(args.files.top.as_deref())?;
    let folder = args.files.folder(design.entry.name);
    let _lock = FolderLock::take(&folder)?;
    let folder = project.write(&folder)?;
    note_copies(&folder);
    for path in folder.written {
        show(format_args!("{}\n", printable(&path)))?;
    }
    if let Some(reason) = design.why_not_for_the_board() {
        let written = match design.pins {
            Some(_) => "only the Verilog is written",
            None => "no constraints are written",
        };
        note(format_args!("note: {written}, as {reason}"));
    }
    Ok(Verdict::Done)
}
