//! A tile of block RAM: two halves of 18 Kb, each with its own settings and pins.

use std::rc::Rc;

use super::fabric::Wire;
use super::tracer::Tracer;
use crate::xc7::block_ram::*;
use crate::xc7::gates::Net;

/// How each half's wires begin, and how its features do.
const HALVES: [(&str, &str); 2] = [("BRAM_FIFO18_", "RAMB18_Y0"), ("BRAM_RAMB18_", "RAMB18_Y1")];

#[derive(Clone, Copy)]
struct Half<'a> {
    tile: &'a str,
    place: usize,
}

pub fn output<'a>(tracer: &mut Tracer<'a>, wire: &Wire<'a>) -> Option<Net> {
    let (place, name) = half_and_pin(&wire.name)?;
    let port = name.trim_end_matches(char::is_numeric);
    let (side, pin) = output_pin(port, name[port.len()..].parse().ok()?)?;
    let half = Half {
        tile: wire.tile,
        place,
    };
    if !half.has(tracer, "IN_USE") {
        return Some(tracer.cannot_explain("the unused block RAM at", wire));
    }
    let name = format!("{}.{}", wire.tile, HALVES[place].1);
    let ram = tracer.block_rams.get(&name).cloned().unwrap_or_else(|| {
        let settings = half.settings(tracer);
        let ram = Rc::new(BlockRam::new(&mut tracer.circuit, &name, settings));
        tracer.block_rams.insert(name, ram.clone());
        let connected = ram.clone();
        tracer.later(move |tracer| {
            let pins = [0, 1].map(|side| half.pins(tracer, side));
            connected.connect(&mut tracer.circuit, &pins);
        });
        ram
    });
    Some(ram.output(&mut tracer.circuit, side, pin))
}

/// The 36 Kb site has the same outputs, with an L or a U before the number.
fn half_and_pin(wire: &str) -> Option<(usize, String)> {
    let of_half = |place: usize| Some((place, wire.strip_prefix(HALVES[place].0)?.to_owned()));
    of_half(0).or_else(|| of_half(1)).or_else(|| {
        let name = wire.strip_prefix("BRAM_FIFO36_")?;
        let (port, number) = name.split_at(name.trim_end_matches(char::is_numeric).len());
        let place = ["L", "U"].iter().position(|it| port.ends_with(it))?;
        Some((place, format!("{}{number}", &port[..port.len() - 1])))
    })
}

impl<'a> Half<'a> {
    fn has(self, tracer: &Tracer, name: &str) -> bool {
        self.bit(tracer, name, 0)
    }

    fn bit(self, tracer: &Tracer, name: &str, index: usize) -> bool {
        tracer.features.bit(
            self.tile,
            &format!("{}.{name}", HALVES[self.place].1),
            index as u32,
        )
    }

    fn settings(self, tracer: &mut Tracer) -> Settings {
        let contents =
            |stem: &str, size: usize| {
                let rows = (0..size / 256).map(|row| format!("{stem}_{row:02X}"));
                Vec::from_iter(rows.flat_map(|row| {
                    Vec::from_iter((0..256).map(|bit| self.bit(tracer, &row, bit)))
                }))
            };
        let contents = [contents("INIT", DATA_BITS), contents("INITP", PARITY_BITS)];
        let mut is_known = true;
        let ports = ["A", "B"].map(|side| {
            let mut width = |what, wide_side| {
                let is_wide =
                    side == wide_side && self.has(tracer, &format!("SDP_{what}_WIDTH_36"));
                let mut widths = [1, 2, 4, 9, 18].into_iter();
                let width =
                    widths.find(|it| self.has(tracer, &format!("{what}_WIDTH_{side}_{it}")));
                is_known &= width.is_some();
                if is_wide { 36 } else { width.unwrap_or(1) }
            };
            let modes = ["READ_FIRST", "NO_CHANGE"]
                .map(|it| self.has(tracer, &format!("WRITE_MODE_{side}_{it}")));
            let levels =
                |what| std::array::from_fn(|pin| !self.bit(tracer, &format!("{what}_{side}"), pin));
            let settings = PortSettings {
                read_width: width("READ", "A"),
                write_width: width("WRITE", "B"),
                mode: match modes {
                    [true, _] => WriteMode::ReadFirst,
                    [_, true] => WriteMode::NoChange,
                    _ => WriteMode::WriteFirst,
                },
                has_register: self.has(tracer, &format!("DO{side}_REG")),
                enable_is_first: self.has(tracer, &format!("RSTREG_PRIORITY_{side}_REGCE")),
                initial: levels("ZINIT"),
                reset_to: levels("ZSRVAL"),
            };
            is_known &= modes != [true; 2];
            settings
        });
        if !is_known {
            tracer.circuit.doubt(format!(
                "the widths or the modes of the block RAM in {}",
                self.tile
            ));
        }
        Settings {
            contents,
            ports,
            is_upper: self.place == 1,
        }
    }

    fn pins(self, tracer: &mut Tracer<'a>, side: usize) -> PortPins {
        let is_inverted = CONTROLS[side]
            .map(|it| !it.starts_with("REGCE") && !self.has(tracer, &format!("ZINV_{it}")));
        let mut pin =
            |name: String| tracer.net(self.tile, format!("{}{name}", HALVES[self.place].0));
        PortPins {
            controls: std::array::from_fn(|it| {
                pin(CONTROLS[side][it].to_owned()).inverted_if(is_inverted[it])
            }),
            address: (0..ADDRESS_BITS)
                .map(|bit| pin(format!("{}{bit}", ADDRESSES[side])))
                .collect(),
            data: (0..PINS)
                .map(kind_of)
                .map(|(kind, bit)| pin(format!("{}{bit}", INPUTS[side][kind])))
                .collect(),
            write_enables: (0..4 << side)
                .map(|lane| pin(format!("{}{lane}", WRITE_ENABLES[side])))
                .collect(),
        }
    }
}
