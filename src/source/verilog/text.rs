//! The one file that slang reads, and the way back from what it says to the user's lines.

use std::collections::{HashMap, HashSet};

use crate::config::ConfigError;
use crate::source::cells;
use crate::source::scan::listing::Listing;
use crate::source::scan::token::{Kind, Place, Token, Tokens};

/// The attribute that gives a statement its line.
pub(super) const LINE_ATTRIBUTE: &str = "lcdgen_line";

/// The two sets of keywords.
pub(super) const VERILOG: &str = "1364-2001-noconfig";
pub(super) const SYSTEM_VERILOG: &str = "1800-2017";

pub(super) struct Text {
    pub listing: Listing,
    /// The modules, interfaces and packages, by name.
    units: HashMap<String, Extent>,
    /// The names of the files that are Verilog with none of SystemVerilog in them.
    plain_files: HashSet<String>,
}

struct Extent {
    is_written_by_user: bool,
    /// Where each name first stands in it.
    lines: HashMap<String, u32>,
}

/// Whether it is Verilog of the user's, and not a stand-in or made from VHDL.
pub(super) fn is_written_by_user(token: &Token) -> bool {
    !cells::is_home(&token.place.file) && !token.place.file.has_extension("vhd vhdl xci")
}

impl Text {
    /// `is_for_yosys` says that the project is made for that tool, which is laxer than vendors'.
    pub fn new(tokens: &[Token], is_for_yosys: bool) -> Result<Self, ConfigError> {
        let listing = Listing::new("lcdgen_design.sv", tokens)?;
        let (mut units, mut current) = (HashMap::<String, Extent>::new(), "");
        for (at, (token, &(line, _))) in tokens.iter().zip(&listing.positions).enumerate() {
            if token.is_any("module macromodule")
                || (token.text == "interface" && current.is_empty())
            {
                let name =
                    at + 1 + usize::from(["automatic", "static"].contains(&tokens.word(at + 1)));
                current = tokens.word(name).trim_start_matches('\\');
                let extent = Extent {
                    is_written_by_user: is_written_by_user(token),
                    lines: HashMap::new(),
                };
                units.insert(current.to_owned(), extent);
            } else if token.is_any("endmodule endinterface") {
                current = "";
            }
            // In a stand-in, all that happens has the line of the user's instance.
            if let Some(unit) = units.get_mut(current)
                && token.kind == Kind::Name
                && !cells::is_home(&token.place.file)
            {
                let name = token.text.trim_start_matches('\\');
                unit.lines.entry(name.to_owned()).or_insert(line);
            }
        }
        let files_with = |keywords: &str| {
            let heads = tokens
                .iter()
                .filter(|it| it.text.contains(keywords) && it.kind == Kind::Symbol);
            let own = heads.filter(|it| is_written_by_user(it) && !is_for_yosys);
            HashSet::from_iter(own.map(|it| it.place.file.name.clone()))
        };
        let plain_files = &files_with(VERILOG) - &files_with(SYSTEM_VERILOG);
        Ok(Self {
            listing,
            units,
            plain_files,
        })
    }

    /// Whether it is an error at `place` to set a wire in a block, or a `reg` outside one.
    pub fn keeps_wires_apart(&self, place: &Place) -> bool {
        self.plain_files.contains(&place.file.name)
    }

    pub fn place(&self, line: u32) -> &Place {
        self.listing.nearest_place(line)
    }

    pub fn defines(&self, module: &str) -> bool {
        self.units.contains_key(module)
    }

    pub fn is_written_by_user(&self, module: &str) -> bool {
        self.units
            .get(module)
            .is_some_and(|it| it.is_written_by_user)
    }

    /// Whether it is lcdgen's model of a vendor's cell, or has no source at all.
    pub fn is_stand_in(&self, module: &str) -> bool {
        self.line_of(module, module).is_none()
    }

    pub fn line_of(&self, module: &str, name: &str) -> Option<u32> {
        self.units.get(module)?.lines.get(name).copied()
    }
}
