//! The shape of what Yosys's `write_json` writes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;
use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::{Deserializer, Error, MapAccess, Visitor};
use serde_json::Value;

/// One bit of a signal: a constant, or a number from 2 up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Net(pub u32);

impl Net {
    pub const LOW: Self = Self(0);
    pub const HIGH: Self = Self(1);
    pub const UNDEFINED: Self = Self(u32::MAX - 1);
    pub const FLOATING: Self = Self(u32::MAX);

    pub fn at(level: bool) -> Self {
        Self(level.into())
    }

    pub fn is_constant(self) -> bool {
        self <= Self::HIGH || self >= Self::UNDEFINED
    }

    /// If it is a constant 0 or 1.
    pub fn level(self) -> Option<bool> {
        (self.0 <= Self::HIGH.0).then_some(self == Self::HIGH)
    }

    /// Of a constant.
    pub fn digit(self) -> char {
        match self {
            Self::LOW => '0',
            Self::HIGH => '1',
            Self::FLOATING => 'z',
            _ => 'x',
        }
    }

    fn from_digit(digit: u8) -> Self {
        match digit {
            b'0' => Self::LOW,
            b'1' => Self::HIGH,
            b'z' => Self::FLOATING,
            _ => Self::UNDEFINED,
        }
    }
}

impl<'de> Deserialize<'de> for Net {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let net = match Value::deserialize(deserializer)? {
            Value::String(digit) => digit.bytes().next().map(Self::from_digit),
            number => number.as_u64().and_then(|id| id.try_into().ok()).map(Self),
        };
        net.ok_or_else(|| D::Error::custom("a bit is a number or a digit"))
    }
}

#[derive(Deserialize)]
pub(crate) struct File {
    pub modules: HashMap<String, Module>,
}

#[derive(Deserialize)]
pub(crate) struct Module {
    pub ports: InOrder<Signal>,
    pub cells: InOrder<Cell>,
    pub netnames: InOrder<Signal>,
}

impl Module {
    /// The nets that start at 1.
    pub fn starting_high(&self) -> HashSet<Net> {
        let firsts = (self.netnames.0.iter())
            .flat_map(|(_, signal)| signal.bits.iter().zip(digits(&signal.attributes.init)));
        let high = firsts.filter(|&(_, first)| first == Net::HIGH);
        high.map(|(&net, _)| net).collect()
    }

    /// Each bit of its ports, with the name that nextpnr knows it by, and its direction.
    pub fn port_bits(&self) -> impl Iterator<Item = (Net, String, &str)> {
        self.ports.0.iter().flat_map(|(name, port)| {
            (port.named_bits(name)).map(|(net, name)| (net, name, port.direction.as_str()))
        })
    }

    /// The plainest name that each net has in the sources.
    pub fn net_names(&self) -> HashMap<Net, String> {
        let mut named: Vec<_> = (self.netnames.0.iter())
            .filter(|(name, _)| !name.contains('$'))
            .collect();
        // A register's own name beats that of a port or of a wire that merely carries it.
        named.sort_by_cached_key(|(name, signal)| {
            let is_port = self.ports.0.iter().any(|(port, _)| port == name);
            (!signal.attributes.init.is_empty(), !is_port, !name.len())
        });
        let bits = named.into_iter().flat_map(|(name, it)| it.named_bits(name));
        bits.collect()
    }
}

#[derive(Clone, Default, Deserialize)]
pub(crate) struct Cell {
    /// The user's, for a memory or a vendor's cell.
    #[serde(skip)]
    pub name: String,
    #[serde(rename = "type")]
    pub kind: String,
    /// Each is binary digits, the highest first, or text.
    #[serde(default)]
    pub parameters: HashMap<String, String>,
    #[serde(default)]
    pub attributes: Attributes,
    pub connections: BTreeMap<String, Vec<Net>>,
}

impl Cell {
    pub fn new(kind: &str, connections: &[(&str, &[Net])]) -> Self {
        let connections = connections.iter();
        Self {
            kind: kind.to_owned(),
            connections: (connections.map(|&(port, nets)| (port.to_owned(), nets.to_vec())))
                .collect(),
            ..Self::default()
        }
    }

    /// No nets for a port that it lacks.
    pub fn port(&self, name: &str) -> &[Net] {
        self.connections.get(name).map_or(&[], Vec::as_slice)
    }

    /// The nets of the port `name`, or of the ports `name0`, `name1` and so on.
    pub fn bus(&self, name: &str) -> Vec<Net> {
        let numbered = (0..).map_while(|bit| self.connections.get(&format!("{name}{bit}")));
        let nets = self.port(name).iter().chain(numbered.flatten());
        nets.copied().collect()
    }

    /// Bit `index` of a parameter, if it is set to a level.
    pub fn parameter(&self, name: &str, index: usize) -> Option<bool> {
        Net::from_digit(self.parameters.get(name)?.bytes().rev().nth(index)?).level()
    }

    /// The digits of a parameter, the lowest first.
    pub fn digits(&self, name: &str) -> Vec<Net> {
        self.parameters
            .get(name)
            .map_or(Vec::new(), |text| digits(text))
    }

    pub fn set_digits(&mut self, name: &str, bits: &[Net]) {
        let digits = bits.iter().rev().map(|net| net.digit());
        self.parameters.insert(name.to_owned(), digits.collect());
    }

    pub fn set_number(&mut self, name: &str, value: u64) {
        (self.parameters).insert(name.to_owned(), format!("{value:032b}"));
    }

    /// A space at the end tells text from digits.
    pub fn set_text(&mut self, name: &str, text: &str) {
        let looks_like_digits = text.trim_end().chars().all(|it| "01xz".contains(it));
        let mark = if looks_like_digits { " " } else { "" };
        (self.parameters).insert(name.to_owned(), format!("{text}{mark}"));
    }

    pub fn text(&self, name: &str) -> &str {
        self.parameters.get(name).map_or("", String::as_str)
    }

    /// A parameter that may have a fraction.
    pub fn real(&self, name: &str) -> Option<f64> {
        let text = self.parameters.get(name)?;
        match text.contains('.') {
            true => text.trim().parse().ok(),
            false => Some(self.number(name) as i32 as f64),
        }
    }

    pub fn number(&self, name: &str) -> u64 {
        let digits = self.digits(name).into_iter().rev();
        digits.fold(0, |value, digit| value << 1 | u64::from(digit == Net::HIGH))
    }
}

/// A port or a named wire.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Signal {
    pub bits: Vec<Net>,
    /// Of a port.
    pub direction: String,
    pub offset: i32,
    pub upto: u8,
    attributes: Attributes,
}

#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct Attributes {
    /// The places in the sources that it came from, with `|` between them.
    pub src: String,
    /// Such as `ram_style`, with its value.
    #[serde(skip)]
    pub style: Vec<(String, String)>,
    init: String,
}

impl Signal {
    /// Each bit, with its name as in `led[2]`.
    fn named_bits(&self, name: &str) -> impl Iterator<Item = (Net, String)> {
        let last = self.bits.len() as i64 - 1;
        self.bits.iter().zip(0..).map(move |(&net, place)| {
            match i64::from(self.offset) + if self.upto == 0 { place } else { last - place } {
                0 if last == 0 => (net, name.to_owned()),
                index => (net, format!("{name}[{index}]")),
            }
        })
    }
}

fn digits(text: &str) -> Vec<Net> {
    text.bytes().rev().map(Net::from_digit).collect()
}

/// An object's members, as they were written.
pub(crate) struct InOrder<T>(pub Vec<(String, T)>);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for InOrder<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct Members<T>(PhantomData<T>);

        impl<'de, T: Deserialize<'de>> Visitor<'de> for Members<T> {
            type Value = InOrder<T>;

            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("an object")
            }

            fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
                let members = std::iter::from_fn(|| map.next_entry().transpose());
                members.collect::<Result<_, _>>().map(InOrder)
            }
        }
        deserializer.deserialize_map(Members(PhantomData))
    }
}
