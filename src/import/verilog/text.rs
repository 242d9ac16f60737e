//! The one file that slang reads, and the way back from what it says to the user's lines.

use std::collections::HashMap;

use crate::config::ConfigError;
use crate::import::cells;
use crate::import::listing::Listing;
use crate::import::token::{Kind, Place, Token, Tokens};

pub(super) struct Text {
    pub listing: Listing,
    /// The modules, interfaces and packages, by name.
    units: HashMap<String, Extent>,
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
    pub fn new(tokens: &[Token]) -> Result<Self, ConfigError> {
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
        Ok(Self { listing, units })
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

    pub fn line_of(&self, module: &str, name: &str) -> Option<u32> {
        self.units.get(module)?.lines.get(name).copied()
    }
}
