//! Making a user's own design ready for [`build`](super::build()).

use std::collections::BTreeMap;
use std::path::Path;

use super::build::Toolchain;
use super::work::WorkFile;
use super::yosys::DESIGN;
use crate::board::constraints::Constraints;
use crate::board::{Desk, Family, Platform};
use crate::config::ConfigError;
use crate::designs::Options;
use crate::emit::{Folder, Results, UserFiles, write_whole};
use crate::import::hookup::{BoardChoice, Placing};
use crate::import::{Project, Verilog};
use crate::netlist::{Bit, UserPort};
use crate::tools::{FlowError, Progress};

/// Checks the design's pins, and only then writes its folder at `path`. Also returns
/// the findings and the notes for the user, a line each.
pub(crate) fn prepare(
    project: &Project,
    verilog: &Verilog,
    (options, desk): (&Options, &Desk),
    path: &Path,
    toolchain: Toolchain,
    progress: Progress,
) -> Result<(Folder, Vec<String>), FlowError> {
    let constraints = constraints(project)?;
    toolchain.tools_for(&desk.board)?;
    let is_open = matches!(toolchain.find_for(&desk.board), Ok(Toolchain::Open));
    let files = UserFiles {
        sources: &verilog.sources,
        headers: &verilog.headers,
        memories: &verilog.memory_sources,
        parameters: &project.parameters,
        constraints: &constraints,
    };
    let mut folder = Folder::for_user_design(path, project.top(), &files, &desk.board)?;
    let results = Results::of(path, project.top());
    results.remove_if_outdated(Some(&results.digests(folder.inputs())))?;
    let family = Some(desk.board.fpga.family);
    let reading = is_open
        .then(|| verilog.read(project, family, progress))
        .transpose()?;
    // An empty memory would be in the bitstream for good.
    if let Some(lack) = reading
        .iter()
        .flat_map(|it| &it.1)
        .find(|it| it.id == "missing-file")
    {
        let cause = lack.message.split(", so").next().unwrap_or_default();
        return Err(ConfigError::new(format!("{}:{}", lack.file, lack.line), cause).into());
    }
    let bits = match &reading {
        Some((netlist, _)) => {
            let ports = netlist.ports();
            if let Some(bit) = netlist
                .pulled_up
                .iter()
                .find(|it| !constraints.pulls_up(&it.name(ports)))
            {
                let cause = format!(
                    "{} has a pull-up in the source; a bitstream takes one only from the constraints",
                    bit.name(ports)
                );
                return Err(constraints.error(cause).into());
            }
            let bits = (0..ports.len()).flat_map(|port| Bit::all_of(ports, port));
            bits.map(|bit| bit.name(ports)).collect()
        }
        // Vivado checks the ports itself.
        None => constraints.named_bits(),
    };
    let placement = constraints.place(&bits, Some(&desk.board))?;
    if is_open && desk.board.fpga.family == Family::Xc7 {
        placement.check_voltages()?;
    }
    if let Some(wiring) = &options.wiring {
        let mut pins = desk.wiring.wires().map(|(.., pin)| pin);
        if let Some(pin) = pins.find(|&pin| placement.bit_on(&pin.package_pin).is_none()) {
            let cause = format!("it puts no port on {pin}, which --wiring {wiring} uses");
            return Err(constraints.error(cause).into());
        }
    }
    folder.write_for_user(&placement)?;
    let mut lines = Vec::new();
    // Vivado's scripts name the user's own files.
    if let Some((netlist, findings)) = reading {
        let file = WorkFile::fresh(&folder, DESIGN)?;
        write_whole(&file.path, netlist.to_json(project.top()))?;
        folder.sources = vec![file.argument];
        lines.extend(findings.iter().map(ToString::to_string));
    }

    let mut notes = [&verilog.notes[..], &placement.notes].concat();
    if is_open && !constraints.unread_lines.is_empty() {
        let lines: Vec<_> = constraints
            .unread_lines
            .iter()
            .map(usize::to_string)
            .collect();
        notes.push(match constraints.family {
            Family::Xc7 => format!(
                "Only Vivado reads these lines of the XDC: {}.",
                lines.join(", ")
            ),
            _ => format!(
                "These lines of {} are left out: {}.",
                constraints.file.name,
                lines.join(", ")
            ),
        });
    }
    lines.extend(notes.iter().map(|note| format!("note: {note}")));
    Ok((folder, lines))
}

fn constraints(project: &Project) -> Result<Constraints, ConfigError> {
    let cause = "a bitstream needs pins: give them with --constraints";
    let constraints = project.constraints.clone();
    constraints
        .ok_or_else(|| ConfigError::new("--source", cause))?
        .checked()
}

/// The one that was named, or else the one that the project shows, with the words for that choice.
/// It is never a guess.
pub(crate) fn board(
    project: &Project,
    verilog: &Verilog,
    options: &Options,
) -> Result<(Platform, Option<String>), ConfigError> {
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
