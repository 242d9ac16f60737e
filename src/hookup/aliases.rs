//! The user's own names for the inputs that went to the board's ports.

use num_bigint::BigInt;

use super::display::in_order;
use crate::bench::BenchError;
use crate::config::quoted;
use crate::netlist::{Socket, UserPort};

/// For each name of a port or of a bit, the bench's inputs that it stands for, lowest bit first.
pub struct Aliases(Vec<(String, Vec<String>)>);

impl Aliases {
    pub(super) fn new(ports: &[UserPort], sockets: &[Socket]) -> Self {
        let bench_input = |bit| {
            sockets
                .iter()
                .filter(|socket| socket.port.is_input())
                .find_map(|socket| {
                    let index = socket.bits.iter().position(|&on| on == Some(bit))?;
                    Some(format!("{}[{index}]", socket.port.name))
                })
        };
        let (mut wholes, mut single_bits) = (Vec::new(), Vec::new());
        for (index, port) in ports.iter().enumerate() {
            let bits = in_order(ports, index);
            let inputs: Option<Vec<_>> = bits.iter().map(|&bit| bench_input(bit)).collect();
            // Where the board has a port of the same name, it is the board's that is meant.
            let is_shadowed = sockets
                .iter()
                .any(|socket| socket.port.name == port.name && socket.port.role.is_some());
            if is_shadowed {
                continue;
            }
            for (bit, input) in bits
                .iter()
                .filter_map(|&bit| Some((bit, bench_input(bit)?)))
            {
                let name = bit.name(ports);
                single_bits.push((name.replace(['[', ']'], ""), vec![input.clone()]));
                single_bits.push((name, vec![input.clone()]));
            }
            wholes.extend(inputs.map(|inputs| (port.name.clone(), inputs)));
        }
        Self([wholes, single_bits].concat())
    }

    /// The same assignment in the bench's terms.
    pub fn resolve(&self, input: &str, value: BigInt) -> Result<Vec<(String, BigInt)>, BenchError> {
        let Some((_, bits)) = self.0.iter().find(|(name, _)| name == input) else {
            return Ok(vec![(input.to_owned(), value)]);
        };
        let width = bits.len();
        if !(-(BigInt::from(1) << (width - 1))..BigInt::from(1) << width).contains(&value) {
            return Err(BenchError::DoesNotFit {
                name: quoted(input),
                value: quoted(&value.to_string()),
                width,
            });
        }
        let levels = (0..).map(|bit| BigInt::from(u8::from(value.bit(bit))));
        Ok(bits.iter().cloned().zip(levels).collect())
    }
}
