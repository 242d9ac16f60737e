//! A user's XDC file: which port bit is on which pin.

mod placement;
mod tcl;

use std::path::{Path, PathBuf};

pub(crate) use self::placement::Placement;
use self::tcl::{Commands, Word};
use super::file::TextFile;
use super::{ConfigError, quoted};

const PIN: &str = "PACKAGE_PIN";
const STANDARD: &str = "IOSTANDARD";

/// One property, set on the ports that match one pattern.
struct Setting {
    line: usize,
    pattern: String,
    /// In capitals, as is the value.
    property: String,
    value: String,
}

pub(crate) struct Xdc {
    pub path: PathBuf,
    file: TextFile,
    settings: Vec<Setting>,
    /// The lines that say something other than where a port is and how it is driven.
    pub unread_lines: Vec<usize>,
}

impl Xdc {
    pub fn read(path: &Path) -> Result<Self, ConfigError> {
        Self::parse(path, TextFile::read(path)?)
    }

    fn parse(path: &Path, file: TextFile) -> Result<Self, ConfigError> {
        let (mut settings, mut unread_lines) = (Vec::new(), Vec::new());
        for (line, words) in Commands::of(&file.text) {
            let words = words.map_err(|cause| file.error_in_line(line, cause))?;
            match settings_of(line, &words).map_err(|cause| file.error_in_line(line, cause))? {
                Some(found) => settings.extend(found),
                None => unread_lines.push(line),
            }
        }
        if !settings.iter().any(|setting| setting.property == PIN) {
            return Err(file.error(
                "it puts no port on a pin; in Digilent's master file, remove the `#` from the lines that you use",
            ));
        }
        Ok(Self {
            path: path.to_owned(),
            file,
            settings,
            unread_lines,
        })
    }

    pub fn error(&self, cause: impl ToString) -> ConfigError {
        self.file.error(cause)
    }
}

/// What a command sets on ports. `None` if it is about something else.
fn settings_of(line: usize, words: &[Word]) -> Result<Option<Vec<Setting>>, String> {
    const FORM: &str =
        "write set_property -dict {PACKAGE_PIN E3 IOSTANDARD LVCMOS33} [get_ports clk]";
    let words: Vec<_> = words
        .iter()
        .filter(|word| word.text() != Some("-quiet"))
        .collect();
    match words.first().and_then(|word| word.text()) {
        Some("set_property") => {}
        // The board has one clock, and its period is known.
        Some("create_clock") => return Ok(Some(Vec::new())),
        _ => return Ok(None),
    }
    let [_, Word::Text(first), Word::Text(second), Word::Call(target)] = words[..] else {
        return Err(FORM.to_owned());
    };
    let Some(patterns) = port_patterns(target)? else {
        return Ok(None);
    };
    let list = match first.as_str() {
        "-dict" => second.split_whitespace().collect(),
        property => vec![property, second.trim()],
    };
    let (pairs, []) = list.as_chunks() else {
        return Err(format!("a property lacks its value; {FORM}"));
    };

    let mut settings = Vec::new();
    for &[property, value] in pairs {
        let (property, value) = usual_form(property, value)?;
        settings.extend(patterns.iter().map(|pattern| Setting {
            line,
            pattern: pattern.clone(),
            property: property.clone(),
            value: value.clone(),
        }));
    }
    Ok(Some(settings))
}

/// The patterns of `get_ports`. `None` for any other call.
fn port_patterns(call: &[Word]) -> Result<Option<Vec<String>>, String> {
    let Some((_, arguments)) = call
        .split_first()
        .filter(|(name, _)| name.text() == Some("get_ports"))
    else {
        return Ok(None);
    };
    let mut patterns = Vec::new();
    for argument in arguments
        .iter()
        .filter(|word| word.text() != Some("-quiet"))
    {
        let list = argument
            .text()
            .filter(|text| !text.starts_with('-') && !text.contains('$'));
        let list = list.ok_or("lcdgen reads only names and wildcards after get_ports")?;
        let names = list.split(|c: char| c.is_whitespace() || "{}".contains(c));
        patterns.extend(names.filter(|name| !name.is_empty()).map(str::to_owned));
    }
    if arguments.is_empty() {
        patterns.push("*".to_owned());
    }
    Ok(Some(patterns))
}

/// One spelling for each setting, and nothing in it that Tcl would run.
fn usual_form(property: &str, value: &str) -> Result<(String, String), String> {
    let is_plain = |word: &str| {
        word.chars()
            .all(|c| c.is_ascii_alphanumeric() || "_.".contains(c))
    };
    if let Some(word) = [property, value]
        .into_iter()
        .find(|word| word.is_empty() || !is_plain(word))
    {
        return Err(format!(
            "{} is not a plain word; lcdgen evaluates no Tcl",
            quoted(word)
        ));
    }
    let (property, value) = (property.to_ascii_uppercase(), value.to_ascii_uppercase());
    Ok(match (property.as_str(), value.as_str()) {
        ("LOC", _) => (PIN.to_owned(), value),
        ("PULLUP" | "PULLDOWN" | "KEEPER", "TRUE" | "YES" | "1") => {
            ("PULLTYPE".to_owned(), property)
        }
        _ => (property, value),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The XDC for `bits` in nextpnr's form, or the refusal.
    fn restated(text: &str, bits: &str) -> Result<String, String> {
        let bits: Vec<_> = bits.split(' ').map(str::to_owned).collect();
        TextFile::from_bytes("x.xdc".to_owned(), text.as_bytes())
            .and_then(|file| Xdc::parse(Path::new("x.xdc"), file))
            .and_then(|xdc| Ok(xdc.place(&bits)?.restated()))
            .map_err(|error| error.to_string())
    }

    #[test]
    fn every_usual_spelling_says_the_same() {
        let expected =
            "set_property -dict {PACKAGE_PIN H5 IOSTANDARD LVCMOS33} [get_ports {led[0]}]\n";
        for text in [
            expected,
            "## LEDs {\n#set_property LOC J5 [get_ports {led[0]}]\n\
             set_property -dict { PACKAGE_PIN H5\tIOSTANDARD LVCMOS33 } [get_ports { led[0] }]; #Sch=led[4]",
            "set_property PACKAGE_PIN H5 [get_ports led[0]]\r\nset_property IOSTANDARD LVCMOS33 [get_ports {led[*]}]",
            "set_property loc h5 [get_ports \"led\\[0\\]\"] ; set_property iostandard lvcmos33 [get_ports led]",
            "set_property -dict {PACKAGE_PIN J5 \\\n IOSTANDARD LVCMOS33} \\\n [get_ports {{led[0]} spare}]\n\
             set_property PACKAGE_PIN H5 [get_ports l?d*]\nset_property CFGBVS VCCO [current_design]",
        ] {
            assert_eq!(restated(text, "led[0]").as_deref(), Ok(expected), "{text}");
        }
    }

    #[test]
    fn the_clock_gets_its_period_and_a_pull_up_its_newer_name() {
        let text = "set_property -dict {LOC E3 IOSTANDARD LVCMOS33 PULLUP true} [get_ports { ck }];\n\
                    create_clock -add -name sys -period 10.00 -waveform {0 5} [get_ports { ck }];";
        let expected = "set_property -dict {PACKAGE_PIN E3 IOSTANDARD LVCMOS33 PULLTYPE PULLUP} [get_ports ck]\n\
                        create_clock -period 10.000 [get_ports ck]\n";
        assert_eq!(restated(text, "ck").unwrap(), expected);
    }

    #[test]
    fn a_refusal_names_the_cause_and_the_line() {
        let first = "set_property -dict {PACKAGE_PIN E3 IOSTANDARD LVCMOS33} [get_ports a]\n";
        let nested = "[".repeat(10_000);
        for (second, refusal) in [
            ("", "x.xdc: b has no pin, so Vivado would stop with UCIO-1"),
            (
                "set_property LOC H5 [get_ports B]",
                "line 2 has `B`, and letter case matters",
            ),
            (
                "set_property LOC H5 [get_ports b]",
                "b has no IOSTANDARD, so Vivado would stop with NSTD-1",
            ),
            (
                "set_property LOC E3 [get_ports b]",
                "x.xdc:2: a and b are both on E3",
            ),
            (
                "set_property LOC W5 [get_ports b]",
                "x.xdc:2: the Arty's FPGA has no pin W5",
            ),
            (
                "set_property LOC H5 [get_ports b] # LED",
                "x.xdc:2: a comment after a command needs a `;`",
            ),
            (
                "set_property LOC H5 [get_ports {b]\n\n",
                "x.xdc:2: a `{` is never closed",
            ),
            (
                "set_property LOC H5 [get_ports b\n",
                "x.xdc:2: a `[` is never closed",
            ),
            ("set_property LOC H5 b", "x.xdc:2: write set_property"),
            (
                "set_property -dict {LOC} [get_ports b]",
                "x.xdc:2: a property lacks its value",
            ),
            (
                "set_property LOC {[exec z]} [get_ports b]",
                "x.xdc:2: `[exec z]` is not a plain word",
            ),
            (
                "set_property LOC H5 [get_ports -regexp b]",
                "x.xdc:2: lcdgen reads only names",
            ),
            (&nested, "x.xdc:2: the brackets nest too deeply"),
        ] {
            let said = restated(&format!("{first}{second}"), "a b").unwrap_err();
            assert!(said.contains(refusal), "{said}");
        }
        assert!(
            restated(&format!("#{first}"), "a")
                .unwrap_err()
                .contains("remove the `#`")
        );
    }
}
