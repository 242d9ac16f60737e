//! Which of a design's bits is on each of the display's wires.

use firmware_sim::trace::Pin as LcdPin;

use super::{Signal, Wire};
use crate::board::Wiring;
use crate::config::ConfigError;
use crate::hdl::{Port, PortDirection, Role};
use crate::netlist::{Bit, Socket, UserPort};
use crate::source::project::keep_best;

pub(super) const E: Wire = Wire::Whole(Role::E);
const RS: Wire = Wire::Whole(Role::Rs);
pub(super) const RW: Wire = Wire::Whole(Role::Rw);

/// The wires that there are. One with no bit is loose, and an R/W that is absent is on ground.
#[derive(Clone, Default)]
pub(super) struct Display {
    pub wires: Vec<(Wire, Option<Bit>)>,
    /// Why names did not settle a wire.
    pub doubt: Option<String>,
}

impl Display {
    pub fn bit(&self, wire: Wire) -> Option<Bit> {
        self.wires.iter().find(|(it, _)| *it == wire)?.1
    }

    pub fn wire_of(&self, bit: Bit) -> Option<Wire> {
        Some(self.wires.iter().find(|(_, it)| *it == Some(bit))?.0)
    }

    fn put(&mut self, wire: Wire, bits: &[Bit]) {
        let is_replaced = |old| old == wire || (bits.len() > 1 && matches!(old, Wire::Db(_)));
        self.wires.retain(|&(old, _)| !is_replaced(old));
        match bits {
            [bit] => self.wires.push((wire, Some(*bit))),
            _ => (self.wires).extend(
                (8 - bits.len() as u8..)
                    .map(Wire::Db)
                    .zip(bits.iter().copied().map(Some)),
            ),
        }
    }

    pub fn data_width(&self) -> usize {
        (self.wires.iter().filter(|it| matches!(it.0, Wire::Db(_)))).count()
    }

    /// The kind that has these wires, with no bit known.
    pub fn with(roles: &[Role]) -> Self {
        let wires = roles.iter().map(|&role| (Wire::Whole(role), None));
        Self {
            wires: wires.collect(),
            doubt: None,
        }
    }

    pub fn has(&self, role: Role) -> bool {
        self.wires.iter().any(|it| it.0 == Wire::Whole(role))
    }

    pub fn is_i2c(&self) -> bool {
        self.has(Role::Sda)
    }

    /// As far as names tell. With `prefers_i2c`, a parallel bus beside SCL and SDA is left out.
    pub fn by_name(
        ports: &[UserPort],
        signals: &[Signal],
        prefers_i2c: bool,
    ) -> Result<Self, ConfigError> {
        let mut display = Self::default();
        let singles =
            [Role::E, Role::Rs, Role::Rw, Role::E2, Role::Scl, Role::Sda].map(Wire::Whole);
        for wire in singles
            .into_iter()
            .chain((0..8).map(Wire::Db))
            .chain([Wire::Whole(Role::Data)])
        {
            let mut found: Vec<_> = (0..ports.len())
                .filter_map(|it| suggests(ports, it, wire))
                .collect();
            keep_best(&mut found, |(_, mentions_display)| *mentions_display);
            // `E` comes before `outEn`.
            keep_best(&mut found, |(bits, _)| {
                ports[bits[0].port].name.parse::<LcdPin>().is_ok()
            });
            // Digilent's example calls E `OE`, but so is many a memory's pin.
            keep_best(&mut found, |(bits, _)| {
                !ports[bits[0].port].name.eq_ignore_ascii_case("oe")
            });
            match &found[..] {
                _ if signals.iter().any(|signal| signal.wire == wire) => {}
                [] => {}
                // Single wires that speak of the display come before a bus that does not.
                [(bits, false)] if bits.len() > 1 && display.data_width() >= 4 => {}
                [(bits, _)] => display.put(wire, bits),
                [(one, _), (other, _), ..] => {
                    let [one, other] = [one, other].map(|bits| &ports[bits[0].port].name);
                    display
                        .doubt
                        .get_or_insert(format!("both {one} and {other} could be {wire}"));
                }
            }
        }
        display.overrule(ports, signals)?;
        // Four wires are the top four, whatever their numbers.
        if (0..8).all(|bit| display.bit(Wire::Db(bit)).is_some() == (bit < 4)) {
            let bits: Vec<_> = (0..4)
                .filter_map(|bit| display.bit(Wire::Db(bit)))
                .collect();
            display.put(Wire::Whole(Role::Data), &bits);
        }
        let is_serial = |wire| matches!(wire, Wire::Whole(Role::Scl | Role::Sda));
        let has_i2c = display.wires.iter().filter(|it| is_serial(it.0)).count() == 2;
        let prefers_i2c = prefers_i2c || signals.iter().any(|signal| is_serial(signal.wire));
        let is_i2c = has_i2c && (prefers_i2c || display.bit(E).or(display.bit(RS)).is_none());
        display.wires.retain(|(wire, _)| is_serial(*wire) == is_i2c);
        Ok(display)
    }

    pub fn overrule(&mut self, ports: &[UserPort], signals: &[Signal]) -> Result<(), ConfigError> {
        let is_wire = |it: &&Signal| !matches!(it.wire, Wire::Whole(Role::Clock | Role::Reset));
        for signal in signals.iter().filter(is_wire) {
            let bits = signal.bits(ports)?;
            self.wires
                .retain(|(_, old)| old.is_none_or(|old| !bits.contains(&old)));
            self.put(signal.wire, &bits);
        }
        Ok(())
    }

    /// What keeps it from being a whole display, and the option that would settle that.
    pub fn lack(&self) -> Option<(String, &'static str)> {
        let (what, example, option) = match () {
            _ if self.is_i2c() => return None,
            _ if self.bit(E).is_none() => ("E", "lcd_e", "e=PORT"),
            _ if self.bit(RS).is_none() => ("RS", "lcd_rs", "rs=PORT"),
            _ if ![4, 8].contains(&self.data_width()) => ("4 or 8 data pins", "lcd_d", "data=PORT"),
            _ => return None,
        };
        let missing = format!("no output has a name for the display's {what}, such as {example}");
        Some((self.doubt.clone().unwrap_or(missing), option))
    }

    /// With E and RS known, the one output that is left with a bus's width is the bus.
    pub fn guess_data(&mut self, ports: &[UserPort]) -> Option<usize> {
        let is_other = |port: &UserPort| {
            let name = port.name.to_ascii_lowercase();
            ["led", "hex", "seg", "vga", "an", "col", "row", "dig"]
                .iter()
                .any(|it| name.contains(it))
        };
        let suits =
            |port: &UserPort| port.is_driven() && [4, 8].contains(&port.width) && !is_other(port);
        let found: Vec<_> = (0..ports.len())
            .filter(|&port| suits(&ports[port]))
            .collect();
        let ([port], 0, Some(_), None) = (
            &found[..],
            self.data_width(),
            self.bit(E).and(self.bit(RS)),
            &self.doubt,
        ) else {
            return None;
        };
        self.put(Wire::Whole(Role::Data), &in_order(ports, *port));
        Some(*port)
    }

    /// Leaves out the wires that `wiring` lacks.
    pub fn cut_to(&mut self, wiring: &Wiring, minds_rw: bool) {
        let lowest = 8 - wiring.pins(Role::Data).len() as u8;
        self.wires
            .retain(|(wire, _)| !matches!(wire, Wire::Db(bit) if *bit < lowest));
        if minds_rw {
            let rw = wiring.has(Role::Rw).then(|| (RW, self.bit(RW)));
            self.wires.retain(|(wire, _)| *wire != RW);
            self.wires.extend(rw);
        }
    }

    pub fn sockets(&self, ports: &[UserPort]) -> Vec<Socket> {
        let socket = |role| {
            let wires: Vec<_> = match role {
                Role::Data => (0..8).map(Wire::Db).collect(),
                _ => vec![Wire::Whole(role)],
            };
            let on = |wire: &Wire| Some(self.wires.iter().find(|it| it.0 == *wire)?.1);
            let bits: Vec<_> = wires.iter().filter_map(on).collect();
            let mut port = Port::of(role, bits.len(), "the display's");
            let is_read = bits.iter().flatten().any(|bit| ports[bit.port].is_read());
            port.direction = match role {
                Role::Data | Role::Scl | Role::Sda if is_read => PortDirection::Bidirectional,
                _ => PortDirection::Output,
            };
            // The chip has a pull-up on every pin but E, and a backpack has them on both lines.
            port.pull_up = !matches!(role, Role::E | Role::E2);
            (!bits.is_empty()).then_some(Socket { port, bits })
        };
        Role::all()
            .filter(|role| role.is_display())
            .filter_map(socket)
            .collect()
    }
}

/// The bits of `port`, if its name and its shape suit `wire`, and whether it speaks of a display.
fn suggests(ports: &[UserPort], port: usize, wire: Wire) -> Option<(Vec<Bit>, bool)> {
    let (name, UserPort { low, width, .. }) = (ports[port].hint(), &ports[port]);
    let (_, mentions_display) =
        Wire::named(name).filter(|it| it.0 == wire && ports[port].is_driven())?;
    let mut bits = in_order(ports, port);
    // The Spartan-3E Starter's display shares four wires of a flash chip's bus.
    if name.eq_ignore_ascii_case("sf_d") && ![4, 8].contains(width) {
        bits.retain(|bit| (8..12).contains(&(low + bit.rank as i32)));
    }
    let widths: &[_] = if wire == Wire::Whole(Role::Data) {
        &[4, 8]
    } else {
        &[1]
    };
    widths
        .contains(&bits.len())
        .then_some((bits, mentions_display))
}

/// The least significant first.
pub(super) fn in_order(ports: &[UserPort], port: usize) -> Vec<Bit> {
    let mut bits: Vec<_> = Bit::all_of(ports, port).collect();
    bits.sort_by_key(|bit| bit.position(ports));
    bits
}
