//! Vendors' project files: which files they list, their top and their part.

use std::collections::HashMap;
use std::rc::Rc;

use super::Files;
use super::xml::{Element, elements, within};
use crate::board::constraints::tcl::{Commands, Word};
use crate::config::user_design::Source;

pub(super) struct Manifest {
    pub file: Rc<Source>,
    pub top: Option<String>,
    pub part: Option<String>,
    /// As Vivado names it.
    pub board: Option<String>,
    /// Sources and constraints, without those that are only for simulation.
    pub listed: Vec<Rc<Source>>,
    /// As lines of Verilog.
    pub macros: String,
}

pub(super) fn is_manifest(file: &Source) -> bool {
    file.has_extension("xpr qsf qpf xise gprj")
}

impl Manifest {
    /// `None` for a file that is no project, such as a QSF with only a board's pins.
    pub fn read(file: &Rc<Source>, files: &Files) -> Option<Self> {
        let text = files.decoded(file)?;
        let mut manifest = Self {
            file: file.clone(),
            top: None,
            part: None,
            board: None,
            listed: Vec::new(),
            macros: String::new(),
        };
        if file.has_extension("qpf") {
            // The first revision is the current one.
            let revision = text.lines().find(|it| it.starts_with("PROJECT_REVISION"))?;
            let settings = format!("{}.qsf", revision.split('"').nth(1)?);
            return Self::read(&files.find(&settings, file)?, files);
        }
        let names = match file.has_extension("qsf") {
            true => manifest.quartus(&text),
            false => manifest.xml(&text),
        };
        manifest.listed = (names.iter().filter_map(|name| files.find(name, file))).collect();
        if file.has_extension("qsf") {
            manifest.top.as_ref()?;
            manifest.listed.push(file.clone());
        }
        Some(manifest)
    }

    fn quartus(&mut self, text: &str) -> Vec<String> {
        let mut names = Vec::new();
        for words in Commands::of(text).filter_map(|(_, words)| words.ok()) {
            let words: Vec<_> = words.iter().filter_map(Word::text).collect();
            let ["set_global_assignment", "-name", name, value, ..] = words[..] else {
                continue;
            };
            match name {
                "TOP_LEVEL_ENTITY" => self.top = Some(value.to_owned()),
                "DEVICE" if value != "AUTO" => self.part = Some(value.to_owned()),
                "VERILOG_MACRO" => {
                    self.macros += &format!("`define {}\n", value.replacen('=', " ", 1))
                }
                "VERILOG_FILE" | "SYSTEMVERILOG_FILE" | "VHDL_FILE" | "SDC_FILE" => {
                    names.push(value.to_owned());
                }
                _ => {}
            }
        }
        names
    }

    /// Vivado's, ISE's or Gowin's.
    fn xml(&mut self, text: &str) -> Vec<String> {
        let stem = self.file.path.file_stem().unwrap_or_default().display();
        let [sources, generated] = ["srcs", "gen"].map(|kind| format!("{stem}.{kind}"));
        let (elements, mut names, mut is_for_synthesis) = (elements(text), Vec::new(), true);
        for (index, element) in elements.iter().enumerate() {
            let get = |key| element.get(key).to_owned();
            let within = |name| within(&elements, index).filter(move |it| it.get("name") == name);
            match (element.name.as_str(), element.get("name")) {
                ("FileSet", _) => is_for_synthesis = get("type") != "SimulationSrcs",
                ("Option", "Part") => self.part = Some(get("val")),
                ("Option", "BoardPart") => self.board = Some(get("val")),
                ("Option", "TopModule") if is_for_synthesis => {
                    _ = self.top.get_or_insert(get("val"))
                }
                ("Define", name) if is_for_synthesis => {
                    self.macros += &format!("`define {name} {}\n", get("val"))
                }
                ("File", _) if is_for_synthesis && get("enable") != "0" => {
                    let uses = Vec::from_iter(within("UsedIn").map(|it| it.get("val")));
                    let is_used = uses.is_empty()
                        || uses.contains(&"synthesis")
                        || uses.contains(&"implementation");
                    if is_used && within("UserDisabled").next().is_none() {
                        let path = get("path")
                            .replace("$PPRDIR", ".")
                            .replace("$PSRCDIR", &sources);
                        names.push(path.replace("$PGENDIR", &generated));
                    }
                }
                ("Device", _) => self.part = Some(get("pn")),
                ("file", name) if within("Implementation").next().is_some() => {
                    names.push(name.to_owned())
                }
                ("property", "Device") => self.part = Some(get("value")),
                ("property", "Implementation Top Instance Path") => {
                    self.top = element.get("value").rsplit('/').next().map(str::to_owned);
                }
                _ => {}
            }
        }
        names
    }
}

/// The parameters in the `.xci` file of one of Vivado's cores. Newer versions write JSON.
pub(super) fn core_settings(files: &Files, file: &Source) -> Option<HashMap<String, String>> {
    let text = files.decoded(file)?;
    let Ok(json) = serde_json::from_str::<serde_json::Value>(&text) else {
        let setting = |it: Element| {
            Some((
                it.get("referenceId")
                    .strip_prefix("PARAM_VALUE.")?
                    .to_owned(),
                it.text,
            ))
        };
        return Some(elements(&text).into_iter().filter_map(setting).collect());
    };
    let parameters = json
        .pointer("/ip_inst/parameters/component_parameters")?
        .as_object()?;
    let settings = parameters
        .iter()
        .filter_map(|(name, it)| Some((name.clone(), it[0]["value"].as_str()?.to_owned())));
    Some(settings.collect())
}
