//! Ties the port table to the design's block.

use super::nets::Nets;
use crate::hdl::error::Problem;
use crate::hdl::flat::Operator;
use crate::hdl::flat::{Driver, Expr, Pad};
use crate::hdl::hierarchy::Instance;
use crate::hdl::port::{Port, PortDirection};

/// The signals behind one port, by rust-hdl's ids.
#[derive(Default, Clone)]
pub(in crate::hdl) struct Tie {
    pub feeds: Option<usize>,
    pub driver: Option<usize>,
    /// The output that lets the port float.
    pub release: Option<usize>,
    /// The level of an output that no signal drives.
    pub held: Option<bool>,
}

impl Tie {
    pub fn input(feeds: usize) -> Self {
        Self {
            feeds: Some(feeds),
            ..Self::default()
        }
    }

    pub fn output(driver: usize) -> Self {
        Self {
            driver: Some(driver),
            ..Self::default()
        }
    }

    pub fn held(level: bool) -> Self {
        Self {
            held: Some(level),
            ..Self::default()
        }
    }
}

/// Gives each of `ports` its pad. `inner` has the nets of `core`'s own ports.
pub(super) fn tie(
    nets: &mut Nets,
    (core, inner): (&Instance, &[Expr]),
    ports: &[Port],
    ties: &[Tie],
) -> Result<(), Problem> {
    let signals = || core.ports().zip(inner);
    for (_, net) in signals().filter(|(signal, _)| signal.is_input()) {
        nets.drive(net, Driver::Logic(Expr::number(0u8, net.width)));
    }
    for (port, tie) in ports.iter().zip(ties) {
        let net_of = |id: Option<usize>| {
            let found = id.map(|id| signals().find(|(signal, _)| signal.id == id));
            let net = found.map(|found| Some(found?.1.clone()));
            (net.map(|net| net.ok_or_else(|| Problem::Undriven(port.name.clone())))).transpose()
        };
        let mut pad = Pad {
            released: net_of(tie.release)?,
            driven: match net_of(tie.driver)? {
                Some(net) => Some(across(port, nets.slice(net, 0, port.width))),
                None => tie.held.map(|level| Expr::number(level, 1)),
            },
            sensed: None,
        };
        if port.direction != PortDirection::Output {
            let outside = nets.named(&port.name, port.width);
            pad.sensed = Some(Nets::id(&outside));
            if let Some(net) = net_of(tie.feeds)? {
                let levels = nets.slice(across(port, outside), 0, net.width);
                nets.drive(&net, Driver::Logic(levels));
            }
        }
        nets.flat.pads.push(pad);
    }
    Ok(())
}

/// `value` on the other side of the inverters of a port's active-low bits.
fn across(port: &Port, value: Expr) -> Expr {
    match port.active_low.count_ones() as usize {
        0 => value,
        inverted if inverted == port.width => value.not(),
        _ => {
            let mask = Expr::number(port.active_low, port.width);
            Expr::binary(port.width, value, Operator::Xor, mask)
        }
    }
}
