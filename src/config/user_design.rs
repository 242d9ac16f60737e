//! A design that the user wrote in Verilog: its files, its top, its parameters and its pins.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use num_bigint::{BigInt, Sign};

use super::stimulus::parse_value;
use super::xdc::Xdc;
use super::{ConfigError, quoted};

pub(crate) struct UserDesign {
    pub sources: Vec<Source>,
    /// Known to be an identifier.
    pub top: String,
    pub parameters: Vec<Parameter>,
    pub xdc: Option<Xdc>,
}

pub(crate) struct Source {
    /// As the user named it, and safe to show.
    pub name: String,
    /// Absolute.
    pub path: PathBuf,
}

impl UserDesign {
    pub fn new(
        files: &[PathBuf],
        top: &str,
        parameters: &[Parameter],
        xdc: Option<&Path>,
    ) -> Result<Self, ConfigError> {
        if !rust_hdl_bsp_arty::is_identifier(top) {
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
            sources: files
                .iter()
                .map(|file| Source::new(file))
                .collect::<Result<_, _>>()?,
            top: top.to_owned(),
            parameters: parameters.to_vec(),
            xdc: xdc.map(Xdc::read).transpose()?,
        })
    }

    /// Where included files and memory images are looked for: the working folder, then each source's.
    pub fn folders(&self) -> Vec<PathBuf> {
        let mut folders: Vec<_> = std::env::current_dir().into_iter().collect();
        for folder in self
            .sources
            .iter()
            .filter_map(|source| source.path.parent())
        {
            if !folders.iter().any(|known| known == folder) {
                folders.push(folder.to_owned());
            }
        }
        folders
    }
}

impl Source {
    fn new(file: &Path) -> Result<Self, ConfigError> {
        let name = file.to_string_lossy().replace(char::is_control, "?");
        let unreadable = |error| ConfigError::new(&name, format!("cannot read it: {error}"));
        if !fs::metadata(file).map_err(unreadable)?.is_file() {
            return Err(ConfigError::new(name, "it is not a file"));
        }
        File::open(file).map_err(unreadable)?;
        let path = std::path::absolute(file).map_err(unreadable)?;
        let source = Self { name, path };
        match source.has_extension("vhd") || source.has_extension("vhdl") {
            true => Err(ConfigError::new(
                source.name,
                "it is VHDL; simulate it, and give the trace to `lcdgen check`",
            )),
            false => Ok(source),
        }
    }

    pub fn has_extension(&self, wanted: &str) -> bool {
        self.path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
    }
}

/// `NAME=VALUE`, for a parameter of the top.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Parameter {
    pub name: String,
    /// One Verilog number, whatever was typed, so that it is safe in any script.
    pub value: String,
}

impl FromStr for Parameter {
    type Err = ConfigError;

    fn from_str(text: &str) -> Result<Self, ConfigError> {
        let refuse = |cause| ConfigError::new(quoted(text), cause);
        let (name, value) = (text.split_once('='))
            .map(|(name, value)| (name.trim(), value.trim()))
            .filter(|(name, _)| rust_hdl_bsp_arty::is_identifier(name))
            .ok_or_else(|| refuse("write NAME=VALUE, as in CLOCK_HZ=1000000"))?;
        let value = literal(value).ok_or_else(|| {
            refuse(
                "a value is a number (12, -5, 0xF, 8'hFF, 2.5) or ASCII \"text\" in double quotes",
            )
        })?;
        Ok(Self {
            name: name.to_owned(),
            value,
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
