//! Making a user's own design ready for a build.

use std::path::Path;

use crate::board::constraints::Constraints;
use crate::board::{Board, Desk, Family};
use crate::config::ConfigError;
use crate::config::user_design::Source;
use crate::designs::Options;
use crate::emit::signature::{Signed, banner};
use crate::emit::{Files, Folder};
use crate::flow::yosys::DESIGN;
use crate::hookup::building::{constraints, placed};
use crate::job::{FlowError, Runner};
use crate::netlist::Bit;
use crate::source::{Project, Reading, Verilog};
use crate::view::report::in_source;

/// What is to be written before a build.
pub struct Plan {
    pub scripts: Files,
    /// Of the user's own files.
    pub copies: Vec<(String, Vec<u8>)>,
    /// For the work folder.
    pub inputs: Vec<(String, String)>,
    /// The findings and the notes for the user, a line each.
    pub lines: Vec<String>,
}

/// Gives pins to a project that has none of its own, if a board is named. Returns the name and the
/// text of the file for them, in the folder at `path`.
pub fn place_ports(
    project: &mut Project,
    options: &Options,
    (path, real): (&Path, &Path),
    runner: &dyn Runner,
) -> Result<Option<(String, String)>, FlowError> {
    // One that an earlier build wrote may be for another board or wiring, or for fewer ports.
    let is_ours = |it: &Constraints| {
        let text = project.bytes(&it.file).unwrap_or_default();
        it.file.real.parent() == Some(real)
            && Signed::of(&String::from_utf8_lossy(&text)).is_some_and(|it| !it.is_edited())
    };
    let is_free =
        !project.constraints_are_given && project.constraints.as_ref().is_none_or(is_ours);
    let Some(board) = options.board.as_ref().filter(|_| is_free) else {
        return Ok(None);
    };
    let (family, (text, choice)) = (board.fpga.family, placed(project, board, options, runner)?);
    let name = format!("{}.{}", project.top(), family.constraints());
    let text = format!("{} {}\n\n{text}", family.comment(), banner(project.top()));
    let path = path.join(&name);
    let file = Source {
        name: path.display().to_string(),
        path,
        real: real.join(&name),
        is_folder: false,
    };
    project.choices.retain(|it| !it.starts_with("pins from"));
    project
        .choices
        .extend([choice, format!("pins as in sim (written to {})", file.name)]);
    project.constraints = Some(Constraints::parse(file, &text));
    Ok(Some((name, text)))
}

/// The folder at `path`, of which nothing is written yet. `real` is that path with no link in it.
pub fn folder(
    project: &Project,
    verilog: &Verilog,
    board: &Board,
    (path, real): (&Path, &Path),
) -> Result<Folder, ConfigError> {
    let files = [
        &verilog.sources[..],
        &verilog.headers,
        &verilog.memory_sources,
    ];
    Folder::for_user_design(
        (path, real),
        (project.top(), &project.parameters),
        files,
        &constraints(project)?,
        board,
    )
}

/// Checks the design's pins. For the open toolchain it reads the design, which then is `folder`'s source.
pub fn plan(
    project: &Project,
    verilog: &Verilog,
    (options, desk): (&Options, &Desk),
    folder: &mut Folder,
    is_open: bool,
    runner: &dyn Runner,
) -> Result<Plan, FlowError> {
    let constraints = constraints(project)?;
    let family = Some(desk.board.fpga.family);
    let reading = is_open
        .then(|| verilog.read(project, family, runner))
        .transpose()?;
    // An empty memory would be in the bitstream for good.
    if let Some(lack) = reading
        .iter()
        .flat_map(|it| &it.findings)
        .find(|it| it.id == "missing-file")
    {
        let cause = lack.message.split(", so").next().unwrap_or_default();
        return Err(ConfigError::in_line(&lack.file, lack.line, cause).into());
    }
    let bits = match &reading {
        Some(Reading { netlist, .. }) => {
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
    let scripts = folder.files_for_user();
    let mut inputs = vec![(
        folder.constraints_name(),
        placement.pinout(&desk.board).constraints(&desk.board),
    )];
    let mut lines = Vec::new();
    // Vivado's scripts name the sources themselves.
    if let Some(Reading {
        netlist,
        mut findings,
        ..
    }) = reading
    {
        folder.sources = vec![format!("{}/{DESIGN}", folder.work_name())];
        inputs.push((folder.sources[0].clone(), netlist.to_json(project.top())));
        findings.retain(|it| it.is_told());
        lines.extend(in_source(&findings).lines().map(str::to_owned));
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
    let copies = folder.users.iter().flat_map(|it| &it.copies);
    let copies = copies.map(|(file, name)| Ok((name.clone(), project.bytes(file)?)));
    Ok(Plan {
        copies: copies.collect::<Result<_, ConfigError>>()?,
        scripts,
        inputs,
        lines,
    })
}
