use super::Verdict;
use super::output::{printable, show};
use super::progress::with_progress;
use crate::board::{Family, Platform};
use crate::flow::{self, Tool, Toolchain};

/// Show which outside programs were found, or install the open ones
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  lcdgen doctor --install\n  lcdgen doctor --install --board icestick"
)]
pub struct Args {
    /// The board whose tools are wanted [default: arty-a7-100]
    #[arg(long, value_name = "NAME|FILE.toml", value_parser = Platform::named)]
    board: Option<Platform>,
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
        with_progress(|progress| flow::install(&tools, args.mirror.as_deref(), progress))?;
    }
    if args.purpose.is_none() {
        show(findings(&board))?;
    }
    Ok(Verdict::Done)
}

fn wanted(board: &Platform, purpose: Option<Purpose>) -> anyhow::Result<Vec<Tool>> {
    let (building, others): (_, &[Tool]) = match purpose {
        Some(Purpose::Build) => (Toolchain::Auto.tools_for(board)?, &[]),
        Some(Purpose::Program) => (Toolchain::Auto.tools_for(board)?, &[Tool::OpenFpgaLoader]),
        None if board.fpga.family == Family::Xc7 => (
            &Toolchain::OPEN_TOOLS[..],
            &[
                Tool::OpenFpgaLoader,
                Tool::Bitread,
                Tool::Abc,
                Tool::Ghdl,
                Tool::PortableYosys,
            ],
        ),
        None => (
            Toolchain::Open.tools_for(board).unwrap_or_default(),
            &[Tool::OpenFpgaLoader],
        ),
    };
    Ok([building, others].concat())
}

fn findings(board: &Platform) -> String {
    let building = match board.fpga.family {
        Family::Xc7 => &[&Toolchain::OPEN_TOOLS[..], &[Tool::Vivado]].concat(),
        _ => Toolchain::Auto.tools_for(board).unwrap_or_default(),
    };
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
        text += &match flow::xray_database() {
            Ok(folder) => row("X-Ray database", "found", &printable(&folder)),
            Err(_) => row("X-Ray database", "missing", Tool::Frames2Bit.advice()),
        };
    }
    let build = match (Toolchain::Auto.find_for(board), board.fpga.family) {
        (Ok(Toolchain::Open), _) => "will use the open toolchain",
        (Ok(Toolchain::Vivado), _) => "will use Vivado",
        (Ok(Toolchain::Auto), _) => "will use Quartus",
        (_, Family::Xc7) => "needs the first three and the database, or Vivado",
        (_, Family::Ice40 | Family::Gowin) => "needs the first three",
        (_, Family::Intel) => "needs Quartus",
        (_, Family::Spartan) => "cannot run ISE, which this board needs",
    };
    text + &format!("\n`build` {build}. `sim` and `emit` need none of these.\n{remarks}")
}
