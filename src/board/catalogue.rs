//! A board, and how a name leads to one that is built in or to a user's file.

use std::fmt;
use std::ops::Deref;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::{Description, file};
use crate::config::disk::Disk;
use crate::config::file::TextFile;
use crate::config::{ConfigError, quoted};

macro_rules! files {
    ($($name:literal)*) => {
        &[$(($name, include_str!(concat!("../../boards/", $name, ".toml")))),*]
    };
}

/// Each board's name and file, the default first.
const BUILT_IN: &[(&str, &str)] = files! {
    "arty-a7-100" "arty-a7-35" "basys3" "nexys-a7-100" "icestick" "icebreaker" "tang-nano-9k"
    "de10-lite" "de2" "de2-115" "spartan3e-starter" "mdn-b2"
};

/// An FPGA board: one of lcdgen's own, or one from a file. It displays as its name.
#[derive(Clone, Debug)]
pub struct Board(Origin);

#[derive(Clone, Debug)]
enum Origin {
    BuiltIn(usize),
    File(Arc<Description>),
}

impl Board {
    /// The Arty A7-100T.
    pub const A7_100: Self = Self(Origin::BuiltIn(0));
    /// The Arty A7-35T.
    pub const A7_35: Self = Self(Origin::BuiltIn(1));

    /// The built-in board `name`, or the one in that file if `name` ends in `.toml`.
    pub(crate) fn find(disk: &dyn Disk, name: &str) -> Result<Self, ConfigError> {
        if !Self::is_file(name) {
            return Self::built_in_named(name).map_err(|why| ConfigError::new(quoted(name), why));
        }
        let path = Path::new(name);
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let plain = stem.replace(|c: char| !c.is_ascii_alphanumeric() && c != '-', "_");
        Ok(Self(Origin::File(
            file::load(&plain, &TextFile::read(disk, path)?, like)?.into(),
        )))
    }

    /// Every built-in board, the default first.
    pub fn built_in() -> Vec<Self> {
        (0..BUILT_IN.len())
            .map(|it| Self(Origin::BuiltIn(it)))
            .collect()
    }

    pub(crate) fn names() -> Vec<&'static str> {
        BUILT_IN.iter().map(|it| it.0).collect()
    }

    pub(crate) fn is_file(name: &str) -> bool {
        name.to_ascii_lowercase().ends_with(".toml")
    }

    fn built_in_named(name: &str) -> Result<Self, String> {
        let found = BUILT_IN
            .iter()
            .position(|it| it.0.eq_ignore_ascii_case(name));
        found.map(|it| Self(Origin::BuiltIn(it))).ok_or_else(|| {
            let names = Self::names().join(", ");
            format!("there is no such board; choose from {names}, or name a FILE.toml")
        })
    }
}

fn like(name: &str) -> Result<Description, String> {
    Board::built_in_named(name).map(|it| Description::clone(&it))
}

impl Default for Board {
    fn default() -> Self {
        Self::A7_100
    }
}

impl Deref for Board {
    type Target = Description;

    fn deref(&self) -> &Description {
        static LOADED: [OnceLock<Description>; BUILT_IN.len()] =
            [const { OnceLock::new() }; BUILT_IN.len()];
        match self.0 {
            Origin::File(ref description) => description,
            Origin::BuiltIn(index) => LOADED[index].get_or_init(|| {
                let (name, text) = BUILT_IN[index];
                let file = TextFile {
                    name: format!("boards/{name}.toml"),
                    text: text.replace('\r', ""),
                };
                file::load(name, &file, like).expect("a test loads every built-in board")
            }),
        }
    }
}

impl fmt::Display for Board {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&self.name)
    }
}
