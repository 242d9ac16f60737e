//! Which files a design becomes, and the rules for putting them in a folder.

use std::path::Path;

use super::asynchronous::{false_paths, ucf_false_paths};
use super::signature::{Signed, banner};
use super::{Folder, c_header, fusesoc, instantiation, quartus, vivado};
use crate::board::{Board, Desk, Family, Pin, Pinout};
use crate::config::verilog_name::is_identifier;
use crate::config::{ConfigError, LcdConfig, quoted};
use crate::hdl::{Port, Role, Top};

/// Each name, with its text or with nothing if no such file is to be there.
pub(crate) type Files = Vec<(String, Option<String>)>;

/// A design, ready to be written out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Project {
    /// The name of the top module, and of the files.
    pub top: String,
    pub verilog: String,
    /// It may be set to another board with the same pins and clock, such as the other Arty.
    pub board: Board,
    made_for: Board,
    ports: Vec<Port>,
    /// The inputs that only synchronisers read.
    pub(super) asynchronous: Vec<Port>,
    /// `None` for a core, and for a clock that the board lacks.
    pins: Option<Pinout>,
    pub(super) is_core: bool,
    pub(super) is_ready_made: bool,
    /// Whether it comes with a C header.
    pub(super) has_register: bool,
}

impl Project {
    /// A top of your own, for the default board.
    pub fn new(name: &str, top: &Top, config: &LcdConfig) -> Result<Project, ConfigError> {
        Self::on(&Board::default(), name, top, config)
    }

    /// A top of your own, for any board. If one of its ports asks for no pins, it is a core.
    pub fn on(
        board: &Board,
        name: &str,
        top: &Top,
        config: &LcdConfig,
    ) -> Result<Project, ConfigError> {
        let is_core = top.ports().iter().any(|port| !port.wants_pins);
        let (mut table, mut pins) = (top.table.clone(), None);
        if !is_core && config.clock == board.clock {
            let fitting = Desk::for_ports(board, top.wiring.as_deref(), top.ports())?
                .fit(name, top.ports())?;
            (table, pins) = (
                table.refitted(fitting.ports, fitting.held),
                Some(fitting.pinout),
            );
        }
        let verilog = top
            .verilog_with(&table, name, None)
            .map_err(|it| ConfigError::new(name, it))?;
        Ok(Project {
            is_core,
            asynchronous: top.asynchronous_ports(&table),
            ..Self::of(board, name, verilog, &table.ports, pins)
        })
    }

    /// Verilog from anywhere, with its ports on the pins that they name.
    #[doc(hidden)]
    pub fn from_verilog(
        board: &Board,
        name: &str,
        verilog: &str,
        ports: &[Port],
    ) -> Result<Project, ConfigError> {
        let pins = Desk::for_ports(board, None, ports)?
            .fit(name, ports)?
            .pinout;
        Ok(Self::of(board, name, verilog.to_owned(), ports, Some(pins)))
    }

    /// With no `pins` there is nothing to build.
    pub(super) fn of(
        board: &Board,
        name: &str,
        verilog: String,
        ports: &[Port],
        pins: Option<Pinout>,
    ) -> Project {
        Project {
            top: name.to_owned(),
            verilog,
            board: board.clone(),
            made_for: board.clone(),
            ports: ports.to_vec(),
            pins,
            is_core: false,
            is_ready_made: false,
            asynchronous: Vec::new(),
            has_register: false,
        }
    }

    /// The folder that it would be at `path`, and each file that can stand there, with its text if this
    /// design has it. Left from an earlier run, the others would describe other ports or another clock.
    pub(crate) fn files(&self, path: &Path) -> Result<(Folder, Files), ConfigError> {
        if !is_identifier(&self.top) {
            return Err(ConfigError::new(
                quoted(&self.top),
                "it cannot name a top: use letters, digits and `_`, and no digit first",
            ));
        }
        let (board, made_for) = (&self.board, &self.made_for);
        let is_there = |pin: &Pin| board.pin(&pin.label).ok() == made_for.pin(&pin.label).ok();
        let is_alike = (board.clock, board.fpga.family) == (made_for.clock, made_for.fpga.family);
        if self
            .pins
            .iter()
            .any(|pins| !is_alike || !pins.bits().all(|it| is_there(it.1)))
        {
            return Err(ConfigError::new(
                board,
                format!("the project has the pins of the {made_for}: make it with `Project::on`"),
            ));
        }
        let folder = Folder {
            path: path.to_owned(),
            top: self.top.clone(),
            board: board.clone(),
            sources: vec![format!("{}.v", self.top)],
            written: Vec::new(),
            kept: Vec::new(),
            users: None,
            is_ready_made: self.is_ready_made,
        };
        let verilog = (folder.sources[0].clone(), Some(self.signed_verilog()));
        let files = [vec![verilog], self.companions(&folder)].concat();
        Ok((folder, files))
    }

    fn companions(&self, folder: &Folder) -> Files {
        let top = &self.top;
        let signed = |opening: &str, text: String| format!("{opening} {}\n{text}", banner(top));
        let (board, pins, core) = (&self.board, &self.pins, self.is_core.then_some(&self.ports));
        let pins_for = |family| pins.as_ref().filter(|_| board.fpga.family == family);

        let veo = core.map(|ports| signed("//", instantiation::verilog(top, ports)));
        let vho = core.map(|ports| signed("--", instantiation::vhdl(top, ports)));
        let header = (self.has_register).then(|| signed("//", c_header::text(top)));
        let description = (pins.is_some() || core.is_some()).then(|| {
            let text = fusesoc::description(top, pins.as_ref().map(|_| &board.fpga));
            signed(&format!("{} #", fusesoc::PREAMBLE), text)
        });

        let mut files = Vec::from(Family::ALL.map(|family| {
            let text = pins_for(family).map(|pins| {
                let settings = (family == Family::Intel).then(|| quartus::settings(folder, pins));
                let untimed =
                    (family == Family::Spartan).then(|| ucf_false_paths(&self.asynchronous));
                format!(
                    "{}\n{}{}",
                    settings.unwrap_or_default(),
                    pins.constraints(board),
                    untimed.unwrap_or_default()
                )
            });
            let name = format!("{top}.{}", family.constraints());
            (name, text.map(|text| signed(family.comment(), text)))
        }));
        let scripts = vivado::files(folder, &self.asynchronous);
        files.extend(
            scripts.map(|(name, text)| (name, pins_for(Family::Xc7).map(|_| signed("#", text)))),
        );
        let for_quartus = pins_for(Family::Intel);
        let timing = for_quartus.map(|pins| {
            signed(
                "#",
                quartus::timing(board, pins) + &false_paths(&self.asynchronous),
            )
        });
        let wrapper = for_quartus
            .filter(|pins| pins.port(Role::Clock).is_none())
            .map(|_| signed("//", quartus::wrapper(top, &self.ports)));
        files.extend([
            (
                format!("{top}.qpf"),
                for_quartus.map(|_| signed("#", quartus::project(top))),
            ),
            (format!("{top}.sdc"), timing),
            (quartus::wrapper_name(top) + ".v", wrapper),
            (format!("{top}.veo"), veo),
            (format!("{top}.vho"), vho),
            (format!("{top}.h"), header),
            (format!("{top}.core"), description),
        ]);
        files
    }

    fn signed_verilog(&self) -> String {
        match Signed::of(&self.verilog).is_some() {
            true => self.verilog.clone(),
            false => format!("// {}\n{}", banner(&self.top), self.verilog),
        }
    }
}
