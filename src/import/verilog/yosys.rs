//! Having Yosys read the design, and saying in the user's terms why it would not.

use std::path::Path;

use super::{ENDLESS, Verilog};
use crate::config::quoted;
use crate::emit::write_whole;
use crate::import::unit::Language;
use crate::import::{LIMITS, cells};
use crate::tools::{FlowError, Log, Tool, lines};

impl Verilog {
    /// Writes the design to `folder`, reads it there, elaborates its top, and runs `script`.
    pub fn run_yosys(&self, folder: &Path, script: &str) -> Result<(), FlowError> {
        // Without its preprocessor, Yosys 0.69 crashes on a file that does not name itself.
        let name = self.write_under(&format!("`line 1 \"{}\" 0\n", self.listing.name), folder)?;
        // Read apart, so that its instances keep their parameters.
        write_whole(folder.join("lcdgen_clock.v"), cells::CLOCK_DECLARATION)?;
        // With no preprocessor and no DPI, Yosys opens no other file and runs no native code.
        let script = format!(
            "read_verilog lcdgen_clock.v; read_verilog -sv -nopp -nodpi -noblackbox -defer {name}; hierarchy -check -top {}; {script}",
            self.top
        );
        let mut yosys = Tool::Yosys.find()?.command();
        yosys.args(["-q", "-p", &script]).current_dir(folder);
        match Log::within(LIMITS, &mut yosys, &folder.join("yosys.log")) {
            Ok(log) if log.status.success() => self.check_names(&log),
            Ok(log) => Err(self.refusal(&log)),
            Err(error @ FlowError::TimedOut { .. }) => Err(self.overrun(&error.to_string())),
            Err(error) => Err(error),
        }
    }

    /// Yosys only warns of a name such as `counter.value`, and leaves it unconnected. It warns of an
    /// interface's signals too, but connects those.
    pub fn check_names(&self, log: &Log) -> Result<(), FlowError> {
        let loose = lines(&log.text).find_map(|line| {
            let (place, rest) = line.split_once(" Warning: Identifier `\\")?;
            let name = rest.strip_suffix("' is implicitly declared.")?;
            (name.contains('.') && !self.has_interfaces).then_some((place, quoted(name)))
        });
        loose.map_or(Ok(()), |(place, name)| {
            Err(self.explain(&format!(
                "{place} {name} reaches into an instance; give it a port"
            )))
        })
    }

    /// The error in a log of Yosys's, as the user's own.
    pub fn refusal(&self, log: &Log) -> FlowError {
        let Some(error) = lines(&log.text).find(|line| line.contains("ERROR: ")) else {
            return match log.text.contains("bad_alloc") {
                true => self.overrun("yosys ran out of memory"),
                false => FlowError::BadVerilog(format!("yosys failed: {}", log.complaint())),
            };
        };
        self.explain(&error.replacen("ERROR: ", "", 1))
    }

    /// Whether `error` is one that Verilator would not get past. It makes no PLL's clocks.
    pub fn is_final(&self, error: &FlowError) -> bool {
        let said = error.to_string();
        (self.missing.iter())
            .any(|(name, _)| name == cells::CLOCK || said.ends_with(&cells::why_missing(name)))
    }

    /// Whether it instantiates cells that only synthesis defines.
    pub fn has_vendors_cells(&self) -> bool {
        let is_cell = |name| {
            cells::maker_of(name).is_some() || cells::stand_in(name, Language::Verilog).is_some()
        };
        self.missing.iter().any(|(name, _)| is_cell(name))
    }

    fn overrun(&self, what: &str) -> FlowError {
        FlowError::BadVerilog(match self.loops.is_empty() {
            true => format!("{what}: {TOO_LARGE}"),
            false => self.restore(&format!("{what}: {TOO_LARGE}, or {ENDLESS}")),
        })
    }
}

const TOO_LARGE: &str = "the design is too large";
