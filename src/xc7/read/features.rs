//! From a bitstream's set bits to the features that they turn on.

use std::collections::{BTreeMap, BTreeSet};

use crate::job::FlowError;
use crate::xc7::database::{Bit, Database, Region, Row};

/// The features whose meaning the reader knows: how a tile's kind begins, and a part of their names.
const UNDERSTOOD: [(&[&str], &[&str]); 7] = [
    (
        &["BRAM_"],
        &[
            "BRAM_ADDR",
            "CASCOUT",
            "IN_USE",
            ".INIT",
            "ZIN",
            "ZSRVAL",
            ".READ_W",
            ".WRITE_",
            "SDP_",
            "_REG",
        ],
    ),
    (
        &["CMT_"],
        &[
            "CMT_",
            "_CLK_FREQ_BB",
            "IN_USE",
            "INV_",
            "_TIME",
            "_EDGE",
            "_NO_COUNT",
            "_ENABLE",
            "PHASE_MUX",
            "_FRAC",
            "TABLE",
            "REG",
            "COMP",
        ],
    ),
    (&["DSP_"], &[""]),
    (&["INT_", "CLK_", "HCLK_"], &[""]),
    (
        &["CLB"],
        &["LUT.", "FF", "MUX", "CARRY4", "PRECYINIT", "CLKINV", "USED"],
    ),
    (
        &["LIOB33", "RIOB33"],
        &[
            "LVTTL.IN", "IN_ONLY", "SLEW", "DRIVE", "PULLTYPE", "LOW_PWR",
        ],
    ),
    (
        &["LIOI3", "RIOI3"],
        &["ZINV_D", "OMUX.D1", "OQUSED", "TQ.BUF", "ZINV_T1"],
    ),
];

/// What is on in each tile that has a bit set.
pub struct Features {
    /// As `NAME`, or `NAME[INDEX]` after the first bit of a vector.
    by_tile: BTreeMap<String, BTreeSet<String>>,
    /// The bits that no feature has, and the features that the reader has no model of.
    pub unexplained: Vec<String>,
}

impl Features {
    pub fn new(ones: &BTreeSet<(u32, usize)>, database: &mut Database) -> Result<Self, FlowError> {
        let mut by_tile = BTreeMap::<_, BTreeSet<_>>::new();
        let (mut stray, mut foreign) = (ones.clone(), BTreeMap::new());
        let holds = |bit: &Bit| ones.contains(&(bit.frame, bit.position)) == bit.value;
        for (tile_name, tile) in &database.tiles {
            for (region, file) in tile.regions() {
                if inside(ones, region).next().is_none() {
                    continue;
                }
                for ((name, index), row) in &*database.tables.get(file)? {
                    let Row::Bits(bits) = row else { continue };
                    let placed = || bits.iter().map(|&bit| region.place(bit));
                    if !placed().all(|bit| bit.as_ref().is_some_and(holds)) {
                        continue;
                    }
                    for bit in placed().flatten().filter(|bit| bit.value) {
                        stray.remove(&(bit.frame, bit.position));
                        if !is_understood(&tile.kind, name) {
                            let first = foreign.entry(tile_name).or_insert(name.clone());
                            *first = name.min(first).clone();
                        }
                    }
                    let features = by_tile.entry(tile_name.clone()).or_default();
                    features.insert(indexed(name, *index));
                }
            }
        }

        let sites = (foreign.into_iter()).map(|(tile, name)| format!("{name} in {tile}"));
        // One is enough to act on, and looking for its tiles is slow.
        let bit = stray.first().map(|&(frame, position)| {
            let alone = BTreeSet::from([(frame, position)]);
            let has_it = |(region, _): (&Region, _)| inside(&alone, region).next().is_some();
            let tiles = (database.tiles.iter()).filter(|(_, tile)| tile.regions().any(has_it));
            let tiles: BTreeSet<_> = tiles.map(|(name, _)| format!(", in {name}")).collect();
            let (word, bit, tiles) = (position / 32, position % 32, String::from_iter(tiles));
            format!("bit {bit} of word {word} of frame {frame:#010x}{tiles}")
        });
        Ok(Features {
            by_tile,
            unexplained: sites.chain(bit).collect(),
        })
    }

    pub fn is_on(&self, tile: &str, name: &str) -> bool {
        self.by_tile.get(tile).is_some_and(|on| on.contains(name))
    }

    /// Bit `index` of the vector `name`.
    pub fn bit(&self, tile: &str, name: &str, index: u32) -> bool {
        self.is_on(tile, &indexed(name, index))
    }

    /// How the features that are on, and begin with `start` and a dot, go on after it.
    pub fn choices(&self, tile: &str, start: &str) -> Vec<&str> {
        let start = format!("{start}.");
        let later = self.by_tile.get(tile).map(|on| on.range(start.clone()..));
        let names = later.into_iter().flatten();
        names.map_while(|name| name.strip_prefix(&start)).collect()
    }
}

fn indexed(name: &str, index: u32) -> String {
    match index {
        0 => name.to_owned(),
        _ => format!("{name}[{index}]"),
    }
}

fn inside<'a>(
    bits: &'a BTreeSet<(u32, usize)>,
    region: &Region,
) -> impl Iterator<Item = &'a (u32, usize)> + use<'a> {
    let [first, end] = region.corners();
    let is_near = bits.range(first..end).next().is_some();
    let frames = (first.0..end.0).filter(move |_| is_near);
    frames.flat_map(move |frame| bits.range((frame, first.1)..(frame, end.1)))
}

fn is_understood(kind: &str, name: &str) -> bool {
    UNDERSTOOD.iter().any(|(kinds, parts)| {
        kinds.iter().any(|start| kind.starts_with(start))
            && parts.iter().any(|part| name.contains(part))
    })
}
