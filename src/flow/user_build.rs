//! Making a user's own design ready for [`build`](super::build()).

use std::path::Path;

use super::build::Toolchain;
use super::work::WorkFile;
use super::yosys::DESIGN;
use crate::board::constraints::Constraints;
use crate::board::{Family, Platform};
use crate::config::ConfigError;
use crate::designs::Options;
use crate::emit::{Folder, UserFiles, write_whole};
use crate::hdl::PortDirection;
use crate::import::hookup::Placing;
use crate::import::{Project, Verilog};
use crate::netlist::{Bit, UserPort};
use crate::tools::{FlowError, Progress};

/// Checks the design's pins, and only then writes its folder at `path`. Also returns
/// the findings and the notes for the user, a line each.
pub(crate) fn prepare(
    project: &Project,
    verilog: &Verilog,
    options: &Options,
    path: &Path,
    toolchain: Toolchain,
    progress: Progress,
) -> Result<(Folder, Vec<String>), FlowError> {
    let constraints = project.constraints.clone().ok_or_else(|| {
        ConfigError::new(
            "--source",
            "a bitstream needs pins: give them with --constraints",
        )
    })?;
    let constraints = constraints.checked()?;
    let desk = options.desk_on(board(project, &constraints, options)?)?;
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
    let family = Some(desk.board.fpga.family);
    let reading = is_open
        .then(|| verilog.read(project, family, progress))
        .transpose()?;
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

/// The one that was named, or else the one that the part or the pins show.
fn board(
    project: &Project,
    constraints: &Constraints,
    options: &Options,
) -> Result<Platform, ConfigError> {
    let port = |name| UserPort {
        name,
        direction: PortDirection::Input,
        low: 0,
        width: 1,
        ascending: false,
        is_nameless: false,
    };
    let ports: Vec<_> = constraints.named_bits().into_iter().map(port).collect();
    let shown = || Placing::new(&ports, Some(constraints), project.part.clone()).board(&ports);
    let usual = || project.part.is_none().then(Platform::default);
    let board = options.board.clone().or_else(shown).or_else(usual);
    match board.filter(|board| board.fpga.family == constraints.family) {
        _ if matches!(constraints.family, Family::Intel | Family::Spartan) => {
            Err(constraints.error("build this project with its vendor's own tool; lcdgen only simulates it"))
        }
        Some(board) => Ok(board),
        None => Err(constraints.error(match &options.board {
            Some(board) => format!("the {board} takes its pins from a .{} file", board.fpga.family.constraints()),
            None => "it is for no board that lcdgen knows; name one, or your own board's file, with --board".to_owned(),
        })),
    }
}
