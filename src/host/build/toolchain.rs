//! Which programs make a board's bitstream, and whether this machine has them.

use crate::board::{Board, Family};
use crate::config::ConfigError;
use crate::flow::family::Flow;
use crate::host::tools::xray_database;
use crate::job::{FlowError, Tool};

/// The programs that make a bitstream.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Toolchain {
    /// The open toolchain if it is installed, and otherwise the vendor's.
    #[default]
    Auto,
    /// Yosys, nextpnr, and Project X-Ray, IceStorm or Apicula.
    Open,
    /// AMD Vivado.
    Vivado,
}

impl Toolchain {
    /// The flow that a build would use, or else the first choice. Refuses a board that this
    /// toolchain can never build for.
    pub(crate) fn flow_for(self, board: &Board) -> Result<Flow, ConfigError> {
        let flows = self.flows(board)?;
        Ok(*flows
            .iter()
            .find(|it| it.find().is_ok())
            .unwrap_or(&flows[0]))
    }

    pub(crate) fn installed(self, board: &Board) -> Result<Flow, FlowError> {
        let flow = self.flow_for(board)?;
        flow.find().map(|()| flow)
    }

    /// At least one, the first choice first.
    pub(crate) fn flows(self, board: &Board) -> Result<Vec<Flow>, ConfigError> {
        let (all, builder): (&[Flow], _) = match board.fpga.family {
            Family::Xc7 => (&[Flow::Xilinx, Flow::Vivado], ""),
            Family::Ice40 => (&[Flow::Ice40], "the open toolchain builds for it"),
            Family::Gowin => (&[Flow::Gowin], "the open toolchain builds for it"),
            Family::Intel => (&[Flow::Quartus], "Quartus builds for it"),
            Family::Spartan => (&[], "ISE builds for it, from the files of `lcdgen emit`"),
        };
        let flows = all.iter().copied().filter(|it| match self {
            Self::Auto => true,
            Self::Open => it.is_open(),
            Self::Vivado => *it == Flow::Vivado,
        });
        let hint = all.first().map_or("", |_| ": leave out --toolchain");
        Some(Vec::from_iter(flows))
            .filter(|flows| !flows.is_empty())
            .ok_or_else(|| ConfigError::new(board, format!("only {builder}{hint}")))
    }
}

impl Flow {
    pub(crate) fn is_open(self) -> bool {
        !matches!(self, Self::Vivado | Self::Quartus)
    }

    /// The programs that it runs. A user's own design always gets the pinned Yosys.
    pub(crate) fn tools(self, is_users: bool) -> Vec<Tool> {
        // The machine's own starts quicker.
        let is_own = !is_users && (self == Self::Xilinx || Tool::Yosys.find().is_ok());
        let yosys = if is_own {
            Tool::Yosys
        } else {
            Tool::PortableYosys
        };
        match self {
            Self::Xilinx => vec![yosys, Tool::Nextpnr, Tool::Frames2Bit],
            Self::Ice40 => vec![yosys, Tool::NextpnrIce40, Tool::Icepack],
            Self::Gowin => vec![yosys, Tool::NextpnrGowin, Tool::GowinPack],
            Self::Vivado => vec![Tool::Vivado],
            Self::Quartus => vec![Tool::Quartus],
        }
    }

    /// Checks that all it needs is installed.
    fn find(self) -> Result<(), FlowError> {
        self.tools(false)
            .iter()
            .try_for_each(|tool| tool.find().map(drop))?;
        (self == Self::Xilinx)
            .then(xray_database)
            .transpose()
            .map(drop)
    }
}
