//! A run's pin trace as a VCD file.

use std::io;

use num_bigint::BigUint;
use vcd::{TimescaleUnit, Value, Writer};

use crate::bench::{Bench, Change};
use crate::hdl::PortDirection;

/// Every port but the clock, whose edges would outnumber the rest a thousand to one.
pub fn vcd(bench: &Bench, top: &str) -> Vec<u8> {
    let mut bytes = Vec::new();
    write(bench, top, Writer::new(&mut bytes)).expect("writing to memory cannot fail");
    bytes
}

fn write(bench: &Bench, top: &str, mut file: Writer<&mut Vec<u8>>) -> io::Result<()> {
    let ports = bench.ports();
    let (unit, picos) = match bench.time_of(1).as_ps() % 1000 {
        0 => (TimescaleUnit::NS, 1000),
        _ => (TimescaleUnit::PS, 1),
    };
    file.version("lcdgen")?;
    file.timescale(1, unit)?;
    file.add_module(top)?;
    let mut wires = Vec::new();
    for port in ports {
        let name = match port.width {
            1 => port.name.clone(),
            width => format!("{} [{}:0]", port.name, width - 1),
        };
        let shown = port.direction != PortDirection::Clock;
        wires.push(
            shown
                .then(|| file.add_wire(port.width as u32, &name))
                .transpose()?,
        );
    }
    file.upscope()?;
    file.enddefinitions()?;

    // A bidirectional port shows the design's value, or else the outside's.
    let mut driven = vec![None; ports.len()];
    let mut outside = vec![BigUint::ZERO; ports.len()];
    let mut written = vec![None; ports.len()];
    for changes in bench
        .trace()
        .chunk_by(|one, next| one.cycle() == next.cycle())
    {
        for change in changes {
            match change {
                Change::Input { port, value, .. } => outside[*port] = value.clone(),
                Change::Output { port, value, .. } => driven[*port] = value.map(BigUint::from),
            }
        }
        file.timestamp(bench.time_of(changes[0].cycle()).as_ps() / picos)?;
        for (port, wire) in wires.iter().enumerate() {
            let value = driven[port].as_ref().unwrap_or(&outside[port]);
            let Some(wire) = wire.filter(|_| written[port].as_ref() != Some(value)) else {
                continue;
            };
            let bits = (0..ports[port].width as u64)
                .rev()
                .map(|bit| value.bit(bit).into());
            match bits.collect::<Vec<Value>>()[..] {
                [bit] => file.change_scalar(wire, bit)?,
                ref bits => file.change_vector(wire, bits)?,
            }
            written[port] = Some(value.clone());
        }
    }
    file.timestamp(bench.now().as_ps() / picos)
}
