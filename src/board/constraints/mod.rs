//! A user's XDC, QSF, UCF, PCF or CST file: which port bit is on which pin.

mod commands;
mod placement;
mod statements;
pub(crate) mod tcl;

use firmware_sim::units::{microhertz, picoseconds};

use self::placement::names;
use self::tcl::Commands;
use super::Family;
use crate::config::ConfigError;
use crate::config::disk::Disk;
use crate::config::file::TextFile;
use crate::config::user_design::Source;

// Every format's properties go by Vivado's names.
const PIN: &str = "PACKAGE_PIN";
const STANDARD: &str = "IOSTANDARD";
const PULL: &str = "PULLTYPE";
/// In hertz.
const RATE: &str = "RATE";

/// One property, set on the ports that match one pattern.
#[derive(Clone)]
struct Setting {
    file: String,
    line: usize,
    pattern: String,
    /// In capitals, as is the value.
    property: String,
    value: String,
}

impl Setting {
    fn new(pattern: &str, property: &str, value: &str) -> Self {
        Self {
            file: String::new(),
            line: 0,
            pattern: pattern.to_owned(),
            property: property.to_owned(),
            value: value.to_ascii_uppercase(),
        }
    }
}

/// What one statement sets on ports, or `None` if it is about something else.
type Reading = Result<Option<Vec<Setting>>, String>;

#[derive(Clone)]
pub struct Constraints {
    pub file: Source,
    /// Those of the same project that were read with it.
    pub more_files: Vec<Source>,
    pub family: Family,
    settings: Vec<Setting>,
    /// The lines that say something other than where a port is and how it is driven.
    pub unread_lines: Vec<usize>,
    /// What is wrong with the first statement that could not be read.
    fault: Option<ConfigError>,
}

impl Constraints {
    /// Its name gives the format. Statements that cannot be read are passed over, as by a vendor's tool.
    pub fn read(disk: &dyn Disk, file: &Source) -> Result<Self, ConfigError> {
        Ok(Self::parse(
            file.clone(),
            &TextFile::read(disk, &file.path)?.text,
        ))
    }

    pub fn parse(file: Source, text: &str) -> Self {
        let family = Family::ALL
            .into_iter()
            .find(|it| file.has_extension(it.constraints()));
        let family = family.unwrap_or(Family::Xc7);
        let readings: Vec<(usize, Reading)> = match family {
            Family::Xc7 | Family::Intel => {
                let read = |words: Result<Vec<_>, &str>| commands::settings_of(&words?);
                Commands::of(text)
                    .map(|(line, words)| (line, read(words)))
                    .collect()
            }
            _ => statements::read(text, family),
        };
        let (mut settings, mut unread_lines, mut fault) = (Vec::new(), Vec::new(), None);
        for (line, reading) in readings {
            match reading {
                Ok(Some(found)) => settings.extend(found.into_iter().map(|setting| Setting {
                    file: file.name.clone(),
                    line,
                    ..setting
                })),
                Ok(None) => unread_lines.push(line),
                Err(cause) => {
                    _ = fault.get_or_insert(ConfigError::in_line(&file.name, line, cause))
                }
            }
        }
        Self {
            file,
            more_files: Vec::new(),
            family,
            settings,
            unread_lines,
            fault,
        }
    }

    /// Refuses a file with a statement that cannot be read, or with no pins.
    pub fn checked(self) -> Result<Self, ConfigError> {
        let advice = match self.family {
            Family::Xc7 => {
                "; in Digilent's master file, remove the `#` from the lines that you use"
            }
            _ => "",
        };
        match &self.fault {
            Some(fault) => Err(fault.clone()),
            None if self.has_pins() => Ok(self),
            None => Err(self.error(format!("it puts no port on a pin{advice}"))),
        }
    }

    /// Two files of one project as one, under the name of the first that has pins.
    pub fn merged(self, next: Self) -> Self {
        let (mut main, other) = match self.has_pins() {
            true => (self, next),
            false => (next, self),
        };
        main.settings.extend(other.settings);
        main.more_files
            .extend([other.file].into_iter().chain(other.more_files));
        main.fault = main.fault.or(other.fault);
        main
    }

    pub fn error(&self, cause: impl ToString) -> ConfigError {
        ConfigError::new(&self.file.name, cause)
    }

    fn pins(&self) -> impl Iterator<Item = &Setting> {
        self.settings.iter().filter(|it| it.property == PIN)
    }

    pub fn has_pins(&self) -> bool {
        self.pins().next().is_some()
    }

    /// Whether any bit of `port` has one.
    pub fn has_pin_for(&self, port: &str) -> bool {
        self.pins().any(|it| {
            it.pattern
                .split('[')
                .next()
                .is_some_and(|it| it.eq_ignore_ascii_case(port))
        })
    }

    /// Whether the two put `ports` on the same pins.
    pub fn places_alike(&self, other: &Self, ports: &[String]) -> bool {
        let is_used = |it: &&Setting| {
            ports
                .iter()
                .any(|port| it.pattern.split('[').next() == Some(port))
        };
        let mut used = self.pins().chain(other.pins()).filter(is_used);
        used.all(|it| self.pin_of(&it.pattern) == other.pin_of(&it.pattern))
    }

    /// The last setting of `property` for a bit such as `led[0]`, in any letter case.
    fn value_of(&self, bit: &str, property: &str) -> Option<&str> {
        let settings = || {
            self.settings
                .iter()
                .rev()
                .filter(|it| it.property == property)
        };
        let lower = str::to_ascii_lowercase;
        let found = (settings().find(|it| names(&it.pattern, bit)))
            .or_else(|| settings().find(|it| names(&lower(&it.pattern), &lower(bit))));
        found.map(|setting| setting.value.as_str())
    }

    pub fn pin_of(&self, bit: &str) -> Option<&str> {
        self.value_of(bit, PIN)
    }

    pub fn pulls_up(&self, bit: &str) -> bool {
        self.value_of(bit, PULL) == Some("PULLUP")
    }

    /// The rate that it states for a clock.
    pub fn hertz_of(&self, bit: &str) -> Option<u64> {
        self.value_of(bit, RATE)?.parse().ok()
    }
}

/// The rate of a period such as `20`, `20.0ns` or `50 MHz`, to four digits.
fn hertz_of(period: &str) -> Option<String> {
    let time = picoseconds(period).or_else(|| picoseconds(&format!("{period}ns")));
    let hertz = match time {
        Some(picoseconds) => 1e12 / picoseconds as f64,
        None => microhertz(period)? as f64 / 1e6,
    };
    let hertz: f64 = format!("{hertz:.3e}").parse().ok()?;
    Some(format!("{hertz:.0}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::board::Board;

    /// The XDC for `bits` in nextpnr's form, or the refusal.
    fn restated(text: &str, bits: &str) -> Result<String, String> {
        let bits: Vec<_> = bits.split(' ').map(str::to_owned).collect();
        let arty = Board::default();
        (Constraints::parse(Source::built_in("x.xdc"), text).checked())
            .and_then(|xdc| {
                Ok(xdc
                    .place(&bits, Some(&arty))?
                    .pinout(&arty)
                    .constraints(&arty))
            })
            .map(|text| text.split_inclusive('\n').skip(1).collect())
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
    fn every_format_gives_pins_pulls_and_rates() {
        for (name, text) in [
            (
                "a.qsf",
                "set_location_assignment PIN_N2 -to CK\nset_location_assignment -to d[4] pin_J4\n\
                       set_instance_assignment -name WEAK_PULL_UP_RESISTOR ON -to d[*]\n\
                       create_clock -period \"50.0 MHz\" ck\n# set_location_assignment PIN_A1 -to ck",
            ),
            (
                "a.ucf",
                "NET \"ck\" LOC = \"N2\" | TNM_NET = sys; # NET ck LOC = A1;\n\
                       net d<4>\n loc=j4|PULLUP;\nTIMESPEC TS = PERIOD sys 20 ns HIGH 50%;",
            ),
            (
                "a.ucf",
                "NET ck LOC=N2;NET ck PERIOD=20.0ns;\nNET \"d(4)\" LOC=J4; NET d<*> PULLUP;",
            ),
            (
                "a.pcf",
                "set_io -nowarn ck N2 # the clock\nset_io -pullup yes d[4] J4\nset_frequency ck 50",
            ),
            (
                "a.cst",
                "IO_LOC \"ck\" N2;\n//IO_LOC \"ck\" 9;\nIO_LOC \"d[4]\" J4,J5;\n\
                       IO_PORT \"d[4]\" IO_TYPE=LVCMOS33 PULL_MODE=UP;",
            ),
        ] {
            let file = Constraints::parse(Source::built_in(name), text)
                .checked()
                .unwrap();
            assert_eq!(
                [file.pin_of("ck"), file.pin_of("d[4]")],
                [Some("N2"), Some("J4")],
                "{text}"
            );
            assert_eq!(
                [file.pulls_up("ck"), file.pulls_up("d[4]")],
                [false, true],
                "{text}"
            );
            assert_eq!(
                file.hertz_of("ck"),
                (name != "a.cst").then_some(50_000_000),
                "{text}"
            );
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
                "x.xdc:2: the arty-a7-100's FPGA has no pin W5",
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
