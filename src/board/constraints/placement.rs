//! Constraints applied to a top's port bits, and checked as the vendor's tool checks them.

use std::collections::BTreeMap;

use super::{Constraints, PIN, PULL, STANDARD, Setting};
use crate::board::{Board, Family, Pin, Pinout, Placed, Pull};
use crate::config::verilog_name::is_identifier;
use crate::config::{ConfigError, quoted};
use crate::hdl::Role;

/// Every bit of a top, each on a pin of its own.
pub struct Placement<'a> {
    bits: Vec<PlacedBit<'a>>,
    /// What Vivado would warn of, a sentence each.
    pub notes: Vec<String>,
}

struct PlacedBit<'a> {
    name: String,
    /// The last setting of each property.
    properties: BTreeMap<&'a str, &'a Setting>,
}

impl Constraints {
    /// The bits that it puts on pins, for when the top's ports are not known.
    pub fn named_bits(&self) -> Vec<String> {
        let mut names: Vec<_> = self.pins().map(|setting| setting.pattern.clone()).collect();
        names.sort();
        names.dedup();
        names
    }

    /// Places `bits`, which are named as `clk` or `led[0]`.
    pub fn place(
        &self,
        bits: &[String],
        board: Option<&Board>,
    ) -> Result<Placement<'_>, ConfigError> {
        let names = |pattern: &str, bit: &str| match self.family {
            Family::Intel | Family::Spartan => {
                names(&pattern.to_ascii_lowercase(), &bit.to_ascii_lowercase())
            }
            _ => names(pattern, bit),
        };
        let placed = bits.iter().map(|name| PlacedBit {
            name: name.clone(),
            properties: (self.settings.iter())
                .filter(|setting| names(&setting.pattern, name))
                .map(|setting| (setting.property.as_str(), setting))
                .collect(),
        });
        let placed: Vec<_> = placed.collect();
        self.check_all_have(&placed, PIN, "pin", "UCIO-1")?;
        check_pins(&placed, board)?;
        if self.family == Family::Xc7 {
            self.check_all_have(&placed, STANDARD, STANDARD, "NSTD-1")?;
        }

        let mut strays = self.named_bits();
        strays.retain(|pattern| !bits.iter().any(|bit| names(pattern, bit)));
        let strays: Vec<_> = strays.iter().map(|pattern| quoted(pattern)).collect();
        let note = (!strays.is_empty()).then(|| {
            format!(
                "The {} has pins for ports that the top lacks: {}.",
                self.family.constraints().to_ascii_uppercase(),
                some_of(&strays)
            )
        });
        Ok(Placement {
            bits: placed,
            notes: note.into_iter().collect(),
        })
    }

    fn check_all_have(
        &self,
        bits: &[PlacedBit],
        property: &str,
        what: &str,
        rule: &str,
    ) -> Result<(), ConfigError> {
        let lacking = bits
            .iter()
            .filter(|bit| !bit.properties.contains_key(property));
        let lacking: Vec<_> = lacking.map(|bit| bit.name.clone()).collect();
        let verb = match lacking.len() {
            0 => return Ok(()),
            1 => "has",
            _ => "have",
        };
        let near_miss = self.settings.iter().find(|setting| {
            let pattern = setting.pattern.to_ascii_lowercase();
            setting.property == property
                && lacking
                    .iter()
                    .any(|bit| names(&pattern, &bit.to_ascii_lowercase()))
        });
        let hint = near_miss.map_or(String::new(), |Setting { line, pattern, .. }| {
            format!(
                "; line {line} has {}, and letter case matters",
                quoted(pattern)
            )
        });
        let effect = match self.family {
            Family::Xc7 => format!(", so Vivado would stop with {rule}"),
            _ => String::new(),
        };
        Err(self.error(format!(
            "{} {verb} no {what}{effect}{hint}",
            some_of(&lacking)
        )))
    }
}

fn check_pins(bits: &[PlacedBit], board: Option<&Board>) -> Result<(), ConfigError> {
    let mut taken = BTreeMap::new();
    for PlacedBit { name, properties } in bits {
        let Setting {
            file,
            line,
            value: pin,
            ..
        } = properties[PIN];
        let cause = if !is_package_pin(pin, board) {
            let whose = board.map_or("an".to_owned(), |board| format!("the {board}'s"));
            format!(
                "{whose} FPGA has no pin {}; is this another board's file?",
                pin.escape_debug()
            )
        } else if !is_plain_bit(name) {
            format!("{} is not a plain name for a port", quoted(name))
        } else if let Some(first) = taken.insert(pin, name) {
            format!("{first} and {name} are both on {pin}")
        } else {
            continue;
        };
        return Err(ConfigError::in_line(file, *line, cause));
    }
    Ok(())
}

impl Placement<'_> {
    /// Which of the bits is on this pin.
    pub fn bit_on(&self, package_pin: &str) -> Option<usize> {
        (0..self.bits.len()).find(|&bit| self.package_pin(bit) == package_pin)
    }

    /// Refuses a pin whose bank would have to be stepped down, which the open assembler cannot do.
    pub fn check_voltages(&self) -> Result<(), ConfigError> {
        const LOW: [&str; 5] = ["LVCMOS12", "LVCMOS15", "LVCMOS18", "SSTL135", "SSTL15"];
        for (bit, PlacedBit { name, properties }) in self.bits.iter().enumerate() {
            if let Some(Setting {
                file, line, value, ..
            }) = properties.get(STANDARD)
                && LOW.iter().any(|it| it.eq_ignore_ascii_case(value))
            {
                let cause = format!(
                    "{name} is on {} as {value}, and the open tools cannot build a pin below 2.5 V. Leave it out, or use --toolchain vivado",
                    self.package_pin(bit)
                );
                return Err(ConfigError::in_line(file, *line, cause));
            }
        }
        Ok(())
    }

    pub fn package_pin(&self, bit: usize) -> &str {
        &self.bits[bit].properties[PIN].value
    }

    pub fn pinout(&self, board: &Board) -> Pinout {
        let placed = |PlacedBit { name, properties }: &PlacedBit| {
            let value = |property| properties.get(property).map(|it| it.value.as_str());
            // The rest of what nextpnr knows.
            let keeper = value(PULL).filter(|it| *it == "KEEPER");
            let more = [
                (PULL, keeper),
                ("DRIVE", value("DRIVE")),
                ("SLEW", value("SLEW")),
            ];
            let more = more
                .into_iter()
                .filter_map(|(name, value)| Some(format!(" {name} {}", value?)));
            let pin = Pin {
                label: properties[PIN].value.clone(),
                package_pin: properties[PIN].value.clone(),
                standard: value(STANDARD)
                    .unwrap_or(board.fpga.family.usual_standard())
                    .to_owned(),
                pull: match value(PULL) {
                    Some("PULLUP") => Some(Pull::Up),
                    Some("PULLDOWN") => Some(Pull::Down),
                    // Gowin's tools pull a pin up unless they are told otherwise.
                    None if board.fpga.family == Family::Gowin => Some(Pull::Up),
                    _ => None,
                },
                active_low: false,
                more: more.collect(),
            };
            let role = board
                .pins(Role::Clock)
                .contains(&pin)
                .then_some(Role::Clock);
            Placed {
                name: name.clone(),
                role,
                pins: vec![pin],
            }
        };
        Pinout(self.bits.iter().map(placed).collect())
    }
}

/// A vector's name stands for all its bits, and `x[0]` for the only bit of `x`.
pub(super) fn names(pattern: &str, bit: &str) -> bool {
    let other_name = match bit.split_once('[') {
        Some((vector, _)) => vector.to_owned(),
        None => format!("{bit}[0]"),
    };
    [bit, &other_name]
        .iter()
        .any(|name| fits(pattern.as_bytes(), name.as_bytes()))
}

/// Matches `*` and `?`.
fn fits(pattern: &[u8], name: &[u8]) -> bool {
    // For each length, whether the pattern so far matches that much of the name.
    let mut reached = vec![false; name.len() + 1];
    reached[0] = true;
    for &symbol in pattern {
        if symbol == b'*' {
            (1..=name.len()).for_each(|length| reached[length] |= reached[length - 1]);
            continue;
        }
        for length in (1..=name.len()).rev() {
            reached[length] = reached[length - 1] && [b'?', name[length - 1]].contains(&symbol);
        }
        reached[0] = false;
    }
    reached[name.len()]
}

/// Of most packages only the form of a name is known. The CSG324 has 18 by 18 balls.
fn is_package_pin(pin: &str, board: Option<&Board>) -> bool {
    if !board.is_some_and(|board| board.fpga.part.contains("csg324")) {
        return crate::board::pin::is_package_pin(pin);
    }
    pin.strip_prefix(|row| "ABCDEFGHJKLMNPRTUV".contains(row))
        .is_some_and(|column| (1..=18).any(|number| number.to_string() == column))
}

fn is_plain_bit(name: &str) -> bool {
    match name.strip_suffix(']').and_then(|name| name.split_once('[')) {
        Some((vector, index)) => is_identifier(vector) && index.parse::<i32>().is_ok(),
        None => is_identifier(name),
    }
}

fn some_of(names: &[String]) -> String {
    const MOST: usize = 8;
    match names.split_at_checked(MOST) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => names.join(", "),
    }
}
