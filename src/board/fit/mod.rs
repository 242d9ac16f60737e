//! Puts a design's ports on a board's pins, by their roles.

mod shortfall;

use super::desk::{find_bit, refusal};
use super::{Board, Description, Desk, Pin, Pinout, Placed, Pull};
use crate::config::ConfigError;
use crate::hdl::{Port, Role};

/// How a port's purpose speaks of each bit of a role, as in `BTN0`.
const SPOKEN: [(Role, &str); 3] = [
    (Role::Leds, "LED"),
    (Role::Buttons, "BTN"),
    (Role::Switches, "SW"),
];

/// What a board makes of a top's ports.
pub struct Fitting {
    /// Each cut down to what the board has, and at its polarity.
    pub ports: Vec<Option<Port>>,
    /// The outputs that the wiring holds at one level.
    pub held: Vec<(Port, bool)>,
    pub pinout: Pinout,
}

impl Desk {
    /// For a top of the user's own. The switches and buttons that `board` lacks go to its spare pins.
    pub fn for_ports(
        board: &Board,
        wiring: Option<&str>,
        ports: &[Port],
    ) -> Result<Self, ConfigError> {
        let wiring = wiring.map(|name| board.wiring(name)).transpose()?.cloned();
        let mut desk = Self::new(board.clone(), wiring.unwrap_or_default(), &[])?;
        if desk.wiring.has(Role::Rw)
            && [Role::Rw, Role::Scl]
                .iter()
                .all(|&role| ports.iter().all(|it| it.role != Some(role)))
        {
            return Err(ConfigError::new(
                board,
                "its wiring of that name has R/W, and the top has not",
            ));
        }
        let offers = desk.offers(ports)?;
        let held = desk.wiring.held.iter().map(|it| &it.0);
        let taken = Vec::from_iter(offers.iter().flatten().flatten().chain(held).cloned());
        let mut spare = board.spare_pins().filter(|it| !taken.contains(it));
        for (port, offer) in ports
            .iter()
            .zip(&offers)
            .filter(|it| matches!(it.0.role, Some(Role::Switches | Role::Buttons)))
        {
            let lacking = (0..port.width).filter(|&bit| offer[bit].is_none());
            desk.moves.extend(
                lacking
                    .map(|bit| format!("{}[{bit}]", port.name))
                    .zip(spare.by_ref().cloned()),
            );
        }
        Ok(desk)
    }

    /// `design` names the top in a refusal.
    pub fn fit(&self, design: &str, ports: &[Port]) -> Result<Fitting, ConfigError> {
        let offers = self.offers(ports)?;
        shortfall::check(&self.board, design, ports, &offers)?;

        let (mut fitted, mut held, mut placed) = (Vec::new(), Vec::new(), Vec::new());
        for (port, offer) in ports.iter().zip(offers) {
            let mut pins: Vec<_> = offer.into_iter().map_while(|pin| pin).collect();
            if pins.is_empty() {
                fitted.push((port.role == Some(Role::Clock)).then(|| port.clone()));
                continue;
            }
            if port.pull_up {
                pins.iter_mut().for_each(|pin| pin.pull = Some(Pull::Up));
            }
            // A port that names its pins takes their levels as they are.
            let port = match port.labels.is_empty() {
                true => self.board.put_on(port.clone(), &pins),
                false => port.clone(),
            };
            let is_oscillator = pins == self.board.pins(Role::Clock);
            let role = port
                .role
                .filter(|it| *it != Role::Clock)
                .or(is_oscillator.then_some(Role::Clock));
            let name = port.name.clone();
            placed.push(Placed { name, role, pins });
            fitted.push(Some(port));
        }

        for (pin, level) in &self.wiring.held {
            let (name, role) = (pin.label.to_ascii_lowercase(), None);
            let purpose = format!("always {}, for the display to work", u8::from(*level));
            held.push((Port::new(&name, 1, &purpose), *level));
            let pins = vec![pin.clone()];
            placed.push(Placed { name, role, pins });
        }
        let pinout = Pinout(placed);
        (pinout.check()).map_err(|cause| ConfigError::new("pins", cause))?;
        Ok(Fitting {
            ports: fitted,
            held,
            pinout,
        })
    }

    /// For each bit of each port, the pin that the board or a move gives it.
    fn offers(&self, ports: &[Port]) -> Result<Vec<Vec<Option<Pin>>>, ConfigError> {
        let by_name = &self.board.ports;
        let mut offers: Vec<Vec<_>> = Vec::new();
        for port in ports {
            let named = port
                .labels
                .iter()
                .map(|it| self.board.pin(it))
                .collect::<Result<Vec<_>, _>>();
            let named = named.map_err(|cause| ConfigError::new(&port.name, cause))?;
            let pins = match port.role {
                _ if !named.is_empty() => &named,
                Some(role) => self.pins(role),
                None => by_name.get(&port.name).map_or(&[][..], Vec::as_slice),
            };
            offers.push((0..port.width).map(|bit| pins.get(bit).cloned()).collect());
        }
        let mut moved = Vec::new();
        for (name, pin) in &self.moves {
            let (port, bit) = find_bit(ports, name)?;
            if moved.contains(&(port, bit)) {
                return Err(refusal(name, "it is given twice"));
            }
            moved.push((port, bit));
            offers[port][bit] = Some(self.moved(pin, &ports[port], &offers[port][bit]));
        }
        // A port has no holes, so a bit above one would be lost.
        for ((name, _), (port, bit)) in self.moves.iter().zip(moved) {
            if let Some(hole) = offers[port][..bit].iter().position(Option::is_none) {
                let cause = format!("give {}{hole} a pin too", ports[port].name);
                return Err(refusal(name, cause));
            }
        }
        Ok(offers)
    }

    /// `pin` as a bit of `port`, in place of `usual`.
    fn moved(&self, pin: &Pin, port: &Port, usual: &Option<Pin>) -> Pin {
        let is_contact = matches!(
            port.role,
            Some(Role::Buttons | Role::Switches | Role::Reset)
        );
        let mut controls = self.board.controls.values().flatten();
        let (active_low, is_pulled_up) = match (controls.find(|&own| own == pin), usual) {
            // One of the board's own controls keeps its ways.
            (Some(own), _) if is_contact || port.role == Some(Role::Leds) => return own.clone(),
            _ if !is_contact => (false, false),
            (_, Some(usual)) => (usual.active_low, usual.active_low),
            // What is added closes to ground, since every family can pull a pin up.
            (_, None) => (port.role != Some(Role::Switches), true),
        };
        let pull = is_pulled_up.then_some(Pull::Up).or(pin.pull);
        Pin {
            active_low,
            pull,
            ..pin.clone()
        }
    }
}

impl Description {
    /// `port` with one bit on each of `pins`, at their polarity and under their labels.
    pub(super) fn put_on(&self, mut port: Port, pins: &[Pin]) -> Port {
        port.width = pins.len();
        port.labels = pins.iter().map(|pin| pin.label.clone()).collect();
        port.active_low =
            (pins.iter().rev()).fold(0, |bits, pin| bits << 1 | u64::from(pin.active_low));
        port.rests_high = pins.iter().all(|pin| pin.active_low != port.rests_high);

        for (_, word) in SPOKEN.iter().filter(|(role, _)| port.role == Some(*role)) {
            let relabel = |piece: &str| {
                let bit = piece.strip_prefix(word)?.get(..1)?.parse::<usize>().ok()?;
                Some(port.labels.get(bit)?.clone() + &piece[word.len() + 1..])
            };
            let pieces = port.purpose.split_inclusive(' ');
            port.purpose =
                String::from_iter(pieces.map(|piece| relabel(piece).unwrap_or(piece.into())));
        }
        let low = pins.iter().filter(|pin| pin.active_low);
        let low: Vec<_> = low.map(|pin| pin.label.as_str()).collect();
        match low.len() {
            0 if port.role == Some(Role::Reset) => port.name = Role::Reset.name().to_owned(),
            0 => {}
            all if all == port.width => port.purpose += " (active low)",
            _ => port.purpose += &format!(" (active low: {})", low.join(", ")),
        }
        port
    }
}
