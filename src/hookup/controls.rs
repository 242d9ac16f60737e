//! Switches, buttons, LEDs and the serial port, and then whatever the board has no place for.

use super::display::in_order;
use super::{Placing, names};
use crate::board::Board;
use crate::hdl::{Port, PortDirection, Role};
use crate::netlist::{Bit, Socket, UserPort};

const ROLES: [Role; 6] = [
    Role::Switches,
    Role::Buttons,
    Role::Reset,
    Role::SerialIn,
    Role::SerialOut,
    Role::Leds,
];

/// The most bits that the bench reads of one port.
const WIDEST: usize = u64::BITS as usize;

/// The sockets so far, and the bits that are spoken for.
pub(super) struct Sockets<'a> {
    pub ports: &'a [UserPort],
    pub all: Vec<Socket>,
    pub taken: Vec<Bit>,
}

impl Sockets<'_> {
    pub fn add(&mut self, socket: Socket) {
        self.taken.extend(socket.bits.iter().flatten());
        self.all.push(socket);
    }

    /// Adds one of the board's ports, if the design uses it.
    fn offer(&mut self, mut port: Port, bits: impl Iterator<Item = Option<Bit>>) {
        let suits = |bit: &Bit| match port.is_input() {
            _ if self.taken.contains(bit) => false,
            true => self.ports[bit.port].is_read(),
            false => self.ports[bit.port].is_driven(),
        };
        let bits: Vec<_> = bits.map(|bit| bit.filter(suits)).collect();
        let mut names: Vec<_> =
            (bits.iter().flatten().map(|bit| &*self.ports[bit.port].name)).collect();
        names.dedup();
        port.purpose = format!("the design's {}", names.join(", "));
        if !names.is_empty() && self.all.iter().all(|it| it.port.role != port.role) {
            self.add(Socket { port, bits });
        }
    }

    /// Puts `bit` on a reset button that gives `level` when it is pressed.
    pub fn add_reset(&mut self, bit: Bit, level: bool) {
        let mut port = Port::of(Role::Reset, 1, "");
        (port.rests_high, port.active_low) = (!level, u64::from(!level));
        if level {
            port.name = Role::Reset.name().to_owned();
        }
        self.offer(port, [Some(bit)].into_iter());
    }

    pub fn add_by_pin(&mut self, board: &Board, placing: &Placing) {
        for (role, port) in ROLES
            .into_iter()
            .filter_map(|role| Some((role, board.port(role)?)))
        {
            let (ports, rest) = (self.ports, port.rests_high);
            // Whoever puts a reset on a switch moves the switch to where the design runs.
            let is_free = |bit: &Bit| {
                role != Role::Switches || names::resets_at(&ports[bit.port].name) != Some(rest)
            };
            self.offer(
                port,
                board
                    .pins(role)
                    .iter()
                    .map(|pin| placing.bit_on(pin).filter(is_free)),
            );
        }
    }

    /// A board that is not known is taken to have whatever the design asks for.
    pub fn add_by_name(&mut self, board: Option<&Board>) {
        let ports = self.ports;
        for role in ROLES {
            let mut named = Vec::new();
            for (port, UserPort { name, width, .. }) in ports.iter().enumerate() {
                match names::control(name).filter(|(it, _)| *it == role) {
                    Some((_, None)) => named.extend(Bit::all_of(ports, port).enumerate()),
                    Some((_, Some(index))) if *width == 1 => {
                        named.push((index, Bit { port, rank: 0 }))
                    }
                    _ => {}
                }
            }
            let Some((_, first)) = named.first() else {
                let resets =
                    (0..ports.len()).filter(|&it| role == Role::Reset && ports[it].width == 1);
                let mut resets: Vec<_> = (resets
                    .filter_map(|it| Some((names::resets_at(&ports[it].name)?, it))))
                .collect();
                resets.sort();
                for (level, port) in resets {
                    self.add_reset(Bit { port, rank: 0 }, level);
                }
                continue;
            };
            let is_key = names::is_key(&ports[first.port].name);
            let theirs = board.and_then(|board| board.port(role));
            let port = theirs
                .filter(|port| !is_key || port.rests_high)
                .unwrap_or_else(|| {
                    let width = named.iter().map(|(index, _)| index + 1).max();
                    made_up(role, width.unwrap_or(1).min(WIDEST), is_key)
                });
            let bit_at = |index| Some(named.iter().find(|(it, _)| *it == index)?.1);
            let width = port.width;
            self.offer(port, (0..width).map(bit_at));
        }
    }

    /// Gives each port a socket under its own name for the bits that are left. Returns a note on the inputs.
    pub fn add_the_rest(&mut self, placing: &Placing) -> Option<String> {
        let mut loose = Vec::new();
        for (index, own) in self.ports.iter().enumerate() {
            let bits = in_order(self.ports, index).into_iter();
            let bits: Vec<_> = bits
                .map(|bit| (!self.taken.contains(&bit)).then_some(bit))
                .collect();
            if bits.iter().all(Option::is_none) || (own.is_driven() && own.width > WIDEST) {
                continue;
            }
            let is_used = self.all.iter().any(|it| it.port.name == own.name);
            let prefix = if is_used || Role::of_port(&own.name).is_some() {
                "own_"
            } else {
                ""
            };
            let mut port = Port::new(
                &format!("{prefix}{}", own.name),
                own.width,
                "not on the board",
            );
            let is_pulled_up = bits
                .iter()
                .flatten()
                .all(|it| placing.pulled_up.contains(it));
            port.direction = own.direction;
            port.rests_high = port.is_input() && (is_pulled_up || names::rests_high(&own.name));
            if port.is_input() {
                loose.push(format!("{} at {}", port.name, u8::from(port.rests_high)));
            }
            self.add(Socket { port, bits });
        }
        (!loose.is_empty()).then(|| {
            let loose = loose.join(", ");
            format!("Inputs that are not the board's stay as they are until you set them: {loose}.")
        })
    }
}

fn made_up(role: Role, width: usize, is_key: bool) -> Port {
    let mut port = Port::of(role, width, "");
    port.rests_high = is_key || role == Role::SerialIn;
    if matches!(role, Role::Leds | Role::SerialOut) {
        port.direction = PortDirection::Output;
    }
    if is_key {
        port.active_low = u64::MAX >> (WIDEST - width);
        port.labels = (0..width).map(|bit| format!("KEY{bit}")).collect();
    }
    port
}
