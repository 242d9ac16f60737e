//! A design of the user's own, as it was asked for: where it is, its top, its parameters and its pins.

use std::cmp::Reverse;
use std::path::{Component, Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use num_bigint::{BigInt, Sign};

use super::disk::{Disk, Entry};
use super::stimulus::parse_value;
use super::verilog_name::is_identifier;
use super::{ConfigError, quoted};

/// What the name of a build's folder of copied sources ends in.
pub(crate) const COPIES_END: &str = ".sources";

#[derive(Clone)]
pub struct UserDesign {
    pub disk: Arc<dyn Disk>,
    /// Files and folders. There is at least one.
    pub sources: Vec<Source>,
    /// Known to be an identifier.
    pub top: Option<String>,
    pub parameters: Vec<Parameter>,
    pub constraints: Option<Source>,
    /// A course's own files, which come before any of the design's.
    pub provided: Vec<Source>,
    /// For strangers' code: no file outside this resolved folder is read.
    pub confined_to: Option<PathBuf>,
}

/// A file or folder that exists. Two are equal if they are the same one.
#[derive(Clone, Debug)]
pub struct Source {
    /// Safe to show.
    pub name: String,
    /// As it was reached.
    pub path: PathBuf,
    /// Absolute, and with no link in it.
    pub real: PathBuf,
    pub is_folder: bool,
}

impl UserDesign {
    pub fn new(
        disk: Arc<dyn Disk>,
        sources: &[PathBuf],
        top: Option<&str>,
        parameters: &[Parameter],
        constraints: Option<&Path>,
    ) -> Result<Self, ConfigError> {
        if let Some(top) = top.filter(|top| !is_identifier(top)) {
            let cause = "a module's name is letters, digits and `_`, with no digit first";
            return Err(ConfigError::new(format!("--top {}", quoted(top)), cause));
        }
        for (position, Parameter { name, .. }) in parameters.iter().enumerate() {
            if parameters[..position]
                .iter()
                .any(|earlier| earlier.name == *name)
            {
                return Err(ConfigError::new(
                    format!("--param {name}"),
                    "it is given twice",
                ));
            }
        }
        Ok(Self {
            sources: sources
                .iter()
                .map(|path| Source::new(&*disk, path))
                .collect::<Result<_, _>>()?,
            top: top.map(str::to_owned),
            parameters: parameters.to_vec(),
            constraints: constraints.map(|it| Source::new(&*disk, it)).transpose()?,
            provided: Vec::new(),
            confined_to: None,
            disk,
        })
    }
}

impl Source {
    pub fn new(disk: &dyn Disk, path: &Path) -> Result<Self, ConfigError> {
        let plain: PathBuf = path
            .components()
            .filter(|it| *it != Component::CurDir)
            .collect();
        let shown = if plain.as_os_str().is_empty() {
            path
        } else {
            &plain
        };
        let name = shown.to_string_lossy().replace(char::is_control, "?");
        match disk.resolve(path) {
            Ok((_, Entry::Other)) => Err(ConfigError::new(name, "it is not a file or a folder")),
            Ok((real, entry)) => Ok(Self {
                name,
                path: plain,
                real,
                is_folder: entry == Entry::Folder,
            }),
            Err(error) => Err(ConfigError::new(name, format!("cannot read it: {error}"))),
        }
    }

    /// Text that is part of lcdgen.
    pub fn built_in(name: &str) -> Self {
        Self {
            name: name.to_owned(),
            path: name.into(),
            real: name.into(),
            is_folder: false,
        }
    }

    /// Whether it has one of `wanted`, which have spaces between them.
    pub fn has_extension(&self, wanted: &str) -> bool {
        let extension = self.path.extension().unwrap_or_default();
        wanted
            .split(' ')
            .any(|it| extension.eq_ignore_ascii_case(it))
    }

    /// The one that it is in. It is empty for the working folder.
    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    /// How many folders it shares with `other`, from the root on.
    pub fn shared_folders(&self, other: &Source) -> usize {
        let [mine, theirs] = [self, other].map(|it| it.real.parent().into_iter().flatten());
        mine.zip(theirs)
            .take_while(|(mine, theirs)| mine == theirs)
            .count()
    }

    /// Greater for a nearer file. Of two in and below one folder, the upper is the nearer.
    pub fn nearness(&self, other: &Source) -> (bool, usize, Reverse<usize>) {
        let depth = Reverse(self.real.components().count());
        (self == other, self.shared_folders(other), depth)
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        self.real.as_os_str() == other.real.as_os_str()
    }
}

/// `NAME=VALUE`, for a parameter of the top.
#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    pub name: String,
    /// One Verilog number, whatever was typed, so that it is safe in any script.
    pub value: String,
    /// The same as GHDL takes it, in one argument.
    pub in_vhdl: String,
}

impl FromStr for Parameter {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let refuse = |cause| ConfigError::new(quoted(text), cause);
        let (name, value) = (text.split_once('='))
            .map(|(name, value)| (name.trim(), value.trim()))
            .filter(|(name, _)| is_identifier(name))
            .ok_or_else(|| refuse("write NAME=VALUE, as in CLOCK_HZ=1000000"))?;
        let in_vhdl = match parse_value(value) {
            Ok(number) if !value.starts_with('"') => number.to_string(),
            _ => value.trim_matches('"').to_owned(),
        };
        let value = literal(value).ok_or_else(|| {
            refuse(
                "a value is a number (12, -5, 0xF, 8'hFF, 2.5) or ASCII \"text\" in double quotes",
            )
        })?;
        Ok(Self {
            name: name.to_owned(),
            value,
            in_vhdl,
        })
    }
}

fn literal(text: &str) -> Option<String> {
    let Ok(number) = parse_value(text) else {
        let real = text.parse::<f64>().ok().filter(|real| real.is_finite());
        return real
            .map(|real| format!("{real:?}"))
            .or_else(|| is_sized(text).then(|| text.to_owned()));
    };
    if text.starts_with('"') {
        return Some(format!("{}'h{number:x}", 8 * (text.len() - 2).max(1)));
    }
    let width = (number.bits() + 1).max(32);
    // Yosys takes no minus sign, and a number with no size has only 32 bits.
    Some(match (number.sign(), width) {
        (Sign::Minus, _) => format!("{width}'sh{:x}", (BigInt::from(1) << width) + number),
        (_, 32) => number.to_string(),
        _ => format!("{}'h{number:x}", number.bits()),
    })
}

/// Whether it is a number such as `8'hFF`.
fn is_sized(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    let parts = text.split_once('\'').and_then(|(size, rest)| {
        let (base, digits) = rest.strip_prefix('s').unwrap_or(rest).split_at_checked(1)?;
        Some((size, base, digits))
    });
    let (size, radix, digits) = match parts {
        Some((size, "b", digits)) => (size, 2, digits),
        Some((size, "o", digits)) => (size, 8, digits),
        Some((size, "d", digits)) => (size, 10, digits),
        Some((size, "h", digits)) => (size, 16, digits),
        _ => return false,
    };
    let is_number = |text: &str, radix| {
        text.starts_with(|c: char| c.is_digit(radix))
            && text.chars().all(|c| c == '_' || c.is_digit(radix))
    };
    is_number(size, 10) && is_number(digits, radix)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_parameter_becomes_one_number_or_is_refused() {
        for (typed, value) in [
            ("N=1_000", Some("1000")),
            ("N = 0xF", Some("15")),
            ("N=-2", Some("32'shfffffffe")),
            ("N=0x100000000", Some("33'h100000000")),
            ("N=8'hFF", Some("8'hFF")),
            ("N=50e6", Some("50000000.0")),
            ("N=\"); $x\"", Some("40'h293b202478")),
            ("N=\"\"", Some("8'h0")),
            ("N=4'b2", None),
            ("N=1; shell", None),
            ("N=inf", None),
            ("N M=1", None),
            ("N", None),
        ] {
            let parsed = typed.parse::<Parameter>().ok();
            assert_eq!(
                parsed.map(|parameter| parameter.value).as_deref(),
                value,
                "{typed}"
            );
        }
    }
}
