//! System tasks: those that only a simulator obeys, and those that read a memory's contents.

use std::rc::Rc;

use super::{Edit, filled};
use crate::config::user_design::Source;
use crate::config::{ConfigError, quoted};
use crate::import::cells;
use crate::import::project::Files;
use crate::import::token::{Kind, Token, Tokens, bytes};

/// How the names start of those that act outside the design.
const OUTWARD: &str = "$display $write $strobe $monitor $finish $stop $dump $system $fopen $fclose \
    $fdisplay $fwrite $fstrobe $fmonitor $fflush $timeformat $printtimescale $info $warning";

/// Synthesis ignores them. Returns the edits that do the same.
pub(in crate::import::verilog) fn drop_simulation_tasks(module: &[Token]) -> Vec<Edit> {
    let is_outward = |token: &Token| {
        let mut starts = OUTWARD.split_ascii_whitespace();
        token.text.starts_with('$') && starts.any(|start| token.text.starts_with(start))
    };
    let calls = (1..module.len()).filter(|&at| is_outward(&module[at]));
    let edit = |at: usize| {
        let end = module.past(at + usize::from(module.word(at + 1) == "("));
        let is_statement = module.word(end) == ";" && !module[at - 1].is_any("= <=");
        let rest = if is_statement { "" } else { "0" };
        (at..end, filled(rest, &[], &module[at]))
    };
    calls.map(edit).collect()
}

/// The files that a design may read into its memories, copied under plain names.
pub(in crate::import::verilog) struct MemoryFiles {
    /// Each string that names one, and the file.
    named: Vec<(Token, Rc<Source>)>,
    pub notes: Vec<String>,
}

impl MemoryFiles {
    const MISSING: &str = "lcdgen_missing.mem";

    /// A name may come through a parameter, so any string of the design may be one.
    pub fn of(design: &[Token], files: &Files) -> Self {
        let (mut named, mut notes) = (Vec::<(Token, _)>::new(), Vec::new());
        let arguments: Vec<_> = calls(design).map(|at| &design[at + 2]).collect();
        let strings = design.iter().filter(|_| !arguments.is_empty());
        let strings: Vec<_> = strings.filter(|it| it.kind == Kind::Text).collect();
        let mut names: Vec<Token> = strings.iter().copied().cloned().collect();
        if arguments.iter().any(|argument| argument.text == "{") {
            // Such as `{FOLDER, "/font.mem"}`.
            let pairs = (strings.iter().filter(|it| it.text.contains('.')))
                .flat_map(|name| strings.iter().map(move |folder| (folder, name)));
            names.extend(pairs.take(10_000).map(|(folder, name)| {
                let text = format!(
                    "{}{}",
                    &folder.text[..folder.text.len() - 1],
                    &name.text[1..]
                );
                Token::new(Kind::Text, text, &name.place)
            }));
        }
        for token in names {
            let name = token.string().unwrap_or_default();
            let is_argument = arguments.iter().any(|argument| argument.text == token.text);
            let is_new = named.iter().all(|(known, _)| known.text != token.text);
            if !is_new || !(is_argument || name.contains('.')) {
                continue;
            }
            match files.find(&name, &token.place.file) {
                Some(file) => named.push((token, file)),
                None if is_argument
                    || [".mem", ".hex", ".mif"].iter().any(|it| name.ends_with(it)) =>
                {
                    notes.push(format!(
                        "{}: the memory file {} is missing{}, so the memory starts empty.",
                        token.place,
                        quoted(&name),
                        files.bounds()
                    ));
                }
                None => {}
            }
        }
        Self { named, notes }
    }

    /// Makes each call choose among the copies, so that it can read no other file.
    pub fn redirect(&self, design: &[Token]) -> Vec<Edit> {
        let redirected = |at: usize| {
            let argument = at + 2..design.next_of(at + 2, ", )");
            let mut choice = Vec::new();
            for (number, (name, _)) in self.named.iter().enumerate() {
                let parts = [&design[argument.clone()], std::slice::from_ref(name)];
                let step = format!("(%) == % ? \"{}\" :", Self::copy_name(number));
                choice.extend(filled(&step, &parts, &design[at]));
            }
            let last = format!("% \"{}\"", Self::MISSING);
            (argument, filled(&last, &[&choice], &design[at]))
        };
        calls(design).map(redirected).collect()
    }

    /// As long as [`Self::MISSING`], since the arms of a choice are padded to one width.
    pub fn copy_name(number: usize) -> String {
        format!("lcdgen_{number:07}.mem")
    }

    pub fn sources(&self) -> impl Iterator<Item = &Rc<Source>> {
        self.named.iter().map(|(_, file)| file)
    }

    /// Each copy's name and contents. Verilator would lose a last word with no line break after it.
    pub fn copies(&self, files: &Files) -> Result<Vec<(String, Vec<u8>)>, ConfigError> {
        let mut copies = vec![(Self::MISSING.to_owned(), Vec::new())];
        for (number, (_, file)) in self.named.iter().enumerate() {
            let text = (files.text(file)).map_err(|cause| ConfigError::new(&file.name, cause))?;
            let text = cells::as_hex(&text)
                .unwrap_or(Ok(text))
                .map_err(|cause| ConfigError::new(&file.name, cause))?;
            copies.push((Self::copy_name(number), bytes(&(text + "\n"))));
        }
        Ok(copies)
    }
}

fn calls(design: &[Token]) -> impl Iterator<Item = usize> {
    (0..design.len().saturating_sub(2))
        .filter(|&at| design[at].is_any("$readmemh $readmemb") && design.word(at + 1) == "(")
}
