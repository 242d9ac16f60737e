//! A design's own ports, and where on the bench each of their bits goes.

use crate::hdl::{Port, PortDirection, Role};

/// A port of a user's top.
#[derive(Clone, Debug, PartialEq)]
pub struct UserPort {
    pub name: String,
    pub direction: PortDirection,
    /// Its lowest index, as the 4 of `[7:4]`.
    pub low: i32,
    pub width: usize,
    /// Whether its lowest index is its top bit, as in `[0:3]`.
    pub ascending: bool,
    /// Whether it is named after its pin, so that `D3` is no data wire.
    pub is_nameless: bool,
}

impl UserPort {
    /// What its name says of its use.
    pub fn hint(&self) -> &str {
        if self.is_nameless { "" } else { &self.name }
    }

    pub fn is_driven(&self) -> bool {
        self.direction != PortDirection::Input
    }

    pub fn is_read(&self) -> bool {
        self.direction != PortDirection::Output
    }
}

/// One bit of one of the top's ports.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bit {
    pub port: usize,
    /// How far its index is above the port's lowest.
    pub rank: usize,
}

impl Bit {
    /// A port's bits, from its lowest index up.
    pub fn all_of(ports: &[UserPort], port: usize) -> impl Iterator<Item = Bit> + use<> {
        (0..ports[port].width).map(move |rank| Bit { port, rank })
    }

    /// As an XDC names it.
    pub fn name(self, ports: &[UserPort]) -> String {
        let UserPort {
            name, low, width, ..
        } = &ports[self.port];
        match (low, width) {
            (0, 1) => name.clone(),
            _ => format!("{name}[{}]", low + self.rank as i32),
        }
    }

    /// How far it is from its port's least significant bit.
    pub fn position(self, ports: &[UserPort]) -> usize {
        match ports[self.port].ascending {
            true => ports[self.port].width - 1 - self.rank,
            false => self.rank,
        }
    }
}

/// A port of the bench, and the design's bit on each of its own.
#[derive(Clone)]
pub struct Socket {
    pub port: Port,
    pub bits: Vec<Option<Bit>>,
}

/// A clock's frequency, as a multiple of another's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ratio {
    pub multiply: u64,
    pub divide: u64,
}

impl Ratio {
    pub const ONE: Self = Self {
        multiply: 1,
        divide: 1,
    };

    /// The product in its lowest terms, unless a term is 0 or past 32 bits.
    pub(super) fn times(self, other: Self) -> Option<Self> {
        let multiply = self.multiply.checked_mul(other.multiply)?;
        let divide = self.divide.checked_mul(other.divide)?;
        let (mut common, mut rest) = (multiply, divide);
        while rest != 0 {
            (common, rest) = (rest, common % rest);
        }
        let term = |term: u64| {
            term.checked_div(common)
                .filter(|term| (1..1 << 32).contains(term))
        };
        Some(Self {
            multiply: term(multiply)?,
            divide: term(divide)?,
        })
    }
}

/// How a design sits on the bench. Those of its inputs that are in no socket are 0.
#[derive(Clone)]
pub struct Plug {
    /// All of the bench's ports, the board's clock among them.
    pub sockets: Vec<Socket>,
    /// How many of the bench's cycles make a period of that clock: 1, or an even number.
    pub cycles_per_period: u64,
    /// Any further oscillators, each with its rate beside that clock's.
    pub other_clocks: Vec<(Bit, Ratio)>,
    /// Makes a run stop at a change of any output. Otherwise only the display's and the serial
    /// port's are timed, so that a dimmed LED does not slow everything down.
    pub watch_all: bool,
    /// Their ports follow the sockets.
    pub taps: Vec<super::Tap>,
    /// Whether registers start as on an Intel part.
    pub is_intel: bool,
}

/// The bench's port that switches the display's supply.
pub(crate) const POWER_PORT: &str = "lcd_on";

impl Plug {
    pub fn watches(&self, port: &Port) -> bool {
        self.watch_all
            || port.name == POWER_PORT
            || port
                .role
                .is_some_and(|role| role.is_display() || role == Role::SerialOut)
    }
}
