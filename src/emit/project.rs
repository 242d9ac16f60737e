//! Which files a design becomes, and the rules for putting them in a folder.

use std::path::Path;

use rust_hdl_bsp_arty::{Board, PinError, PortPins};

use super::signature::{Signed, banner, sealed};
use super::{EmitError, Folder, c_header, fusesoc, instantiation, quartus, vivado};
use crate::board::{Family, Pinout, Platform};
use crate::config::{Frequency, LcdConfig};
use crate::hdl::{Port, PrintError, Role, Top};

/// A design, ready to be written out.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Project {
    /// The name of the top module, and of the files.
    pub top: String,
    pub verilog: String,
    /// Which Arty, unless it is for another board: see [`Project::platform`].
    pub board: Board,
    /// The pins on the Arty. `None` for a core, for a clock that the board lacks, or for another
    /// board.
    pub ports: Option<Vec<PortPins>>,
    /// A core's ports, for its instantiation templates.
    core_ports: Option<Vec<Port>>,
    /// Whether it comes with a C header.
    pub(super) has_register: bool,
    /// In place of `board` and `ports`, for a board that is no Arty.
    elsewhere: Option<(Platform, Option<Pinout>)>,
    /// The ports of a top that must be wrapped, since the board's clock has no pin.
    wrapped_ports: Option<Vec<Port>>,
}

impl Project {
    /// A top of your own, for the default board. If any of its ports has no pins, it is a core.
    pub fn new(name: &str, top: &Top, config: &LcdConfig) -> Result<Project, PrintError> {
        let ports = top.ports();
        let is_core = ports.iter().any(|port| port.pins.is_empty());
        let pins = (!is_core && config.clock == Frequency::default())
            .then(|| ports.iter().map(PortPins::from).collect());
        let project = Project::from_verilog(name, top.verilog(name)?, Board::default(), pins);
        Ok(if is_core {
            project.into_core(ports)
        } else {
            project
        })
    }

    /// Verilog from anywhere, whose top module is `name`.
    pub fn from_verilog(
        name: &str,
        verilog: impl Into<String>,
        board: Board,
        ports: Option<Vec<PortPins>>,
    ) -> Project {
        Project {
            top: name.to_owned(),
            verilog: verilog.into(),
            board,
            ports,
            core_ports: None,
            has_register: false,
            elsewhere: None,
            wrapped_ports: None,
        }
    }

    /// Verilog for any board. With no `pins` there is nothing to build.
    pub(super) fn on(
        name: &str,
        verilog: String,
        board: &Platform,
        ports: &[Port],
        pins: Option<&Pinout>,
    ) -> Project {
        match board.arty() {
            Some(arty) => Project::from_verilog(name, verilog, arty, pins.map(Pinout::to_arty)),
            None => Project {
                elsewhere: Some((board.clone(), pins.cloned())),
                wrapped_ports: pins
                    .filter(|pins| pins.port(Role::Clock).is_none())
                    .map(|_| ports.to_vec()),
                ..Project::from_verilog(name, verilog, Board::default(), None)
            },
        }
    }

    /// The board that it is for.
    pub fn platform(&self) -> Platform {
        (self.elsewhere.as_ref()).map_or_else(|| self.board.into(), |(board, _)| board.clone())
    }

    fn pinout(&self) -> Result<Option<Pinout>, PinError> {
        match (&self.elsewhere, &self.ports) {
            (Some((_, pins)), _) => Ok(pins.clone()),
            (None, Some(ports)) => {
                rust_hdl_bsp_arty::check(ports).map(|()| Some(Pinout::from_arty(ports)))
            }
            (None, None) => Ok(None),
        }
    }

    pub(super) fn into_core(self, ports: &[Port]) -> Project {
        Project {
            core_ports: Some(ports.to_vec()),
            ..self
        }
    }

    /// The text of `TOP.xdc`, for a design with pins on a 7-series board.
    pub fn xdc(&self) -> Result<Option<String>, PinError> {
        let board = self.platform();
        let pins = self.pinout()?.filter(|_| board.fpga.family == Family::Xc7);
        let text =
            pins.map(|pins| format!("# {}\n\n{}", banner(&self.top), pins.constraints(&board)));
        Ok(text.as_deref().map(sealed))
    }

    /// Writes the files into the folder `path`, which is created if need be: all of them, or none.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<Folder, EmitError> {
        if !rust_hdl_bsp_arty::is_identifier(&self.top) {
            return Err(EmitError::BadTop(self.top.clone()));
        }
        let source = format!("{}.v", self.top);
        let mut folder = Folder {
            path: path.as_ref().to_owned(),
            top: self.top.clone(),
            board: self.board,
            elsewhere: self.elsewhere.as_ref().map(|(board, _)| board.clone()),
            sources: vec![source.clone()],
            written: Vec::new(),
            kept: Vec::new(),
            users: None,
        };

        let verilog = (source, Some(self.signed_verilog()));
        folder.write_all([vec![verilog], self.companions(&folder)?].concat())?;
        Ok(folder)
    }

    /// Every file that can stand beside the Verilog, with its text if this design has it. Left from
    /// an earlier run, the others would describe other ports or another clock.
    fn companions(&self, folder: &Folder) -> Result<Vec<(String, Option<String>)>, PinError> {
        let top = &self.top;
        let signed = |opening: &str, text: String| format!("{opening} {}\n{text}", banner(top));
        let (board, pins, core) = (self.platform(), self.pinout()?, self.core_ports.as_deref());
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
                format!(
                    "{}\n{}",
                    settings.unwrap_or_default(),
                    pins.constraints(&board)
                )
            });
            let name = format!("{top}.{}", family.constraints());
            (name, text.map(|text| signed(family.comment(), text)))
        }));
        let scripts = vivado::files(folder);
        files.extend(
            scripts.map(|(name, text)| (name, pins_for(Family::Xc7).map(|_| signed("#", text)))),
        );
        let for_quartus = pins_for(Family::Intel);
        if !(for_quartus.is_some() && quartus::has_saved_project(folder)) {
            let project = for_quartus.map(|_| signed("#", quartus::project(top)));
            files.push((format!("{top}.qpf"), project));
        }
        let timing = for_quartus.map(|pins| signed("#", quartus::timing(&board, pins)));
        let wrapper =
            (self.wrapped_ports.as_ref()).map(|ports| signed("//", quartus::wrapper(top, ports)));
        files.extend([
            (format!("{top}.sdc"), timing),
            (quartus::wrapper_name(top) + ".v", wrapper),
            (format!("{top}.veo"), veo),
            (format!("{top}.vho"), vho),
            (format!("{top}.h"), header),
            (format!("{top}.core"), description),
        ]);
        Ok(files)
    }

    fn signed_verilog(&self) -> String {
        match Signed::of(&self.verilog).is_some() {
            true => self.verilog.clone(),
            false => format!("// {}\n{}", banner(&self.top), self.verilog),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use rust_hdl_bsp_arty::{CLOCK, LEDS};

    use super::*;

    fn project() -> Project {
        let ports = vec![PortPins::new("clk", &[CLOCK]), PortPins::new("led", &LEDS)];
        Project::from_verilog(
            "blink",
            "module blink; endmodule\n",
            Board::A7_35,
            Some(ports),
        )
    }

    fn listing(dir: &Path) -> Vec<String> {
        let entries = fs::read_dir(dir).unwrap();
        let mut names: Vec<_> = entries
            .map(|e| e.unwrap().file_name().into_string().unwrap())
            .collect();
        names.sort();
        names
    }

    #[test]
    fn losing_its_pins_takes_a_design_s_own_scripts_away_and_nothing_else() {
        let dir = tempfile::tempdir().unwrap();
        project().write(dir.path()).unwrap();
        assert_eq!(
            listing(dir.path()),
            [
                "blink.core",
                "blink.v",
                "blink.vivado.xdc",
                "blink.xdc",
                "build.tcl",
                "project.tcl"
            ]
        );

        fs::write(dir.path().join("project.tcl"), "# mine\n").unwrap();
        Project {
            ports: None,
            ..project()
        }
        .write(dir.path())
        .unwrap();
        assert_eq!(listing(dir.path()), ["blink.v", "project.tcl"]);
    }

    #[test]
    fn someone_else_s_file_stops_every_write() {
        let dir = tempfile::tempdir().unwrap();
        let theirs = dir.path().join("build.tcl");
        fs::write(&theirs, "# mine\n").unwrap();
        let error = project().write(dir.path()).unwrap_err();
        assert!(matches!(error, EmitError::Foreign(path) if path == theirs));
        assert_eq!(listing(dir.path()), ["build.tcl"]);
    }

    #[test]
    fn a_bad_top_or_a_shared_pin_writes_nothing() {
        let dir = tempfile::tempdir().unwrap();
        let out = dir.path().join("out");
        let escaping = Project {
            top: "../blink".into(),
            ..project()
        };
        assert!(matches!(escaping.write(&out), Err(EmitError::BadTop(_))));

        let ports = Some(vec![
            PortPins::new("a", &[CLOCK]),
            PortPins::new("b", &[CLOCK]),
        ]);
        assert!(matches!(
            Project { ports, ..project() }.write(&out),
            Err(EmitError::Pins(_))
        ));
        assert!(listing(dir.path()).is_empty());
    }
}
