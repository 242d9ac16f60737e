//! The board that a user's design is built for.

use std::collections::BTreeMap;

use super::{BoardChoice, Placing, pinning};
use crate::board::constraints::Constraints;
use crate::board::{Board, Family};
use crate::config::ConfigError;
use crate::designs::Options;
use crate::job::{FlowError, Runner};
use crate::netlist::UserPort;
use crate::source::{Project, Purpose, Verilog};

pub fn constraints(project: &Project) -> Result<Constraints, ConfigError> {
    let cause = "a bitstream needs pins: give them with --constraints, or name the --board and lcdgen places the ports";
    let constraints = project.constraints.clone();
    constraints
        .ok_or_else(|| ConfigError::new("--source", cause))?
        .checked()
}

/// The constraints for the pins that `sim` gives the project's ports on `board`, and the words for that choice.
pub fn placed(
    project: &Project,
    board: &Board,
    options: &Options,
    runner: &dyn Runner,
) -> Result<(String, String), FlowError> {
    let reading = Verilog::of(project, Purpose::Simulation, runner)?.read(project, None, runner)?;
    let (pinout, wiring) = pinning::pinout(project.top(), &reading.netlist, board, options)?;
    Ok((pinout.constraints(board), format!("wiring {wiring}")))
}

/// The one that was named, or else the one that the project shows, with the words for that choice.
/// It is never a guess.
pub fn board(
    project: &Project,
    verilog: &Verilog,
    options: &Options,
) -> Result<(Board, Option<String>), ConfigError> {
    let constraints = constraints(project)?;
    let refusal = match &options.board {
        _ if matches!(constraints.family, Family::Intel | Family::Spartan) => {
            "build this project with its vendor's own tool; lcdgen only simulates it".to_owned()
        }
        Some(board) if board.fpga.family == constraints.family => return Ok((board.clone(), None)),
        Some(board) => format!(
            "the {board} takes its pins from a .{} file",
            board.fpga.family.constraints()
        ),
        None => {
            let ports = placed_ports(&constraints, verilog, project.top());
            match &Placing::new(&ports, project).board(&ports) {
                choice @ (BoardChoice::Shown(board) | BoardChoice::EitherArty(board)) => {
                    return Ok((board.clone(), choice.words()));
                }
                BoardChoice::Several(boards) => {
                    let options = boards.iter().map(|it| format!("\n  --board {it}"));
                    format!("its pins fit several boards. Say which:{}", String::from_iter(options))
                }
                BoardChoice::None => "its pins show no board that lcdgen knows; name one, or your own board's file, with --board".to_owned(),
            }
        }
    };
    Err(constraints.error(refusal))
}

/// The top's ports as far as they have pins. Vivado builds designs that lcdgen cannot read whole.
fn placed_ports(constraints: &Constraints, verilog: &Verilog, top: &str) -> Vec<UserPort> {
    let directions = verilog.directions(top);
    let mut indices = BTreeMap::<String, Vec<i32>>::new();
    for bit in constraints.named_bits() {
        let (name, index) = bit
            .trim_end_matches(']')
            .split_once('[')
            .unwrap_or((&bit, "0"));
        indices
            .entry(name.to_owned())
            .or_default()
            .extend(index.parse::<u16>().map(i32::from));
    }
    let port = |(name, indices): (String, Vec<i32>)| {
        let (&low, &high) = (indices.iter().min()?, indices.iter().max()?);
        Some(UserPort {
            direction: *directions.get(&name.to_ascii_lowercase())?,
            name,
            low,
            width: (high - low + 1) as usize,
            ascending: false,
            is_nameless: false,
        })
    };
    indices.into_iter().filter_map(port).collect()
}
