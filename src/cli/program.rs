use std::ffi::OsString;
use std::path::{Path, PathBuf};

use anyhow::{bail, ensure};
use sha2::{Digest, Sha256};

use super::Verdict;
use super::build::{BuildArgs, USERS_OPTIONS};
use super::output::show;
use super::progress::with_progress;
use crate::board::Board;
use crate::config::ConfigError;
use crate::config::file::TextFile;
use crate::designs::GivenOptions;
use crate::host::RealDisk;
use crate::host::programmer::{self, Image, Memory};
use crate::task::options_file::ConfigArgs;
use crate::task::subject::{SourceArgs, Subject};
use crate::xc7::{Bitstream, read_bitstream};

/// Load a design, or a bitstream, into the board
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen program hello\n  lcdgen program build/hello/hello.bit --flash"
)]
pub struct Args {
    /// A design from `lcdgen list`, which is built first, or a bitstream, unless --source is given
    #[arg(value_name = "DESIGN|FILE.bit")]
    target: Option<PathBuf>,
    /// Write the flash, so that the design survives a power cycle
    #[arg(long)]
    flash: bool,
    /// Passed on to openFPGALoader
    #[arg(last = true, value_name = "OPENFPGALOADER_ARGS")]
    loader_arguments: Vec<OsString>,
    #[command(flatten)]
    build: BuildArgs,
    #[command(flatten)]
    options: GivenOptions,
    #[command(flatten)]
    own: SourceArgs,
    #[command(flatten)]
    _file: ConfigArgs,
}

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let asked = if args.flash {
        Memory::Flash
    } else {
        Memory::Sram
    };
    // No design has a dot in its name.
    let (memory, image) = match args.target.as_ref().filter(|it| it.extension().is_some()) {
        Some(file) => {
            let board = board_of(file, &args)?;
            (asked.on(&board)?, Image::read(file, board)?)
        }
        None => {
            let (name, top) = (
                args.target.as_ref().map(|it| it.to_string_lossy()),
                args.build.top(),
            );
            let options = &args.options.values;
            options.board.as_ref().map(|it| asked.on(it)).transpose()?;
            let (report, _lock, board) = match args.own.subject(
                &RealDisk::shared(),
                name.as_deref(),
                &args.options,
                top,
                &USERS_OPTIONS,
            )? {
                Subject::ReadyMade(design) => {
                    let (report, lock) = args.build.build(&design)?;
                    (report, lock, design.desk.board)
                }
                Subject::Users(design) => args.build.build_users(&design, options)?,
            };
            (asked.on(&board)?, Image::read(&report.bitstream, board)?)
        }
    };
    with_progress(|progress| programmer::load(&image, memory, &args.loader_arguments, progress))?;
    show(match (memory, Memory::Flash.on(&image.board)) {
        (Memory::Flash, _) => "The flash is written and verified.\n",
        (_, Ok(_)) => "The FPGA is running it until the power goes; --flash would keep it.\n",
        (_, Err(_)) => "The FPGA is running it until the power goes.\n",
    })?;
    Ok(Verdict::Done)
}

/// The board that a finished bitstream is for. Refuses the options that come too late to change it.
fn board_of(path: &Path, args: &Args) -> anyhow::Result<Board> {
    let mut typed = args.options.typed.iter();
    if let Some((option, _)) = typed.find(|(option, _)| option != "board") {
        bail!("--{option} cannot change a finished bitstream; name a design instead");
    }
    ensure!(
        args.build == BuildArgs::default() && args.own.is_empty(),
        "--source, --out, --top and --toolchain are for a design, not a finished bitstream"
    );

    let arty = Bitstream::read(&RealDisk, path).and_then(|file| {
        let arty = [Board::A7_100, Board::A7_35]
            .into_iter()
            .find(|it| file.is_for(&it.fpga));
        let cause = format!(
            "it is for the part {:?}, which no Arty A7 has: name its board with --board",
            file.part
        );
        arty.ok_or_else(|| ConfigError::new(format!("{path:?}"), cause))
    });
    let (given, reported) = (args.options.values.board.clone(), reported_board(path));
    let built_for = (reported.clone()).or(arty.clone().ok());
    if let (Some(board), Some(built_for)) = (&given, &built_for) {
        // The Nexys has the Arty's part on other pins, and only a report can tell them apart.
        let is_same = match reported {
            Some(_) => board.name == built_for.name,
            None => board.fpga.part == built_for.fpga.part,
        };
        ensure!(is_same, "--board {board}: {path:?} is for the {built_for}");
    }
    let has_header = (path.extension()).is_some_and(|kind| kind.eq_ignore_ascii_case("bit"));
    match (given.or(built_for), arty) {
        (Some(board), _) => Ok(board),
        (None, Err(error)) if has_header || !path.is_file() => Err(error.into()),
        _ => bail!("{path:?} is not a .bit file: name its board with --board"),
    }
}

/// The built-in board in the report that `build` wrote for this very file.
fn reported_board(path: &Path) -> Option<Board> {
    let report = TextFile::read(&RealDisk, &path.with_extension("report.json")).ok()?;
    let report: serde_json::Value = serde_json::from_str(&report.text).ok()?;
    let payload = (Bitstream::read(&RealDisk, path)
        .ok()
        .map(|it| it.payload().to_vec()))
    .or_else(|| read_bitstream(&RealDisk, path).ok())?;
    let is_current = report["payload_sha256"] == format!("{:x}", Sha256::digest(payload));
    (Board::built_in().into_iter()).find(|board| is_current && report["board"] == board.name)
}
