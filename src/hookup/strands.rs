//! A design's ports as a waveform shows them, by the user's own names.

use super::Wire;
use super::display::in_order;
use crate::bench::Strand;
use crate::hdl::PortDirection;
use crate::netlist::{Socket, UserPort};

/// A display that is on a header's bus is shown under the bench's names too, for `check` to find.
pub(super) fn strands(ports: &[UserPort], sockets: &[Socket]) -> Vec<Strand> {
    let sockets = sockets
        .iter()
        .enumerate()
        .filter(|it| it.1.port.direction != PortDirection::Clock);
    let own = ports.iter().enumerate().map(|(index, port)| {
        let on_bench = |bit| {
            sockets.clone().find_map(|(at, socket)| {
                Some((at, socket.bits.iter().position(|it| *it == Some(bit))?))
            })
        };
        let mut range = [i64::from(port.low) + port.width as i64 - 1, port.low.into()];
        range.rotate_left(port.ascending.into());
        Strand {
            name: port.name.clone(),
            range,
            bits: in_order(ports, index).into_iter().map(on_bench).collect(),
        }
    });
    let own = Vec::from_iter(own.filter(|it| it.bits.iter().any(Option::is_some)));
    let display = sockets
        .clone()
        .filter(|it| it.1.port.role.is_some_and(|it| it.is_display()));
    let mut bits = display.clone().flat_map(|it| it.1.bits.iter().flatten());
    let is_named = bits.all(|it| Wire::named(ports[it.port].hint()).is_some());
    let more = display.map(|(index, socket)| Strand::of_port(index, &socket.port));
    let more =
        Vec::from_iter(more.filter(|it| !is_named && own.iter().all(|own| own.name != it.name)));
    [own, more].concat()
}
