//! Pins for a design that has none: those on which `sim` runs it.

use super::{Hookup, Placing, Staging, Wire};
use crate::board::{Board, Desk, Pin, Pinout, Placed, Wiring};
use crate::config::ConfigError;
use crate::designs::Options;
use crate::hdl::Role;
use crate::netlist::{Bit, Netlist, Socket};

/// With the name of the wiring that it has the display on.
pub(super) fn pinout(
    top: &str,
    netlist: &Netlist,
    board: &Board,
    options: &Options,
) -> Result<(Pinout, String), ConfigError> {
    let by_name = Options {
        wiring: None,
        ..options.clone()
    };
    let hookup = Hookup::new(
        top,
        netlist,
        &Placing::default(),
        &Staging {
            options: by_name,
            ..Staging::default()
        },
    )?;
    let Desk { mut wiring, .. } = options.desk_on(board.clone())?;
    let pin_of = |wiring: &Wiring, wire: Wire| match wire {
        Wire::Whole(role) => wiring.pins(role).first().cloned(),
        Wire::Db(bit) => wiring
            .pins(Role::Data)
            .iter()
            .rev()
            .nth(7 - usize::from(bit))
            .cloned(),
    };
    let fits = |it: &&Wiring| hookup.wires.iter().all(|wire| pin_of(it, wire.0).is_some());
    if let Some(fitting) = board
        .wirings
        .iter()
        .find(fits)
        .filter(|_| options.wiring.is_none())
    {
        wiring = fitting.clone();
    }

    let mut pins = Vec::from_iter(
        hookup
            .wires
            .iter()
            .filter_map(|&(wire, bit)| Some((bit?, pin_of(&wiring, wire)?))),
    );
    for (digit, theirs) in hookup
        .digits
        .iter()
        .rev()
        .zip(&board.digits)
        .filter(|it| it.0.common.is_some() == it.1.common.is_some())
    {
        let pairs = digit
            .segments
            .iter()
            .zip(&theirs.segments)
            .chain([&digit.common].into_iter().zip(&theirs.common));
        pins.extend(pairs.filter_map(|(wire, pin)| {
            Some((wire.filter(|it| it.1 == pin.active_low)?.0, pin.clone()))
        }));
    }
    let mut sockets = Vec::from_iter(&hookup.plug.sockets);
    sockets.sort_by_key(|it| it.port.role == Some(Role::Reset));
    for socket in sockets {
        let theirs = control_pins(socket, board, &pins);
        pins.extend(
            socket
                .bits
                .iter()
                .zip(theirs)
                .filter_map(|(bit, pin)| Some(((*bit)?, pin))),
        );
    }

    let ports = netlist.ports();
    let bits = (0..ports.len()).flat_map(|port| Bit::all_of(ports, port));
    let (mut placed, mut lacking) = (Vec::new(), Vec::new());
    for bit in bits {
        let role = hookup
            .plug
            .sockets
            .iter()
            .find(|it| it.bits.contains(&Some(bit)))
            .and_then(|it| it.port.role);
        match pins.iter().find(|it| it.0 == bit) {
            Some((_, pin)) => placed.push(Placed {
                name: bit.name(ports),
                role,
                pins: vec![pin.clone()],
            }),
            None => lacking.push(bit.name(ports)),
        }
    }
    if lacking.is_empty() {
        return Ok((Pinout(placed), wiring.name));
    }
    let cause = format!(
        "the {board} with --wiring {} has no place for {}. Name each as the board does, such as sw, btn or led, or give the pins with --constraints",
        wiring.name,
        lacking.join(", ")
    );
    Err(ConfigError::new(top, cause))
}

/// The board's own for a socket. A reset goes on a button that is free, and rests at the level at which the design runs.
fn control_pins(Socket { port, .. }: &Socket, board: &Board, taken: &[(Bit, Pin)]) -> Vec<Pin> {
    let Some(role) = port.role else {
        return Vec::new();
    };
    if role == Role::Reset {
        let mut buttons = board
            .pins(Role::Reset)
            .iter()
            .chain(board.pins(Role::Buttons));
        return Vec::from_iter(
            buttons
                .find(|it| {
                    it.active_low == port.rests_high && taken.iter().all(|taken| taken.1 != **it)
                })
                .cloned(),
        );
    }
    let is_alike = board
        .port(role)
        .is_some_and(|it| it.active_low == port.active_low);
    if is_alike {
        board.pins(role).to_vec()
    } else {
        Vec::new()
    }
}
