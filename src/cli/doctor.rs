use super::Verdict;
use super::output::{printable, show};
use super::progress::with_progress;
use crate::board::{Board, Family};
use crate::designs::BoardParser;
use crate::flow::family::Flow;
use crate::host::build::Toolchain;
use crate::host::install::install;
use crate::host::tools::xray_database;
use crate::job::Tool;

/// Show which outside programs were found, or install the open ones
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen doctor --install\n  lcdgen doctor --install --board icestick"
)]
pub struct Args {
    /// The board whose tools are wanted [default: arty-a7-100]
    #[arg(long, value_name = "NAME|FILE.toml", value_parser = BoardParser::default(), hide_possible_values = true)]
    board: Option<Board>,
    /// Put the open tools that are missing in the user's cache folder; needs no root
    #[arg(long)]
    install: bool,
    /// Install only what this subcommand lacks, and be silent if that is nothing
    #[arg(long = "for", value_name = "SUBCOMMAND", requires = "install")]
    purpose: Option<Purpose>,
    /// The Debian mirror to install from [default: the one that apt uses]
    #[arg(long, value_name = "URL", requires = "install")]
    mirror: Option<String>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Purpose {
    Build,
    Program,
}

/// Shown after those that build for the board.
const OTHER_TOOLS: [Tool; 5] = [
    Tool::OpenFpgaLoader,
    Tool::PortableYosys,
    Tool::Ghdl,
    Tool::Verilator,
    Tool::Compiler,
];

pub fn run(args: Args) -> anyhow::Result<Verdict> {
    let board = args.board.unwrap_or_default();
    if args.install {
        let tools = wanted(&board, args.purpose)?;
        with_progress(|progress| install(&tools, args.mirror.as_deref(), progress))?;
    }
    if args.purpose.is_none() {
        show(findings(&board))?;
    }
    Ok(Verdict::Done)
}

fn wanted(board: &Board, purpose: Option<Purpose>) -> anyhow::Result<Vec<Tool>> {
    let tools = |toolchain: Toolchain| toolchain.flow_for(board).map(|it| it.tools(false));
    let (building, others): (_, &[Tool]) = match purpose {
        Some(Purpose::Build) => (tools(Toolchain::Auto)?, &[]),
        Some(Purpose::Program) => (tools(Toolchain::Auto)?, &[Tool::OpenFpgaLoader]),
        None if board.fpga.family == Family::Xc7 => (
            tools(Toolchain::Open)?,
            &[
                Tool::OpenFpgaLoader,
                Tool::Bitread,
                Tool::Abc,
                Tool::Ghdl,
                Tool::PortableYosys,
            ],
        ),
        None => (
            tools(Toolchain::Open).unwrap_or_default(),
            &[Tool::OpenFpgaLoader],
        ),
    };
    Ok([&building, others].concat())
}

fn findings(board: &Board) -> String {
    let flows = Toolchain::Auto.flows(board).unwrap_or_default();
    let building = Vec::from_iter(flows.iter().flat_map(|it| it.tools(false)));
    let row = |name: &str, state: &str, detail: &str| format!("{name:26} {state:18} {detail}\n");
    let (mut text, mut remarks) = (String::new(), String::new());
    for &tool in building
        .iter()
        .chain(OTHER_TOOLS.iter().filter(|it| !building.contains(it)))
    {
        let Ok(program) = tool.find() else {
            text += &row(tool.name(), "missing", tool.advice());
            continue;
        };
        let version = program.version();
        let state = version.as_deref().unwrap_or("found");
        text += &row(tool.name(), state, &printable(program.path()));
        let remark = version.and_then(|version| tool.remark_on(&version));
        remarks.extend(remark.map(|remark| format!("note: {remark}\n")));
    }
    if building.contains(&Tool::Frames2Bit) {
        text += &match xray_database() {
            Ok(folder) => row("X-Ray database", "found", &printable(&folder)),
            Err(_) => row("X-Ray database", "missing", Tool::Frames2Bit.advice()),
        };
    }
    let build = match (Toolchain::Auto.installed(board), board.fpga.family) {
        (Ok(Flow::Vivado), _) => "will use Vivado",
        (Ok(Flow::Quartus), _) => "will use Quartus",
        (Ok(_), _) => "will use the open toolchain",
        (_, Family::Xc7) => "needs the first three and the database, or Vivado",
        (_, Family::Ice40 | Family::Gowin) => "needs the first three",
        (_, Family::Intel) => "needs Quartus",
        (_, Family::Spartan) => "cannot run ISE, which this board needs",
    };
    text + &format!("\n`build` {build}. `sim` and `emit` need none of these.\n{remarks}")
}
