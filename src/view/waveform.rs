//! A run's pin trace as a VCD file.

use std::io::{self, Write};

use num_bigint::BigUint;
use vcd::{IdCode, TimescaleUnit, Value, VarType, Writer};

use crate::bench::{Bench, Change, Strand};
use crate::hdl::PortDirection;

/// Every port but the clock, whose edges would outnumber the rest a thousand to one, and the watched signals.
pub struct Waveform<W: Write> {
    file: Writer<W>,
    picos_in_unit: u64,
    last_stamp: Option<u64>,
    ports: Vec<Level>,
    wires: Vec<Wire>,
}

/// A bidirectional port shows the design's value, or else the outside's.
#[derive(Clone, Default)]
struct Level {
    driven: Option<BigUint>,
    outside: BigUint,
}

struct Wire {
    strand: Strand,
    code: IdCode,
    /// For a watched signal whose values have names: its place among those, and the code of the name.
    state: Option<(usize, IdCode)>,
    written: Vec<Value>,
}

impl<W: Write> Waveform<W> {
    /// `ports` are those of a user's design, by its own names. Without them the bench's are shown.
    pub fn new(bench: &Bench, top: &str, ports: Option<&[Strand]>, out: W) -> io::Result<Self> {
        let (unit, picos_in_unit) = match bench.time_of(1).as_ps() % 1000 {
            0 => (TimescaleUnit::NS, 1000),
            _ => (TimescaleUnit::PS, 1),
        };
        let own = bench
            .ports()
            .iter()
            .enumerate()
            .filter(|it| it.1.direction != PortDirection::Clock);
        let own = own.map(|(index, port)| Strand::of_port(index, port));
        let mut strands = Vec::from_iter(
            ports
                .map_or(own.collect(), <[_]>::to_vec)
                .into_iter()
                .map(|it| (it, None)),
        );
        for (index, watch) in bench.instruments().watches.all.iter().enumerate() {
            let bits = (0..watch.width).map(|bit| Some((watch.lead.0.start + bit / 64, bit % 64)));
            let strand = Strand {
                name: watch.name.clone(),
                range: [watch.width as i64 - 1, 0],
                bits: bits.collect(),
            };
            if strands.iter().all(|it| it.0.name != strand.name) {
                strands.push((strand, (!watch.states.is_empty()).then_some(index)));
            }
        }
        strands.sort_by_cached_key(|it| it.0.name.rsplit_once('.').map(|it| it.0.to_owned()));

        let mut file = Writer::new(out);
        file.version("lcdgen")?;
        file.timescale(1, unit)?;
        file.add_module(top)?;
        let (mut wires, mut open) = (Vec::new(), Vec::<String>::new());
        for (strand, watch) in strands {
            let mut path = Vec::from_iter(
                strand
                    .name
                    .split('.')
                    .map(|it| it.replace(|it: char| !it.is_ascii_graphic(), "_")),
            );
            let leaf = path.pop().unwrap_or_default();
            while !path.starts_with(&open) {
                open.pop();
                file.upscope()?;
            }
            path[open.len()..]
                .iter()
                .try_for_each(|it| file.add_module(it))?;
            open = path;
            let name = match strand.range {
                [0, 0] => leaf.clone(),
                [left, right] => format!("{leaf} [{left}:{right}]"),
            };
            let code = file.add_wire(strand.bits.len() as u32, &name)?;
            let state = watch.map(|it| {
                file.add_var(VarType::String, 1, &format!("{leaf}_name"), None)
                    .map(|code| (it, code))
            });
            wires.push(Wire {
                strand,
                code,
                state: state.transpose()?,
                written: Vec::new(),
            });
        }
        (0..=open.len()).try_for_each(|_| file.upscope())?;
        file.enddefinitions()?;
        let used = wires.iter().flat_map(|it| it.strand.bits.iter().flatten());
        Ok(Self {
            ports: vec![Level::default(); used.map(|it| it.0 + 1).max().unwrap_or(0)],
            file,
            picos_in_unit,
            last_stamp: None,
            wires,
        })
    }

    /// Writes the next stretch of the bench's trace.
    pub fn add(&mut self, bench: &Bench, trace: &[Change]) -> io::Result<()> {
        for changes in trace.chunk_by(|one, next| one.cycle() == next.cycle()) {
            for change in changes {
                let (Change::Input { port, .. } | Change::Output { port, .. }) = change;
                match (change, self.ports.get_mut(*port)) {
                    (Change::Input { value, .. }, Some(level)) => level.outside = value.clone(),
                    (Change::Output { value, .. }, Some(level)) => {
                        level.driven = value.map(BigUint::from)
                    }
                    _ => {}
                }
            }
            self.stamp(bench.time_of(changes[0].cycle()).as_ps())?;
            for wire in &mut self.wires {
                let level = |(port, bit): (usize, usize)| {
                    let Level { driven, outside } = &self.ports[port];
                    Value::from(driven.as_ref().unwrap_or(outside).bit(bit as u64))
                };
                let bits = wire
                    .strand
                    .bits
                    .iter()
                    .rev()
                    .map(|it| it.map_or(Value::X, level));
                if bits.clone().eq(wire.written.iter().copied()) {
                    continue;
                }
                wire.written = bits.collect();
                match wire.written[..] {
                    [bit] => self.file.change_scalar(wire.code, bit)?,
                    ref bits => self.file.change_vector(wire.code, bits)?,
                }
                if let Some((watch, code)) = wire.state {
                    let value = (wire.written.iter()).fold(BigUint::ZERO, |value, &it| {
                        value * 2_u8 + u8::from(it == Value::V1)
                    });
                    let state = bench.instruments().watches.all[watch].state(&value);
                    self.file
                        .change_string(code, state.unwrap_or(&value.to_string()))?;
                }
            }
        }
        Ok(())
    }

    pub fn finish(mut self, bench: &Bench) -> io::Result<()> {
        self.stamp(bench.now().as_ps())
    }

    fn stamp(&mut self, picos: u64) -> io::Result<()> {
        let stamp = picos / self.picos_in_unit;
        match self.last_stamp.replace(stamp) == Some(stamp) {
            true => Ok(()),
            false => self.file.timestamp(stamp),
        }
    }
}
