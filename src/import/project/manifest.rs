//! Vendors' project files: which files they list, their top and their part.

use std::rc::Rc;

use super::Files;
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
        let text = files.text(file).ok()?;
        let text = String::from_utf8_lossy(&crate::import::token::bytes(&text)).into_owned();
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

    /// Vivado's, ISE's or Gowin's. Each is flat enough to be read tag by tag.
    fn xml(&mut self, text: &str) -> Vec<String> {
        let stem = self.file.path.file_stem().unwrap_or_default().display();
        let [sources, generated] = ["srcs", "gen"].map(|kind| format!("{stem}.{kind}"));
        let (mut names, mut is_for_synthesis) = (Vec::new(), true);
        // Each piece holds one element with all that follows it, up to the next file.
        let starts = (text.match_indices('<')).map(|(at, _)| &text[at + 1..]);
        for rest in starts {
            let (tag, content) = rest.split_once('>').unwrap_or((rest, ""));
            let get = |key| attribute(tag, key).unwrap_or_default();
            let inside = |closer| match tag.ends_with('/') {
                true => "",
                false => content.split_once(closer).map_or("", |(inside, _)| inside),
            };
            let element = tag.split_whitespace().next().unwrap_or_default();
            match (element, (get("Name") + &get("xil_pn:name")).as_str()) {
                ("FileSet", _) => is_for_synthesis = get("Type") != "SimulationSrcs",
                ("Option", "Part") => self.part = Some(get("Val")),
                ("Option", "BoardPart") => self.board = Some(get("Val")),
                ("Option", "TopModule") if is_for_synthesis => {
                    self.top.get_or_insert(get("Val"));
                }
                ("Define", name) if is_for_synthesis => {
                    self.macros += &format!("`define {name} {}\n", get("Val"));
                }
                ("File", _) if is_for_synthesis && get("enable") != "0" => {
                    let uses = inside("</File>");
                    let is_used =
                        uses.contains("\"synthesis\"") || uses.contains("\"implementation\"");
                    if (is_used || !uses.contains("UsedIn")) && !uses.contains("UserDisabled") {
                        let path = (get("Path") + &get("path")).replace("$PPRDIR", ".");
                        names.push(
                            path.replace("$PSRCDIR", &sources)
                                .replace("$PGENDIR", &generated),
                        );
                    }
                }
                ("Device", _) => self.part = Some(get("pn")),
                ("file", name) if inside("</file>").contains("\"Implementation\"") => {
                    names.push(name.to_owned());
                }
                ("property", "Device") => self.part = Some(get("xil_pn:value")),
                ("property", "Implementation Top Instance Path") => {
                    self.top = get("xil_pn:value").rsplit('/').next().map(str::to_owned);
                }
                _ => {}
            }
        }
        names
    }
}

fn attribute(tag: &str, key: &str) -> Option<String> {
    let (_, rest) = tag.split_once(&format!(" {key}=\""))?;
    let value = rest.split('"').next()?;
    Some(value.replace("&apos;", "'").replace("&amp;", "&"))
}
