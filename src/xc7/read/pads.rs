//! The package's pins, and the input and output logic behind each.

use super::fabric::{Fabric, Wire};
use super::features::Features;
use super::tracer::Tracer;
use crate::xc7::gates::{Net, Pad};

pub struct Pin<'a> {
    /// What its pad is called in the circuit.
    pub name: String,
    tile: &'a str,
    /// Of the tile's two pins, the number in this one's wires.
    number: u8,
}

impl<'a> Pin<'a> {
    /// Reads the pins for general use from `package_pins.csv`: pin, bank, site, tile, function.
    pub fn all(csv: &str, fabric: &Fabric<'a>, name: &dyn Fn(&str) -> String) -> Vec<Pin<'a>> {
        let row_of = |place: &str| Some(place.rsplit_once('Y')?.1.to_owned());
        let pins = csv.lines().filter_map(|line| {
            let [pin, _, site, tile, ..] = line.split(',').collect::<Vec<_>>()[..] else {
                return None;
            };
            let is_lower = row_of(site) == row_of(tile) && !tile.contains("_SING_");
            Some(Pin {
                name: name(pin),
                tile: fabric.tile(tile).filter(|_| site.starts_with("IOB_"))?,
                number: is_lower.into(),
            })
        });
        pins.collect()
    }

    pub fn pad(&self, tracer: &mut Tracer<'a>) -> Pad {
        let Pin { tile, number, .. } = *self;
        match self.has(tracer.features, ".DRIVE.") {
            true => Pad {
                value: tracer.net(tile, format!("IOB_O{number}")),
                enable: !tracer.net(tile, format!("IOB_T{number}")),
            },
            false => Pad::default(),
        }
    }

    pub fn is_pulled_up(&self, features: &Features) -> bool {
        self.has(features, "PULLTYPE.PULLUP")
    }

    fn has(&self, features: &Features, part: &str) -> bool {
        let on = settings(features, self.tile, "IOB", self.number);
        on.iter().any(|name| name.contains(part))
    }
}

/// The features that are on in one of a tile's two sites of a kind.
fn settings<'f>(features: &'f Features, tile: &str, site: &str, number: u8) -> Vec<&'f str> {
    // A tile with a single pin calls its wires 0, whichever half of a full tile it is.
    let halves = (0..2).filter(|&half| half == number || tile.contains("_SING_"));
    let on = halves.flat_map(|half| features.choices(tile, &format!("{site}_Y{half}")));
    on.collect()
}

pub fn output<'a>(tracer: &mut Tracer<'a>, wire: &Wire<'a>) -> Option<Net> {
    let Wire { tile, name } = wire;
    if let Some(number) = name.strip_prefix("IOB_IBUF") {
        let number = number.parse::<u8>().ok()?;
        let pin = (tracer.pins.iter()).find(|pin| (pin.tile, pin.number) == (tile, number));
        let Some(pin) = pin.filter(|pin| pin.has(tracer.features, "LVCMOS33_LVTTL.IN")) else {
            return Some(tracer.cannot_explain("the unused input buffer", wire));
        };
        let pad = pin.pad(tracer);
        return Some(tracer.circuit.sense(&pin.name, pad));
    }

    let (site, port) = name.split_once("IOI_")?.1.split_once('_')?;
    let (site, number) = site.split_at_checked("OLOGIC".len())?;
    let on = settings(tracer.features, tile, site, number.parse().ok()?);
    let side = &tile[..1];
    // Its input, what must be on for that to pass straight through, and what stops its inversion.
    let (input, needed, upright): (_, &[&str], _) = match (site, port) {
        ("ILOGIC", "O") => (format!("{side}IOI_ILOGIC{number}_D"), &[], "ZINV_D"),
        ("OLOGIC", "OQ") => (format!("IOI_OLOGIC{number}_D1"), &["OMUX.D1"], "OQUSED"),
        ("OLOGIC", "TQ") => (
            format!("IOI_OLOGIC{number}_T1"),
            &["OSERDES.DATA_RATE_TQ.BUF"],
            "ZINV_T1",
        ),
        _ => return None,
    };
    let is_upright = on.contains(&upright);
    Some(
        match needed.iter().all(|name| on.contains(name)) && (is_upright || port != "OQ") {
            true => tracer.net(tile, input).inverted_if(!is_upright),
            false => tracer.cannot_explain("the output logic at", wire),
        },
    )
}
